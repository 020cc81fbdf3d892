"""Fails if a public item of the first release is gone or changed, auto traits included.

It reads the pages of `cargo doc --no-deps --lib`. With --print it lists today's items instead.
"""

import html
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASED = ROOT / "tests/released/api.txt"
DECLARATION = re.compile(
    r'<h[34] class="code-header">(.*?)</h[34]>'
    r'|<span id="structfield[^>]*>.*?<code>(.*?)</code>'
    r'|<pre class="rust item-decl"><code>(pub (?:fn|type) .*?)</code>',
    re.S,
)


def items_on(page: Path) -> Iterator[str]:
    yield page.stem
    own = page.read_text().split('id="blanket-implementations"')[0]
    for groups in DECLARATION.findall(own):
        text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", "".join(groups))).split())
        # An `impl` line stands for its methods.
        if not text.startswith("fn ") or page.stem.startswith("trait."):
            yield f"{page.stem}: " + text.replace("( ", "(").replace(", )", ")")


def main() -> int:
    pages = (ROOT / "target/doc/matchcert").glob("*.*.html")
    found = {item for page in pages for item in items_on(page)}
    if "--print" in sys.argv:
        print(*sorted(found), sep="\n")
        return 0
    lost = sorted(set(RELEASED.read_text().splitlines()) - found)
    print(*lost, f"{len(lost)} released items are gone or changed", sep="\n")
    return 1 if lost else 0


if __name__ == "__main__":
    sys.exit(main())
