include "fzn_regular.mzn";

% The symbols are an index set and so have no holes: shifting them to start at 1 is enough.
predicate fzn_regular_set(array[int] of var int: xs, int: states, set of int: symbols,
    array[int, int] of int: next, int: start, set of int: finals) =
  fzn_regular([x - min(symbols) + 1 | x in xs], states, card(symbols), next, start, finals);

% The standard library declares this deprecated name, and from 2.8.1 on refuses a declaration without a body.
predicate fzn_regular(array[int] of var int: xs, int: states, set of int: symbols,
    array[int, int] of int: next, int: start, set of int: finals) =
  fzn_regular_set(xs, states, symbols, next, start, finals);
