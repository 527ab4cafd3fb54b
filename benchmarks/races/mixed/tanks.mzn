% Each tank takes one liquid, and is empty or at least half full. Neighbours differ.
include "draw.mzn";
set of int: Tanks = 1..n;
set of int: Liquids = 1..n div 2;
array[Tanks] of float: room = [amount(1, t, 0, 20, 80) | t in Tanks];

array[Tanks] of var Liquids: liquid;
array[Tanks, Liquids] of var 0.0..100.0: held;
constraint forall(t in Tanks, l in Liquids)(
  held[t, l] <= room[t] /\ (held[t, l] <= 0.0 \/ (liquid[t] = l /\ held[t, l] >= room[t] / 2.0)));
constraint forall(t in 1..n - 2)(all_different(liquid[t..t + 2]));
constraint forall(l in Liquids)(sum(held[.., l]) <= amount(2, l, 0, 60, 140));
solve maximize sum(t in Tanks, l in Liquids)(amount(3, l, 0, 2, 9) * held[t, l]);
