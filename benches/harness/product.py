"""Running matchcert."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.measure import Run, measure

# A search that overruns its time limit by this many seconds has failed.
GRACE = 30
GENERATE_DEADLINE = 600
EXIT_STOPPED = 3
GRAPH_FORMATS = {".edges": "arcs", ".al": "adjacency"}


@dataclass(frozen=True)
class Search:
    """What `solve` or `fas` reported."""

    proved: bool
    lower_bound: int
    size: int
    run: Run

    @property
    def bounds(self) -> str:
        return str(self.size) if self.proved else f"{self.lower_bound}..{self.size}"

    @property
    def gap(self) -> float:
        return 0 if self.proved else 1 - self.lower_bound / self.size


def search(binary: Path, instance: Path, seconds: float, flags: Sequence[str] = ()) -> Search:
    """Runs `solve` on a market or `fas` on a graph, by the file's suffix."""
    graph_format = GRAPH_FORMATS.get(instance.suffix)
    verb = ["fas", "--graph-format", graph_format] if graph_format else ["solve"]
    run = measure([binary, *verb, instance, "--json", "--time-limit", seconds, *flags], seconds + GRACE)
    result = run.result((0, EXIT_STOPPED))
    return Search(result["status"] == "optimal", result["lower_bound"], result["size"], run)


def generate(binary: Path, flags: Sequence[object], output: Path) -> None:
    measure([binary, "generate", *flags, "--seed", 1, "--output", output], GENERATE_DEADLINE).check()
