% The cut nodes in this BCC tree are constraints, not variables.
% A chain of l small BCCs that meet in constraints, not in variables.
int: l;
array[1..l] of var 1..4 * l: A;
array[1..l] of var 1..4 * l: B;
array[1..l] of var 1..4 * l: C;

constraint forall(i in 1..l)(A[i] = B[i] + C[i]);
constraint forall(i in 1..l - 1)(B[i] + C[i] = A[i + 1] + B[i + 1]);

solve :: seq_search([int_search([A[i], B[i], C[i]], input_order, indomain_min) | i in 1..l]) satisfy;
