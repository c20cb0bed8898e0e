include "fdtui_lex.mzn";

predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) = fdtui_lex(xs, ys, false);
