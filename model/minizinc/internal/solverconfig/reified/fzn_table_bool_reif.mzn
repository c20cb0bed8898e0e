predicate fdtui_table_bool_reif(array[int] of var bool: xs, array[int] of bool: rows, var bool: holds);

predicate fzn_table_bool_reif(array[int] of var bool: xs, array[int, int] of bool: rows, var bool: holds) =
  fdtui_table_bool_reif(xs, array1d(rows), holds);
