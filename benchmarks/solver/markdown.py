"""Tables, and the marked blocks of a page that a benchmark rewrites."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs" / "performance.md"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int) -> str:
    """Format a Markdown table, padded for a terminal. Columns after the text ones align right."""
    cells = [header, *rows]
    widths = [max(4, *map(len, column)) for column in zip(*cells, strict=True)]
    rule = ["-" * (w - 1) + ("-" if k < text_columns else ":") for k, w in enumerate(widths)]
    lines = []
    for row in (header, rule, *cells[1:]):
        padded = (
            cell.ljust(width) if k < text_columns else cell.rjust(width)
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        lines.append(f"| {' | '.join(padded)} |")
    return "\n".join(lines)


def update_page(blocks: Mapping[str, str]) -> None:
    """Rewrite the named blocks of docs/performance.md."""
    page = PAGE.read_text(encoding="utf-8")
    for name, content in blocks.items():
        page = replace_block(page, name, content)
    PAGE.write_text(page, encoding="utf-8")


def replace_block(page: str, name: str, content: str) -> str:
    """Return the page with `content` between `<!-- begin NAME -->` and `<!-- end NAME -->`."""
    before, begin, rest = page.partition(f"<!-- begin {name} -->")
    _, end, after = rest.partition(f"<!-- end {name} -->")
    if not end:
        raise ValueError(f"The page has no block marked {name!r}.")
    return f"{before}{begin}\n\n{content}\n\n{end}{after}"
