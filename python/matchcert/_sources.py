"""Python's objects as files and tables in memory, which the library then reads and checks like any other."""

import json
import numbers
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ._cells import is_array, is_frame, is_from, is_listed, is_series, number_of
from ._errors import InputError
from ._tables import Table, table_of
from ._values import path_of


class File(NamedTuple):
    """A path, or a name for messages with the content."""

    name: str
    content: bytes | None = None


Source: TypeAlias = File | Table


def name_of(agent: object) -> str:
    """A name is a text or a whole number, or is that of a player of the package `matching`."""
    if type(agent) is str:
        return agent
    if is_from("matching", agent):
        agent = getattr(agent, "name", agent)
    if isinstance(agent, str):
        return "".join(agent)
    if isinstance(agent, numbers.Integral) and not isinstance(agent, bool):
        return f"{int(agent):d}"
    raise InputError(f"{agent!r:.60} is no name", "name each agent by a text or a whole number")


def stated(columns: Any) -> list[str]:
    """Each role with one of its columns, as `--column` takes them."""
    if isinstance(columns, Mapping):
        listed = ((role, own if is_listed(own) else [own]) for role, own in columns.items())
        return [f"{name_of(role)}={name_of(column)}" for role, own in listed for column in own]
    if columns is not None and not is_listed(columns):
        raise InputError(f"columns cannot be {columns!r:.60}", 'give a dict such as {"choices": "C:F"}')
    return [] if columns is None else list(map(name_of, columns))


def _keyed(value: Any, depth: int = 2) -> object:
    """Makes names of the keys, as deep as agents stand. `json` would write True as the name "true"."""
    if not isinstance(value, Mapping) and not is_series(value):
        return value
    inner = {name_of(key): _keyed(item, depth - 1) if depth > 1 else item for key, item in value.items()}
    if len(inner) < len(value):
        repeated = Counter(map(name_of, value.keys())).most_common(1)[0][0]
        raise InputError(f'"{repeated}" is named twice', "keep one of the two")
    return inner


def _plain(value: Any) -> object:
    """What `json` should write for a value that it does not know."""
    if isinstance(value, Set):
        raise InputError("a set has no order", "write a list, with a tie as a list inside it")
    if isinstance(value, Mapping) or is_series(value):
        return _keyed(value)
    if is_array(value) or type(value).__module__ == "numpy":
        return value.tolist()
    if isinstance(value, Fraction):
        return f"{value.numerator}/{value.denominator}"
    if isinstance(value, Decimal):
        return number_of(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    return name_of(value)


def as_json(value: object, role: str) -> File:
    label = f"<{role}>"
    try:
        keyed = [_keyed(each) for each in value] if isinstance(value, list | tuple) else _keyed(value)
        return File(label, json.dumps(keyed, default=_plain, allow_nan=False, separators=(",", ":")).encode())
    except InputError as error:
        raise InputError(error.problem, error.fix, label) from None
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(str(error), "give names, lists and dicts", label) from None


def as_file(value: Any, role: str) -> File | None:
    """A path, a file's content or an open file; otherwise None."""
    if isinstance(value, str | os.PathLike):
        if isinstance(value, str) and ("\n" in value or value.startswith("{")):
            raise InputError(f"the {role} is a text, so it is taken for a path", "encode() a file's content")
        return File(path_of(value))
    content = value.read() if hasattr(value, "read") and not is_frame(value) else value
    if isinstance(content, str):
        content = content.encode(errors="replace")
    return File(f"<{role}>", bytes(content)) if isinstance(content, bytes | bytearray) else None


def as_source(value: object, role: str) -> Source:
    """A file, a frame with a row for each item, or anything in the shape of the JSON."""
    if is_frame(value):
        return table_of(value, f"<{role}>")
    if isinstance(value, Mapping | list | tuple) or is_series(value):
        return as_json(value, role)
    if (file := as_file(value, role)) is not None:
        return file
    raise InputError(
        f"the {role} cannot be of the type {type(value).__name__}", "give a path, a dict or a frame"
    )


def as_pairs(listed: Any, role: str) -> list[tuple[str, str]]:
    """Pairs in any order. A dict of employers to applicants is not taken, since it reads both ways."""
    fix = "give pairs (employer, applicant)"
    if isinstance(listed, Mapping | str) or not isinstance(listed, Iterable):
        raise InputError(f"the {role} cannot be of the type {type(listed).__name__}", fix)
    pairs = []
    for pair in listed:
        if not (isinstance(pair, list | tuple) or is_array(pair, dimensions=1)) or len(pair) != 2:
            raise InputError(f"{pair!r:.60} is no pair", fix, f"<{role}>")
        pairs.append((name_of(pair[0]), name_of(pair[1])))
    return pairs


def as_certificate(value: Any, role: str = "certificate", matching: object = None) -> Source:
    """A result, pairs, a frame of them, a dict in the shape of the JSON, or a file."""
    is_pairs = not (is_frame(value) or isinstance(value, Mapping | str | bytes | bytearray | os.PathLike))
    if hasattr(value, "interviews") and is_pairs:
        value, matching = value.interviews, value.matching if matching is None else matching
    elif not is_pairs or hasattr(value, "read"):
        if matching is not None:
            raise InputError("a matching goes with a list of interviews", "leave it out")
        return as_source(value, role)
    matched = {} if matching is None else {"matching": as_pairs(matching, "matching")}
    return as_json({"interviews": as_pairs(value, role), **matched}, role)
