g3 1 1 0	# maximise 5 x + 4 y, over integers with 6 x + 4 y <= 24 and x + 2 y <= 6
 2 2 1 0 0	# variables, constraints, objectives, ranges, equations
 0 0	# non-linear constraints, objectives
 0 0	# network constraints
 0 0 0	# non-linear variables in constraints, objectives, both
 0 0 0 1	# network variables, functions, arithmetic, flags
 0 2 0 0 0	# binary and integer variables, and non-linear integers in both, constraints, objectives
 4 2	# linear terms in constraints, objectives
 0 0	# longest names
 0 0 0 0 0	# defined variables
C0
n0
C1
n0
O0 1
n0
r
1 24
1 6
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
