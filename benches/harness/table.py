"""Markdown tables that are printed a row at a time."""


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*titles: str) -> None:
    print_row(*titles)
    print("|" + "---|" * len(titles), flush=True)


def print_skipped(name: str, columns: int) -> None:
    print_row(name, "skipped: needs `--data`", *[""] * (columns - 2))


def seconds(value: float) -> str:
    return f"{value:.3f} s" if value < 1 else f"{value:.2f} s"


def megabytes(size: int) -> str:
    return f"{size / 1e6:.0f} MB"


def file_size(size: float) -> str:
    return f"{size / 1e3:.0f} kB" if size < 1e6 else f"{size / 1e6:.1f} MB"


def factor(value: float) -> str:
    return f"{value:.2f}x" if value < 1 else f"{value:.1f}x"
