"""The arcs of an adjacency matrix, as a NumPy array or as a frame whose labels are the vertices."""

import itertools
import numbers
from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from ._cells import amount, is_instance, is_missing
from ._errors import InputError, warn
from ._tables import is_counted, is_numbered

Arc: TypeAlias = tuple[Any, ...]

NAME = "<graph>"
# The usual words for the two ends of an arc.
ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("tail", "head"),
    ("winner", "loser"),
    ("src", "dst"),
    ("u", "v"),
]


class Found(NamedTuple):
    """A graph, with None for the weight of an arc that has none."""

    vertices: list[Any]
    arcs: list[Arc]
    weights: list[Any]


def check_vertices(vertices: Iterable[Hashable]) -> None:
    for vertex in vertices:
        if is_missing(vertex) or (isinstance(vertex, numbers.Real) and vertex != vertex):
            raise InputError(f"{vertex!r} is no vertex", "leave out the arcs that lack an end", NAME)


def _with_digits(frame: Any) -> Any:
    """`read_csv` makes numbers of the rows' labels, and leaves the same labels as text above the columns."""
    if frame.index.dtype.kind not in "iu":
        return frame
    digits = [f"{label:d}" for label in frame.index]
    return (
        frame.set_axis(digits).rename_axis(frame.index.name) if set(digits) == set(frame.columns) else frame
    )


def is_adjacency(frame: Any) -> bool:
    """Whether the labels of both the rows and the columns are vertices."""
    if frame.empty or frame.index.nlevels > 1 or frame.columns.nlevels > 1:
        return False
    rows, columns = _with_digits(frame).axes
    if set(rows) == set(columns):
        return True
    if is_counted(columns) or (is_numbered(rows) and not is_numbered(columns) and columns.name is None):
        return False
    is_numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    return is_numeric and (None not in (rows.name, columns.name) or not set(rows).isdisjoint(columns))


def of_adjacency(frame: Any) -> Found:
    frame = _with_digits(frame)
    titles = tuple(axis.name.lower() if isinstance(axis.name, str) else None for axis in frame.axes)
    frame = frame.T if titles[::-1] in ENDS else frame
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise InputError("a vertex labels two rows or two columns", "keep one of them", NAME)
    check_vertices([*frame.index, *frame.columns])
    if frame.index[-1] == frame.columns[-1] in ("All", "Total"):
        fix = "drop the margins, or give that vertex another place"
        raise InputError(f'the last row and column, "{frame.index[-1]}", may be totals', fix, NAME)
    return _of_matrix(frame.to_numpy(), frame.index, frame.columns)


def of_array(array: Any) -> Found:
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise _no_matrix("this is no square matrix")
    return _of_matrix(array, range(len(array)), range(len(array)))


def is_gap(entry: Any) -> bool:
    """Whether an entry of a matrix says that there is no arc."""
    is_number = isinstance(entry, numbers.Real | Decimal) or is_instance(entry, "numpy", "bool_")
    return is_missing(entry) or (is_number and (entry != entry or entry == 0))


def _no_matrix(problem: str) -> InputError:
    fix = "give a square one with an arc wherever an entry is above 0; for a list of arcs, use tolist()"
    return InputError(problem, fix, NAME)


def _of_matrix(matrix: Any, rows: Iterable[Hashable], columns: Iterable[Hashable]) -> Found:
    tails, heads, entries = list(rows), list(columns), {}
    is_plain = matrix.dtype.kind in "biuf"
    places = zip(*matrix.nonzero(), strict=True) if is_plain else itertools.product(*map(range, matrix.shape))
    for row, column in places:
        entry, arc = matrix[row, column], (tails[row], heads[column])
        # People cross out the diagonal.
        if is_gap(entry) or (isinstance(entry, str) and arc[0] == arc[1]):
            continue
        entry = int(entry) if isinstance(amount(entry), bool) else entry
        if not isinstance(entry, numbers.Real | Decimal) or entry < 0:
            raise _no_matrix(f"this is no adjacency matrix, since it holds {entry!r:.60}")
        entries[arc] = entry
    vertices = list(dict.fromkeys(tails + heads))
    diagonal = {entries.get((vertex, vertex)) for vertex in vertices}
    # In a matrix of comparisons each is as good as itself. Among other ones, a one is a loop.
    if len(vertices) > 1 and len(diagonal) == 1 and None not in diagonal and set(entries.values()) != {1}:
        warn([f"{NAME}: the diagonal is ignored, since no order changes it"])
        entries = {(tail, head): entry for (tail, head), entry in entries.items() if tail != head}
    return Found(vertices, list(entries), list(entries.values()))
