include "fzn_table_int.mzn";

% The standard decompositions force each value into the alphabet, even where the constraint need not hold.
% Here every other value reads as the symbol 0, which leads to the state 0, so that any word has a run.
predicate fzn_regular_reif(array[int] of var int: xs, int: states, int: symbols,
    array[int, int] of int: next, int: start, set of int: finals, var bool: holds) =
  let {
    array[int] of var int: word = [fdtui_symbol(x, symbols) | x in xs];
    array[int] of int: after = array1d(next);
    array[int, int] of int: moves = array2d(1..(states + 1) * (symbols + 1), 1..3, [
      [q, s, if q = 0 \/ s = 0 then 0 else after[(q - 1) * symbols + s] endif][column]
      | q in 0..states, s in 0..symbols, column in 1..3]);
    array[0..length(word)] of var 0..states: run;
  } in
  run[0] = start /\
  forall(i in index_set(word))(fzn_table_int([run[i - 1], word[i], run[i]], moves)) /\
  (holds <-> run[length(word)] in finals);

function var int: fdtui_symbol(var int: x, int: symbols) =
  if has_bounds(x) /\ lb(x) >= 0 /\ ub(x) <= symbols then x
  else
    let {
      var 0..symbols: symbol;
      constraint forall(s in 1..symbols)(symbol = s <-> x = s);
    } in symbol
  endif;
