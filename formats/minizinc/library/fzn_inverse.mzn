predicate fzn_inverse(array[int] of var int: first, array[int] of var int: second) =
  if length(first) != length(second) then false else
    trestle_inverse(trestle_from_one(first, index_set(second)),
                    trestle_from_one(second, index_set(first)))
  endif;
