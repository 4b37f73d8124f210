"""Blocks on a terminal."""

import re
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as RichText

from boltcone.output.tables.blocks import Block, Grid, Text, as_text

_STYLES = {
    "plain": "",
    "strong": "bold",
    "faint": "dim",
    "good": "green",
    "bad": "bold red",
    "warning": "yellow",
}
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_PIPED_WIDTH = 110


def printable(text: str) -> str:
    """A user's text without the control characters that would steer the terminal."""
    return _CONTROL.sub(" ", text)


def show(blocks: Iterable[Block]) -> None:
    """Print to standard output."""
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = _PIPED_WIDTH
    previous: Block | None = None
    for block in blocks:
        if previous is not None and (isinstance(block, Grid) or isinstance(previous, Grid)):
            console.print()
        if isinstance(block, Grid) and block.title:
            console.print(_rich(Text(block.title, "strong")))
        console.print(_table(block) if isinstance(block, Grid) else _rich(block))
        previous = block


def _rich(cell: str | Text) -> RichText:
    text = as_text(cell)
    return RichText(printable(text.text), _STYLES[text.tone])


def _table(grid: Grid) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=bool(grid.headings))
    for heading, align in zip(grid.headings or [""] * len(grid.align), grid.align, strict=True):
        # Folding, since a number that is cut short would be a wrong number.
        table.add_column(_rich(heading), justify="right" if align == "r" else "left", overflow="fold")
    for cells in grid.rows:
        table.add_row(*map(_rich, cells))
    return table
