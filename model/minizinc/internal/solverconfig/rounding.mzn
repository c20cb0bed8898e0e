
% Before 2.7.1, MiniZinc rounds only constants.
function var int: floor(var float: x) :: promise_total =
  let { var floor(lb(x))..floor(ub(x)): whole; constraint whole <= x /\ x < whole + 1 } in whole;
function var int: ceil(var float: x) :: promise_total = -floor(-x);
function var int: round(var float: x) :: promise_total =
  if lb(x) > -0.5 then floor(x + 0.5) elseif x < 0 then ceil(x - 0.5) else floor(x + 0.5) endif;
