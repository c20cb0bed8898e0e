predicate fdtui_circuit(array[int] of var int: xs, int: first);

predicate fzn_circuit(array[int] of var int: xs) =
  fdtui_circuit(xs, fdtui_first_index(xs));
