predicate fzn_alldifferent_except(array[int] of var int: x, set of int: exempt) =
  if card(exempt) = 0 then trestle_all_different(x)
  elseif card(exempt) = 1 then trestle_all_different_except(min(exempt), x)
  else
    trestle_all_different_except(min(exempt),
      [if member in exempt then min(exempt) else member endif | member in x])
  endif;
