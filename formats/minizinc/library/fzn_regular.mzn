predicate fzn_regular(array[int] of var int: xs, int: Q, int: S,
    array[int, int] of int: d, int: q0, set of int: F) =
  trestle_regular(xs, S, array1d(d), q0, [state | state in F]);
