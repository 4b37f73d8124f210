"""The look that all figures share. Nothing here touches pyplot or matplotlib's global settings."""

import re
import textwrap
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from analytic.errors import InputError
from analytic.joint import Joint
from boltcone.files.output import refuse_overwrite, whole_file
from boltcone.files.text import AnyPath

COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"]
"""After Okabe and Ito: these stay apart in every common kind of colour blindness."""
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK, GREY = COLOURS
INK = "#22272e"
FORMATS = (".png", ".svg", ".pdf")
_DOTS_PER_INCH = 200
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class _StyledFigure(Figure):
    """A figure whose axes come with the shared look, and which shows itself in a notebook."""

    def add_subplot(self, *arguments: Any, **options: Any) -> Any:
        axes = super().add_subplot(*arguments, **options)
        axes.set_prop_cycle(color=COLOURS)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[:].set(color=INK, linewidth=0.7)
        axes.tick_params(labelsize=8.5, colors=INK, width=0.7, length=3)
        for axis in (axes.xaxis, axes.yaxis):
            axis.label.set(fontsize=9.5, color=INK)
        return axes

    def _repr_png_(self) -> bytes:
        return figure_bytes(self, "png", 110)


def new_figure(width_in: float, height_in: float) -> Figure:
    """An empty figure that lays itself out."""
    layout = ConstrainedLayoutEngine(h_pad=0.07, w_pad=0.07)
    return _StyledFigure(figsize=(width_in, height_in), layout=layout, facecolor="white")


def new_chart(x_label: str, y_label: str, height_in: float = 4.0) -> tuple[Figure, Axes]:
    """A figure as wide as a report's text, with one pair of axes."""
    figure = new_figure(7.0, height_in)
    return figure, ruled(figure.add_subplot(xlabel=x_label, ylabel=y_label))


def ruled(axes: Axes) -> Axes:
    """The axes, with a faint grid behind all else."""
    axes.grid(color="#e8eaed", linewidth=0.6)
    axes.set_axisbelow(True)
    return axes


def legend_below(figure: Figure, columns: int) -> None:
    """One legend for all axes, where it can cover nothing."""
    figure.legend(
        loc="outside lower center", ncols=columns, columnspacing=1.3, frameon=False, fontsize=8.5, labelcolor=INK
    )


def title_of(joint: Joint) -> str:
    """The joint's name, or else its thread."""
    return joint.name or f"{joint.bolt.thread.designation} joint"


def headline(figure: Figure, *lines: str) -> None:
    """A title over the figure, from lines that may hold a user's text."""
    width = round(11.5 * figure.get_figwidth())
    figure.suptitle("\n".join(literal(line, width) for line in lines if line), fontsize=10, color=INK)


def one_line(text: str, width: int) -> str:
    """A user's text without control characters, cut short if it is too long."""
    text = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text)
    return text if len(text) <= width else textwrap.wrap(text, width - 1)[0] + "…"


def literal(text: str, width: int = 60) -> str:
    """The same, so that matplotlib does not take it for mathematics."""
    return one_line(text, width).replace("$", r"\$")


def figure_bytes(figure: Figure, kind: str, dots_per_inch: int = _DOTS_PER_INCH) -> bytes:
    """The figure as a "png", "svg" or "pdf" file."""
    buffer = BytesIO()
    figure.savefig(buffer, format=kind, dpi=dots_per_inch, metadata=_UNDATED.get(kind))
    return buffer.getvalue()


def require_writable(path: AnyPath, suffixes: Iterable[str], inputs: Iterable[AnyPath] = ()) -> str:
    """The path's suffix, provided that it is one of these and the file may be written."""
    *others, last = suffixes
    suffix = Path(path).suffix.lower()
    refuse_overwrite(path, inputs)
    if suffix not in (*others, last):
        raise InputError(f"{path}: the name must end in {', '.join(others)}{' or ' * bool(others)}{last}")
    return suffix


def save_figure(figure: Figure, path: AnyPath, inputs: Iterable[AnyPath] = ()) -> None:
    """Write a PNG, SVG or PDF, as the suffix says, whole or not at all."""
    inputs = tuple(inputs)
    suffix = require_writable(path, FORMATS, inputs)
    with whole_file(path, inputs) as draft:
        draft.write_bytes(figure_bytes(figure, suffix[1:]))
