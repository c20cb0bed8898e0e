% Press N to solve, or g for the chart and then s to watch the windows shrink.
% A joinery. Each job visits the three machines in an order of its own, and two joiners tend them.
include "globals.mzn";

enum Job = {Bench, Stool, Door, Chest, Frame};
enum Machine = {Saw, Lathe, Sander};
array[Job, 1..3] of Machine: route = [|
  Saw, Lathe, Sander | Lathe, Saw, Sander | Saw, Sander, Lathe | Sander, Saw, Lathe | Lathe, Sander, Saw |];
array[Job, Machine] of int: hours = [| 4, 5, 3 | 3, 4, 4 | 5, 3, 4 | 4, 6, 3 | 3, 3, 5 |];
array[Job, Machine] of int: joiners = [| 1, 1, 0 | 1, 0, 0 | 2, 1, 0 | 1, 0, 1 | 1, 0, 1 |];
array[Job] of int: due = [36, 36, 15, 36, 30];
int: horizon;

array[Job, Machine] of var 0..horizon: start;
var 0..horizon: finish;

constraint :: "in order" forall(j in Job, k in 1..2)(
  start[j, route[j, k]] + hours[j, route[j, k]] <= start[j, route[j, k + 1]]
);
constraint :: "on time" forall(j in Job)(start[j, route[j, 3]] + hours[j, route[j, 3]] <= due[j]);
constraint :: "one at a time" forall(m in Machine)(
  disjunctive([start[j, m] | j in Job], [hours[j, m] | j in Job])
);
constraint :: "joiners" cumulative(array1d(start), array1d(hours), array1d(joiners), 2);
constraint :: "all done" forall(j in Job, m in Machine)(start[j, m] + hours[j, m] <= finish);

solve :: int_search(array1d(start) ++ [finish], input_order, indomain_min) minimize finish;
output ["\(j): " ++ join(", ", ["\(route[j, k]) at \(start[j, route[j, k]])" | k in 1..3]) ++ "\n" | j in Job];
