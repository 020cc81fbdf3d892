"""Sets the CPU time of a search in four runs, and in eight shards, against that of the whole."""

import resource
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path

from harness import flags, product, table
from harness.measure import BenchmarkError

RUNS = 4
SHARDS = 8
INSTANCES = {
    "vertex-cover-130": ("json", ["vertex-cover", "-n", 130, "--edges", 1300]),
    "tournament-33": ("edges", ["tournament", "-n", 33]),
    "tournament-36": ("edges", ["tournament", "-n", 36]),
}


@dataclass(frozen=True)
class Timed:
    search: product.Search
    cpu: float


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Instance:
    binary: Path
    path: Path
    seconds: float

    def search(self, *more: object, seconds: float | None = None) -> Timed:
        before = children_cpu()
        words = ["--threads", "1", "--quiet", *map(str, more)]
        search = product.search(self.binary, self.path, seconds or self.seconds, words)
        return Timed(search, children_cpu() - before)

    def in_runs(self, checkpoint: Path, whole: Timed) -> list[Timed]:
        """All runs but the last get an equal share of the whole's time."""
        share = whole.search.run.seconds / RUNS
        runs = [self.search("--checkpoint", checkpoint, seconds=share) for _ in range(RUNS - 1)]
        return [*runs, self.search("--checkpoint", checkpoint)]

    def in_shards(self, checkpoint: Path) -> list[Timed]:
        """The split, each shard, and the merge."""
        split = self.search("--checkpoint", checkpoint, "--split", SHARDS)
        shards = [self.search("--checkpoint", f"{checkpoint}.{number + 1}") for number in range(SHARDS)]
        return [split, *shards, self.search("--checkpoint", checkpoint, "--merge")]


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    flags.add_seconds(parser, 300)
    flags.add_only(parser, INSTANCES)


def run(args: Namespace, scratch: Path) -> None:
    titles = [f"in {RUNS} runs", f"split, {SHARDS} shards and merge", "split alone", "longest shard"]
    table.print_header("instance", "minimum", "whole", *titles)
    for name in args.only:
        suffix, recipe = INSTANCES[name]
        instance = Instance(args.binary, scratch / f"{name}.{suffix}", args.seconds)
        product.generate(args.binary, recipe, instance.path)
        whole = instance.search()
        if not whole.search.proved:
            raise BenchmarkError(f"{name} was not solved in {args.seconds:g} s")
        runs = instance.in_runs(scratch / f"{name}-runs", whole)
        steps = instance.in_shards(scratch / f"{name}-shards")
        for last in (runs[-1].search, steps[-1].search):
            if not last.proved or last.size != whole.search.size:
                raise BenchmarkError(
                    f"{name} has the minimum {whole.search.size}, but ended at {last.bounds}"
                )
        times = [
            sum(timed.cpu for timed in runs),
            sum(timed.cpu for timed in steps),
            steps[0].cpu,
            max(timed.cpu for timed in steps[1:-1]),
        ]
        shares = [f"{cpu / whole.cpu:.2f}x" for cpu in times]
        table.print_row(name, whole.search.size, table.seconds(whole.cpu), *shares)
