% A loose graph: each turn of the loop is a small BCC, joined to the next.
% Test data that drives this function through `turns` turns of its loop, and then into the alarm:
%
%   while (level < 50) { rain = read(); wet = level + rain; level = wet + rain - 1; }
%   if (level == 53) alarm();
int: turns;
array[0..turns] of var 0..99: level;
array[1..turns] of var 0..99: wet;
array[1..turns] of var 1..6: rain;

constraint :: "loop goes on" forall(i in 1..turns)(level[i - 1] < 50);
constraint :: "body"         forall(i in 1..turns)(
  wet[i] = level[i - 1] + rain[i] /\ level[i] = wet[i] + rain[i] - 1
);
constraint :: "loop ends"    level[turns] >= 50;
constraint :: "alarm"        level[turns] = 53;

solve :: int_search([level[0]] ++ rain, input_order, indomain_min) satisfy;
