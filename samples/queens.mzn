% One dense BCC: place a queen and watch holes open in the other domains.
% n queens on an n by n board, none attacking another. Column i has its queen in row q[i].
int: n;
array[1..n] of var 1..n: q;

constraint :: "row"     forall(i, j in 1..n where i < j)(q[i] != q[j]);
constraint :: "rising"  forall(i, j in 1..n where i < j)(q[i] - i != q[j] - j);
constraint :: "falling" forall(i, j in 1..n where i < j)(q[i] + i != q[j] + j);

solve :: int_search(q, first_fail, indomain_min) satisfy;
