% Melts share three furnaces, and pay the price of power in the hour at which they start.
include "draw.mzn";
set of int: Melts = 1..n;
set of int: Hours = 1..2 * n;
array[Hours] of float: price = [amount(1, h, 0, 2, 12) | h in Hours];
array[Melts] of int: length = [round(amount(2, m, 0, 2, 6)) | m in Melts];

array[Melts] of var Hours: start;
array[Melts] of var 0.0..100.0: late;
constraint cumulative(start, length, [1 + m mod 3 div 2 | m in Melts], 3);
constraint forall(m in Melts where m mod 4 = 0)(start[m - 1] + length[m - 1] <= start[m]);
constraint forall(m in Melts)(late[m] >= start[m] + length[m] - amount(3, m, 0, 6, 2 * n));
solve minimize sum(m in Melts)(length[m] * price[start[m]] + 3.0 * late[m]);
