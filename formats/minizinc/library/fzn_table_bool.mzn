predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: rows) =
  if length(x) = 0 then true else trestle_table(x, [bool2int(cell) | cell in rows]) endif;
