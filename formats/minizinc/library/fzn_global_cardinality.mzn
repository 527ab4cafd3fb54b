predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: values,
    array[int] of var int: counts) =
  if forall(member in x)(has_bounds(member) /\ dom(member) subset array2set(values)) then
    trestle_global_cardinality(x, values, counts)
  else
    forall(k in index_set(values))(trestle_count(x, values[k], counts[k])) /\
    (card(array2set(values)) < length(values) \/ sum(counts) <= length(x))
  endif;
