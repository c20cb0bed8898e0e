predicate fdtui_disjunctive_reif(array[int] of var int: start, array[int] of var int: duration, var bool: holds);

predicate fzn_disjunctive_reif(array[int] of var int: start, array[int] of var int: duration, var bool: holds) =
  fdtui_disjunctive_reif(start, duration, holds);
