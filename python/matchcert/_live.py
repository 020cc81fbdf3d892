"""Live markets: whom to interview next, without knowing the truth."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._cells import is_listed
from ._errors import InputError, Interrupted, UnfinishedError
from ._kinds import Columns, FilePath, Sheet
from ._market import Costs, Market, MarketLike, as_market
from ._own import OwnPolicy, answer, named
from ._report import Report, Reported, report
from ._rows import AwaitedReport, Explanation, Revision, Unacceptable, Withdrawals
from ._sources import as_source, name_of, stated
from ._tasks import search
from ._values import Goal, Pair, Summarised, checked, frame, path_of, save

if TYPE_CHECKING:
    from pandas import DataFrame

LivePolicy = Literal["lazy", "lookahead"]
PerSide = int | Mapping[str, int]
Interviewer = Callable[[str, str], tuple[float, float] | None]


@dataclass(frozen=True, kw_only=True, repr=False)
class Round(Summarised):
    """What a live market should do now."""

    done: bool
    closed: bool = False
    """Whether the season is over, with a certificate or without."""
    held: int
    interviews: list[Pair]
    """To hold now. If there are none and the season is not closed, it waits for the `awaited` reports."""
    awaited: list[AwaitedReport]
    matching: list[Pair] | None
    """The matching, once it is certain."""
    guaranteed_minimum: bool
    provisional_matching: list[Pair] | None
    confidence: float | None
    """The share of sampled truths in which the provisional matching meets the goal."""
    pair_confidence: float | None
    samples: int | None = None
    remaining_interviews: int | None
    expected_blocking_pairs: float | None = None
    estimated_reliability: dict[str, float] | None = None
    unmatched: list[str]
    empty_seats: dict[str, int]
    revisions: list[Revision]
    withdrawn: Withdrawals | None = None
    unacceptable: Sequence[Unacceptable] = ()
    explanations: Sequence[Explanation] = ()
    warnings: Sequence[str] = ()
    _texts: dict[str, str] = field(compare=False)

    def to_json(self) -> str:
        return self._texts["json"]

    def to_frame(self) -> "DataFrame":
        """The interviews to hold now."""
        return frame(self.interviews, Pair._fields)

    def form(self) -> "DataFrame":
        """A row for each agent and candidate to rank. With `rank` filled in, it is the next `rankings`."""
        header, *rows = _native.sheet_rows(self._texts["form"])
        form = frame(([cell or None for cell in row] for row in rows), header)
        return form.astype({"rank": "Int64", "previous_rank": "Int64"})

    def save(self, path: FilePath) -> None:
        """Writes .json; or .csv or .xlsx, which is the form to fill in, and at the end the matching."""
        sheet = self._texts["matching" if self.done or self.closed else "form"]
        save(path, json=self.to_json, csv=lambda: sheet, xlsx=lambda: sheet)

    def save_forms(self, folder: FilePath) -> list[Path]:
        """Writes a workbook for each agent, with that agent's own rows alone, into a new folder."""
        return _native.save_forms(path_of(folder), self._texts["form"])


def next_round(
    market: MarketLike,
    rankings: Sheet | Sequence[Sheet] | None = None,
    *,
    policy: LivePolicy = "lazy",
    goal: Goal | None = None,
    costs: Costs | None = None,
    rounds: int | None = None,
    per_round: PerSide | None = None,
    revise: bool = False,
    reliability: float | None = None,
    budget: int | None = None,
    cap: PerSide | None = None,
    at_least: PerSide | None = None,
    caps: Sheet | None = None,
    change_rules: bool = False,
    close: bool = False,
    why: str | Sequence[str] = (),
    forecast: bool = True,
    seed: int = 0,
    threads: int | None = None,
    columns: Columns | None = None,
) -> Round:
    """Says whom to interview now. Any truth in the market is ignored.

    `rankings` is each agent's order of those it has met: `{"employers": {…}, "applicants": {…}}`, a form
    that is filled in as a path or a frame, a folder of forms, or a list of these. `columns` states what a
    form's columns hold. The other keywords are the flags of `matchcert next`. The goal and the rules that are
    left out are those that the forms remember; otherwise the goal is employer-optimal.
    """
    options: _native.LiveOptions = {
        "policy": policy,
        "goal": goal,
        "rounds": rounds,
        "per_round": per_round,
        "revise": revise,
        "reliability": reliability,
        "budget": budget,
        "cap": cap,
        "at_least": at_least,
        "caps": None if caps is None else as_source(caps, "caps"),
        "change_rules": change_rules,
        "close": close,
        "why": [name_of(agent) for agent in (why if is_listed(why) else [why])],
        "seed": seed,
        "threads": threads,
        "forecast": forecast,
        "columns": stated(columns),
    }
    given = rankings if isinstance(rankings, list | tuple) else [] if rankings is None else [rankings]
    sources = [as_source(each, "rankings") for each in given]
    return search(_native.next_round(as_market(market, costs), sources, options))


