% Fix a = 0, which fails slowly. c shows the tour finding that out far sooner.
% A centre that converges slowly once a = 0, and n arms of l equalities that repeat its every step.
int: n;
int: l;
int: top = 4000;
var 0..top: a; var 0..top: b; var 0..top: c;
array[1..n, 1..l] of var 0..top: x;
array[1..n] of var 1..top: q;
array[1..n] of var 0..top: r;

constraint b < c + a;
constraint c < b + a;
constraint forall(i in 1..n)(
  x[i, 1] = (if i mod 2 = 1 then b else c endif)
  /\ forall(j in 2..l)(x[i, j] = x[i, j - 1])
  /\ x[i, l] + q[i] = r[i]
  /\ x[i, l] + 2 * q[i] + r[i] <= 2 * top
);

solve :: int_search([a, b, c] ++ q, input_order, indomain_min) satisfy;
