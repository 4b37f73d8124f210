"""Standing a loop upright beside the axis, with the end that faces the head on top."""

from collections.abc import Sequence

import numpy as np
import shapely

from analytic.errors import InputError
from analytic.joint.outline import Outline
from boltcone.files.sections.axis import HEAD_ENDS, Axis
from boltcone.files.sections.edges import Edge, trace, where
from boltcone.files.sections.polygon import loop_outline
from boltcone.files.sections.section import Found, Section

_SAME_ENDS = 1e-6  # of the section's area


def placed(found: Found, head_end: str | None) -> Section:
    """The section. `head_end` is a coordinate and a sign; by default it is the top, or the left."""
    axis = found.axis or Axis()
    loop = [axis.local_edge(edge) for edge in found.loop]
    radii = trace(loop).real
    if found.axis and radii.max() <= found.noise:
        loop = _mirrored(loop, -1)
    elif radii.min() < -found.noise:
        raise InputError(
            f"the section has a negative radius at {where(trace(found.loop)[radii.argmin()])}; the bolt's axis is "
            f"{axis}. If it lies elsewhere, give `axis`"
        )
    letter = found.along or ("y" if axis.is_upright else "x")
    usual, other = ("x-", "x+") if letter == "x" else (f"{letter}+", f"{letter}-")
    words = {} if found.along else {end: word for word, end in HEAD_ENDS.items()}
    name, other_name = words.get(usual, usual), words.get(other, other)
    if head_end not in (None, usual, other):
        raise InputError(f'the axis runs along {letter}, so head_end must be "{name}" or "{other_name}"')
    if (head_end == other) != (found.along == "x"):
        loop = _mirrored(loop, 1)
    outline = loop_outline(loop, found.unit.millimetres, found.noise)
    warnings = found.warnings
    follows_convention = axis == Axis() and not found.along and not found.is_on_sheet
    if head_end is None and not follows_convention and _ends_differ(outline):
        warnings += (
            f"the {name} end, {_width_on_top(outline):.6g} mm across, is taken to face the head; "
            f'confirm that with head_end = "{name}", or turn the part over with "{other_name}"',
        )
    shown_axis = f"along {letter}" if found.along else str(axis)
    return Section(outline, found.unit, shown_axis, other_name if head_end == other else name, warnings)


def _mirrored(loop: Sequence[Edge], sign: int) -> list[Edge]:
    """Upside down for a sign of 1, and on the other side of the axis for -1."""
    return [Edge(sign * start.conjugate(), sign * end.conjugate(), -sweep) for start, end, sweep in loop]


def _ends_differ(outline: Outline) -> bool:
    points = np.array(outline)
    turned = points * [1, -1] + [0, points[:, 1].max()]
    shape = shapely.Polygon(points)
    return bool(shape.symmetric_difference(shapely.Polygon(turned)).area > _SAME_ENDS * shape.area)


def _width_on_top(outline: Outline) -> float:
    return 2 * max(radius for radius, depth in outline if depth == outline[0][1])
