"""One HTML page that needs no other file, runs no script, and prints on A4."""

import platform
from base64 import b64encode
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from importlib import metadata, resources

from matplotlib.figure import Figure

from boltcone.output.figures.style import figure_bytes
from boltcone.output.tables.blocks import Block, to_html
from boltcone.output.tables.templates import render
from boltcone.version import __version__

PAGE_FORMAT = 1
_LIBRARIES = ("numpy", "scipy", "scikit-fem", "gmsh", "matplotlib")
_ROWS_KEPT_TOGETHER = 14


@dataclass(frozen=True)
class Picture:
    """A figure, and the plain text below it."""

    figure: Figure
    caption: str


def captioned(figure: Figure, caption: str) -> Picture:
    """The caption takes the place of the figure's own headline."""
    figure.suptitle("").set_in_layout(False)
    return Picture(figure, caption)


@dataclass(frozen=True)
class Section:
    """A numbered heading and what follows it."""

    heading: str
    content: Sequence[Block | Picture]


def page(title: str, sections: Sequence[Section]) -> str:
    """The whole document. All text is escaped, and sections without content are left out."""
    return render(
        "report/page.html",
        title=title,
        sections=sections,
        date=date.today().isoformat(),
        version=__version__,
        versions=_versions(),
        format=PAGE_FORMAT,
        style=resources.files(__package__).joinpath("page.css").read_text(encoding="utf-8"),
        rows_kept_together=_ROWS_KEPT_TOGETHER,
        to_html=to_html,
        image_source=_image_source,
    )


def _image_source(figure: Figure) -> str:
    """As images, several drawings cannot clash over the ids inside them."""
    return "data:image/svg+xml;base64," + b64encode(figure_bytes(figure, "svg")).decode()


def _versions() -> str:
    found = [f"boltcone {__version__}", f"Python {platform.python_version()}"]
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found.append(f"{library} {metadata.version(library)}")
    return ", ".join(found)
