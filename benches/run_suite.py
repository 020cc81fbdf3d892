"""The benchmarks of matchcert. Each suite runs one process at a time and prints Markdown.

The exit code is 1 if an answer is wrong or a program fails.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from harness.measure import BenchmarkError
from suites import (
    alternatives,
    hard,
    limits,
    live,
    policy,
    proofs,
    race,
    real,
    records,
    refute,
    resuming,
    scaling,
    season,
    weighted,
)

SUITES = {
    "race": race,
    "real": real,
    "weighted": weighted,
    "hard": hard,
    "alternatives": alternatives,
    "proofs": proofs,
    "records": records,
    "resuming": resuming,
    "limits": limits,
    "scaling": scaling,
    "policy": policy,
    "refute": refute,
    "live": live,
    "season": season,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    commands = parser.add_subparsers(dest="suite", required=True)
    for name, suite in SUITES.items():
        command = commands.add_parser(name, help=suite.__doc__, description=suite.__doc__, allow_abbrev=False)
        suite.add_arguments(command)
    args = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            SUITES[args.suite].run(args, Path(scratch))
    except BenchmarkError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
