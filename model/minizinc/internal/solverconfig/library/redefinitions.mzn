% fdtui has no set variables, so each becomes an array of booleans.
include "nosets.mzn";

% FlatZinc arrays start at 1, so a global whose values are indexes is told where they began.
function int: fdtui_first_index(array[int] of var int: xs) =
  if length(xs) = 0 then 1 else min(index_set(xs)) endif;
