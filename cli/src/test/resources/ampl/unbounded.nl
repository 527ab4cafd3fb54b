g3 1 1 0	# as products.nl, but with both rows turned round
 2 2 1 0 0
 0 0
 0 0
 0 0 0
 0 0 0 1
 0 2 0 0 0
 4 2
 0 0
 0 0 0 0 0
C0
n0
C1
n0
O0 1
n0
r
2 24
2 6
b
2 0
2 0
k1
2
J0 2
0 6
1 4
J1 2
0 1
1 2
G0 2
0 5
1 4
