"""Exceptions and warnings."""

import functools
import inspect
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from ._rows import Rankings

# A keyword that more functions have needs no list of them.
_MOST_OWNERS = 4


@functools.cache
def _owners() -> dict[str, list[str]]:
    """For each keyword of the package, the functions that have it."""
    package, owners = sys.modules[__name__.partition(".")[0]], defaultdict(list)
    functions = [getattr(package, name) for name in package.__all__]
    for function in [
        package.Market,
        package.Market.with_costs,
        package.Market.save,
        *filter(inspect.isfunction, functions),
    ]:
        for keyword in inspect.signature(function).parameters:
            owners[keyword].append(function.__qualname__)
    return dict(owners)


def _keywords(advice: str) -> list[str]:
    """How Python spells the command's flags that the advice names. The advice itself stays as it is."""
    words = dict.fromkeys(word.rstrip(",;.)") for word in advice.split())
    notes = []
    for flag in (word for word in words if word.startswith("--")):
        keyword = "columns" if flag == "--column" else flag[2:].replace("-", "_")
        if owners := _owners().get(keyword):
            where = f" of {', '.join(owners)}" if len(owners) <= _MOST_OWNERS else ""
            notes.append(f"in Python, {flag} is the keyword `{keyword}`{where}")
    return notes


class MatchcertError(Exception):
    """What went wrong (`problem` and its `items`), where (`file`, `place`), and the `fix`."""

    def __init__(
        self,
        problem: str,
        fix: str,
        file: str | None = None,
        place: str | None = None,
        items: Sequence[str] = (),
    ) -> None:
        super().__init__(problem, fix, file, place, items)
        if file and file.startswith("<") and place and place.startswith("line 1, column "):
            # An object was read as one line of JSON, in which a column means nothing to its owner.
            place = ", ".join(place.split(", ")[2:]) or None
        self.problem, self.fix = problem, fix
        self.file, self.place, self.items = file, place, list(items)

    def __str__(self) -> str:
        headline = ": ".join(part for part in (self.file, self.place, self.problem) if part)
        return "\n  ".join(
            map(
                printable,
                [headline, *self.items, f"fix: {self.fix}", *_keywords(f"{self.problem} {self.fix}")],
            )
        )


class InputError(MatchcertError, ValueError):
    """A file, an object or an option is wrong, or past a stated limit."""


class StoppedError(MatchcertError):
    """A time limit ended work that has no partial answer to give."""


class InternalError(MatchcertError, RuntimeError):
    """matchcert or one of its solvers failed."""


class UnfinishedError(InputError):
    """A live run could not end. No interview is lost: `next_round` goes on from these `rankings`."""

    rankings: Rankings


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a search. `result` is what it had by then, or None."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result


class MatchcertWarning(UserWarning):
    """Something was passed over or taken on a guess."""


def printable(text: str) -> str:
    """Escapes control characters, so that a name cannot drive the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def warn(messages: Iterable[str]) -> None:
    """Warns at the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn("; ".join([message, *_keywords(message)]), MatchcertWarning, stacklevel=level)
