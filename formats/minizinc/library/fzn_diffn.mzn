predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y,
    array[int] of var int: widths, array[int] of var int: heights) =
  if forall(size in array1d(widths) ++ array1d(heights))(has_bounds(size) /\ lb(size) >= 0) then
    trestle_diffn(x, y, widths, heights)
  else
    forall(i, j in index_set(x) where i < j)(
      x[i] + widths[i] <= x[j] \/ x[j] + widths[j] <= x[i] \/
      y[i] + heights[i] <= y[j] \/ y[j] + heights[j] <= y[i])
  endif;
