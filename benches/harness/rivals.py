"""Finding the fastest peer on an instance."""

import json
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from harness.measure import measure

RUN_PEER = Path(__file__).parent.parent / "run_peer.py"
# The seconds allowed for starting Python and loading a solver, which are not counted.
START_UP = 1.5


class Rival(NamedTuple):
    """The fastest peer. If none finished, it has no name or answer and its time is the limit."""

    name: str | None
    seconds: float
    answer: int | None


def fastest_peer(peers: Sequence[str], instance: Path, limit: float, flags: Sequence[str]) -> Rival:
    """Gives each peer no longer than the best so far."""
    best = Rival(None, limit, None)
    for peer in peers:
        command = [sys.executable, RUN_PEER, peer, instance, "--seconds", best.seconds, *flags]
        run = measure(command, best.seconds + START_UP)
        if run.timed_out:
            continue
        result = run.result()
        if result["answer"] is not None and result["seconds"] < best.seconds:
            best = Rival(peer, result["seconds"], result["answer"])
    return best


def cached(cache: Path | None, key: str, find: Callable[[], Rival]) -> Rival:
    if cache is None:
        return find()
    known = json.loads(cache.read_text()) if cache.exists() else {}
    if key not in known:
        known[key] = find()
        cache.write_text(json.dumps(known))
    return Rival(*known[key])
