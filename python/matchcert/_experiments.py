"""Seeded families, and the policies beside the exact minima."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._cells import amount, is_frame
from ._errors import InputError
from ._graph import Graph
from ._kinds import FilePath
from ._live import LivePolicy
from ._market import Market, MarketLike, as_market
from ._report import Report, Reported, results_page
from ._sources import name_of
from ._tasks import search
from ._values import Engine, Goal, counting, frame, save

if TYPE_CHECKING:
    from pandas import DataFrame


def _flag(keyword: str) -> str:
    return name_of(keyword).replace("_", "-")


def _flags(parameters: Mapping[str, float | str]) -> list[tuple[str, str]]:
    return [(_flag(key), _value(value)) for key, value in parameters.items() if value is not None]


def _value(value: float | str) -> str:
    """A number or a word, as its flag takes it."""
    return f"{amount(value)}"


def _generate(family: str, size: int, seed: int, parameters: Mapping[str, float | str]) -> Market | Graph:
    made = _native.generate({"family": family, "size": size, "seed": seed, "parameters": _flags(parameters)})
    return Graph(made[0], list(made[1])) if isinstance(made, tuple) else Market._of(made)


def generate(family: str, size: int, *, seed: int = 0, **parameters: float | str) -> Market:
    """A market with its truth, the same on every platform. The parameters are the family's flags."""
    made = _generate(family, size, seed, parameters)
    if isinstance(made, Graph):
        raise InputError(f"{family} is a family of graphs", "use generate_graph")
    return made


def generate_graph(family: str, size: int, *, seed: int = 0, **parameters: int) -> Graph:
    """A random-graph, tournament, de-bruijn or imase-itoh graph."""
    made = _generate(family, size, seed, parameters)
    if isinstance(made, Market):
        raise InputError(f"{family} is a family of markets", "use generate")
    return made


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison(Reported):
    """The policies beside the exact minima. Each row has the fields of `matchcert compare --json`."""

    goal: Goal
    markets: list[dict[str, Any]]
    means: list[dict[str, Any]]
    """For a family: the means at each point, with their `standard_errors`."""
    pending: int
    errors: list[str]
    """Why the other markets have no row."""
    _texts: dict[str, str] = field(compare=False)

    def to_json(self) -> str:
        return self._texts["json"]

    def to_frame(self) -> "DataFrame":
        """A row for each market, with a column for each parameter that varies."""
        return frame(map(_flat, self.markets))

    def means_frame(self) -> "DataFrame":
        """A row for each point. A column that ends in `_se` is a standard error."""
        return frame(map(_flat, self.means))

    def save(self, path: FilePath) -> None:
        """Writes .json, .csv or .html, whole or not at all."""
        save(path, json=self.to_json, csv=lambda: self._texts["csv"], html=lambda: self.report().html)

    def report(self) -> Report:
        return results_page(self.to_json().encode(), "comparison")

    def __repr__(self) -> str:
        return self._texts["text"].rstrip()


def _flat(row: dict[str, Any]) -> dict[str, Any]:
    columns = {}
    for key, value in row.items():
        if key in ("parameter", "also_varied"):
            varied = [row] if key == "parameter" else value
            columns.update({each["parameter"].replace("-", "_"): each["value"] for each in varied})
        elif key == "deadlines":
            counts = ("interviews", "rounds", "on_time")
            columns.update(
                {f"within_{run['within']}_{count}": run[count] for run in value for count in counts}
            )
        elif key == "standard_errors":
            columns.update({f"{column}_se": error for column, error in value.items()})
        elif key != "value":
            columns[key] = value
    return columns


def compare(
    markets: MarketLike | Iterable[MarketLike] | Mapping[str, MarketLike],
    *,
    goal: Goal = "employer-optimal",
    policy: LivePolicy = "lazy",
    rounds: Sequence[int] = (),
    time_limit: float | None = None,
    engine: Engine = "auto",
    threads: int | None = None,
    jobs: int | None = None,
    seed: int = 0,
    on_progress: Callable[[int, int], Any] | None = None,
) -> Comparison:
    """Runs Lazy Gale-Shapley on each market, and solves it for the diligent and the plain minimum.

    `markets` is paths of files and folders, a list of markets, or a dict of them by name. The keywords are
    the flags of `matchcert compare`. A market that fails gets a warning, and the others go on.
    """
    options: _native.CompareOptions = {
        "goal": goal,
        "policy": policy,
        "rounds": rounds,
        "time_limit": time_limit,
        "engine": engine,
        "threads": threads,
        "jobs": jobs,
        "seed": seed,
    }
    given: Any = markets
    is_one = (
        (isinstance(given, Mapping) and "employers" in given) or is_frame(given) or hasattr(given, "read")
    )
    if is_one or isinstance(given, str | bytes | os.PathLike) or not isinstance(given, Iterable):
        given = [given]
    named = given if isinstance(given, Mapping) else {f"market {n}": m for n, m in enumerate(given, 1)}
    if not isinstance(given, Mapping) and all(isinstance(each, str | os.PathLike) for each in named.values()):
        options["paths"] = list(named.values())
    else:
        options["markets"] = [(f"{name}", as_market(market)._native) for name, market in named.items()]
    tell = counting(on_progress)
    return search(_native.compare(options), tell)


def compare_family(
    family: str,
    *,
    sizes: Sequence[int] = (10,),
    seeds: int = 5,
    vary: Mapping[str, Iterable[float | str]] | None = None,
    goal: Goal = "employer-optimal",
    policy: LivePolicy = "lazy",
    rounds: Sequence[int] = (),
    time_limit: float | None = None,
    engine: Engine = "auto",
    threads: int | None = None,
    jobs: int | None = None,
    seed: int = 0,
    on_progress: Callable[[int, int], Any] | None = None,
    **parameters: float | str,
) -> Comparison:
    """As `compare`, on a family at each size and each combination of the values in `vary`.

    Each point is drawn with the seeds from 1 to `seeds`. The other keywords are the family's flags.
    """
    vary = {} if vary is None else vary
    if not isinstance(vary, Mapping) or any(
        isinstance(v, str) or not isinstance(v, Iterable) for v in vary.values()
    ):
        raise InputError("vary is no dict of lists", 'write it as in {"drift": [0, 0.5, 1]}')
    options: _native.CompareOptions = {
        "family": family,
        "sizes": sizes,
        "seeds": seeds,
        "goal": goal,
        "policy": policy,
        "rounds": rounds,
        "time_limit": time_limit,
        "engine": engine,
        "threads": threads,
        "jobs": jobs,
        "seed": seed,
        "parameters": _flags(parameters),
        "vary": [(_flag(key), list(map(_value, values))) for key, values in vary.items()],
    }
    tell = counting(on_progress)
    return search(_native.compare(options), tell)
