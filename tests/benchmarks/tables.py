"""What a benchmark prints: Markdown tables, which `python -m tests.regenerate` puts on the page in order."""


def print_table(heads, rows):
    """The first column names the case. A row is a sequence of cells that are already formatted."""
    lines = [heads, ["---", *["--:"] * (len(heads) - 1)], *rows]
    assert all(len(line) == len(heads) for line in lines)
    print("\n".join(f"| {' | '.join(map(str, line))} |" for line in lines), end="\n\n", flush=True)
