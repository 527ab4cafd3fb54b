predicate fzn_nvalue(var int: values, array[int] of var int: x) =
  trestle_nvalue(x, values);
