"""The one or two sheets of a market and its seats, as the library takes them."""

import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

from ._cells import Cell, is_frame, is_instance, is_listed
from ._errors import InputError
from ._sources import Source, as_json, as_source
from ._tables import Table, body, cells, is_counted, is_numbered


class Matrix(NamedTuple):
    """A row for each applicant, and the labels of a frame that has its own."""

    name: str
    rows: list[list[Cell]]
    applicants: Any = None
    employers: Any = None
    is_frame: bool = False


def matrix_of(sheet: Any, name: str) -> Matrix:
    if not is_frame(sheet):
        rows = list(sheet.A if is_instance(sheet, "numpy", "matrix") else sheet)
        if not all(map(is_listed, rows)):
            raise InputError("this is no matrix", "give a row for each applicant", name)
        return Matrix(name, [cells(row, name, f"row {place}") for place, row in enumerate(rows)])
    if sheet.index.nlevels > 1 or sheet.columns.nlevels > 1:
        raise InputError("the frame has several levels of labels", "index it by the applicants", name)
    if is_numbered(sheet.index) and not is_numbered(sheet.columns) and sheet.shape[1] > 0:
        if sheet.dtypes.iloc[0].kind not in "iuf":
            sheet = sheet.set_index(sheet.columns[0])
        elif is_counted(sheet.index) or _is_shuffled(sheet.index):
            problem = f"the column {sheet.columns[0]!r} may hold the applicants' ids or an employer's numbers"
            raise InputError(problem, "make the applicants the index, and give the index a name", name)
    applicants, employers = (None if is_counted(labels) else labels for labels in sheet.axes)
    return Matrix(name, body(sheet, name), applicants, employers, is_frame=True)


def _is_shuffled(labels: Any) -> bool:
    return is_numbered(labels) and not is_counted(labels) and sorted(labels) == list(range(len(labels)))


def _names(matrices: list[Matrix], side: str, given: Any) -> Any:
    """The names for a matrix without labels: those that are given, or else those of the other matrix."""
    if given is not None and (isinstance(given, str | bytes) or not hasattr(given, "__len__")):
        raise InputError(f"{side} is no list of names", "give a name for each row or column")
    labelled = [matrix for matrix in matrices if getattr(matrix, side) is not None]
    bare = [matrix for matrix in matrices if getattr(matrix, side) is None]
    for matrix in labelled:
        labels = getattr(matrix, side)
        is_sorted = is_numbered(labels) and not labels.is_monotonic_increasing
        if (_is_shuffled(labels) and (bare or given is not None)) or (
            is_sorted and any(m.is_frame for m in bare)
        ):
            problem = f"the {side} are numbered out of order, so they may be meant by number or by position"
            raise InputError(
                problem, "sort the frame by its labels, or label both frames by name", matrix.name
            )
    if given is not None or labelled:
        return getattr(labelled[0], side) if given is None else given
    rows = matrices[0].rows
    return [f"{side[0]}{place}" for place in range(len(rows if side == "applicants" else rows and rows[0]))]


def _table(matrix: Matrix, applicants: Any, employers: Any) -> Table:
    down = cells(
        applicants if matrix.applicants is None else matrix.applicants, matrix.name, "the applicants"
    )
    across = cells(employers if matrix.employers is None else matrix.employers, matrix.name, "the employers")
    if len(matrix.rows) != len(down) or any(len(row) != len(across) for row in matrix.rows):
        problem = f"the matrix does not have {len(down)} rows of {len(across)} numbers"
        raise InputError(
            problem, "give both a row for each applicant and a column for each employer", matrix.name
        )
    rows = [[name, *row] for name, row in zip(down, matrix.rows, strict=True)]
    return Table(matrix.name, 1, [["applicant", *across], *rows])


def _lists(choices: Mapping[Any, Any], name: str) -> Table:
    """A dict of choices as a table, to go beside a frame or a matrix."""
    if any(isinstance(own, Mapping) for own in choices.values()):
        raise InputError("a dict of dicts does not say which keys are the rows", "give a frame", name)
    rows = [cells(item, name, f"{item[0]!r:.60}") for item in choices.items()]
    return Table(name, 1, [["name", "preferences"], *rows])


def _is_matrix(sheet: Any, is_stated: bool) -> bool:
    """A frame whose columns are stated, or hold only names, is a table for the library to lay out."""
    if not is_frame(sheet):
        return is_listed(sheet)
    return not is_stated and (sheet.shape[1] < 2 or not all(map(_holds_names, sheet.iloc[:, 1:].items())))


def _holds_names(labelled: tuple[Any, Any]) -> bool:
    values = labelled[1].dropna().tolist()
    return bool(values) and all(
        is_listed(v) or (isinstance(v, str) and any(map(str.isalpha, v))) for v in values
    )


def sheets(
    given: dict[str, Any], seats: Any, employers: Any, applicants: Any, *, is_stated: bool
) -> dict[str, Source]:
    """Each sheet that is given, and the capacities, by their keywords."""
    given = {role: sheet for role, sheet in given.items() if sheet is not None or role == "market"}
    has_numbers = "employer_scores" in given or "employer_ranks" in given
    matrices = {
        role: matrix_of(sheet, f"<{role}>")
        for role, sheet in given.items()
        if has_numbers and _is_matrix(sheet, is_stated)
    }
    if matrices:
        applicants = _names(list(matrices.values()), "applicants", applicants)
        employers = _names(list(matrices.values()), "employers", employers)
    elif not has_numbers and (employers is not None or applicants is not None):
        raise InputError("employers and applicants name the columns and rows of matrices", "leave them out")
    sources: dict[str, Source] = {}
    for role, sheet in given.items():
        if role in matrices:
            sources[role] = _table(matrices[role], applicants, employers)
        elif isinstance(sheet, Mapping) and (has_numbers or any(map(is_frame, given.values()))):
            sources[role] = _lists(sheet, f"<{role}>")
        else:
            sources[role] = as_source(sheet, role)
    return sources if seats is None else sources | {"capacities": _capacities(seats, employers)}


def _capacities(seats: Any, employers: Any) -> Source:
    if not (is_listed(seats) or isinstance(seats, numbers.Integral)):
        return as_source(seats, "capacities")
    if hasattr(employers, "__len__") and not is_listed(seats):
        seats = [seats] * len(employers)
    if not hasattr(employers, "__len__") or len(seats) != len(employers):
        fix = "give a dict of the employers' seats, or with matrices a number for each column"
        raise InputError("the capacities do not say whose they are", fix)
    return as_json(dict(zip(employers, seats, strict=True)), "capacities")
