"""What a drawing holds, sorted by what its lines mean; and closing the gaps that drawing by hand leaves."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from boltcone.files.sections.edges import Edge
from boltcone.files.sections.loops import first_coincident, without_repeats
from boltcone.files.sections.polygon import roundest
from boltcone.files.sections.section import Unit

_WIDEST_GAP = 0.01  # mm
_WIDEST_GAP_SHARE = 1e-3  # of the drawing's size


@dataclass
class Drawing:
    """Edges in the file's coordinates. Nothing here knows of an axis or a section."""

    unit: Unit
    lines: list[Edge] = field(default_factory=list)
    """The visible edges of things, and whatever cannot be told from them."""
    centre_lines: list[Edge] = field(default_factory=list)
    hidden_lines: list[Edge] = field(default_factory=list)
    annotation: list[Edge] = field(default_factory=list)
    """On the layers of dimensions, text and the title block."""
    construction_lines: list[Edge] = field(default_factory=list)
    """Endless; each is given by two of its points."""
    endless_centre_lines: list[Edge] = field(default_factory=list)
    hatches: list[Any] = field(default_factory=list)
    """Shapely shapes: the area of each hatch, or all strokes that run one way."""
    circles: list[complex] = field(default_factory=list)
    """The centres of those among `lines`."""
    layers: list[str] = field(default_factory=list)
    """Those that `lines` come from."""
    is_filtered: bool = False
    """Whether the user chose the layers."""
    warnings: list[str] = field(default_factory=list)


def widest_gap(size: float, unit: Unit) -> float:
    """How far apart two ends may lie and still be meant as one, in a drawing of this size."""
    return min(_WIDEST_GAP / unit.millimetres, _WIDEST_GAP_SHARE * size)


def meetings(edges: Sequence[Edge]) -> Counter[complex]:
    """How many edges end at each point."""
    return Counter(point for edge in edges for point in (edge.start, edge.end))


def loose_ends(edges: Sequence[Edge]) -> list[complex]:
    """The points at which one edge alone ends."""
    return [point for point, count in meetings(edges).items() if count == 1]


def bridged(edges: Sequence[Edge], gap: float) -> tuple[list[Edge], float]:
    """Welded edges with gaps closed, and the widest gap. Only loose ends move, so small steps survive."""
    edges = without_repeats(edges)
    loose = loose_ends(edges)
    moved: dict[complex, complex] = {}
    widest = 0.0
    for end, index in zip(loose, first_coincident(np.array(loose, dtype=complex), gap), strict=True):
        if (other := loose[index]) != end:
            joint = complex(roundest(end.real, other.real), roundest(end.imag, other.imag))
            moved[end] = moved[other] = joint
            widest = max(widest, abs(end - other))
    closed = (Edge(moved.get(start, start), moved.get(end, end), sweep) for start, end, sweep in edges)
    return [edge for edge in closed if edge.start != edge.end], widest
