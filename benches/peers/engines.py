"""The general solvers. Each imports its own package, so a process loads only the one that it times."""

from abc import ABC, abstractmethod

from peers.circuit import TRUE, Row

# What to load before the clock starts.
MODULES = {
    "highs": "highspy",
    "scip": "pyscipopt",
    "cpsat": "ortools.sat.python.cp_model",
    "rc2": "pysat.examples.rc2",
    "igraph": "igraph",
    "triangles": "highspy",
}


class Engine(ABC):
    """Sets as few of the `costly` variables as the rows allow."""

    def __init__(self, size: int, costly: list[int]) -> None:
        self.size = size
        self.costly = costly

    @abstractmethod
    def solve(self, rows: list[Row], seconds: float) -> list[bool] | None:
        """An optimum, or None if time runs out. The rows extend those of the last call."""


class Highs(Engine):
    def solve(self, rows: list[Row], seconds: float) -> list[bool] | None:
        import highspy
        import numpy as np

        size, costly, solver = self.size, self.costly, highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("mip_rel_gap", 0.0)
        solver.setOptionValue("time_limit", float(seconds))
        solver.addVars(size, np.zeros(size), np.ones(size))
        solver.changeColsCost(len(costly), np.array(costly, dtype=np.int32), np.ones(len(costly)))
        solver.changeColsIntegrality(size, np.arange(size, dtype=np.int32), np.ones(size, dtype=np.uint8))
        for gate, inputs in rows:
            floor, index, value = 1, list(inputs), [1.0] * len(inputs)
            if gate != TRUE:
                floor, index, value = 0, [*index, gate], [*value, -1.0]
            solver.addRow(
                floor, highspy.kHighsInf, len(index), np.array(index, dtype=np.int32), np.array(value)
            )
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return [value > 0.5 for value in solver.getSolution().col_value]


class Scip(Engine):
    def solve(self, rows: list[Row], seconds: float) -> list[bool] | None:
        from pyscipopt import Model, quicksum

        model = Model()
        model.hideOutput()
        model.setParam("limits/time", seconds)
        variables = [model.addVar(vtype="B") for _ in range(self.size)]
        for gate, inputs in rows:
            model.addCons(quicksum(variables[x] for x in inputs) >= (1 if gate == TRUE else variables[gate]))
        model.setObjective(quicksum(variables[x] for x in self.costly))
        model.optimize()
        if model.getStatus() != "optimal":
            return None
        return [model.getVal(variable) > 0.5 for variable in variables]


class CpSat(Engine):
    def solve(self, rows: list[Row], seconds: float) -> list[bool] | None:
        from ortools.sat.python import cp_model

        model, solver = cp_model.CpModel(), cp_model.CpSolver()
        variables = [model.new_bool_var("") for _ in range(self.size)]
        for gate, inputs in rows:
            model.add_bool_or([variables[x] for x in inputs] + ([] if gate == TRUE else [~variables[gate]]))
        model.minimize(sum(variables[x] for x in self.costly))
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = solver.parameters.num_full_subsolvers = 2
        solver.parameters.subsolvers.extend(["core", "max_lp"])
        if solver.solve(model) != cp_model.OPTIMAL:
            return None
        return [bool(solver.value(variable)) for variable in variables]


class Rc2(Engine):
    """Keeps its solver from round to round, and has no time limit."""

    def __init__(self, size: int, costly: list[int]) -> None:
        from pysat.examples.rc2 import RC2
        from pysat.formula import WCNF

        super().__init__(size, costly)
        formula = WCNF()
        formula.nv = size
        for x in costly:
            formula.append([-x], 1)
        self.solver = RC2(formula, solver="cd15", adapt=True, exhaust=True, minz=True)
        self.added = 0

    def solve(self, rows: list[Row], seconds: float) -> list[bool] | None:
        for gate, inputs in rows[self.added :]:
            self.solver.add_clause([*inputs] if gate == TRUE else [*inputs, -gate])
        self.added = len(rows)
        literals = set(self.solver.compute())
        return [x in literals for x in range(self.size)]


ENGINES: dict[str, type[Engine]] = {"highs": Highs, "scip": Scip, "cpsat": CpSat, "rc2": Rc2}
