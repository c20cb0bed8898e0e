% FlatZinc lists each value of a set with holes, however wide it is. These give the ends of its ranges.
predicate fdtui_in_ranges(var int: x, array[int] of int: ends);
predicate fdtui_in_ranges_reif(var int: x, array[int] of int: ends, var bool: holds);

predicate set_in(var int: x, set of int: values) = fdtui_in_ranges(x, set_to_ranges(values));
predicate set_in_reif(var int: x, set of int: values, var bool: holds) =
  fdtui_in_ranges_reif(x, set_to_ranges(values), holds);
