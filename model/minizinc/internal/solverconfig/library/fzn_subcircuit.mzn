predicate fdtui_subcircuit(array[int] of var int: xs, int: first);

predicate fzn_subcircuit(array[int] of var int: xs) =
  fdtui_subcircuit(xs, fdtui_first_index(xs));
