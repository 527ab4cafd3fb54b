predicate fzn_cumulative_opt(array[int] of var opt int: starts, array[int] of var int: durations,
    array[int] of var int: demands, var int: capacity) =
  trestle_cumulative_optional([deopt(start) | start in starts], durations, demands,
                              [occurs(start) | start in starts], capacity);
