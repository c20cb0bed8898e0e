% fdtui has no set variables, so each becomes an array of booleans.
include "nosets.mzn";
include "fdtui_decimals.mzn";

% FlatZinc arrays start at 1, so a global whose values are indexes is told where they began.
function int: fdtui_first_index(array[int] of var int: xs) =
  if length(xs) = 0 then 1 else min(index_set(xs)) endif;

% The third argument is a warm start.
annotation relax_and_reconstruct(array[int] of var int: x, int: percentage, array[int] of int: y);

% Each boolean says whether an element is in a set. The hand-over writes fdtui_set_search for set_search.
annotation fdtui_member_search(array[int] of var bool: members, array[int] of int: sets, array[int] of int: elements,
  ann: select, ann: choice, ann: explore);

function ann: fdtui_set_search(array[$X] of var set of int: x, ann: select, ann: choice, ann: explore) =
  let { array[int] of var set of int: xs = array1d(x) } in
  fdtui_member_search(
    [set2bools(xs[i])[e] | i in index_set(xs) where not is_fixed(xs[i]), e in ub(xs[i])],
    [i | i in index_set(xs) where not is_fixed(xs[i]), e in ub(xs[i])],
    [e | i in index_set(xs) where not is_fixed(xs[i]), e in ub(xs[i])],
    select, choice, explore);

function ann: fdtui_set_search(array[$X] of var set of int: x, ann: select, ann: choice) =
  fdtui_set_search(x, select, choice, complete);
