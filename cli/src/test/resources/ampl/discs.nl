g3 1 1 0	# maximise log(area) + n, where area = n r^2, n is an integer and area + n^2 <= 31
 2 1 1 0 0
 1 1
 0 0
 2 2 2
 0 0 0 1
 0 0 1 0 0
 2 2
 0 0
 1 0 0 0 0
V2 0 0	# area
o2
v1	# n
o5
v0	# r
n2
C0
o0
v2
o5
v1
n2
O0 1
o43
v2
r
1 31
b
0 1 9
0 1 9
k1
1
J0 2
0 0
1 0
G0 2
0 0
1 1
