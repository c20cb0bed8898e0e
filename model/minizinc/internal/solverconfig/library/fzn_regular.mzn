predicate fdtui_regular(array[int] of var int: xs, int: states, int: symbols,
    array[int] of int: next, int: start, set of int: finals);

predicate fzn_regular(array[int] of var int: xs, int: states, int: symbols,
    array[int, int] of int: next, int: start, set of int: finals) =
  fdtui_regular(xs, states, symbols, array1d(next), start, finals);
