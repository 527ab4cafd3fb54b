predicate fzn_disjunctive_strict(array[int] of var int: starts, array[int] of var int: durations) =
  % Unlike in the plain constraint, a task that takes no time cannot stand inside another.
  trestle_disjunctive(starts, durations) /\
  forall(i, j in index_set(starts) where i < j /\ min(lb(durations[i]), lb(durations[j])) <= 0)(
    starts[i] + durations[i] <= starts[j] \/ starts[j] + durations[j] <= starts[i]);
