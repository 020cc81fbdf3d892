"""Shows how lazy, verify and solve grow on identical tiers, from 50,000 to 500,000 listed pairs."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from harness import flags, table
from harness.measure import BenchmarkError, Run, measure
from harness.product import generate, search

SHORT_LIST = 10


def complete_lists(pairs: int) -> list[object]:
    return ["--size", round(math.sqrt(pairs)), "--tier-size", 10]


def short_lists(pairs: int) -> list[object]:
    size = math.ceil(pairs / SHORT_LIST)
    # The common list always has ten tiers, so a short list has as many ties at any size.
    return ["--size", size, "--list-length", SHORT_LIST, "--applicant-tier-size", math.ceil(size / 10)]


SHAPES: dict[str, Callable[[int], list[object]]] = {"complete": complete_lists, "short": short_lists}


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int
    finished: bool

    @staticmethod
    def of(runs: list[Run]) -> "Cost":
        """The best time and the largest peak."""
        fastest = min(runs, key=lambda run: run.seconds)
        return Cost(fastest.seconds, max(run.peak_bytes for run in runs), fastest.exit_code == 0)

    @property
    def time(self) -> str:
        return table.seconds(self.seconds) + ("" if self.finished else ", not proved")


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    flags.add_seconds(parser, 60)
    flags.add_only(parser, SHAPES)
    parser.add_argument(
        "--repeats", type=flags.count, default=5, help="report the best time of this many (default: 5)"
    )
    parser.add_argument(
        "--pairs",
        type=flags.count,
        nargs=2,
        default=[50_000, 500_000],
        metavar=("SMALL", "LARGE"),
        help="the listed pairs of the two markets",
    )


def run(args: Namespace, scratch: Path) -> None:
    times, peaks = ([f"{what} at {pairs:,}" for pairs in args.pairs] for what in ("time", "memory"))
    table.print_header("lists", "command", *times, "growth", *peaks, "growth")
    for name, shape in SHAPES.items():
        if name not in args.only:
            continue
        small, large = (costs(args, shape(pairs), scratch) for pairs in args.pairs)
        for command, before in small.items():
            after = large[command]
            table.print_row(
                name,
                f"`{command}`",
                before.time,
                after.time,
                table.factor(after.seconds / before.seconds) if before.finished and after.finished else "-",
                table.megabytes(before.peak_bytes),
                table.megabytes(after.peak_bytes),
                table.factor(after.peak_bytes / before.peak_bytes),
            )


def costs(args: Namespace, shape: list[object], scratch: Path) -> dict[str, Cost]:
    market = scratch / "market.json"
    generate(args.binary, ["identical-tiers", *shape], market)
    rounds = [run_commands(args.binary, market, args.seconds) for _ in range(args.repeats)]
    return {command: Cost.of([runs[command] for runs in rounds]) for command in rounds[0]}


def run_commands(binary: Path, market: Path, limit: float) -> dict[str, Run]:
    lazy = measure([binary, "lazy", market, "--json"], limit)
    size = lazy.result()["size"]
    certificate = market.with_name("certificate.json")
    certificate.write_text(lazy.stdout)
    verify = measure([binary, "verify", market, certificate, "--diligent", "--json"], limit)
    verify.check()
    plain = search(binary, market, limit)
    diligent = search(binary, market, limit, ["--diligent"])
    # On identical tiers, Lazy Gale-Shapley holds a minimum diligent certificate (Theorem 5.2).
    if not max(plain.lower_bound, diligent.lower_bound) <= size <= diligent.size:
        raise BenchmarkError(
            f"lazy holds {size} interviews, but solve finds {plain.bounds}, or {diligent.bounds} if diligent"
        )
    return {"lazy": lazy, "verify": verify, "solve": plain.run, "solve --diligent": diligent.run}
