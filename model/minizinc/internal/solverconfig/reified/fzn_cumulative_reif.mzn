predicate fdtui_cumulative_reif(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var int: demand, var int: capacity, var bool: holds);

predicate fzn_cumulative_reif(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var int: demand, var int: capacity, var bool: holds) =
  fdtui_cumulative_reif(start, duration, demand, capacity, holds);
