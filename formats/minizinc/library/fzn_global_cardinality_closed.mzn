predicate fzn_global_cardinality_closed(array[int] of var int: xs, array[int] of int: cover,
    array[int] of var int: count) =
  trestle_global_cardinality(xs, cover, count);
