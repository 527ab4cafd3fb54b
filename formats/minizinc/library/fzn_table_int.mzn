predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: rows) =
  if length(x) = 0 then true else trestle_table(x, array1d(rows)) endif;
