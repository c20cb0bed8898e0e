% Step with s: the heap follows the tour of the BCC tree. Then fix E.
% SEND + MORE = MONEY, column by column, with carries.
include "alldifferent.mzn";

var 0..9: D; var 1..9: S; var 0..9: E; var 0..9: N;
var 1..9: M; var 0..9: O; var 0..9: Y; var 0..9: R;
var 0..1: C1; var 0..1: C2; var 0..1: C3; var 0..1: C4;

constraint :: "e1"      D + E = Y + 10 * C1;
constraint :: "e2" C1 + N + R = E + 10 * C2;
constraint :: "e3" C2 + E + O = N + 10 * C3;
constraint :: "e4" C3 + S + M = O + 10 * C4;
constraint :: "e5" C4 = M;
constraint :: "distinct" alldifferent([S, E, N, D, M, O, R, Y]);

solve satisfy;
