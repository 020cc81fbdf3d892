"""Finding the fastest peer on an instance."""

import functools
import json
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from harness.measure import measure
from harness.models import Model, export
from harness.product import GRACE
from peers.exported import SOLVERS

RUN_PEER = Path(__file__).parent.parent / "run_peer.py"
RUN_EXPORTED = RUN_PEER.with_name("run_exported.py")
# The seconds allowed for loading an exported model, which are not counted.
LOADING = 60
# The seconds allowed for starting Python and loading a solver, which are not counted.
START_UP = 1.5


class Rival(NamedTuple):
    """The fastest peer. If none finished, it has no name or answer and its time is the limit."""

    name: str | None
    seconds: float
    answer: int | None


def fastest_peer(
    peers: Sequence[str], instance: Path, limit: float, flags: Sequence[str], exporter: Path
) -> Rival:
    """Gives each peer no longer than the best so far. `exporter` is the matchcert that writes the models."""
    best = Rival(None, limit, None)
    with tempfile.TemporaryDirectory() as folder:
        model_in = functools.cache(functools.partial(export, exporter, instance, flags, folder=Path(folder)))
        for peer in peers:
            if peer in SOLVERS:
                rival = on_exported_model(peer, model_in(SOLVERS[peer].model_format), best.seconds)
            else:
                rival = on_own_model(peer, instance, flags, best.seconds)
            if rival and rival.seconds < best.seconds:
                best = rival
    return best


def on_own_model(peer: str, instance: Path, flags: Sequence[str], seconds: float) -> Rival | None:
    run = measure(
        [sys.executable, RUN_PEER, peer, instance, "--seconds", seconds, *flags], seconds + START_UP
    )
    if run.timed_out:
        return None
    result = run.result()
    return None if result["answer"] is None else Rival(peer, result["seconds"], result["answer"])


def on_exported_model(peer: str, model: Model, seconds: float) -> Rival | None:
    """The time to export the model counts, and the time to load it does not."""
    left = seconds - model.seconds
    if left <= 0:
        return None
    limits = ["--seconds", left, "--loading-seconds", LOADING]
    result = measure(
        [sys.executable, RUN_EXPORTED, peer, model.path, *limits], left + LOADING + GRACE
    ).result()
    if result["answer"] is None:
        return None
    return Rival(peer, model.seconds + result["seconds"], result["answer"] - model.offset)


def cached(cache: Path | None, key: str, find: Callable[[], Rival]) -> Rival:
    if cache is None:
        return find()
    known = json.loads(cache.read_text()) if cache.exists() else {}
    if key not in known:
        known[key] = find()
        cache.write_text(json.dumps(known))
    return Rival(*known[key])
