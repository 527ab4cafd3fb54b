predicate fzn_disjunctive_strict_opt(array[int] of var opt int: starts, array[int] of var int: durations) =
  % Unlike in the plain constraint, a task that takes no time cannot stand inside another.
  trestle_disjunctive_optional([deopt(start) | start in starts], durations,
                               [occurs(start) | start in starts]) /\
  forall(i, j in index_set(starts) where i < j /\ min(lb(durations[i]), lb(durations[j])) <= 0)(
    absent(starts[i]) \/ absent(starts[j]) \/
    deopt(starts[i]) + durations[i] <= deopt(starts[j]) \/ deopt(starts[j]) + durations[j] <= deopt(starts[i]));
