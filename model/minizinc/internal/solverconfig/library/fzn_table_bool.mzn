predicate fdtui_table_bool(array[int] of var bool: xs, array[int] of bool: rows);

predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: rows) =
  fdtui_table_bool(xs, array1d(rows));
