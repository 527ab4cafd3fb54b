predicate fzn_global_cardinality_closed(array[int] of var int: x, array[int] of int: values,
    array[int] of var int: counts) =
  trestle_global_cardinality(x, values, counts);
