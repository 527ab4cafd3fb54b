\ A day in a bakery. The orders do not fit the oven: try --why, or --duals --solution FILE.
Maximize
 profit: 2 bread + 5 cakes
Subject To
 oven: 0.1 bread + 0.5 cakes <= 12
 flour: 0.5 bread + 0.25 cakes <= 60
 shop: bread >= 80
 wedding: cakes >= 10
End
