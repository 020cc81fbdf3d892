"""pandas frames and NumPy matrices as tables of typed cells."""

from typing import Any, NamedTuple

from ._cells import Cell, cell
from ._errors import InputError, warn


class Table(NamedTuple):
    name: str
    header_rows: int
    rows: list[list[Cell]]


def is_numbered(labels: Any) -> bool:
    """Whether the labels are whole numbers with no title, as pandas makes up, sorts and filters."""
    return bool(labels.nlevels == 1 and labels.name is None and labels.dtype.kind in "iu")


def is_counted(labels: Any) -> bool:
    """Whether pandas made the labels up, and they are still in their places."""
    return is_numbered(labels) and list(labels) == list(range(len(labels)))


def cells(values: Any, name: str, place: str) -> list[Cell]:
    """A row, a column or some labels."""
    kind = getattr(values, "dtype", None)
    if kind is not None and kind.kind == "f" and getattr(kind, "itemsize", 8) < 8:
        # As one of Python's floats, a float32 would gain digits.
        values = getattr(values, "array", values)
    elif kind is not None:
        values = values.tolist()
    try:
        return list(map(cell, values))
    except InputError as error:
        raise InputError(error.problem, error.fix, name, place) from None


def body(frame: Any, name: str) -> list[list[Cell]]:
    """The rows of a frame, without its labels."""
    # Column by column, each value keeps its own type.
    columns = [cells(column, name, f"column {heading!r:.60}") for heading, column in frame.items()]
    return list(map(list, zip(*columns, strict=True))) if columns else [[] for _ in frame.index]


def _is_data(header: list[Cell], rows: list[list[Cell]]) -> bool:
    """Whether pandas has taken the first row of a file without a header for one."""
    leading = {text for row in rows for text in row[:2] if isinstance(text, str)}
    texts = {text for row in rows for text in row if isinstance(text, str)}
    is_in = [isinstance(heading, str) and heading in texts for heading in header]
    return len(header) > 1 and is_in[1] and (header[1] in leading or all(is_in[1:]))


def table_of(frame: Any, name: str) -> Table:
    """A row for each item. The index is a column too, unless it only numbers the rows."""
    levels = 0 if is_counted(frame.columns) else frame.columns.nlevels
    if levels > 2 or (frame.index.nlevels > 1 and not all(frame.index.names)):
        raise InputError("the frame has several levels of labels", "give it one, as reset_index() does", name)
    header = [cells(frame.columns.get_level_values(level), name, "the header") for level in range(levels)]
    if is_counted(frame.index) or (is_numbered(frame.index) and levels > 0):
        rows = body(frame, name)
        if levels == 1 and _is_data(header[0], rows):
            warn([f"{name}: the headings stand in the cells too, so they are read as the first row"])
            levels = 0
        return Table(name, levels, header + rows)
    if is_numbered(frame.index) and (name == "<graph>" or 0 in frame.index):
        fix = "give the index a name if it holds names, or else drop it with reset_index(drop=True)"
        raise InputError("the frame's index may hold names or only number its rows", fix, name)
    titles = cells((title or "name" for title in frame.index.names), name, "the header")
    labels = body(frame.index.set_names([None] * frame.index.nlevels).to_frame(index=False), name)
    rows = [own + row for own, row in zip(labels, body(frame, name), strict=True)]
    return Table(name, levels, [titles + row for row in header] + rows)
