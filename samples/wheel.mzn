% Fix each w and watch the one big BCC fall apart into a star.
% The star with the ends of its arms joined through w: one BCC, until labelling w makes it a star again.
int: n;
int: l;
int: top = 4000;
array[1..n] of var 0..top: w;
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
constraint forall(i in 1..n)(x[i, l] != w[i] /\ x[i mod n + 1, l] != w[i]);

solve :: int_search(w ++ [a, b, c] ++ q, input_order, indomain_min) satisfy;
