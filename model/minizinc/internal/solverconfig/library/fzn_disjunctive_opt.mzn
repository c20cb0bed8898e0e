include "fzn_disjunctive.mzn";

% An absent task takes no time.
predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  let { set of int: tasks = {i | i in index_set(start) where ub(occurs(start[i])) > 0} } in
  fzn_disjunctive([deopt(start[i]) | i in tasks], [occurs(start[i]) * duration[i] | i in tasks]);
