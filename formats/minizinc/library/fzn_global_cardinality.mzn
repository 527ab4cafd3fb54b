predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover,
    array[int] of var int: count) =
  if forall(member in xs)(has_bounds(member) /\ dom(member) subset array2set(cover)) then
    trestle_global_cardinality(xs, cover, count)
  else
    forall(k in index_set(cover))(trestle_count(xs, cover[k], count[k])) /\
    (card(array2set(cover)) < length(cover) \/ sum(count) <= length(xs))
  endif;
