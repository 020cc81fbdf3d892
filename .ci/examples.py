"""Runs the examples of the README, the docs and the help as written, and compares their printed outputs.

Usage: examples.py BINARY [PAGE...]

The `sh` blocks of a page run in order in one shell. A `text` block directly after one is its standard
output, in which a line with only … stands for any lines. A `console` block runs only if it starts with
`cargo run --release --`, for which BINARY stands in.
"""

import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CARGO_RUN = "cargo run --release --"
BLOCK = re.compile(r"^```(sh|console)\n(.*?)^```\n(?:\s*^```text\n(.*?)^```$)?", re.M | re.S)


@dataclass
class Example:
    script: str
    output: str | None = None


def examples_on(page: Path) -> Iterator[Example]:
    for block in BLOCK.finditer(page.read_text()):
        kind, script, output = block.groups()
        if kind == "sh" or script.startswith(CARGO_RUN):
            yield Example(script.replace(CARGO_RUN, "matchcert"), output)


def help_examples(binary: Path) -> Iterator[tuple[str, list[Example]]]:
    def help_of(*command: str) -> str:
        return subprocess.check_output([binary, *command, "--help"], text=True)

    commands = re.findall(r"^  (\w+) ", help_of().split("Options:")[0], re.M)
    for command in sorted(set(commands) - {"help"}):
        examples = re.split(r"^Examples?:\n", help_of(command), flags=re.M)[1]
        yield f"{command} --help", [Example(examples.split("\n\n")[0])]


def lines_of(text: str) -> list[str]:
    return [line.rstrip() for line in text.rstrip().splitlines()]


def fits(shown: list[str], real: list[str]) -> bool:
    pattern = "".join(r"(?:.*\n)*" if line.strip() == "…" else re.escape(line) + r"\n" for line in shown)
    return re.fullmatch(pattern, "".join(f"{line}\n" for line in real)) is not None


def faults(examples: list[Example], binary: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as outputs:
        for shipped in ("instances", "scripts"):
            shutil.copytree(ROOT / shipped, Path(folder) / shipped)
        script = "".join(f'{{\n{each.script}\n}} > "$0/{index}"\n' for index, each in enumerate(examples))
        done = subprocess.run(
            ["bash", "-euxo", "pipefail", "-c", script, outputs],
            cwd=folder,
            env={**os.environ, "PATH": f"{binary.parent}{os.pathsep}{os.environ['PATH']}"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            yield f"exit {done.returncode}\n{done.stderr[-2000:]}"
            return
        for index, example in enumerate(examples):
            if example.output is None:
                continue
            shown, real = lines_of(example.output), lines_of(Path(outputs, str(index)).read_text())
            if not fits(shown, real):
                difference = difflib.unified_diff(shown, real, "shown", "real", lineterm="")
                yield "\n".join([example.script.rstrip(), *difference])


def main() -> int:
    binary, named = Path(sys.argv[1]).resolve(), [Path(name) for name in sys.argv[2:]]
    pages = named or [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    sources = [(page.name, list(examples_on(page))) for page in pages]
    if not named:
        sources.extend(help_examples(binary))
    ran = compared = failed = 0
    for name, examples in sources:
        ran += len(examples)
        compared += sum(example.output is not None for example in examples)
        for fault in faults(examples, binary):
            failed += 1
            print(f"{name}: {fault}\n")
    print(f"examples: {ran} blocks, {compared} with an output to compare, {failed} failures")
    return 0 if ran and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
