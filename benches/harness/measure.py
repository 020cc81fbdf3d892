"""The wall time and peak memory of one process."""

import json
import shlex
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

LAUNCHER = Path(__file__).with_name("launcher.py")


class BenchmarkError(Exception):
    """A wrong answer, or a program that failed."""


@dataclass(frozen=True)
class Run:
    command: list[str]
    exit_code: int
    seconds: float
    peak_bytes: int
    stdout: str
    stderr: str

    @property
    def timed_out(self) -> bool:
        return self.exit_code == -signal.SIGALRM

    @property
    def out_of_memory(self) -> bool:
        return self.exit_code == -signal.SIGABRT and "memory allocation of" in self.stderr

    def check(self, exit_codes: Sequence[int] = (0,)) -> None:
        if self.exit_code not in exit_codes:
            cause = "ran past its deadline" if self.timed_out else f"exited with {self.exit_code}"
            raise BenchmarkError(f"{shlex.join(self.command)} {cause}\n{self.stderr}".rstrip())

    def result(self, exit_codes: Sequence[int] = (0,)) -> dict[str, Any]:
        """The JSON object on the last line. A solver may print lines of its own before it."""
        self.check(exit_codes)
        result: dict[str, Any] = json.loads(self.stdout.rstrip("\n").rpartition("\n")[2])
        return result


def measure(command: Sequence[object], deadline: float, max_bytes: int = 0) -> Run:
    """Runs the command, and ends it after `deadline` seconds. `max_bytes` caps its address space."""
    words = [str(word) for word in command]
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as output:
        launch = [sys.executable, "-I", "-S", str(LAUNCHER), output.name, str(deadline), str(max_bytes)]
        report = subprocess.run(launch + words, capture_output=True, text=True, check=True)
        exit_code, seconds, peak_bytes = report.stdout.split()
        return Run(words, int(exit_code), float(seconds), int(peak_bytes), output.read(), report.stderr)
