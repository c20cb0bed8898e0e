include "fzn_regular_reif.mzn";

predicate fzn_regular_set_reif(array[int] of var int: xs, int: states, set of int: symbols,
    array[int, int] of int: next, int: start, set of int: finals, var bool: holds) =
  fzn_regular_reif([x - min(symbols) + 1 | x in xs], states, card(symbols), next, start, finals, holds);

predicate fzn_regular_reif(array[int] of var int: xs, int: states, set of int: symbols,
    array[int, int] of int: next, int: start, set of int: finals, var bool: holds) =
  fzn_regular_set_reif(xs, states, symbols, next, start, finals, holds);
