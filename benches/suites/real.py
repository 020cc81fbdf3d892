"""Races matchcert against RC2 on two real markets, and against igraph on two real circuit graphs."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from harness import flags
from harness.contest import Case, Contest

# Students and project centres at Worcester Polytechnic Institute, derived from the data of
# Wiratchotisatian, Atef Yekta and Trapp (doi 10.1287/ijoc.2022.1237).
WPI_MARKETS = [
    Case("wpi-2017", "wpi/wpi-2017.json", optimum=4458),
    Case("wpi-2018", "wpi/wpi-2018.json", optimum=3331),
]
# Dasdan's ISCAS graphs, with the minima that Hecht and Gonciarz publish in mosaic-group/FaspHeuristic.
CIRCUITS = [
    Case("s38417", "graphs/s38417.al", optimum=1022),
    Case("s38584", "graphs/s38584.al", optimum=1080),
]
CASES = WPI_MARKETS + CIRCUITS


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binaries(parser)
    flags.add_seconds(parser, 120)
    flags.add_only(parser, (case.name for case in CASES))
    files = ", ".join(str(case.source) for case in CASES)
    parser.add_argument("--data", type=Path, required=True, metavar="DIR", help=f"a folder with {files}")


def run(args: Namespace, scratch: Path) -> None:
    contest = Contest(args.binaries, ["rc2"], ["igraph"], args.seconds, args.data)
    contest.run([case for case in CASES if case.name in args.only], scratch)
