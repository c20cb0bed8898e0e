predicate fdtui_circuit_reif(array[int] of var int: xs, int: first, var bool: holds);

predicate fzn_circuit_reif(array[int] of var int: xs, var bool: holds) =
  fdtui_circuit_reif(xs, fdtui_first_index(xs), holds);
