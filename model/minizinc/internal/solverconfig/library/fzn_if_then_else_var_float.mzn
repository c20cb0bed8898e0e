% In a sum of floats with a variable `where`, MiniZinc passes the integer 0 as the last branch. It then fails on y = 0,
% and leaves 0 out of y's bounds.
predicate fzn_if_then_else_var_float(array[int] of var bool: c, array[int] of var float: x, var float: y) =
  let { int: last = max(index_set(x)) } in
  assert(if is_fixed(x[last]) /\ has_bounds(y) then show(x[last]) != "0" \/ 0.0 in lb(y)..ub(y) else true endif,
    "MiniZinc cannot compile this sum with its `where`; multiply each term by its condition instead",
    forall(i in index_set(c))(exists(j in min(index_set(c))..i - 1)(c[j]) \/ not c[i] \/ float_eq(y, x[i])));
