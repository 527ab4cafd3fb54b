predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  trestle_disjunctive_optional([deopt(time) | time in start], duration,
                               [occurs(time) | time in start]);
