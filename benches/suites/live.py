"""Follows live markets through next, which never sees their truth, and sets them beside hindsight."""

import json
import statistics
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import flags, table
from harness.measure import BenchmarkError, Run, measure
from suites.real import WPI_MARKETS

# The flags of `generate`, and how many markets are drawn with them.
FAMILIES = {
    "independent-tiers -n 30 --tier-size 5": 5,
    "independent-tiers -n 100 --tier-size 5": 1,
    "identical-tiers -n 30 --tier-size 5": 3,
    "drifting-tiers -n 30 --tier-size 5 --drift 0.6": 3,
    "mallows -n 30 --tier-size 5": 3,
    "capacities -n 12 --tier-size 4": 3,
    "intervals -n 20 --noise 0.12 --common 0.2": 3,
    "partial-orders -n 20": 3,
}
SIDES = ("employers", "applicants")
DEADLINE = 600
# A plain solve is short, so its time is the median of this many.
SOLVES_TIMED = 9

Market = dict[str, Any]
Interviews = set[tuple[str, str]]


@dataclass(frozen=True)
class Outcome:
    """One market from its first round to its last. `calls` ends with the one that said it was done."""

    held: int
    minimum: int
    calls: list[Run]

    @property
    def rounds(self) -> int:
        return len(self.calls) - 1


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    parser.add_argument("--policy", choices=["lazy", "lookahead"], default="lookahead")
    parser.add_argument("--rounds", type=flags.count, help="aim to finish within this many")
    parser.add_argument("--seed", type=int, default=1, help="the first seed of each family (default: 1)")
    files = ", ".join(str(case.source) for case in WPI_MARKETS)
    parser.add_argument("--data", type=Path, metavar="DIR", help=f"a folder with {files}, to run them too")
    parser.add_argument(
        "--round-cost", type=Path, metavar="MARKET", help="only time its dearest round against a plain solve"
    )


def blinded(market: Market) -> Market:
    """The market without its truth, and with no trace of it in the order of a tier."""

    def agent(spec: dict[str, Any]) -> dict[str, Any]:
        prior = {key: value for key, value in spec.items() if key != "truth"}
        return prior | {"tiers": [sorted(tier) for tier in spec["tiers"]]}

    return {side: {name: agent(spec) for name, spec in market[side].items()} for side in SIDES}


def rankings(market: Market, held: Interviews) -> dict[str, dict[str, list[str]]]:
    met = {"employers": held, "applicants": {(applicant, employer) for employer, applicant in held}}
    return {
        side: {
            name: [other for other in spec.get("truth", []) if (name, other) in met[side]]
            for name, spec in market[side].items()
        }
        for side in SIDES
    }


def follow(args: Namespace, path: Path, scratch: Path) -> Outcome:
    """Runs the market at `path`, which has `tiers` and a `truth` for each agent, and verifies the end."""
    market = json.loads(path.read_text(encoding="utf-8"))
    priors, reported, certificate = (scratch / f"{name}.json" for name in ("priors", "reported", "held"))
    priors.write_text(json.dumps(blinded(market)))
    held: Interviews = set()
    calls: list[Run] = []
    while not calls or not calls[-1].result()["done"]:
        reported.write_text(json.dumps(rankings(market, held)))
        left = ["--rounds", max(1, args.rounds - len(calls))] if args.rounds else []
        command = [args.binary, "next", priors, reported, "--json", "--policy", args.policy, *left]
        calls.append(measure(command, DEADLINE))
        answer = calls[-1].result()
        new = {(employer, applicant) for employer, applicant in answer["interviews"]} - held
        if not new and not answer["done"]:
            raise BenchmarkError(f"{path}: a round has no new interview")
        held |= new
    certificate.write_text(json.dumps({"interviews": sorted(held), "matching": answer["matching"]}))
    measure([args.binary, "verify", path, certificate, "--diligent"], DEADLINE).check()
    minimum = measure([args.binary, "solve", path, "--diligent", "--json"], DEADLINE).result()["size"]
    return Outcome(len(held), minimum, calls)


def markets(args: Namespace, scratch: Path) -> dict[str, list[Path]]:
    groups: dict[str, list[Path]] = {}
    for number, (family, count) in enumerate(FAMILIES.items()):
        groups[family] = [scratch / f"{number}-{draw}.json" for draw in range(count)]
        for seed, path in enumerate(groups[family], args.seed):
            measure([args.binary, "generate", *family.split(), "--seed", seed, "-o", path], DEADLINE).check()
    if args.data:
        groups |= {case.name: [args.data / str(case.source)] for case in WPI_MARKETS}
    return groups


def run_round_cost(args: Namespace, scratch: Path) -> None:
    solves = [
        measure([args.binary, "solve", args.round_cost, "--json"], DEADLINE) for _ in range(SOLVES_TIMED)
    ]
    for solve in solves:
        solve.check()
    plain = statistics.median(solve.seconds for solve in solves)
    calls = follow(args, args.round_cost, scratch).calls
    dearest, memory = max(call.seconds for call in calls), max(call.peak_bytes for call in calls)
    table.print_header("plain solve", "dearest round", "in plain solves", "memory")
    times = [table.seconds(plain), table.seconds(dearest)]
    table.print_row(*times, table.factor(dearest / plain), table.megabytes(memory))


def run(args: Namespace, scratch: Path) -> None:
    if args.round_cost:
        run_round_cost(args, scratch)
        return
    table.print_header("markets", "diligent minimum", "held", "ratio", "rounds")
    ratios: list[float] = []
    lengths: list[int] = []
    for name, paths in markets(args, scratch).items():
        outcomes = [follow(args, path, scratch) for path in paths]
        held, minimum = sum(one.held for one in outcomes), sum(one.minimum for one in outcomes)
        rounds = [one.rounds for one in outcomes]
        ratios.append(held / minimum)
        lengths += rounds
        table.print_row(name, minimum, held, f"{ratios[-1]:.3f}", f"{statistics.mean(rounds):.1f}")
    print(
        f"\nGeometric mean {statistics.geometric_mean(ratios):.3f}, in {statistics.mean(lengths):.1f} rounds."
    )
    if args.rounds:
        print(f"On time: {sum(length <= args.rounds for length in lengths)} of {len(lengths)}.")
