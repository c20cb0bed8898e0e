include "fzn_cumulative.mzn";

predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: width,
    array[int] of var int: height) =
  forall(i, j in index_set(x) where i < j)(
    x[i] + width[i] <= x[j] \/ y[i] + height[i] <= y[j] \/ x[j] + width[j] <= x[i] \/ y[j] + height[j] <= y[i]) /\
  if length(x) > 2 /\ forall(v in x ++ y ++ width ++ height)(has_bounds(v)) /\ lb_array(width ++ height) >= 0 then
    fdtui_stacked(x, width, y, height) /\ fdtui_stacked(y, height, x, width)
  else true
  endif;

% The rectangles that cross one line fit into the room along it, which no pair alone shows.
predicate fdtui_stacked(array[int] of var int: x, array[int] of var int: width, array[int] of var int: y,
    array[int] of var int: height) =
  fzn_cumulative(x, width, height, max(i in index_set(y))(ub(y[i]) + ub(height[i])) - lb_array(y));
