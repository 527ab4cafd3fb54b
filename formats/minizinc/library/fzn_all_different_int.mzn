predicate fzn_all_different_int(array[int] of var int: xs) =
  trestle_all_different(xs);
