predicate fzn_subcircuit(array[int] of var int: x) =
  trestle_subcircuit(trestle_from_one(x, index_set(x)));
