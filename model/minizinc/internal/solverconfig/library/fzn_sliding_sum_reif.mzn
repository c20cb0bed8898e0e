% In MiniZinc 2.6 the standard decomposition leaves its partial sums free, and so holds for any values.
predicate fzn_sliding_sum_reif(int: low, int: up, int: width, array[int] of var int: xs, var bool: holds) =
  let { array[int] of var int: values = array1d(xs) } in
  holds <-> forall(first in 1..length(values) - width + 1)(
    sum(i in first..first + width - 1)(values[i]) in low..up);
