predicate fdtui_table_int(array[int] of var int: xs, array[int] of int: rows);

predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: rows) =
  fdtui_table_int(xs, array1d(rows));
