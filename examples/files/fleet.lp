\ How many trucks of 7.5 tonnes carry 31 tonnes at the least cost?
Minimize
 cost: 120 trucks + 0.8 tonnes
Subject To
 order: tonnes >= 31
 capacity: tonnes - 7.5 trucks <= 0
Bounds
 trucks <= 20
General
 trucks
End
