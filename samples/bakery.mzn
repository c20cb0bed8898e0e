% A plan. Press N for the best, then w for what each limit is worth.
% How many trays of each kind to bake in a week, for the most profit.
enum Tray = {Loaves, Rolls, Buns, Tarts, Cakes};
enum Resource = {Oven, Mixer, Hands, Butter};

array[Tray] of int: profit = [21, 14, 26, 37, 52];
array[Tray] of int: orders = [12, 10, 0, 0, 2];
array[Tray] of int: market = [40, 30, 25, 14, 9];
% Hours of the first three, and kilos of butter.
array[Resource] of int: available = [150, 70, 118, 60];
array[Resource, Tray] of int: uses =
  [| 2, 1, 2, 2, 4
   | 1, 1, 1, 1, 2
   | 1, 1, 2, 4, 5
   | 0, 0, 1, 2, 3 |];

array[Tray] of var 0..60: bake;
var int: income = sum(t in Tray)(profit[t] * bake[t]);

constraint :: "stock"  forall(r in Resource)(sum(t in Tray)(uses[r, t] * bake[t]) <= available[r]);
constraint :: "orders" forall(t in Tray)(bake[t] >= orders[t]);
constraint :: "market" forall(t in Tray)(bake[t] <= market[t]);

solve maximize income;
