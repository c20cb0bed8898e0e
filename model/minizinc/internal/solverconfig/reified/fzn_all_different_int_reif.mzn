predicate fdtui_all_different_int_reif(array[int] of var int: xs, var bool: holds);

predicate fzn_all_different_int_reif(array[int] of var int: xs, var bool: holds) =
  fdtui_all_different_int_reif(xs, holds);
