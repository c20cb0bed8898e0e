predicate fdtui_cumulative(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var int: demand, var int: capacity);

predicate fzn_cumulative(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var int: demand, var int: capacity) =
  fdtui_cumulative(start, duration, demand, capacity);
