% Press g and place a part with enter, or N for the shortest board.
% Cutting the parts of a cabinet from a board of a given width, with the grain, so none may be turned.
include "diffn.mzn";

enum Part = {back, door, side, top, shelf, drawer, plinth};
array[Part] of int: long = [7, 6, 8, 5, 4, 3, 6];
array[Part] of int: wide = [5, 4, 3, 3, 2, 4, 1];
int: width;
int: longest = sum(long) div 2 + 3;

array[Part] of var 0..longest: x;
array[Part] of var 0..width: y;
var 0..longest: used;

constraint :: "on the board" forall(p in Part)(x[p] + long[p] <= used /\ y[p] + wide[p] <= width);
constraint :: "no overlap" diffn(x, y, long, wide);

solve :: int_search([if k = 1 then y[p] else x[p] endif | p in Part, k in 1..2] ++ [used], input_order, indomain_min)
  minimize used;
