predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) != length(invf) then false else
    trestle_inverse(trestle_from_one(f, index_set(invf)),
                    trestle_from_one(invf, index_set(f)))
  endif;
