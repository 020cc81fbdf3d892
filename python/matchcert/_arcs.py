"""The arcs that Python's objects hold. An object that could mean two graphs is refused."""

import itertools
import numbers
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

from ._adjacency import ENDS, NAME, Arc, Found, check_vertices, is_gap, of_array
from ._cells import is_array, is_from, is_instance
from ._errors import InputError, warn

_UNDIRECTED_VIEWS = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")


def of_object(source: Any, attribute: str, is_weighted: bool) -> Found:
    is_network = is_instance(source, "networkx", "Graph")
    is_view = is_from("networkx", source) and not is_network
    if (is_network and not source.is_directed()) or (is_view and type(source).__name__ in _UNDIRECTED_VIEWS):
        raise InputError("the edges have no direction", "give a DiGraph or a MultiDiGraph", NAME)
    if is_network:
        edges = source.edges(data=True, **({"keys": True} if source.is_multigraph() else {}))
        return _of_edges(((edge[:-1], edge[-1]) for edge in edges), attribute, source)
    if is_instance(source, "networkx.classes.reportviews", "OutEdgeView"):
        return _of_edges(source.items(), attribute)
    if is_view and not any(kind in type(source).__name__ for kind in ("Edge", "Adjacency")):
        raise InputError(f"a {type(source).__name__} holds no arcs", "give the graph, or its edges", NAME)
    if is_array(source):
        return of_array(source)
    if isinstance(source, Mapping):
        if not is_view:
            _check_successors(source, is_weighted)
        edges = (edge for tail, heads in source.items() for edge in _edges_from(tail, heads, is_view))
        return _of_edges(edges, attribute, source)
    if isinstance(source, Iterable):
        return _of_edges(_listed_edges(list(source), is_weighted), attribute)
    raise InputError(
        f"the graph cannot be of the type {type(source).__name__}", "give a path or a list of arcs"
    )


def _of_edges(edges: Iterable[tuple[Arc, Any]], attribute: str, vertices: Iterable[Hashable] = ()) -> Found:
    """Each edge is an arc, and its weight or its attributes."""
    arcs, weights, known = [], [], dict.fromkeys(vertices)
    for arc, value in edges:
        for end in arc[:2]:
            try:
                known[end] = None
            except TypeError:
                raise _no_arc(arc) from None
        arcs.append(arc)
        weights.append(value.get(attribute) if isinstance(value, Mapping) else value)
    check_vertices(known)
    return Found(list(known), arcs, weights)


def _no_arc(arc: Any) -> InputError:
    return InputError(f"{arc!r:.60} is no arc", "give (tail, head) or (tail, head, weight)", NAME)


def _listed_edges(listed: list[Any], is_weighted: bool) -> list[tuple[Arc, Any]]:
    for arc in listed:
        if not isinstance(arc, list | tuple) or not 2 <= len(arc) <= (
            4 if arc and isinstance(arc[-1], Mapping) else 3
        ):
            raise _no_arc(arc)
    if any(getattr(arc, "_fields", [None])[0] == "Index" for arc in listed):
        raise InputError("the rows start with a frame's index", "give the frame, or use index=False", NAME)
    _check_heads([arc[0] for arc in listed], [arc[1] for arc in listed])
    rows = [row for row in listed if isinstance(row, list) and len(row) == len(listed)]
    is_square = len(rows) == len(listed) > 0 and all(isinstance(x, numbers.Real) for row in rows for x in row)
    if is_square and rows != [[0, 1], [1, 0]] and not any(row[place] for place, row in enumerate(rows)):
        fix = "give a matrix as a NumPy array, and arcs as tuples"
        raise InputError("these lists may be arcs or the rows of a matrix", fix, NAME)
    if is_weighted and _end_in_keys(listed):
        fix = "give the MultiDiGraph itself, or write the weights as floats"
        raise InputError("the third items may be a multigraph's keys, and no weights", fix, NAME)
    return [(tuple(arc[: 3 if len(arc) == 4 else 2]), arc[-1] if len(arc) > 2 else None) for arc in listed]


