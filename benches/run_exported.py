"""Solves one exported model with one solver, and prints its answer and time as JSON.

The time leaves out loading the model, which is mostly Python's work. The answer is null if time ran out.
"""

import argparse
import contextlib
import json
import multiprocessing
import time
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

from peers.exported import SOLVERS


def work(solver: str, model: Path, parent: Connection) -> None:
    solve = SOLVERS[solver].load(model)
    parent.send("loaded")
    start = time.perf_counter()
    parent.send({"answer": solve(), "seconds": time.perf_counter() - start})


def end_descendants() -> None:
    """Not every solver takes a time limit, and some work in a process and a session of their own."""
    for process in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("model", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--loading-seconds", type=float, default=60)
    args = parser.parse_args()

    receiver, sender = multiprocessing.Pipe(duplex=False)
    multiprocessing.get_context("fork").Process(target=work, args=(args.solver, args.model, sender)).start()
    sender.close()
    result = {"answer": None, "seconds": args.seconds}
    try:
        if receiver.poll(args.loading_seconds) and receiver.recv() and receiver.poll(args.seconds):
            result = receiver.recv()
    finally:
        end_descendants()
    # A solver may have left a line unfinished.
    print("\n" + json.dumps(result))


if __name__ == "__main__":
    main()
