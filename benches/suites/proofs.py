"""What a proof costs on the instances of the race: the time to write it and to check it, and its size."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

from harness import flags, table
from harness.contest import require_data
from harness.measure import BenchmarkError
from harness.product import Search, search
from harness.proof import Proof, add_check_seconds, prove
from suites.race import CASES, DATA_HELP

TITLES = ["instance", "bounds", "plain", "with proof", "ratio", "check", "ratio", "size", "VeriPB"]
# Each figure of an instance, from its plain run and its proof, and how to print it.
FIGURES: dict[str, tuple[Callable[[Search, Proof], float], Callable[[float], str]]] = {
    "with proof, over plain": (lambda plain, proof: proof.ours.run.seconds / plain.run.seconds, table.factor),
    "check, over plain": (lambda plain, proof: proof.check.seconds / plain.run.seconds, table.factor),
    "size": (lambda _, proof: proof.size_bytes, table.file_size),
}


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_binary(parser)
    flags.add_seconds(parser, 120)
    add_check_seconds(parser, 900)
    flags.add_only(parser, (case.name for case in CASES))
    parser.add_argument("--data", type=Path, metavar="DIR", help=DATA_HELP)


def run(args: Namespace, scratch: Path) -> None:
    cases = [case for case in CASES if case.name in args.only]
    require_data(args.data, (case.source for case in cases))
    table.print_header(*TITLES)
    results, wrong = {}, []
    for case in cases:
        instance = case.file(args.data, scratch)
        if instance is None:
            table.print_skipped(case.name, len(TITLES))
            continue
        plain = search(args.binary, instance, args.seconds, case.flags)
        proof = prove(args.binary, instance, case.flags, args.seconds, args.check_seconds, scratch)
        results[case.name] = plain, proof
        writing, checking, size = (show(figure(plain, proof)) for figure, show in FIGURES.values())
        first, second, third = (
            table.seconds(run.seconds) for run in (plain.run, proof.ours.run, proof.check)
        )
        table.print_row(
            case.name, proof.ours.bounds, first, second, writing, third, checking, size, proof.verdict
        )
        if proof.rejected or not proof.ours.overlaps(plain.lower_bound, plain.size):
            wrong.append(case.name)
    if results:
        summarise(results)
    if wrong:
        raise BenchmarkError(f"wrong answer or rejected proof on {', '.join(wrong)}")


def summarise(results: dict[str, tuple[Search, Proof]]) -> None:
    print()
    table.print_header("", "geometric mean", "worst")
    for title, (figure, show) in FIGURES.items():
        values = [(figure(*result), name) for name, result in results.items()]
        worst, name = max(values)
        table.print_row(title, show(geometric_mean(value for value, _ in values)), f"{show(worst)} ({name})")
    accepted = sum(proof.accepted and proof.ours.proved for _, proof in results.values())
    print(f"\nVeriPB accepted the minimum of {accepted} of {len(results)}.")
