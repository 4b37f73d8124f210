"""From the slices of a solid to as few blocks as stand for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import shapely

from analytic.errors import InputError
from analytic.joint.plan import Block
from boltcone.files.sections.chords import as_plan, circle_of, plans_of
from boltcone.files.sections.edges import Edge
from boltcone.files.sections.regions import Regions
from boltcone.files.sections.section import Unit

_NEGLIGIBLE = 0.004  # of the solid's volume: what one slice may differ by from the plan that stands for it
_ON_THE_AXIS = 1e-3  # of a circle's diameter
_DECIMALS = 6


@dataclass(frozen=True)
class Slice:
    """The pieces between two depths. Their blocks have no depths yet."""

    top: float
    bottom: float
    blocks: tuple[Block, ...]
    band: int
    """Slices between the same two level faces differ by slopes alone."""

    @property
    def hole(self) -> float | None:
        """The diameter of the bolt's hole; 0 below a blind one, and None where nothing goes round the bolt."""
        return next((block.hole_diameter for block in self.blocks if block.surrounds_the_bolt), None)

    @property
    def cover(self) -> Any:
        """Its area, with the bolt's hole filled."""
        return shapely.union_all([_face(block) for block in self.blocks])

    @property
    def volume(self) -> float:
        """Of its material."""
        return float((self.cover.area - np.pi / 4 * (self.hole or 0.0) ** 2) * (self.bottom - self.top))


def _face(block: Block) -> Any:
    if block.plan:
        return shapely.Polygon(block.plan, block.voids)
    return shapely.Point(0, 0).buffer(block.outer_diameter / 2, quad_segs=32)


def piece_blocks(edges: Sequence[Edge]) -> list[Block]:
    """One connected piece of a slice, from its edges in mm about the bolt."""
    regions = Regions(edges, Unit())
    if not len(regions.faces):
        return []
    face = max(regions.faces, key=lambda face: shapely.Polygon(face.exterior).area)
    loops = [regions.loop(ring) for ring in (face.exterior, *face.interiors)]
    rim, *holes = (
        round(circle.diameter, _DECIMALS) if circle and abs(circle.centre) < _ON_THE_AXIS * circle.diameter else 0.0
        for circle in map(circle_of, loops)
    )
    hole, voids = max(holes, default=0.0), [loop for loop, size in zip(loops[1:], holes, strict=True) if not size]
    if rim and not voids:
        return [Block(top=0, bottom=0, outer_diameter=rim, hole_diameter=hole)]
    plan, *others = plans_of([loops[0], *voids], regions.noise, hole)
    block = Block(top=0, bottom=0, plan=plan, hole_diameter=hole, voids=tuple(sorted(others)))
    if not any(shapely.contains_xy(shapely.Polygon(void), 0, 0) for void in others):
        return [block]
    # The walls of a pocket about the bolt are two ribs, since only a round hole has a twin.
    far = 2 * float(np.abs(plan).max())
    halves = shapely.intersection(_face(block), [shapely.box(-far, 0, far, side * far) for side in (-1, 1)])
    return [_rib(piece) for piece in shapely.get_parts(halves) if piece.area]


def _rib(piece: Any) -> Block:
    plan, *voids = (as_plan(np.array(ring.coords) @ [1, 1j]) for ring in (piece.exterior, *piece.interiors))
    return Block(top=0, bottom=0, plan=plan, voids=tuple(sorted(voids)))


def evened(slices: Sequence[Slice], volume: float) -> tuple[list[Slice], float]:
    """The slices, with small chamfers, fillets and draft taken off their plans; and the volume that this moves.

    Lines that lie close together in the plan would fill the mesh with slivers. The bolt's hole keeps its steps.
    """
    result, moved = [], 0.0
    for _, group in groupby(slices, key=lambda each: each.band):
        band = list(group)
        middle = (band[0].top + band[-1].bottom) / 2
        models: list[Slice] = []
        for own in sorted(band, key=lambda s: (-round(s.bottom - s.top, 4), abs(s.top + s.bottom - 2 * middle))):
            alike = [model for model in models if (model.hole is None) == (own.hole is None)]
            misfits = [own.cover.symmetric_difference(model.cover).area * (own.bottom - own.top) for model in alike]
            if misfits and min(misfits) <= _NEGLIGIBLE * volume:
                blocks = alike[int(np.argmin(misfits))].blocks
                blocks = tuple(replace(b, hole_diameter=own.hole or 0.0) if b.surrounds_the_bolt else b for b in blocks)
                if any(block.surrounds_the_bolt for block in blocks) == (own.hole is not None):
                    result.append(replace(own, blocks=blocks))
                    moved += min(misfits)
                    continue
            models.append(own)
            result.append(own)
    return sorted(result, key=lambda each: each.top), moved


def stacked(slices: Sequence[Slice]) -> tuple[Block, ...]:
    """Equal pieces of neighbouring slices joined. Depths count from the top of what goes round the bolt."""
    around = [each for each in slices if each.hole is not None]
    if not any(each.hole for each in around):
        raise InputError("the bolt's hole is nowhere a whole circle")
    for upper, lower in pairwise(around):
        if lower.top > upper.bottom:
            raise InputError(
                f"the bolt's hole is broken into from {upper.bottom - around[0].top:.4g} to "
                f"{lower.top - around[0].top:.4g} mm below its top, as by a cross bore or a slit; suppress that"
            )
    blocks: list[Block] = []
    for each in slices:
        top, bottom = (round(depth - around[0].top, _DECIMALS) + 0.0 for depth in (each.top, each.bottom))
        for block in each.blocks:
            above = next((b for b in blocks if b.bottom == top and replace(b, top=0, bottom=0) == block), None)
            blocks = [b for b in blocks if b is not above]
            blocks.append(replace(block, top=above.top if above else top, bottom=bottom))
    return tuple(sorted(blocks, key=lambda block: (block.top, block.bottom, block.plan)))
