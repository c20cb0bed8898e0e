% Propagate for each task's earliest and latest start; n finds better plans.
% Building a garden studio as quickly as possible. One carpenter does the roof, the doors and the deck.
enum Task = {dig, slab, walls, roof, doors, wiring, deck, paint};
array[Task] of int: days = [2, 3, 5, 4, 2, 3, 3, 2];
int: deadline;

array[Task] of var 0..deadline: start;
var 0..deadline: finish;

constraint :: "dig, then slab"    start[dig] + days[dig] <= start[slab];
constraint :: "slab, then walls"  start[slab] + days[slab] <= start[walls];
constraint :: "slab, then deck"   start[slab] + days[slab] <= start[deck];
constraint :: "walls first"       forall(t in [roof, doors])(start[walls] + days[walls] <= start[t]);
constraint :: "roof, then wiring" start[roof] + days[roof] <= start[wiring];
constraint :: "paint last"        forall(t in [doors, wiring])(start[t] + days[t] <= start[paint]);
constraint :: "one carpenter"     forall(s, t in [roof, doors, deck] where s < t)(
  start[s] + days[s] <= start[t] \/ start[t] + days[t] <= start[s]
);
constraint :: "handover"          forall(t in [deck, paint])(start[t] + days[t] <= finish);

solve :: int_search([start[t] | t in [doors, roof, deck]] ++ start ++ [finish], input_order, indomain_min)
  minimize finish;
