"""A solid in a STEP file that is no body of revolution, as blocks: it is sliced across the bolt's hole."""

import functools
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytic.errors import InputError
from analytic.joint.plan import Block
from boltcone.files.sections.edges import ROUND_OFF, Edge, edges_along, size_of
from boltcone.files.sections.isolation import run_reader
from boltcone.files.sections.section import Unit
from boltcone.files.sections.shape import Hole, Shape, Wanted, chosen_hole
from boltcone.files.sections.slices import Slice, evened, piece_blocks, stacked
from boltcone.files.sections.step import SAME_VOLUME, checked_solid, require_unit, step_text

Vector = NDArray[np.float64]

_MOST_MISPLACED = 0.05  # of the volume
_COAXIAL = 1e-3


def read_blocks(path: Path, unit: Unit | None, wanted: Wanted, head_end: str | None) -> Shape:
    """The plan's x and y are the file's other two coordinates, whichever end faces the head."""
    text = step_text(path)
    found, stated = checked_solid(text)
    require_unit(unit, stated)
    hole, centre, direction = _bolt_hole(_holes(text), wanted, stated)
    along = int(np.abs(direction).round(6).argmax())
    usual, other = ("x-", "x+") if along == 0 else (f"{'xyz'[along]}+", f"{'xyz'[along]}-")
    if head_end not in (None, usual, other):
        raise InputError(f'the bolt\'s hole runs along {"xyz"[along]}, so head_end must be "{usual}" or "{other}"')
    end = head_end or usual
    # Gram and Schmidt keep the file's own axes wherever the hole runs along the third.
    frame, signs = np.linalg.qr(np.column_stack([direction, *np.delete(np.eye(3), along, axis=0)]))
    up, x, y = (frame * np.sign(signs.diagonal())).T
    down = -up if end.endswith("+") else up
    arrays = _run(text, frame=np.array([centre, x, y, down]).tolist(), diameter=hole.diameter)
    slices, volume = _slices(arrays), float(arrays["volume"])
    misplaced = float(arrays.get("misplaced", 0.0))
    if abs(sum(each.volume for each in slices) - volume) > SAME_VOLUME * volume + misplaced:
        raise InputError("the slices that gmsh cut do not give the solid's volume; give the part by its `plan`")
    slices, moved = evened(slices, volume)
    blocks = stacked(slices)
    warnings = ["faces that are no part of the solid are ignored"] * bool(found["loose faces"])
    if "slope" in arrays:
        warnings.append(_about_slopes((misplaced + moved) / volume, arrays["slope"] / stated.millimetres))
    if abs(direction[along]) < 1 - 1e-9:
        axes = (", ".join(f"{value:.4g}" for value in axis.round(6) + 0.0) for axis in (x, y))
        warnings.append("the hole is slanted; the plan's x runs along ({}) and its y along ({})".format(*axes))
    if head_end is None and _ends_differ(blocks):
        warnings.append(
            f'the {usual} end is taken to face the head; confirm that with head_end = "{usual}", '
            f'or turn the part over with "{other}"'
        )
    return Shape(
        blocks=blocks,
        unit=stated,
        hole_at=hole.place,
        head_end=end,
        is_stepped="slope" in arrays,
        warnings=tuple(warnings),
    )


def _run(text: str, **options: Any) -> dict[str, Any]:
    arrays = run_reader("gmsh", text.encode(), ".step", script="gmsh_slices", **options)
    if "error" in arrays:
        raise InputError(f"the solid cannot be sliced: {arrays['error']}")
    return arrays


@functools.lru_cache(maxsize=4)
def _holes(text: str) -> Vector:
    return np.asarray(_run(text)["holes"], dtype=float)


def _bolt_hole(bores: Vector, wanted: Wanted, unit: Unit) -> tuple[Hole, Vector, Vector]:
    """With a point of its axis and its direction. Of bores that share an axis, the narrowest counts."""
    if not len(bores):
        raise InputError("the solid has no round hole for the bolt; suppress a modelled thread, and close a slot")
    target = unit.millimetres * np.resize(wanted.at or 0.0, 3)
    axes: list[tuple[Hole, Vector, Vector]] = []
    for bore in bores[bores[:, 6].argsort()]:
        centre, direction, diameter = bore[:3], bore[3:6], round(float(bore[6]), 6)
        offsets = (np.cross([direction * diameter, centre - point], along) for _, point, along in axes)
        if all(np.abs(offset).max() > _COAXIAL * diameter for offset in offsets):
            place = tuple(((centre / unit.millimetres).round(6) + 0.0).tolist())
            off = float(np.linalg.norm(np.cross(target - centre, direction)))
            axes.append((Hole(place, diameter, off), centre, direction))
    return axes[chosen_hole([hole for hole, _, _ in axes], wanted, unit)]


def _slices(arrays: Mapping[str, Any]) -> list[Slice]:
    pieces: defaultdict[int, defaultdict[int, list[Edge]]] = defaultdict(lambda: defaultdict(list))
    for name, samples in arrays.items():
        if name.startswith("curve"):
            index, piece, _ = map(int, name.split()[1:])
            points = samples @ [1, 1j]
            pieces[index][piece] += edges_along(points, ROUND_OFF * size_of(points))
    return [
        Slice(
            top,
            bottom,
            tuple(block for edges in pieces[index].values() for block in piece_blocks(edges)),
            int((arrays["levels"] < (top + bottom) / 2).sum()),
        )
        for index, (top, bottom) in enumerate(pairwise(arrays["borders"].tolist()))
    ]


def _about_slopes(share: float, place: Vector) -> str:
    x, y, z = place.round(6) + 0.0
    facts = f"{share:.2%} of the volume, most at the face around x = {x:.6g}, y = {y:.6g}, z = {z:.6g}"
    if share > _MOST_MISPLACED:
        raise InputError(
            f"steps in place of its sloping faces would misplace {facts}; the limit is {_MOST_MISPLACED:.0%}. "
            "Cut off what lies far from the bolt, or give the part by its `plan` and ribs"
        )
    return f"sloping faces become steps or are left out, which misplaces {facts}"


def _ends_differ(blocks: tuple[Block, ...]) -> bool:
    both = min(block.top for block in blocks) + max(block.bottom for block in blocks)
    images = [(both - block.bottom, both - block.top, replace(block, top=0, bottom=0)) for block in blocks]
    return not all(
        any(
            math.dist((top, bottom), (block.top, block.bottom)) < 1e-5 and replace(block, top=0, bottom=0) == image
            for top, bottom, image in images
        )
        for block in blocks
    )
