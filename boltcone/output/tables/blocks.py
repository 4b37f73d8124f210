"""What a result is shown as, whatever shows it. All text is plain text, never markup."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

Tone = Literal["plain", "strong", "faint", "good", "bad", "warning"]


@dataclass(frozen=True)
class Text:
    """A paragraph, or a cell that stands out."""

    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Grid:
    """A table. `align` has an "l" or "r" for each column; with no headings there is no header row."""

    title: str
    headings: Sequence[str]
    align: str
    rows: Sequence[Sequence[str | Text]]


Block = Text | Grid

_STYLES = {
    "plain": "",
    "strong": "font-weight:bold",
    "faint": "opacity:.7",
    "good": "color:#0072b2;font-weight:bold",
    "bad": "color:#c43c00;font-weight:bold",
    "warning": "color:#a06000",
}


def as_text(cell: str | Text) -> Text:
    """Any cell with its tone."""
    return cell if isinstance(cell, Text) else Text(cell)


def to_html(blocks: Iterable[Block]) -> str:
    """A fragment for a notebook or a report."""

    def cell(tag: str, content: str | Text, align: str = "l") -> str:
        text = as_text(content)
        side = "right" if align == "r" else "left"
        return f'<{tag} style="text-align:{side};{_STYLES[text.tone]}">{escape(text.text)}</{tag}>'

    def row(tag: str, cells: Sequence[str | Text], align: str) -> str:
        return "<tr>" + "".join(cell(tag, *pair) for pair in zip(cells, align, strict=True)) + "</tr>"

    def table(grid: Grid) -> str:
        caption = cell("caption", Text(grid.title, "strong")) if grid.title else ""
        head = f"<thead>{row('th', grid.headings, grid.align)}</thead>" if grid.headings else ""
        body = "".join(row("td", cells, grid.align) for cells in grid.rows)
        return f"<table>{caption}{head}<tbody>{body}</tbody></table>"

    return "\n".join(table(block) if isinstance(block, Grid) else cell("p", block) for block in blocks)
