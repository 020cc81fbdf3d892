"""Runs seasons whose first impressions err, beside a match of invitations, and tests the forecast."""

import json
import statistics
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path

from harness import flags, table
from harness.measure import BenchmarkError, Run, measure
from seasons import APPLICANT_CAP, LARGE, SETTINGS, Pair, Season

DEADLINE = 600
ROUNDS = 3
# The budget, as a share of the invitations.
SHARE = 0.75
FORECAST_GROUPS = 4


@dataclass(frozen=True)
class Outcome:
    """Each pair of numbers has that of `next` first, and then that of the invitations."""

    interviews: tuple[int, int]
    blocking: tuple[int, int]
    matched: tuple[int, int]
    calls: list[Run]

    def forecast(self, call: int) -> float:
        return float(self.calls[call].result().get("expected_blocking_pairs", 0))


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    parser.add_argument("--markets", type=flags.count, default=25, help="of each setting (default: 25)")
    parser.add_argument("--seed", type=int, default=101, help="the first seed of each setting (default: 101)")
    parser.add_argument(
        "--tiers", type=flags.count, default=1000, help="the most tiers of a first impression"
    )
    parser.add_argument("--reliability", type=float, default=0.8, help="the guess (default: 0.8)")
    parser.add_argument("--large", action="store_true", help="only time a season of 1,000 applicants")


def follow(args: Namespace, season: Season, scratch: Path) -> Outcome:
    market, reported, invited = scratch / "market.json", scratch / "reported.json", season.invitations()
    market.write_text(json.dumps(season.market(args.tiers)))
    budget = int(SHARE * len(invited))
    rules = ["--reliability", args.reliability, "--budget", budget, "--cap", f"applicants={APPLICANT_CAP}"]
    met: set[Pair] = set()
    calls: list[Run] = []
    for left in range(ROUNDS, -1, -1):
        reported.write_text(json.dumps(season.rankings(met)))
        deadline = ["--rounds", left] if left else ["--close"]
        calls.append(measure([args.binary, "next", market, reported, "--json", *rules, *deadline], DEADLINE))
        met |= {(employer, applicant) for employer, applicant in calls[-1].result()["interviews"]}
    ours, theirs = season.matching(met), season.matching(invited)
    if len(met) > budget or sorted(map(list, ours)) != sorted(calls[-1].result()["provisional_matching"]):
        raise BenchmarkError("a season passed its budget, or closed with the wrong matching")
    blocking = season.blocking_pairs(ours), season.blocking_pairs(theirs)
    return Outcome((len(met), len(invited)), blocking, (len(ours), len(theirs)), calls)


def print_means(name: str, outcomes: list[Outcome]) -> None:
    def cell(pairs: list[tuple[int, int]]) -> str:
        ours, theirs = (statistics.mean(column) for column in zip(*pairs, strict=True))
        return f"{ours:.1f} of {theirs:.1f} ({ours / theirs:.2f})" if theirs else f"{ours:.1f} of 0"

    columns = zip(*((one.interviews, one.blocking, one.matched) for one in outcomes), strict=True)
    table.print_row(name, *(cell(list(column)) for column in columns))


def print_calibration(outcomes: list[Outcome]) -> None:
    """Seasons are grouped by the forecast of their last round, which is made before its interviews."""
    print()
    table.print_header("seasons", "forecast of the last round", "forecast at the close", "blocking pairs")
    ordered = sorted(outcomes, key=lambda one: one.forecast(-2))
    size = -(-len(ordered) // FORECAST_GROUPS)
    for group in [*(ordered[start : start + size] for start in range(0, len(ordered), size)), ordered]:
        forecasts = (statistics.mean(one.forecast(call) for one in group) for call in (-2, -1))
        found = [one.blocking[0] for one in group]
        error = statistics.pstdev(found) / len(found) ** 0.5
        table.print_row(
            len(group), *(f"{mean:.1f}" for mean in forecasts), f"{statistics.mean(found):.1f} ± {error:.1f}"
        )


def run(args: Namespace, scratch: Path) -> None:
    table.print_header("setting", "interviews", "blocking pairs", "matched")
    if args.large:
        outcome = follow(args, Season(LARGE, args.seed), scratch)
        print_means("large", [outcome])
        dearest, memory = (
            max(call.seconds for call in outcome.calls),
            max(call.peak_bytes for call in outcome.calls),
        )
        print(f"\nThe dearest round took {table.seconds(dearest)} and {table.megabytes(memory)}.")
        print(f"The forecast at the close was {outcome.forecast(-1):.1f}.")
        return
    everything: list[Outcome] = []
    for name, setting in SETTINGS.items():
        seeds = range(args.seed, args.seed + args.markets)
        outcomes = [follow(args, Season(setting, seed), scratch) for seed in seeds]
        print_means(name, outcomes)
        everything += outcomes
    print_means("all", everything)
    print_calibration(everything)
