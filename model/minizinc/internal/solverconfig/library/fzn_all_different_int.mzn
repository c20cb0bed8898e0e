predicate fdtui_all_different_int(array[int] of var int: xs);

predicate fzn_all_different_int(array[int] of var int: xs) =
  fdtui_all_different_int(xs);
