"""Feedback arc sets, by way of the market of Theorem 4.4."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._adjacency import Arc
from ._cells import Amount, amount
from ._graph import GraphLike, read_graph
from ._kinds import Columns, FilePath
from ._market import Market
from ._rows import DirectCheck
from ._solving import Answer
from ._tasks import search
from ._values import Engine, Progress, checked, counting, frame

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, repr=False)
class FeedbackArcSet(Answer):
    """Arcs without which the graph has no cycle. The vertices are the caller's own objects."""

    arcs: list[Arc]
    indices: list[int]
    """The same arcs, by their positions in the graph."""
    order: list[Any]
    """The vertices, in an order that every other arc follows."""
    certificate_size: int
    check: DirectCheck | None
    """The comparison with a direct model, if `check` asked for it."""

    def to_frame(self) -> "DataFrame":
        return frame((arc[:2] for arc in self.arcs), ["tail", "head"])


def feedback_arc_set(
    graph: GraphLike,
    *,
    weighted: bool | str = False,
    columns: Columns | None = None,
    decimals: int | None = None,
    check: bool = False,
    diligent: bool = False,
    proof: FilePath | None = None,
    bound: Amount | None = None,
    start: FeedbackArcSet | Sequence[int] | None = None,
    time_limit: float | None = None,
    engine: Engine = "auto",
    threads: int | None = None,
    seed: int = 0,
    presolve: bool = True,
    stats: bool = False,
    checkpoint: FilePath | None = None,
    checkpoint_interval: float | None = None,
    split: int | None = None,
    merge: bool = False,
    on_progress: Callable[[Progress], Any] | None = None,
) -> FeedbackArcSet:
    """Finds a minimum feedback arc set, or the best one within the time limit.

    `graph`, `weighted`, `columns` and `decimals` are as for `read_graph`, and the rest as for `solve`.
    """
    options: _native.ArcSetOptions = {
        "check": check,
        "diligent": diligent,
        "proof": proof,
        "time_limit": time_limit,
        "engine": engine,
        "threads": threads,
        "seed": seed,
        "presolve": presolve,
        "stats": stats,
        "checkpoint": checkpoint,
        "checkpoint_interval": checkpoint_interval,
        "split": split,
        "merge": merge,
        "bound": amount(bound),
        "start": start.indices if isinstance(start, FeedbackArcSet) else start,
    }
    read, tell = (
        read_graph(graph, weighted=weighted, columns=columns, decimals=decimals),
        checked(on_progress),
    )
    return search(_native.feedback_arc_set(read._named(), options), tell)


def reduce(
    graph: GraphLike,
    *,
    weighted: bool | str = False,
    columns: Columns | None = None,
    decimals: int | None = None,
) -> Market:
    """The market that Theorem 4.4 builds from a graph. With weights it has costs."""
    read = read_graph(graph, weighted=weighted, columns=columns, decimals=decimals)
    return Market._of(_native.reduce(read._named()))


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """What `sweep` found."""

    graphs: int
    open: int
    """Those on which the time limit left the sizes open."""
    disagreements: list[list[list[str]]]
    """The arcs of each graph on which the theorem seemed to fail."""
    minima: dict[int, dict[int, int]]
    """For each number of vertices, how many graphs had each minimum."""

    def to_frame(self) -> "DataFrame":
        rows = ((size, *counts) for size, tally in self.minima.items() for counts in tally.items())
        return frame(rows, ["vertices", "minimum", "graphs"])


def sweep(
    vertices: int,
    *,
    random: int | None = None,
    arcs: int | None = None,
    time_limit: float | None = None,
    engine: Engine = "auto",
    seed: int = 0,
    on_progress: Callable[[int, int], Any] | None = None,
) -> Sweep:
    """Checks Theorem 4.4 on every digraph with up to this many vertices, or on some `random` ones.

    `on_progress` is told how many are done, and how many there are.
    """
    options: _native.SweepOptions = {
        "vertices": vertices,
        "random": random,
        "arcs": arcs,
        "time_limit": time_limit,
        "engine": engine,
        "seed": seed,
    }
    tell = counting(on_progress)
    return search(_native.sweep(options), tell)
