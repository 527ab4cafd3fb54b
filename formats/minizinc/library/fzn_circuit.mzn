predicate fzn_circuit(array[int] of var int: xs) =
  length(xs) != 1 /\ trestle_circuit(trestle_from_one(xs, index_set(xs)));
