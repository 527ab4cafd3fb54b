predicate fzn_cumulative_opt(array[int] of var opt int: start, array[int] of var int: duration,
    array[int] of var int: resource, var int: capacity) =
  trestle_cumulative_optional([deopt(time) | time in start], duration, resource,
                              [occurs(time) | time in start], capacity);
