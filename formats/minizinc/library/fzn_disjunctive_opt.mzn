predicate fzn_disjunctive_opt(array[int] of var opt int: starts, array[int] of var int: durations) =
  trestle_disjunctive_optional([deopt(start) | start in starts], durations,
                               [occurs(start) | start in starts]);
