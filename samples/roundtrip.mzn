% Press g and choose a leg with enter, or N for the shortest trip.
% A post van calls at every village once. The roads run north and east, so distances add up along both.
include "circuit.mzn";

enum Place = {Depot, Mill, Quay, Ford, Abbey, Forge, Heath, Weir, Kiln};
array[Place] of int: east  = [5, 9, 6, 10, 4, 1, 7, 0, 2];
array[Place] of int: north = [10, 8, 5, 2, 0, 2, 1, 6, 9];
array[Place, Place] of int: miles =
  array2d(Place, Place, [abs(east[p] - east[q]) + abs(north[p] - north[q]) | p, q in Place]);

array[Place] of var Place: next;
var int: total = sum(p in Place)(miles[p, next[p]]);

constraint :: "one trip" circuit(next);
constraint :: "the ford is closed to the quay" next[Quay] != Ford /\ next[Ford] != Quay;

solve :: int_search(next, input_order, indomain_max) minimize total;
