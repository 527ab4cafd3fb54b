predicate fzn_value_precede_int(int: first, int: second, array[int] of var int: x) =
  trestle_value_precede([first, second], x);
