% Press c: FIFO sweeps the path over and over, the tour needs two passes.
% A path of l variables, each one more than the last.
int: l;
array[1..l] of var 0..2 * l: x;

constraint forall(i in 1..l - 1)(x[i + 1] = x[i] + 1);

solve :: int_search(x, input_order, indomain_min) satisfy;
