include "fzn_cumulative.mzn";

% An absent task demands nothing. One that is known to be absent has no start to ask for.
predicate fzn_cumulative_opt(array[int] of var opt int: start, array[int] of var int: duration,
    array[int] of var int: demand, var int: capacity) =
  let { set of int: tasks = {i | i in index_set(start) where ub(occurs(start[i])) > 0} } in
  (length(start) > 0 -> capacity >= 0) /\
  fzn_cumulative([deopt(start[i]) | i in tasks], [duration[i] | i in tasks],
    [occurs(start[i]) * demand[i] | i in tasks], capacity);
