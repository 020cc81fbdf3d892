"""Finds the size at which each family of the race stops being solvable, by the ladders in ladders.toml."""

import sys
import tomllib
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass, field
from pathlib import Path

from harness import flags, table
from harness.product import generate, search


@dataclass(frozen=True)
class Ladder:
    generate: str
    sizes: list[int]
    graph: bool = False
    per_vertex: dict[str, float] = field(default_factory=dict)

    def flags(self, size: int) -> list[str]:
        scaled = [f"{flag}={round(multiple * size)}" for flag, multiple in self.per_vertex.items()]
        return [*self.generate.split(), f"--size={size}", *scaled]


def read_ladders() -> dict[str, Ladder]:
    text = (Path(__file__).parent.parent / "ladders.toml").read_text()
    return {name: Ladder(**fields) for name, fields in tomllib.loads(text).items()}


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    flags.add_seconds(parser, 60)
    flags.add_only(parser, read_ladders())


def run(args: Namespace, scratch: Path) -> None:
    table.print_header(
        "family", "largest solved", "time", "memory", f"first unsolved in {args.seconds:g} s", "bounds", "gap"
    )
    for name, ladder in read_ladders().items():
        if name in args.only:
            instance = scratch / (f"{name}.edges" if ladder.graph else f"{name}.json")
            table.print_row(name, *climb(ladder, args.binary, instance, args.seconds))


def climb(ladder: Ladder, binary: Path, instance: Path, limit: float) -> list[str]:
    """The cells of the largest size solved and of the first that is not."""
    solved = ["none", "-", "-"]
    for size in ladder.sizes:
        generate(binary, ladder.flags(size), instance)
        found = search(binary, instance, limit)
        time = table.seconds(found.run.seconds)
        print(f"{instance.stem} {size}: {found.bounds} in {time}", file=sys.stderr)
        if not found.proved or found.run.seconds > limit:
            return [*solved, str(size), found.bounds, f"{found.gap:.1%}"]
        solved = [str(size), time, table.megabytes(found.run.peak_bytes)]
    return [*solved, "none tried", "-", "-"]
