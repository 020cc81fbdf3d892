"""Running matchcert."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.measure import Run, measure

# A search that overruns its time limit by this many seconds has failed.
GRACE = 30
GENERATE_DEADLINE = 600
EXIT_STOPPED = 3
GRAPH_FORMATS = {".edges": "arcs", ".al": "adjacency", ".csv": "matrix"}


@dataclass(frozen=True)
class Search:
    """What `solve` or `fas` reported. With costs or weights, the bounds are on the cost."""

    proved: bool
    lower_bound: int
    size: int
    run: Run
    # How many more interviews the certificate of a graph has than its feedback arc set has arcs.
    offset: int

    @property
    def bounds(self) -> str:
        return str(self.size) if self.proved else f"{self.lower_bound}..{self.size}"

    def overlaps(self, lower: int, upper: int) -> bool:
        return self.lower_bound <= upper and lower <= self.size

    @property
    def gap(self) -> float:
        return 0 if self.proved else 1 - self.lower_bound / self.size


def search(binary: Path, instance: Path, seconds: float, flags: Sequence[str] = ()) -> Search:
    """Runs `solve` on a market or `fas` on a graph, by the file's suffix."""
    graph_format = GRAPH_FORMATS.get(instance.suffix)
    verb = ["fas", "--graph-format", graph_format] if graph_format else ["solve"]
    run = measure([binary, *verb, instance, "--json", "--time-limit", seconds, *flags], seconds + GRACE)
    result = run.result((0, EXIT_STOPPED))
    proved = result["status"] == "optimal"
    if "cost" in result:
        return Search(proved, result["cost_lower_bound"], result["cost"], run, 0)
    offset = result.get("certificate_size", result["size"]) - result["size"]
    return Search(proved, result["lower_bound"], result["size"], run, offset)


def generate(binary: Path, flags: Sequence[object], output: Path) -> None:
    measure([binary, "generate", *flags, "--seed", 1, "--output", output], GENERATE_DEADLINE).check()
