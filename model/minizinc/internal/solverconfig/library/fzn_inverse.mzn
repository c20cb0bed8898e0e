predicate fdtui_inverse(array[int] of var int: f, int: first_f, array[int] of var int: g, int: first_g);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  fdtui_inverse(f, fdtui_first_index(f), g, fdtui_first_index(g));
