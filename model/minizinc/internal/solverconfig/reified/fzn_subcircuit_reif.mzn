predicate fdtui_subcircuit_reif(array[int] of var int: xs, int: first, var bool: holds);

predicate fzn_subcircuit_reif(array[int] of var int: xs, var bool: holds) =
  fdtui_subcircuit_reif(xs, fdtui_first_index(xs), holds);
