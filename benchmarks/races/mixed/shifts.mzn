% Workers of unequal output cover two weeks of shifts. What they leave is bought in.
include "draw.mzn";
set of int: Workers = 1..n;
set of int: Days = 1..14;

% Off, day or night. No day follows a night, and nobody works more than three days in a row.
array[Workers, Days] of var 1..3: shift;
array[Days, 2..3] of var 0.0..100.0: bought;
constraint forall(w in Workers)(regular(shift[w, ..], 6, 3, [|1,2,4 | 1,3,5 | 1,6,6 | 1,0,5 | 1,0,6 | 1,0,0|], 1, 1..6));
constraint forall(d in Days, s in 2..3)(
  sum(w in Workers)(amount(1, w, 0, 4, 9) * (shift[w, d] = s)) + bought[d, s] >= amount(2, d, s, n, 3 * n));
solve minimize sum(w in Workers, d in Days)(amount(3, w, 0, 8, 16) * (shift[w, d] > 1)) + 5.0 * sum(bought);
