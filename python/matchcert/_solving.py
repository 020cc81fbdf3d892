"""Minimum certificates, by our search or by another solver's."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._cells import Amount, amount
from ._checking import Reason
from ._kinds import CertificateLike, FilePath
from ._market import Costs, Market, MarketLike, as_market
from ._report import Report, Reported, report
from ._sources import as_certificate
from ._tasks import finish, search
from ._values import Engine, Goal, Pair, Progress, Proof, Status, Summarised, checked, frame, path_of, save

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, repr=False)
class Answer(Summarised):
    """What is known about a minimum. With costs, held interviews or weights, `status` speaks of the cost."""

    status: Status
    size: int
    lower_bound: int
    cost: float | None
    cost_lower_bound: float | None
    stopped: bool
    """Whether the search ended before the question was settled."""
    proved_by: list[str]
    proof: Proof | None
    progress: list[Progress]
    stats: dict[str, Any] | None = None
    """If `stats` asked for it: what the run spent its time and memory on, as in the command's JSON."""
    _json: str = field(compare=False)

    def to_json(self) -> str:
        """What the command prints with --json."""
        return self._json


@dataclass(frozen=True, kw_only=True, repr=False)
class Solution(Answer, Reported):
    """A certificate that has passed the checker."""

    market: Market
    goal: Goal
    diligent: bool
    possible: int
    matching: list[Pair]
    interviews: list[Pair]
    forced: int
    forced_interviews: list[Pair]
    """Those that are held already, or are in every certificate."""
    new_interviews: list[Pair] | None
    """With held interviews: those that are still to be held."""
    explanation: list[Reason] | None
    in_every_minimum: list[Pair] | None
    in_some_minimum: list[Pair] | None
    undecided: list[Pair] | None
    """After a stop: those that may be missing from the two lists above."""
    unique: bool | None
    _csv: str = field(compare=False)

    def to_frame(self) -> "DataFrame":
        """A row for each interview: its role (held, forced or chosen), and whether the two are matched."""
        roles = dict.fromkeys(self.forced_interviews, "forced") | dict.fromkeys(
            self.market.held or (), "held"
        )
        matched = set(self.matching)
        rows = ((*pair, roles.get(pair, "chosen"), pair in matched) for pair in self.interviews)
        return frame(rows, ["employer", "applicant", "role", "matched"])

    def save(self, path: FilePath) -> None:
        """Writes .json, .csv or .html, whole or not at all."""
        save(path, json=self.to_json, csv=lambda: self._csv, html=lambda: self.report().html)

    def report(self) -> Report:
        return report(self.market, self)


def solve(
    market: MarketLike,
    *,
    goal: Goal = "employer-optimal",
    diligent: bool = False,
    costs: Costs | None = None,
    held: CertificateLike | None = None,
    explain: bool = False,
    alternatives: bool = False,
    proof: FilePath | None = None,
    bound: Amount | None = None,
    start: CertificateLike | None = None,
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
) -> Solution:
    """Finds a minimum certificate, or the best one within the time limit.

    `market` is a `Market`, or anything that makes one. The keywords are the flags of `matchcert solve`;
    `costs` and `held` are as for `Market.with_costs` and `Market.with_held`, and `start` is as for `verify`.
    `on_progress` is called on this thread whenever a bound improves. Ctrl-C raises `Interrupted`, whose
    `result` is the best solution so far.
    """
    options: _native.SolveOptions = {
        "goal": goal,
        "explain": explain,
        "alternatives": alternatives,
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
        "start": None if start is None else as_certificate(start, "start"),
    }
    read, tell = as_market(market, costs, held), checked(on_progress)
    return search(_native.solve(read, options), tell)


def export(
    market: MarketLike,
    path: FilePath | None = None,
    *,
    format: Literal["lp", "mps", "wcnf", "opb", "cnf", "veripb"] | None = None,
    goal: Goal = "employer-optimal",
    diligent: bool = False,
    bound: Amount | None = None,
    costs: Costs | None = None,
    held: CertificateLike | None = None,
    start: CertificateLike | None = None,
) -> str:
    """The complete model for another solver, whose solution `verify` reads.

    With a `path` it is written there too, whole or not at all, by default in the format that the extension
    names. A name that promises another format is refused. With a `start`, the text is that certificate as a
    start for the solver that takes the model.
    """
    file = None if path is None else path_of(path)
    chosen = format or (None if file is None else Path(file).suffix[1:].lower())
    options: _native.ExportOptions = {
        "format": chosen,
        "goal": goal,
        "diligent": diligent,
        "bound": amount(bound),
        "start": None if start is None else as_certificate(start, "start"),
    }
    model = finish(_native.export(as_market(market, costs, held), options))
    if file is not None and chosen is not None:
        written = "opb" if chosen.lower() == "veripb" else chosen.lower()
        _native.save(file, written if start is None else "text", model)
    return model
