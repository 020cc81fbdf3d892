"""Solving many files, with results that survive a crash."""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._cells import Amount, amount
from ._kinds import Columns, FilePath
from ._report import Report, Reported, results_page
from ._rows import BatchRecord
from ._sources import stated
from ._tasks import search
from ._values import Engine, Goal, Summarised, counting, frame, path_of

if TYPE_CHECKING:
    from pandas import DataFrame

# Without -P, a file in the working folder could take this package's place.
LAUNCHER = [sys.executable, "-P", "-m", "matchcert"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Batch(Summarised, Reported):
    """The state of every instance. Each of the `results` has the fields of `matchcert batch --json`."""

    file: str
    solved_now: int
    pending: int
    counts: dict[str, int]
    results: list[BatchRecord]

    def to_frame(self) -> "DataFrame":
        return frame(self.results).drop(columns=["version", "matchcert"], errors="ignore")

    def report(self) -> Report:
        return results_page(self.file, "batch")


def _paths(paths: Any) -> list[str]:
    listed = paths if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    return list(map(path_of, listed))


def batch(
    inputs: FilePath | Iterable[FilePath],
    results: FilePath,
    *,
    goal: Goal = "employer-optimal",
    diligent: bool = False,
    truth_seed: int | None = None,
    coarsen: int | None = None,
    weighted: bool = False,
    columns: Columns | None = None,
    decimals: int | None = None,
    costs: FilePath | None = None,
    held: FilePath | None = None,
    proof: FilePath | None = None,
    bound: Amount | None = None,
    time_limit: float | None = None,
    engine: Engine = "auto",
    threads: int | None = None,
    seed: int = 0,
    jobs: int = 1,
    shard: str | None = None,
    retry_errors: bool = False,
    on_progress: Callable[[int, int], Any] | None = None,
) -> Batch:
    """Solves markets, graphs and folders of them, each in a process of its own.

    Each result is appended to the file `results`, and what that already settles is not solved again. The
    keywords are flags of `matchcert batch`. Each role in `columns` names its table, as in "graph.source".
    """
    options: _native.BatchOptions = {
        "goal": goal,
        "diligent": diligent,
        "truth_seed": truth_seed,
        "coarsen": coarsen,
        "weighted": weighted,
        "decimals": decimals,
        "costs": costs,
        "held": held,
        "proof": proof,
        "time_limit": time_limit,
        "engine": engine,
        "threads": threads,
        "seed": seed,
        "jobs": jobs,
        "shard": shard,
        "retry_errors": retry_errors,
        "columns": stated(columns),
        "bound": amount(bound),
        "worker": [*LAUNCHER, "batch", "--child", "--"],
    }
    file, tell = path_of(results), counting(on_progress)
    return search(_native.batch(_paths(inputs), file, options), tell)


def merge_batches(files: Iterable[FilePath], into: FilePath) -> Batch:
    """Adds to one results file what is best in the others, such as those of shards."""
    return search(_native.merge_batches(_paths(files), path_of(into)))