def _check_heads(tails: Collection[Any], heads: Collection[Any]) -> None:
    if (
        heads
        and all(isinstance(it, tuple) for it in heads)
        and not any(isinstance(it, tuple) for it in tails)
    ):
        problem = "every head is a tuple and no tail is, so each may be several heads, or a head and a weight"
        raise InputError(problem, "give each arc as (tail, head) or (tail, head, weight)", NAME)


def _end_in_keys(listed: list[Any]) -> bool:
    """Whether the third items count the arcs between the same ends from 0, as NetworkX does."""
    if not all(len(arc) == 3 and type(arc[2]) is int for arc in listed):
        return False
    keys = defaultdict(list)
    for tail, head, key in listed:
        keys[repr(tail), repr(head)].append(key)
    return bool(keys) and all(sorted(own) == list(range(len(own))) for own in keys.values())


def _edges_from(tail: Hashable, heads: Any, is_view: bool) -> Iterable[tuple[Arc, Any]]:
    if not isinstance(heads, Mapping):
        yield from (((tail, head), None) for head in heads)
        return
    for head, value in heads.items():
        if isinstance(value, Mapping) and value and all(isinstance(it, Mapping) for it in value.values()):
            if is_from("networkx", value) or all(isinstance(key, int) for key in value):
                yield from (((tail, head, key), attributes) for key, attributes in value.items())
                continue
            if len(value) > 1 and not is_view:
                problem = f"the dict from {tail!r:.60} to {head!r:.60} may be attributes or parallel arcs"
                raise InputError(problem, "give the graph itself, or a list of arcs", NAME)
        yield (tail, head), value


def _check_successors(source: Mapping[Any, Any], is_weighted: bool) -> None:
    """Refuses the dicts that pandas and NetworkX make of other things than successors."""
    for tail, heads in source.items():
        if isinstance(heads, str | bytes) or not isinstance(heads, Iterable):
            fix = "give a list of successors for each vertex, or a list of arcs in place of the dict"
            raise InputError(f"the successors of {tail!r:.60} are no list", fix, NAME)
    if not source or not all(hasattr(heads, "__len__") for heads in source.values()):
        return
    lists = [list(heads) for heads in source.values()]
    if not all(isinstance(head, Hashable) for heads in lists for head in heads):
        return
    tails, heads = set(source), set(itertools.chain(*lists))
    is_square = len(lists) > 1 and all(len(own) == len(lists) for own in lists)
    if all(isinstance(own, Mapping) for own in source.values()):
        entries = (entry for own in source.values() for entry in own.values())
        has_gaps = any(is_gap(entry) for entry in entries if entry is not None or is_square)
        is_matrix = has_gaps and (is_square or not is_weighted)
    else:
        has_repeats = any(max(Counter(own).values(), default=0) > 1 for own in lists)
        is_numeric = all(isinstance(head, numbers.Real) for head in heads)
        is_matrix = is_square and is_numeric and 0 in heads and (has_repeats or 0 not in tails)
    if is_matrix:
        fix = "give the frame itself, or leave out the entries that are no arcs"
        raise InputError("the dict may be a matrix, in which a 0 is no arc", fix, NAME)
    if tails & heads:
        return
    _check_heads(tails, heads)
    words = {tail.lower() for tail in tails if isinstance(tail, str)}
    if any(words >= set(ends) for ends in ENDS):
        raise InputError(
            "the dict seems to hold the columns of a table", "give a frame or a list of arcs", NAME
        )
    if (
        heads
        and all(isinstance(tail, tuple) for tail in tails)
        and all(isinstance(head, str) for head in heads)
    ):
        raise InputError("the dict's keys may be arcs or vertices", "give a list of arcs", NAME)
    if len(heads) > 1 and len(tails) > 1:
        warn([f"{NAME}: the dict is read as each vertex's successors, but no name is both a tail and a head"])
