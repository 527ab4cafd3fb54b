predicate fzn_regular(array[int] of var int: word, int: states, int: symbols,
    array[int, int] of int: next, int: start, set of int: accepting) =
  trestle_regular(word, symbols, array1d(next), start, [state | state in accepting]);
