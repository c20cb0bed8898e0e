% The standard decomposition goes through a least start and a greatest end, whose bounds only creep.
predicate fzn_alternative(var opt int: whole, var int: span, array[int] of var opt int: start,
    array[int] of var int: duration) =
  sum(s in start)(occurs(s)) = occurs(whole) /\
  (absent(whole) -> span = 0) /\
  forall(i in index_set(start) where ub(occurs(start[i])) > 0 /\ ub(occurs(whole)) > 0)(
    occurs(start[i]) -> deopt(start[i]) = deopt(whole) /\ duration[i] = span);
