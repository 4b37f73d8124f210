"""The outline of a part from lines drawn by hand, with their gaps, repeats and centre line."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from analytic.errors import InputError
from analytic.joint.outline import Outline
from boltcone.files.sections.edges import ROUND_OFF, Edge, size_of, trace
from boltcone.files.sections.loops import first_coincident, single_loop, welded, without_repeats
from boltcone.files.sections.polygon import loop_outline, roundest

_WIDEST_GAP = 0.01  # mm
_WIDEST_GAP_SHARE = 1e-3  # of the drawing's size


def drawn_outline(edges: Sequence[Edge], scale: float) -> Outline:
    """The outline that the edges enclose, with `scale` mm to their unit."""
    width = float(np.abs(trace(edges).real).max()) if edges else 0.0
    off_axis = [edge for edge in edges if np.abs(trace([edge]).real).max() > ROUND_OFF * width]
    if not off_axis:
        raise InputError("there is no section in it: no lines, arcs or polylines lie beside the axis x = 0")
    size = size_of(np.concatenate([trace([edge]) for edge in off_axis]))
    noise = ROUND_OFF * size
    gap = min(_WIDEST_GAP / scale, _WIDEST_GAP_SHARE * size) + noise
    pieces, widest = _bridged(welded(off_axis, noise), gap)
    if len(off_axis) < len(edges):  # a solid part takes its inner edge from the centre line
        on_axis = sorted((end for end in _loose_ends(pieces) if abs(end.real) <= gap), key=lambda p: p.imag)
        pieces += map(Edge, on_axis[::2], on_axis[1::2])
    return loop_outline(single_loop(pieces), scale, max(noise, widest))


def _loose_ends(edges: Sequence[Edge]) -> list[complex]:
    uses = Counter(point for edge in edges for point in (edge.start, edge.end))
    return [point for point, count in uses.items() if count == 1]


def _bridged(edges: Sequence[Edge], gap: float) -> tuple[list[Edge], float]:
    """The edges with gaps closed, and the widest gap. Only loose ends move, so small steps survive."""
    edges = without_repeats(edges)
    loose = _loose_ends(edges)
    moved: dict[complex, complex] = {}
    widest = 0.0
    for end, index in zip(loose, first_coincident(np.array(loose, dtype=complex), gap), strict=True):
        if (other := loose[index]) != end:
            joint = complex(roundest(end.real, other.real), roundest(end.imag, other.imag))
            moved[end] = moved[other] = joint
            widest = max(widest, abs(end - other))
    closed = (Edge(moved.get(start, start), moved.get(end, end), sweep) for start, end, sweep in edges)
    return [edge for edge in closed if edge.start != edge.end], widest
