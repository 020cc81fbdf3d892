"""Fails if a public item of a release is gone or changed, auto traits included.

It reads the pages of `cargo doc --no-deps --lib`, or with --python the installed package. With --print it
lists today's items instead.
"""

import dataclasses
import html
import importlib
import inspect
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = ROOT / "target/doc/matchcert"
DECLARATION = re.compile(
    r'<h[34] class="code-header">(.*?)</h[34]>'
    r'|<span id="structfield[^>]*>.*?<code>(.*?)</code>'
    r'|<pre class="rust item-decl"><code>(pub (?:fn|type) .*?)</code>',
    re.S,
)


def rust_items() -> Iterator[str]:
    for page in PAGES.rglob("*.*.html"):
        own = page.read_text().split('id="blanket-implementations"')[0]
        # The path through a private module only leads to the public one.
        if 'http-equiv="refresh"' in own:
            continue
        name = page.relative_to(PAGES).with_suffix("").as_posix()
        yield name
        for groups in DECLARATION.findall(own):
            text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", "".join(groups))).split())
            # An `impl` line stands for its methods.
            if not text.startswith("fn ") or page.stem.startswith("trait."):
                yield f"{name}: " + text.replace("( ", "(").replace(", )", ")")


def with_parameters(name: str, item: object) -> Iterator[str]:
    """A parameter's place is promised too, unless it is only a keyword."""
    yield name
    if inspect.isfunction(item):
        for place, parameter in enumerate(inspect.signature(item).parameters.values()):
            is_keyword = parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD)
            yield f"{name}({parameter.name})" if is_keyword else f"{name}({place}: {parameter.name})"


def python_items() -> Iterator[str]:
    package = importlib.import_module("matchcert")
    for name in package.__all__:
        item = getattr(package, name)
        yield from with_parameters(name, item)
        if inspect.isclass(item) and not issubclass(item, BaseException):
            # Results are dataclasses, and making one is not promised.
            own = [field.name for field in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
            public = [member for member in dir(item) + own if not member.startswith("_")]
            for member in public if own else [*public, "__init__"]:
                yield from with_parameters(f"{name}.{member}", getattr(item, member, None))


def main() -> int:
    items, record = (python_items, "python.txt") if "--python" in sys.argv else (rust_items, "api.txt")
    found = set(items())
    if "--print" in sys.argv:
        print(*sorted(found), sep="\n")
        return 0
    lost = sorted(set((ROOT / "tests/released" / record).read_text().splitlines()) - found)
    print(*lost, f"{len(lost)} released items are gone or changed", sep="\n")
    return 1 if lost else 0


if __name__ == "__main__":
    sys.exit(main())
