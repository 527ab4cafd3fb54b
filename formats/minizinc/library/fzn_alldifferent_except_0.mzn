predicate fzn_alldifferent_except_0(array[int] of var int: x) =
  trestle_all_different_except(0, x);
