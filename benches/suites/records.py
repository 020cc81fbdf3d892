"""Circuit graphs that are open in their source: the published best, our bounds, and VeriPB's verdict."""

import gzip
from argparse import ArgumentParser, Namespace
from pathlib import Path

from harness import flags, table
from harness.contest import require_data
from harness.measure import BenchmarkError
from harness.proof import add_check_seconds, prove

# Dasdan's graphs, from Hecht and Gonciarz's mosaic-group/FaspHeuristic.
FILES = {"dsip": "graphs/dsip.al"} | {f"ibm{n:02}": f"ibm/ibm{n:02}.al.gz" for n in (1, 2, 4, 6, 7, 8, 12)}
# The smallest sets published there. It has none for the other circuits.
PUBLISHED = {"dsip": 153, "ibm01": 1761, "ibm02": 3818}


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    flags.add_seconds(parser, 60)
    add_check_seconds(parser, 900)
    flags.add_only(parser, FILES)
    files = ", ".join(FILES.values())
    parser.add_argument("--data", type=Path, required=True, metavar="DIR", help=f"a folder with {files}")


def run(args: Namespace, scratch: Path) -> None:
    require_data(args.data, (FILES[name] for name in args.only))
    table.print_header("graph", "published best", "bounds", "time", "proof", "check", "VeriPB")
    wrong = []
    for name in args.only:
        source, graph = args.data / FILES[name], scratch / f"{name}.al"
        graph.write_bytes(
            gzip.decompress(source.read_bytes()) if source.suffix == ".gz" else source.read_bytes()
        )
        proof = prove(args.binary, graph, [], args.seconds, args.check_seconds, scratch)
        table.print_row(
            name,
            PUBLISHED.get(name, "-"),
            proof.ours.bounds,
            table.seconds(proof.ours.run.seconds),
            table.file_size(proof.size_bytes),
            table.seconds(proof.check.seconds),
            proof.verdict,
        )
        if proof.rejected or proof.ours.lower_bound > PUBLISHED.get(name, proof.ours.size):
            wrong.append(name)
    if wrong:
        raise BenchmarkError(f"wrong answer or rejected proof on {', '.join(wrong)}")
