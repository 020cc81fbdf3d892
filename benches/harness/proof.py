"""Solving with a proof, and having VeriPB check it."""

import shutil
from argparse import ArgumentParser
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.flags import duration
from harness.measure import BenchmarkError, Run, measure
from harness.product import Search, search


@dataclass(frozen=True)
class Proof:
    ours: Search
    # Of the model and the proof together.
    size_bytes: int
    check: Run

    @property
    def accepted(self) -> bool:
        """Whether VeriPB confirms the very bounds that matchcert reported."""
        lower, upper = (bound + self.ours.offset for bound in (self.ours.lower_bound, self.ours.size))
        confirms = f"VERIFIED BOUNDS {lower} <= obj <= {upper}\n" in self.check.stdout
        return self.check.exit_code == 0 and confirms and "ssumption" not in self.check.stdout

    @property
    def rejected(self) -> bool:
        return not self.accepted and not self.check.timed_out

    @property
    def verdict(self) -> str:
        return "accepted" if self.accepted else "**rejected**" if self.rejected else "out of time"


def add_check_seconds(parser: ArgumentParser, default: float) -> None:
    parser.add_argument(
        "--check-seconds",
        type=duration,
        default=default,
        help="the limit of each check (default: %(default)s)",
    )


def prove(
    binary: Path, instance: Path, flags: Sequence[str], seconds: float, check_seconds: float, scratch: Path
) -> Proof:
    veripb = shutil.which("veripb")
    if veripb is None:
        raise BenchmarkError("veripb is not on the path; run cargo install veripb")
    stem = scratch / "proof"
    ours = search(binary, instance, seconds, [*flags, "--proof", str(stem)])
    files = [stem.with_suffix(".opb"), stem.with_suffix(".pbp")]
    check = measure([veripb, "-e", "/dev/null", *files], check_seconds)
    proof = Proof(ours, sum(file.stat().st_size for file in files), check)
    for file in files:
        file.unlink()
    return proof
