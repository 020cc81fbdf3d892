"""Python's values as typed cells. NumPy and pandas are not imported: whoever has one has done that."""

import datetime
import numbers
import sys
from collections.abc import Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import InputError

Cell: TypeAlias = bool | int | float | str | list["Cell"] | None
Amount: TypeAlias = float | Decimal | Fraction

# The library's whole numbers have 64 bits, and longer ones go as their digits.
_WHOLE = range(-(2**63), 2**63)


def is_instance(value: Any, package: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def is_frame(value: Any) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def is_series(value: Any) -> bool:
    return is_instance(value, "pandas", "Series")


def is_array(value: Any, dimensions: int | None = None) -> bool:
    return is_instance(value, "numpy", "ndarray") and dimensions in (None, value.ndim)


def is_listed(value: Any) -> bool:
    return isinstance(value, list | tuple) or (is_array(value) and value.ndim > 0)


def is_from(package: str, value: Any) -> bool:
    return type(value).__module__.partition(".")[0] == package


def is_missing(value: Any) -> bool:
    if is_instance(value, "numpy.ma.core", "MaskedConstant"):
        return True
    return value is None or any(value is getattr(sys.modules.get("pandas"), it, None) for it in ("NA", "NaT"))


def number_of(value: Any) -> int | float | str | None:
    """A number with all of its digits, if the value is one. Those that a float cannot hold are a text."""
    if isinstance(value, numbers.Integral):
        return int(value) if int(value) in _WHOLE else format(Decimal(int(value)))
    if isinstance(value, Fraction):
        return format(Decimal(value.numerator) / value.denominator)
    if isinstance(value, Decimal):
        return format(value) if value.is_finite() else float("nan") if value.is_nan() else float(value)
    if is_instance(value, "numpy", "floating") and not isinstance(value, float):
        # As a float32, 0.1 widens to 0.10000000149.
        return float(sys.modules["numpy"].format_float_scientific(value))
    return float(value) if isinstance(value, numbers.Real) else None


def cell(value: Any, depth: int = 2) -> Cell:
    """A value by its type. It may be a list, with ties as lists inside it."""
    if type(value) in (str, float, bool) or (type(value) is int and value in _WHOLE):
        plain: Cell = value
        return plain
    if is_missing(value):
        return None
    if isinstance(value, str):
        return "".join(value)
    if is_instance(value, "numpy", "bool_"):
        return bool(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()} s"
    if (number := number_of(value)) is not None:
        return number
    if is_instance(value, "uuid", "UUID"):
        return cell(value.urn.removeprefix("urn:uuid:"))
    if is_from("matching", value) and hasattr(value, "name"):
        return cell(value.name, 0)
    if depth > 0 and is_listed(value):
        return [cell(item, depth - 1) for item in value]
    if isinstance(value, Set):
        raise InputError("a set has no order", "put a list in the cell, or use columns such as Tier 1")
    fix = "give a text, a number or a list of names; drop a column that is not needed"
    raise InputError(f"it is not clear what {value!r:.60} means", fix)


def amount(value: Any) -> Cell:
    """A cost or a weight. The library refuses what is no decimal."""
    return cell(value, 0)
