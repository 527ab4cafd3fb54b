include "fzn_global_cardinality_closed.mzn";

predicate fzn_global_cardinality_low_up_closed(array[int] of var int: xs, array[int] of int: cover,
    array[int] of int: lower_bound, array[int] of int: upper_bound) =
  let { array[index_set(cover)] of var 0..length(xs): counts } in
  forall(k in index_set(cover))(counts[k] in lower_bound[k]..upper_bound[k]) /\
  fzn_global_cardinality_closed(xs, cover, counts);
