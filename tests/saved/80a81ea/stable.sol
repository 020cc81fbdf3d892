Model status
Optimal

# Primal solution values
Feasible
Objective 11
Objective_bound 11
MIP_rel_gap 0
# Columns 16
x1 0
x2 1
x4 1
x9 1
x11 1
x14 1
x15 0
x18 1
x22 1
x24 1
x26 1
x27 1
x34 1
x37 1
x38 1
x39 1
# Rows 14
r0 1
r1 1
r2 1
r3 1
r4 1
r5 1
r6 1
r7 1
r8 1
r9 1
r10 1
r11 1
r12 1
r13 1

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
