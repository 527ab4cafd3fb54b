predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except) =
  if card(except) = 0 then trestle_all_different(xs)
  elseif card(except) = 1 then trestle_all_different_except(min(except), xs)
  else
    trestle_all_different_except(min(except),
      [if member in except then min(except) else member endif | member in xs])
  endif;