@dataclass(frozen=True, kw_only=True, repr=False)
class LiveRun(Summarised, Reported):
    """A live market that has ended."""

    market: Market
    goal: Goal
    rounds: list[list[Pair]]
    matching: list[Pair]
    """If it never became certain, it is the goal's stable matching among those who met."""
    done: bool = True
    """Whether the checker has accepted a diligent certificate. A limit or your own policy may stop short."""
    blocking_pairs: list[Pair] | None = None
    """Those who block the matching under the truth; None if an interviewer has left that open."""
    no_shows: list[Pair]
    """The certificate is for the market without these pairs."""
    revisions: list[Revision]
    diligent: bool = True
    _has_truth: bool

    @property
    def interviews(self) -> list[Pair]:
        return [pair for held in self.rounds for pair in held]

    @property
    def size(self) -> int:
        return sum(map(len, self.rounds))

    def to_frame(self) -> "DataFrame":
        matched = set(self.matching)
        rows = (
            (number, *pair, pair in matched) for number, held in enumerate(self.rounds, 1) for pair in held
        )
        return frame(rows, ["round", "employer", "applicant", "matched"])

    def report(self) -> Report:
        if not self.done:
            raise InputError("a report needs a certificate, and the policy stopped early", "use to_frame()")
        if not self._has_truth:
            raise InputError(
                "a report needs the whole truth, of which an interviewer tells a part", "use to_frame()"
            )
        return report(self.market, self, goal=self.goal, diligent=True)

    def _repr_html_(self) -> str | None:
        return super()._repr_html_() if self._has_truth and self.done else None


def _scores(answer: Any) -> tuple[float, float] | None:
    if answer is None:
        return None
    try:
        first, second = answer
        if not (math.isnan(first) or math.isnan(second)):
            return float(first), float(second)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"the interviewer gave {answer!r:.60}", "return two numbers, or None for a no-show")


def run_live(
    market: MarketLike,
    interviewer: Interviewer | None = None,
    *,
    policy: LivePolicy | OwnPolicy = "lazy",
    goal: Goal = "employer-optimal",
    costs: Costs | None = None,
    rounds: int | None = None,
    per_round: PerSide | None = None,
    revise: bool = False,
    reliability: float | None = None,
    budget: int | None = None,
    cap: PerSide | None = None,
    at_least: PerSide | None = None,
    caps: Sheet | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> LiveRun:
    """Runs a live market to its end, by default answering its interviews from the market's truth.

    `interviewer(employer, applicant)` returns the employer's score for the applicant and then the
    applicant's for the employer, the greater the better, or None for a no-show. If it raises an exception,
    that becomes the cause of an `UnfinishedError` with the rankings so far. After Ctrl-C, those are the
    `result` of `Interrupted`.

    A `policy` of your own is a function that gets a `View` and returns the next round's interviews. It is
    asked until the checker is content, or until it returns nothing. Its exceptions pass through unchanged.
    """
    own = named(policy)
    options: _native.LiveOptions = {
        "policy": "lazy" if callable(policy) else policy,
        "own_policy": next(iter(own), None),
        "goal": goal,
        "rounds": rounds,
        "per_round": per_round,
        "revise": revise,
        "reliability": reliability,
        "budget": budget,
        "cap": cap,
        "at_least": at_least,
        "caps": None if caps is None else as_source(caps, "caps"),
        "seed": seed,
        "threads": threads,
        "asks": interviewer is not None,
    }
    read, ask, failures = as_market(market, costs), checked(interviewer), list[Exception]()
    task = _native.run_live(read, options)

    def hold(pair: Pair) -> None:
        try:
            task.reply(_scores(None if ask is None else ask(*pair)))
        except Exception as failure:
            failures.append(failure)
            task.stop()

    def serve(message: Pair | _native.Question) -> None:
        return hold(message) if isinstance(message, Pair) else answer(message, own)

    try:
        run = search(task, serve)
    except Interrupted as interrupt:
        interrupt.result = getattr(interrupt.result, "rankings", None)
        raise
    if isinstance(run, LiveRun):
        return run
    if not failures:
        raise run
    error = UnfinishedError(f"the interviewer failed: {failures[0]!r}", run.fix)
    error.rankings = run.rankings
    raise error from failures[0]
