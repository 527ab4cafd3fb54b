predicate fzn_value_precede_int(int: before, int: after, array[int] of var int: xs) =
  trestle_value_precede([before, after], xs);
