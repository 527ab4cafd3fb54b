predicate fzn_circuit(array[int] of var int: x) =
  length(x) != 1 /\ trestle_circuit(trestle_from_one(x, index_set(x)));
