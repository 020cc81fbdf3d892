"""The small values that many results share, and how results print, save and become frames."""

import importlib
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, TypeVar

from . import _native
from ._errors import InputError
from ._kinds import FilePath

if TYPE_CHECKING:
    from pandas import DataFrame

Goal: TypeAlias = Literal["employer-optimal", "applicant-optimal", "stable"]
Engine: TypeAlias = Literal["auto", "sat", "ilp", "cadical", "varisat", "microlp"]
Status: TypeAlias = Literal["optimal", "feasible", "exceeds-bound"]
Callback = TypeVar("Callback", bound=Callable[..., Any])


class Pair(NamedTuple):
    """An interview or a match."""

    employer: str
    applicant: str

    def __repr__(self) -> str:
        return repr(tuple(self))

    def __str__(self) -> str:
        return f"{self.employer}:{self.applicant}"


@dataclass(frozen=True, kw_only=True)
class Progress:
    """Both bounds at one moment of a search."""

    lower_bound: int
    size: int
    cost_lower_bound: float | None = None
    cost: float | None = None
    seconds: float | None = None


@dataclass(frozen=True)
class Proof:
    """The two files of a proof, and the shell command with which VeriPB checks them."""

    model: str
    steps: str
    command: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Summarised:
    """A result that prints as the library words it."""

    _summary: str = field(default="", compare=False)

    def __repr__(self) -> str:
        if self._summary:
            return self._summary.rstrip()
        # A pickle from before the summaries were kept has none.
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.name[0] != "_"}
        plain = (
            f"{name}={value!r}" for name, value in values.items() if isinstance(value, str | int | float)
        )
        return f"<{type(self).__name__}: {', '.join(plain)}>"


def checked(callback: Callback | None) -> Callback | None:
    if callback is not None and not callable(callback):
        raise InputError(f"{callback!r:.60} cannot be called", "give a function")
    return callback


def counting(on_progress: Callable[[int, int], Any] | None) -> Callable[[tuple[int, int]], Any] | None:
    tell = checked(on_progress)
    return None if tell is None else lambda counts: tell(*counts)


def path_of(path: Any) -> str:
    try:
        if os.fsencode(path) and b"\0" not in os.fsencode(path):
            return os.fsdecode(path)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{path!r:.60} is no path", "give the path of a file")


def frame(rows: Iterable[Any], columns: Sequence[str] | None = None) -> "DataFrame":
    try:
        pandas = importlib.import_module("pandas")
    except ImportError as error:
        raise ImportError("a frame needs pandas: pip install pandas") from error
    made: DataFrame = pandas.DataFrame(list(rows), columns=columns)
    return made


def save(path: FilePath, **by_format: Callable[[], str]) -> None:
    """Writes, whole or not at all, the first of the formats that the name allows."""
    format = _native.format_for_name(path_of(path), list(by_format))
    _native.save(path_of(path), format, by_format[format]())
