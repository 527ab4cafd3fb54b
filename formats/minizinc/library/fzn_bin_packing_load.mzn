predicate fzn_bin_packing_load(array[int] of var int: loads, array[int] of var int: bins,
    array[int] of int: sizes) =
  trestle_bin_packing(trestle_from_one(bins, index_set(loads)), sizes, loads);
