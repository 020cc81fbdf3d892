"""Solves one instance with one peer, and prints its answer and time as JSON.

The time covers reading and solving, and leaves out starting Python and loading the solver.
The answer is null if time ran out. Only highs, scip, cpsat and triangles keep to --seconds.
"""

import argparse
import importlib
import json
import time
from pathlib import Path

from families import Arc
from peers.engines import MODULES
from peers.ordering import lightest_backward_arcs, read_matrix
from peers.search import minimum_certificate, minimum_feedback_arc_set


def read_graph(text: str) -> list[Arc]:
    """Reads adjacency lists of numbered vertices. A list of arcs is a special case."""
    lines = (map(int, line.split()) for line in text.splitlines() if line)
    return [(tail, head) for tail, *heads in lines for head in heads]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=MODULES)
    parser.add_argument("file", type=Path, help="a market if the name ends in .json, and otherwise a graph")
    parser.add_argument("--diligent", action="store_true")
    parser.add_argument("--weighted", action="store_true", help="a CSV matrix, for the peer triangles")
    parser.add_argument("--seconds", type=float, default=60)
    args = parser.parse_args()
    if args.weighted != (args.peer == "triangles"):
        parser.error("--weighted and the peer triangles go together")
    importlib.import_module(MODULES[args.peer])

    start = time.perf_counter()
    text = args.file.read_text(encoding="utf-8")
    if args.weighted:
        answer = lightest_backward_arcs(read_matrix(text), args.seconds)
    elif args.file.suffix == ".json":
        answer = minimum_certificate(json.loads(text), args.peer, args.diligent, args.seconds)
    else:
        answer = minimum_feedback_arc_set(read_graph(text), args.peer, args.seconds)
    print(json.dumps({"answer": answer, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
