predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
    array[int] of int: weight) =
  trestle_bin_packing(trestle_from_one(bin, index_set(load)), weight, load);
