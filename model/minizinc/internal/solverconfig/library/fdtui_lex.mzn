predicate fdtui_lex_less(array[int] of var int: xs, array[int] of var int: ys);
predicate fdtui_lex_lesseq(array[int] of var int: xs, array[int] of var int: ys);

% Of two lists that agree as far as both go, the shorter comes first.
predicate fdtui_lex(array[int] of var int: xs, array[int] of var int: ys, bool: strict) =
  let { set of int: shared = 1..min(length(xs), length(ys)) } in
  if length(xs) > length(ys) \/ length(xs) = length(ys) /\ strict
  then fdtui_lex_less(array1d(xs)[shared], array1d(ys)[shared])
  else fdtui_lex_lesseq(array1d(xs)[shared], array1d(ys)[shared])
  endif;
