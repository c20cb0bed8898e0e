predicate fdtui_inverse_reif(array[int] of var int: f, int: first_f, array[int] of var int: g, int: first_g, var bool: holds);

predicate fzn_inverse_reif(array[int] of var int: f, array[int] of var int: g, var bool: holds) =
  fdtui_inverse_reif(f, fdtui_first_index(f), g, fdtui_first_index(g), holds);
