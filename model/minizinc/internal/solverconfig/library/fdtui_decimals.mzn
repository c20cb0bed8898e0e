% fdtui computes with floats exactly, but MiniZinc has by then decided some things in floating point. This file keeps
% its rounding errors out of those decisions.

% Numbers that differ only by rounding compare as equal, so that 0.1 + 0.2 <= 0.3. The bodies must not compare floats.
test fdtui_is_same(float: x, float: y) =
  if abs(x) in 0.0..1e300 /\ abs(y) in 0.0..1e300
  then abs(x - y) in 0.0..min(1e-6, 1e-14 * max(abs(x), abs(y)))
  else x in y..y endif;
test fdtui_is_at_most(float: x, float: y) = x in -infinity..y \/ fdtui_is_same(x, y);

function bool: '='(float: x, float: y) = fdtui_is_same(x, y);
function bool: '!='(float: x, float: y) = not fdtui_is_same(x, y);
function bool: '<='(float: x, float: y) = fdtui_is_at_most(x, y);
function bool: '>='(float: x, float: y) = fdtui_is_at_most(y, x);
function bool: '<'(float: x, float: y) = not fdtui_is_at_most(y, x);
function bool: '>'(float: x, float: y) = not fdtui_is_at_most(x, y);

% MiniZinc settles a comparison by the bounds of its sides, and would take 0.7 * x to stay below 2.1 for x in 0..3. So
% each operation adds a term that widens its bounds. fdtui knows that term to be zero.
annotation fdtui_zero;

function var float: fdtui_sum(array[int] of float: factors, array[int] of var float: xs) :: promise_total =
  let { var -1e-6..1e-6: zero :: fdtui_zero } in lin_exp(factors ++ [1.0], xs ++ [zero], 0.0);

function var float: fdtui_multiple(float: factor, var float: x) :: promise_total =
  if factor in 0.0..0.0 then 0.0 else fdtui_sum([factor], [x]) endif;

function var float: fdtui_product(var float: x, var float: y) :: promise_total =
  if has_bounds(x) /\ has_bounds(y) then
    let {
      array[int] of float: corners = [lb(x) * lb(y), lb(x) * ub(y), ub(x) * lb(y), ub(x) * ub(y)];
      var min(corners) - 1e-6..max(corners) + 1e-6: z :: is_defined_var;
      constraint float_times(x, y, z) :: defines_var(z);
    } in z
  else
    let { var float: z :: is_defined_var; constraint float_times(x, y, z) :: defines_var(z) } in z
  endif;

function var float: '+'(var float: x, var float: y) :: promise_total = fdtui_sum([1.0, 1.0], [x, y]);
function var float: '-'(var float: x, var float: y) :: promise_total = fdtui_sum([1.0, -1.0], [x, y]);
function var float: '*'(var float: x, var float: y) :: promise_total =
  if is_fixed(x) then fdtui_multiple(fix(x), y)
  elseif is_fixed(y) then fdtui_multiple(fix(y), x)
  else fdtui_product(x, y) endif;
function var float: sum(array[$T] of var float: x) :: promise_total =
  fdtui_sum([1.0 | i in 1..length(x)], array1d(x));

% The hand-over puts these around comparisons that no overloading reaches.
function float: fdtui_tidy(float: x) = if abs(x) < 1e15 then
  let { float: whole = int2float(round(x)) } in if x = whole then whole else x endif else x endif;
function $$E: fdtui_tidy($$E: x) = x;
function var $$E: fdtui_tidy(var $$E: x) = x;
function var float: fdtui_tidy(var float: x) = x;

test fdtui_differs(int: x, int: y) = x != y;
test fdtui_differs(float: x, float: y) = x != y;
predicate fdtui_differs(var int: x, var int: y) = x != y;
predicate fdtui_differs(var float: x, var float: y) = float_ne(x, y);
