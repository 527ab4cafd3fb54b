predicate fzn_subcircuit(array[int] of var int: xs) =
  trestle_subcircuit(trestle_from_one(xs, index_set(xs)));
