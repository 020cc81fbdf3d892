"""Directed graphs, from files and from Python's objects."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._adjacency import Arc, is_adjacency, of_adjacency
from ._arcs import of_object
from ._cells import Cell, amount, is_frame
from ._errors import InputError, warn
from ._kinds import Array, Columns, FileLike
from ._sources import as_file, stated
from ._tables import Table, table_of


class NamedGraph(NamedTuple):
    """A graph for the library, with the caller's own objects for its answer."""

    names: list[str]
    vertices: list[Hashable]
    ends: list[tuple[int, int]]
    arcs: list[Arc]
    weights: list[Cell] | None


@dataclass(frozen=True, repr=False)
class Graph:
    """A vertex is any hashable object. An arc is `(tail, head)`, and then its key if NetworkX gave it one."""

    vertices: list[Any]
    arcs: list[Arc]
    weights: list[Any] | None = None
    description: str | None = field(default=None, compare=False, kw_only=True)
    """How its file or table was read: the format, the layout, and one row as it was understood."""

    def __repr__(self) -> str:
        return f"<Graph: vertices={len(self.vertices)}, arcs={len(self.arcs)}>"

    def _named(self) -> NamedGraph:
        """The JSON has each vertex as it prints. Vertices that print alike are numbered instead."""
        vertices = list(dict.fromkeys([*self.vertices, *(end for arc in self.arcs for end in arc[:2])]))
        names = [f"{vertex!s}" for vertex in vertices]
        if len(set(names)) < len(names) or not all(name and name.isprintable() for name in names):
            names = [f"{place}" for place in range(len(names))]
        places = {vertex: place for place, vertex in enumerate(vertices)}
        ends = [(places[arc[0]], places[arc[1]]) for arc in self.arcs]
        weights = None if self.weights is None else list(map(amount, self.weights))
        return NamedGraph(names, vertices, ends, list(self.arcs), weights)


GraphLike: TypeAlias = Graph | FileLike | Array | Mapping[Any, Any] | Iterable[Sequence[Any]]
"""A file, a frame, a matrix, a dict of successors, a list of arcs, or a NetworkX graph or view."""


def _table_of_arcs(frame: Any) -> Table:
    """Tuples in two columns are vertices, such as the points of a grid, and no lists."""
    ends = [
        heading
        for heading, column in frame.items()
        if column.dtype.kind == "O" and all(isinstance(it, tuple) for it in column)
    ]
    if len(ends) > 1:
        frame = frame.copy()
        frame[ends] = frame[ends].map(repr)
    return table_of(frame, "<graph>")


def read_graph(
    source: GraphLike,
    *,
    weighted: bool | str = False,
    graph_format: str | None = None,
    columns: Columns | None = None,
    decimals: int | None = None,
) -> Graph:
    """A graph from a path, a list of arcs, a dict of successors, a NetworkX graph, a matrix or a frame.

    Weights count only if `weighted`, which may name their column or attribute. Otherwise they are the third
    items of the arcs, the values of a dict of dicts, or the entries of a matrix. `decimals` rounds them.
    `columns` states what the columns of a table hold, as in `{"source": "home", "target": "away"}`.
    """
    attribute, layout = weighted if isinstance(weighted, str) and weighted else "weight", stated(columns)
    if is_frame(source) and not layout and is_adjacency(source):
        vertices, arcs, weights = of_adjacency(source)
    elif (table := _table_of_arcs(source) if is_frame(source) else as_file(source, "graph")) is not None:
        layout += [] if attribute == "weight" else [f"weight={attribute}"]
        options: _native.GraphOptions = {
            "weighted": bool(weighted),
            "graph_format": graph_format,
            "columns": layout,
            "decimals": decimals,
        }
        (names, ends, read_weights), read, warnings = _native.read_graph(table, options)
        warn(warnings)
        return Graph(names, list(ends), read_weights, description="; ".join(text for _, text in read))
    elif layout:
        raise InputError("this graph has no columns", "leave out columns, or give a frame", "<graph>")
    elif isinstance(source, Graph):
        if decimals is None and (source.weights is not None or not weighted):
            return source
        vertices, arcs, weights = source.vertices, source.arcs, source.weights or []
        weighted = weighted or source.weights is not None
    else:
        vertices, arcs, weights = of_object(source, attribute, bool(weighted))
    given = [weight for weight in weights if weight is not None]
    if not weighted:
        if not all(isinstance(weight, numbers.Real) and weight == 1 for weight in given):
            warn(["<graph>: its weights are ignored; pass `weighted` to count them"])
        return Graph(vertices, arcs)
    if len(given) < len(arcs):
        raise InputError("not every arc has a weight", "give each one, or leave out `weighted`", "<graph>")
    return Graph(
        vertices,
        arcs,
        given if decimals is None else _native.rounded(list(map(amount, given)), {"decimals": decimals}),
    )
