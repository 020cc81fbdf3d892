"""General solvers on the model that `matchcert export` writes, which is rid of most forced interviews."""

import importlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

# Solves a loaded model. The answer is None unless it is proved.
Solve = Callable[[], int | None]


class Wcnf(NamedTuple):
    hard: list[list[int]]
    # The weight of each soft unit clause, by its literal.
    soft: dict[int, int]


def read_wcnf(model: Path) -> Wcnf:
    formula = Wcnf([], {})
    for line in model.read_text(encoding="utf-8").splitlines():
        kind, *literals = line.split()
        if kind == "h":
            formula.hard.append([int(literal) for literal in literals[:-1]])
        elif kind != "c":
            formula.soft[int(literals[0])] = int(kind)
    return formula


def load_highs(model: Path) -> Solve:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(model))

    def solve() -> int | None:
        solver.run()
        proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return round(solver.getObjectiveValue()) if proved else None

    return solve


def load_scip(model: Path) -> Solve:
    from pyscipopt import Model

    solver = Model()
    solver.hideOutput()
    solver.readProblem(str(model))

    def solve() -> int | None:
        solver.optimize()
        return round(solver.getObjVal()) if solver.getStatus() == "optimal" else None

    return solve


def load_cpsat(model: Path) -> Solve:
    from ortools.sat.python import cp_model

    hard, soft = read_wcnf(model)
    program, solver = cp_model.CpModel(), cp_model.CpSolver()
    literals = {}
    for variable in sorted({abs(literal) for clause in [*hard, list(soft)] for literal in clause}):
        literals[variable] = program.new_bool_var("")
        literals[-variable] = ~literals[variable]
    for clause in hard:
        program.add_bool_or([literals[literal] for literal in clause])
    program.minimize(sum(weight * literals[-literal] for literal, weight in soft.items()))
    solver.parameters.num_workers = solver.parameters.num_full_subsolvers = 2
    solver.parameters.subsolvers.extend(["core", "max_lp"])
    return lambda: round(solver.objective_value) if solver.solve(program) == cp_model.OPTIMAL else None


def load_maxsat(module: str, name: str, model: Path) -> Solve:
    from hermax.core.ipamir_solver_interface import SolveStatus

    hard, soft = read_wcnf(model)
    solver = getattr(importlib.import_module(f"hermax.{module}"), name)()
    for clause in hard:
        solver.add_clause(clause)
    for literal, weight in soft.items():
        solver.set_soft(literal, weight)

    def solve() -> int | None:
        solver.solve()
        return int(solver.get_cost()) if solver.get_status() == SolveStatus.OPTIMUM else None

    return solve


class Solver(NamedTuple):
    model_format: str
    load: Callable[[Path], Solve]


# The usual winners come first, since each peer gets no longer than the best before it.
SOLVERS = {
    "export+highs": Solver("lp", load_highs),
    "export+uwrmaxsat": Solver("wcnf", partial(load_maxsat, "incremental", "UWrMaxSAT")),
    "export+cgss": Solver("wcnf", partial(load_maxsat, "non_incremental", "CGSS")),
    "export+cpsat": Solver("wcnf", load_cpsat),
    "export+scip": Solver("lp", load_scip),
    "export+cashwmaxsat": Solver("wcnf", partial(load_maxsat, "non_incremental", "CASHWMaxSAT")),
    "export+evalmaxsat": Solver("wcnf", partial(load_maxsat, "incremental", "EvalMaxSAT")),
}
