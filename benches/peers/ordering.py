"""The linear ordering problem as an integer program with all its triangle rows.

The model is that of Groetschel, Juenger and Reinelt (1984): a variable for each pair says which comes first.
"""

from itertools import combinations

from families import Matrix


def read_matrix(text: str) -> Matrix:
    """Reads a CSV matrix with a name above each column and before each row."""
    return [[int(cell) for cell in line.split(",")[1:]] for line in text.splitlines()[1:]]


def lightest_backward_arcs(matrix: Matrix, seconds: float) -> int | None:
    """The least weight that any order leaves below the diagonal, or None if time runs out."""
    import highspy
    import numpy as np

    pairs = list(combinations(range(len(matrix)), 2))
    column = {pair: index for index, pair in enumerate(pairs)}
    columns, solver = np.arange(len(pairs), dtype=np.int32), highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", float(seconds))
    solver.addVars(len(pairs), np.zeros(len(pairs)), np.ones(len(pairs)))
    solver.changeColsIntegrality(len(pairs), columns, np.ones(len(pairs), dtype=np.uint8))
    # Putting u before v spares the arc from u to v, and cuts the one back.
    solver.changeColsCost(
        len(pairs), columns, np.array([matrix[v][u] - matrix[u][v] for u, v in pairs], float)
    )
    triangles = [
        [column[u, v], column[v, w], column[u, w]] for u, v, w in combinations(range(len(matrix)), 3)
    ]
    rows = len(triangles)
    starts, entries = np.arange(0, 3 * rows, 3, dtype=np.int32), np.array(triangles, dtype=np.int32).ravel()
    solver.addRows(
        rows, np.zeros(rows), np.ones(rows), 3 * rows, starts, entries, np.tile([1.0, 1.0, -1.0], rows)
    )
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return sum(matrix[u][v] for u, v in pairs) + int(round(solver.getObjectiveValue(), 0))
