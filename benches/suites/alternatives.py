"""How many plain solves it costs to learn which interviews are in every minimum, and which in some."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from harness import flags, table
from harness.contest import require_data
from harness.measure import BenchmarkError
from harness.product import EXIT_STOPPED, Search, search

TIERS = Path(__file__).resolve().parents[2] / "instances/tiers-100.json"
WPI = "wpi/wpi-2017.json"
TITLES = ["market", "minimum", "in every", "in some", "undecided", "plain", "with `--alternatives`", "ratio"]


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    flags.add_seconds(parser, 120)
    flags.add_only(parser, ["tiers-100", "wpi-2017"])
    parser.add_argument("--repeats", type=flags.count, default=3, help="take the best of so many runs")
    parser.add_argument(
        "--data", type=Path, metavar="DIR", help=f"a folder with {WPI}, which is skipped without it"
    )


def run(args: Namespace, scratch: Path) -> None:
    def fastest(market: Path, *more: str) -> Search:
        searches = [search(args.binary, market, args.seconds, more) for _ in range(args.repeats)]
        return min(searches, key=lambda found: found.run.seconds)

    require_data(args.data, [WPI])
    table.print_header(*TITLES)
    for name in args.only:
        market = TIERS if name == TIERS.stem else args.data and args.data / WPI
        if market is None:
            table.print_skipped(name, len(TITLES))
            continue
        plain, full = fastest(market), fastest(market, "--alternatives")
        result = full.run.result((0, EXIT_STOPPED))
        counts = [len(result.get(key, ())) for key in ("in_every_minimum", "in_some_minimum", "undecided")]
        times = [plain.run.seconds, full.run.seconds]
        ratio = (">" if full.run.exit_code == EXIT_STOPPED else "") + table.factor(times[1] / times[0])
        table.print_row(name, full.bounds, *counts, *map(table.seconds, times), ratio)
        if not full.overlaps(plain.lower_bound, plain.size) or counts[0] > plain.size:
            raise BenchmarkError(f"wrong answer on {name}")
