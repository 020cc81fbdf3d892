"""Runs every `sh` block of the README and the docs, and every example in the help, as written."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def pages() -> Iterator[tuple[str, str]]:
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S)
        yield page.name, "".join(blocks)


def help_examples(binary: Path) -> Iterator[tuple[str, str]]:
    def help_of(*command: str) -> str:
        return subprocess.check_output([binary, *command, "--help"], text=True)

    commands = re.findall(r"^  (\w+) ", help_of().split("Options:")[0], re.M)
    for command in sorted(set(commands) - {"help"}):
        examples = re.split(r"^Examples?:\n", help_of(command), flags=re.M)[1]
        yield f"{command} --help", examples.split("\n\n")[0]


def passes(name: str, script: str, binary: Path) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for shipped in ("instances", "scripts"):
            shutil.copytree(ROOT / shipped, Path(folder) / shipped)
        done = subprocess.run(
            ["bash", "-euxo", "pipefail", "-c", script],
            cwd=folder,
            env={**os.environ, "PATH": f"{binary.parent}{os.pathsep}{os.environ['PATH']}"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
    if done.returncode != 0:
        print(f"{name}: exit {done.returncode}\n{done.stderr[-2000:]}")
    return done.returncode == 0


def main() -> int:
    binary = Path(sys.argv[1]).resolve()
    scripts = [(name, script) for name, script in [*pages(), *help_examples(binary)] if script]
    results = [passes(name, script, binary) for name, script in scripts]
    print(f"examples: {sum(results)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
