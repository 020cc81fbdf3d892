"""Markets."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias, get_args

from . import _native
from ._cells import Amount, amount, is_series
from ._errors import InputError, warn
from ._kinds import Array, CertificateLike, Columns, FileLike, FilePath, Name, Sheet
from ._sheets import sheets
from ._sources import File, as_certificate, as_pairs, as_source, name_of, stated
from ._values import Pair, frame, path_of

if TYPE_CHECKING:
    from pandas import DataFrame

MarketFormat = Literal["json", "csv", "smti", "hrt"]
Loss = Literal["truth", "above", "names", "capacities"]
BySide = float | Mapping[str, float] | None
Costs: TypeAlias = Mapping[Any, Amount] | Array | FileLike
"""A dict or a series from pairs to costs, or a sheet of them."""


@dataclass(frozen=True)
class Lists:
    """What one agent accepts and knows beforehand (`tiers`, `above`), and what it truly prefers."""

    tiers: list[list[str]]
    above: list[tuple[str, str]]
    truth: list[str] | None
    capacity: int


class Market:
    """Employers and applicants, with their priors and perhaps their truth. It never changes.

    `source` is a path, a dict in the shape of the JSON, the dictionaries of the package `matching` in a
    tuple, or a frame with a row for each agent and candidate. With one of the `employer_` keywords it is
    the applicants' sheet, and both may be paths, dicts, frames or NumPy matrices.

    A matrix has a row for each applicant. `employers` and `applicants` name the columns and rows of one
    that has no labels; by default they are e0, e1 and so on. `columns` states what the columns of a sheet
    hold, as in `{"applicants.choices": "C:F"}`. The other keywords are the command's flags.
    """

    def __init__(
        self,
        source: "Market | Sheet",
        *,
        employer_choices: Sheet | None = None,
        employer_scores: Sheet | None = None,
        employer_ranks: Sheet | None = None,
        capacities: Sheet | int | None = None,
        coarsen: int | None = None,
        truth_seed: int | None = None,
        unacceptable: BySide = None,
        score_step: BySide = None,
        score_margin: BySide = None,
        mutual_only: bool = False,
        ignore_lower_quotas: bool = False,
        market_format: MarketFormat | None = None,
        employers: Sequence[Name] | Array | None = None,
        applicants: Sequence[Name] | Array | None = None,
        columns: Columns | None = None,
    ) -> None:
        if isinstance(source, Market):
            if source.costs is not None or source.held is not None:
                raise InputError(
                    "reading a market again would lose its costs", "add costs and held interviews last"
                )
            source = source.to_json().encode()
        given = {
            "market": source,
            "employer_choices": employer_choices,
            "employer_scores": employer_scores,
            "employer_ranks": employer_ranks,
        }
        sources = sheets(given, capacities, employers, applicants, is_stated=bool(stated(columns)))
        options: _native.MarketOptions = {
            "coarsen": coarsen,
            "truth_seed": truth_seed,
            "mutual_only": mutual_only,
            "ignore_lower_quotas": ignore_lower_quotas,
            "market_format": market_format,
            "columns": stated(columns),
            "unacceptable": _sided(unacceptable),
            "score_step": _sided(score_step),
            "score_margin": _sided(score_margin),
            "employer_choices": sources.get("employer_choices"),
            "employer_scores": sources.get("employer_scores"),
            "employer_ranks": sources.get("employer_ranks"),
            "capacities": sources.get("capacities"),
        }
        self._native, self._read, warnings = _native.read_market(sources["market"], options)
        self._title = Path(os.fsdecode(source)).name if isinstance(source, str | os.PathLike) else "market"
        warn(warnings)

    @classmethod
    def _of(cls, native: _native.Market, title: str = "market", read: Sequence[tuple[str, str]] = ()) -> Self:
        market = cls.__new__(cls)
        market._native, market._title, market._read = native, title, list(read)
        return market

    @property
    def description(self) -> str | None:
        """How it was read, from which one can tell a misread."""
        return "; ".join(text for label, text in self._read if label == "read") or None

    @property
    def layouts(self) -> list[str]:
        """For each table that was read, its layout as the flags that would state it."""
        return [text for label, text in self._read if label == "layout"]

    @property
    def examples(self) -> list[str]:
        """For each table that was read, one row as it was understood."""
        return [text for label, text in self._read if label == "example"]

    @property
    def employers(self) -> list[str]:
        return self._native.employers()

    @property
    def applicants(self) -> list[str]:
        return self._native.applicants()

    @property
    def possible(self) -> int:
        """The number of pairs in which at least one lists the other."""
        return self._native.possible_interviews()

    @property
    def costs(self) -> dict[Pair, float] | None:
        """The costs other than 1, if any were given."""
        costs = self._native.costs()
        return None if costs is None else {Pair(e, a): float(cost) for e, a, cost in costs}

    @property
    def held(self) -> list[Pair] | None:
        return self._native.held()

    def employer(self, name: Name) -> Lists:
        return self._lists(name, is_employer=True)

    def applicant(self, name: Name) -> Lists:
        return self._lists(name, is_employer=False)

    def _lists(self, name: Name, is_employer: bool) -> Lists:
        return self._native.lists(name_of(name), is_employer)

    def with_costs(
        self, costs: Costs, *, columns: Columns | None = None, decimals: int | None = None
    ) -> "Market":
        """A dict from pairs to costs, or a path or frame with the columns employer, applicant and cost.

        Other pairs cost 1. `decimals` rounds each cost to that many places.
        """
        options: _native.SheetOptions = {"columns": stated(columns), "decimals": decimals}
        if not (isinstance(costs, Mapping) or is_series(costs)):
            return self._followed_by(*self._native.read_costs(as_source(costs, "costs"), options))
        if options["columns"]:
            raise InputError("these costs have no columns", "leave out columns")
        given: list[Any] = list(costs.items())  # type: ignore[union-attr]
        named = zip(as_pairs((pair for pair, _ in given), "costs"), given, strict=True)
        native = self._native.with_costs([(*pair, amount(cost)) for pair, (_, cost) in named], options)
        rounding = "" if decimals is None else f", rounded to {decimals} places"
        return self._followed_by(native, [("read", f"costs for {len(given)} of its pairs{rounding}")], [])

    def with_held(self, held: CertificateLike, *, columns: Columns | None = None) -> "Market":
        """Interviews that cost nothing and are in every certificate: pairs, a result, a path or a frame."""
        return self._followed_by(
            *self._native.read_held(as_certificate(held, "held"), {"columns": stated(columns)})
        )

    def _followed_by(
        self, native: _native.Market, read: list[tuple[str, str]], warnings: list[str]
    ) -> "Market":
        warn(warnings)
        return self._of(native, self._title, self._read + read)

    def to_text(self, format: MarketFormat, *, drop: Iterable[Loss] = ()) -> str:
        """The market's file, which has no place for costs. It refuses to lose what `drop` does not name."""
        text, warnings = self._native.write({"format": format, "drop": list(drop)})
        warn(warnings)
        return text

    def to_json(self) -> str:
        return self.to_text("json")

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(self.to_json())
        return fields

    def to_frame(self) -> "DataFrame":
        """A row for each agent and candidate, which reads back as a market. It has no place for `above`."""
        rows: list[tuple[object, ...]] = []
        for side, names in ("employer", self.employers), ("applicant", self.applicants):
            for name in names:
                lists = self._lists(name, side == "employer")
                if lists.above:
                    raise InputError(f"a frame cannot hold the partial order of {name}", "use to_dict()")
                ranks = {other: rank for rank, other in enumerate(lists.truth or (), 1)}
                seats = lists.capacity if side == "employer" else None
                tiers = [(other, tier) for tier, tied in enumerate(lists.tiers, 1) for other in tied]
                rows += [(side, name, other, tier, ranks.get(other), seats) for other, tier in tiers]
                rows += [] if tiers else [(side, name, None, None, None, seats)]
        return frame(rows, ["side", "agent", "candidate", "tier", "rank", "capacity"]).convert_dtypes()

    def save(self, path: FilePath, *, drop: Iterable[Loss] = ()) -> None:
        """Writes, whole or not at all, the format that the extension names: .json, .csv, .smti or .hrt."""
        format = _native.format_for_name(path_of(path), get_args(MarketFormat))
        _native.save(path_of(path), format, self.to_text(format, drop=drop))

    def _content(self) -> tuple[object, ...]:
        return self.to_json(), self._native.costs(), self._native.held()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Market) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __getstate__(self) -> tuple[object, ...]:
        return *self._content(), self._title, self._read

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, costs, held, self._title, read = state
        # The first pickles have only the description.
        self._read = [("read", read)] if isinstance(read, str) else read or []
        native = _native.read_market(File("<market>", text.encode()), {})[0]
        native = native if costs is None else native.with_costs(costs, {})
        self._native = native if held is None else native.read_held(as_certificate(held), {})[0]

    def __repr__(self) -> str:
        sides = f"employers={len(self.employers)}, applicants={len(self.applicants)}"
        return f"<Market: {sides}, possible={self.possible}>"


MarketLike: TypeAlias = Market | Sheet
"""A market, or anything that makes one by itself."""


def _sided(number: BySide) -> float | dict[str, float] | None:
    return dict(number) if isinstance(number, Mapping) else number


def as_market(market: MarketLike, costs: Costs | None = None, held: CertificateLike | None = None) -> Market:
    read = market if isinstance(market, Market) else Market(market)
    read = read if costs is None else read.with_costs(costs)
    return read if held is None else read.with_held(held)
