predicate float_in(var float: x, float: l, float: u) = x >= l /\ x <= u;

% MiniZinc makes of x != 1.5 a gap between the two floats next to 1.5, which its 16 digits cannot tell from 1.5.
predicate float_dom(var float: x, array[int] of float: as) =
  let { int: parts = length(as) div 2 } in
  forall(i in 1..parts - 1 where as[2 * i] = as[2 * i + 1])(float_ne(x, (as[2 * i] + as[2 * i + 1]) / 2.0)) /\
  exists(i in 1..parts)(
    if as[2 * i - 1] = as[2 * i] then float_eq(x, as[2 * i])
    else float_le(as[2 * i - 1], x) /\ float_le(x, as[2 * i]) endif);
