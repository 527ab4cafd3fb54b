\ Three equal shares, as a program would write them. Try --float-tolerance 1e-9.
Minimize
 cost: total
Subject To
 balance: a + b + c - total = 0
 demand: total = 90
 first: a - 0.333333333333 total = 0
 second: b - 0.333333333333 total = 0
 third: c - 0.333333333333 total = 0
End
