"""Times policy on markets with no prior information, each within a minute and 4 GB."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

import families
from harness import flags, table
from harness.measure import measure

# Employers by applicants, in order of their estimated states.
MARKETS = ["3x3", "2x6", "3x4", "2x7", "2x8", "3x5", "2x9", "4x4"]
# High enough that time and memory decide what is solved, and the estimate does not.
MAX_STATES = 10**10


def blank_market(shape: str) -> families.MarketSpec:
    rows, columns = map(int, shape.split("x"))
    employers, applicants = families.names("e", rows), families.names("a", columns)
    return {
        "employers": {name: {"tiers": [applicants]} for name in employers},
        "applicants": {name: {"tiers": [employers]} for name in applicants},
    }


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    flags.add_seconds(parser, 60)
    flags.add_only(parser, MARKETS)
    parser.add_argument(
        "--megabytes", type=flags.count, default=4000, help="the cap on address space (default: 4000)"
    )


def run(args: Namespace, scratch: Path) -> None:
    table.print_header("employers x applicants", "estimated states", "expected interviews", "time", "memory")
    market, largest = scratch / "market.json", "none"
    for shape in MARKETS:
        if shape not in args.only:
            continue
        market.write_text(json.dumps(blank_market(shape)))
        command = [args.binary, "policy", market, "--json", "--max-states", MAX_STATES]
        attempt = measure(command, args.seconds, args.megabytes * 10**6)
        if attempt.timed_out or attempt.out_of_memory:
            answer = ["-", "out of time" if attempt.timed_out else "out of memory"]
        else:
            result = attempt.result()
            answer = [f"{result['estimated_states']:,.0f}", result["expected_interviews"]]
            largest = shape
        table.print_row(shape, *answer, table.seconds(attempt.seconds), table.megabytes(attempt.peak_bytes))
    print(f"\nMost states solved within {args.seconds:g} s and {args.megabytes} MB: {largest}.")
