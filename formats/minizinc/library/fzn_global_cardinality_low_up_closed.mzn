include "fzn_global_cardinality_closed.mzn";

predicate fzn_global_cardinality_low_up_closed(array[int] of var int: x, array[int] of int: values,
    array[int] of int: least, array[int] of int: most) =
  let { array[index_set(values)] of var 0..length(x): counts } in
  forall(k in index_set(values))(counts[k] in least[k]..most[k]) /\
  fzn_global_cardinality_closed(x, values, counts);
