"""One HTML page that needs no other file, runs no script, and prints on A4."""

import platform
from base64 import b64encode
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from html import escape
from importlib import metadata, resources

from matplotlib.figure import Figure

from boltcone.output.figures.style import figure_bytes
from boltcone.output.tables.blocks import Block, Grid, Text, to_html
from boltcone.version import __version__

PAGE_FORMAT = 1
_LIBRARIES = ("numpy", "scipy", "scikit-fem", "gmsh", "matplotlib")
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_ROWS_KEPT_TOGETHER = 14


@dataclass(frozen=True)
class Picture:
    """A figure, and the plain text below it."""

    figure: Figure
    caption: str


@dataclass(frozen=True)
class Section:
    """A numbered heading and what follows it."""

    heading: str
    content: Sequence[Block | Picture]


def page(title: str, sections: Sequence[Section]) -> str:
    """The whole document. All text is escaped, and sections without content are left out."""
    style = resources.files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    body = "\n".join(
        f"<section>\n<h2>{escape(section.heading)}</h2>\n" + "\n".join(map(_html, section.content)) + "\n</section>"
        for section in sections
        if section.content
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="boltcone {__version__}">
<meta name="boltcone-format" content="{PAGE_FORMAT}">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>
{style}</style>
</head>
<body>
<header><p>boltcone · {date.today().isoformat()}</p><h1>{escape(title)}</h1></header>
{body}
<footer>{escape(_versions())}. Page format {PAGE_FORMAT}.</footer>
</body>
</html>
"""


def _html(item: Block | Picture) -> str:
    if isinstance(item, Text):
        return f'<div class="text {item.tone}">{to_html([item])}</div>'
    if isinstance(item, Grid):
        return (
            f'<div class="grid {"short" if len(item.rows) <= _ROWS_KEPT_TOGETHER else "long"}">{to_html([item])}</div>'
        )
    # As images, several drawings cannot clash over the ids inside them.
    source = "data:image/svg+xml;base64," + b64encode(figure_bytes(item.figure, "svg")).decode()
    caption = escape(item.caption)
    return f'<figure><img src="{source}" alt="{caption}"><figcaption>{caption}</figcaption></figure>'


def _versions() -> str:
    found = [f"boltcone {__version__}", f"Python {platform.python_version()}"]
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found.append(f"{library} {metadata.version(library)}")
    return ", ".join(found)
