"""Races matchcert on markets with costs and on comparison matrices, against solvers of exported models."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

import families
from harness import flags
from harness.contest import Case, Contest
from peers.exported import SOLVERS

# The agents on each side, and the size of a tier.
MARKETS = {f"costs-{size}-{tier}": (size, tier) for size, tier in [(60, 20), (90, 15), (120, 20), (150, 15)]}
MATRICES = {f"matrix-{size}": size for size in (30, 33, 36, 40)}
HIGHEST_COST = 100
SEED = 1


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binaries(parser)
    flags.add_seconds(parser, 30)
    flags.add_only(parser, [*MARKETS, *MATRICES])
    flags.add_peers_cache(parser)
    flags.add_write(parser)


def write_market(name: str, folder: Path) -> Case:
    size, tier = MARKETS[name]
    market, costs = families.tiered(SEED, size, tier, tier), folder / f"{name}.costs.csv"
    (folder / f"{name}.json").write_text(json.dumps(market))
    rows = [f"{e},{a},{cost}\n" for (e, a), cost in families.costs(SEED, market, HIGHEST_COST).items()]
    costs.write_text("employer,applicant,cost\n" + "".join(rows))
    return Case(name, f"{name}.json", flags=["--costs", str(costs)])


def write_matrix(name: str, folder: Path) -> Case:
    matrix = families.comparisons(SEED, MATRICES[name], HIGHEST_COST)
    names = families.names("v", len(matrix))
    rows = [["", *names], *([own, *map(str, row)] for own, row in zip(names, matrix, strict=True))]
    (folder / f"{name}.csv").write_text("".join(",".join(row) + "\n" for row in rows))
    return Case(name, f"{name}.csv", flags=["--weighted"])


def run(args: Namespace, scratch: Path) -> None:
    folder = args.write or scratch
    folder.mkdir(parents=True, exist_ok=True)
    cases = [
        write_market(name, folder) if name in MARKETS else write_matrix(name, folder) for name in args.only
    ]
    if not args.write:
        contest = Contest(
            args.binaries, [*SOLVERS], ["triangles", *SOLVERS], args.seconds, folder, args.peers
        )
        contest.run(cases, scratch)
