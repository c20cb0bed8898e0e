% Press p, then g for the grid. Clues run first; alldifferent waits its turn.
% Each row, column and box holds 1..9 once. A 0 among the clues is an empty cell.
include "alldifferent.mzn";

array[1..9, 1..9] of 0..9: clue;
array[1..9, 1..9] of var 1..9: cell;

constraint :: "clue"   forall(r, c in 1..9 where clue[r, c] > 0)(cell[r, c] = clue[r, c]);
constraint :: "row"    forall(r in 1..9)(alldifferent([cell[r, c] | c in 1..9]));
constraint :: "column" forall(c in 1..9)(alldifferent([cell[r, c] | r in 1..9]));
constraint :: "box"    forall(top, left in {1, 4, 7})(
  alldifferent([cell[r, c] | r in top..top + 2, c in left..left + 2])
);

solve :: int_search([cell[r, c] | r, c in 1..9], first_fail, indomain_min) satisfy;
