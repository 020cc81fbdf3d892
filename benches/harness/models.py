"""The models that matchcert exports of an instance, and how long that takes."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from harness.measure import measure
from harness.product import GENERATE_DEADLINE, GRAPH_FORMATS


class Model(NamedTuple):
    path: Path
    seconds: float
    # How much its optimum is above the instance's.
    offset: int


def export(binary: Path, instance: Path, flags: Sequence[str], model_format: str, folder: Path) -> Model:
    """Exports a market, or the market that `reduce` makes of a graph."""
    model = folder / f"model.{model_format}"
    if instance.suffix == ".json":
        return Model(model, timed(binary, "export", instance, *flags, "--output", model), 0)
    market, costs = folder / "market.json", folder / "costs.csv"
    reduce = ["reduce", instance, "--graph-format", GRAPH_FORMATS[instance.suffix], *flags]
    seconds = timed(binary, *reduce, "--output", market)
    if "--weighted" in flags:
        seconds += timed(binary, *reduce, "--print-costs", "--output", costs)
        return Model(model, seconds + timed(binary, "export", market, "--costs", costs, "--output", model), 0)
    # Each vertex has two employers, and two interviews in every certificate.
    employers = len(json.loads(market.read_text(encoding="utf-8"))["employers"])
    return Model(model, seconds + timed(binary, "export", market, "--output", model), employers)


def timed(*command: object) -> float:
    run = measure(command, GENERATE_DEADLINE)
    run.check()
    return run.seconds
