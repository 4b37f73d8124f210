"""What a result is shown as, whatever shows it. All text is plain text, never markup."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from boltcone.output.tables.templates import render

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


def as_text(cell: str | Text) -> Text:
    """Any cell with its tone."""
    return cell if isinstance(cell, Text) else Text(cell)


def to_html(blocks: Iterable[Block]) -> str:
    """A fragment for a notebook or a report."""
    return render("tables/blocks.html", blocks=blocks, aligned=_aligned).removesuffix("\n")


def _aligned(cells: Sequence[str | Text], align: str) -> Iterable[tuple[Text, str]]:
    return zip(map(as_text, cells), align, strict=True)
