Model status
Optimal

# Primal solution values
Feasible
Objective 57.5
Objective_bound 57.5
MIP_rel_gap 0
# Columns 5
x1 1
x2 1
x4 1
x6 1
x10 1
# Rows 5
r0 1
r1 1
r2 1
r3 1
r4 1

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
