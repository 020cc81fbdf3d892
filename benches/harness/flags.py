"""The flags that suites have in common."""

import math
import shutil
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable
from pathlib import Path

BINARY_HELP = "the matchcert to measure (default: a fresh release build)"


def executable(text: str) -> Path:
    found = shutil.which(text)
    if found is None:
        raise ArgumentTypeError(f"{text} is not an executable file")
    return Path(found).absolute()


def labelled_executable(text: str) -> tuple[str, Path]:
    label, equals, path = text.partition("=")
    return (label, executable(path)) if equals and "/" not in label else ("matchcert", executable(text))


def duration(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ArgumentTypeError("must be above 0")
    return float(text)


def count(text: str) -> int:
    if int(text) < 1:
        raise ArgumentTypeError("must be at least 1")
    return int(text)


def add_binary(parser: ArgumentParser) -> None:
    parser.add_argument("--binary", type=executable, required=True, metavar="PATH", help=BINARY_HELP)


def add_binaries(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--binary",
        dest="binaries",
        type=labelled_executable,
        action="append",
        required=True,
        metavar="[LABEL=]PATH",
        help=f"{BINARY_HELP}; repeat it to show builds side by side",
    )


def add_seconds(parser: ArgumentParser, default: float) -> None:
    parser.add_argument(
        "--seconds", type=duration, default=default, help="the limit of each run (default: %(default)s)"
    )


def add_only(parser: ArgumentParser, names: Iterable[str]) -> None:
    choices = list(names)
    parser.add_argument(
        "--only", nargs="+", choices=choices, default=choices, metavar="NAME", help="any of: %(choices)s"
    )


def add_peers_cache(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--peers",
        type=Path,
        metavar="CACHE",
        help="keep the peers' times in this file between runs; quote only ratios from a run without it",
    )


def add_write(parser: ArgumentParser) -> None:
    parser.add_argument("--write", type=Path, metavar="DIR", help="only write the instances to this folder")
