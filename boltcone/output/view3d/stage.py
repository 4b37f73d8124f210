"""What the renderers are given, for round joints and others alike: surfaces, their colours and the camera's frame."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from boltcone.output.figures.any_scene import AnyScene
from boltcone.output.figures.scene import Scene
from boltcone.output.figures.section import extent_of
from boltcone.output.figures.solid.scene import SolidScene
from boltcone.output.view3d import cutaway, solid
from boltcone.output.view3d.solid import Surface


@dataclass(frozen=True)
class Stage:
    """One frame for a series of scenes. The camera looks from −y at a point on the z axis."""

    surfaces: Callable[[int], list[Surface]]
    """Of the scene with this index."""
    colours: tuple[str, ...]
    half_width: float
    half_height: float
    middle: float
    """The z of that point."""
    elevation: float
    """In radians."""


def stage_of(scenes: Sequence[AnyScene]) -> Stage:
    """With room for all the scenes, which are of one joint."""
    if revolved := [scene for scene in scenes if isinstance(scene, Scene)]:
        frame = extent_of(*revolved)
        return Stage(
            lambda index: solid.surfaces_of(revolved[index], frame),
            revolved[0].scale.colours,
            float(frame[1, 0]),
            *solid.silhouette(*revolved),
            np.radians(solid.ELEVATION),
        )
    return _cut_open([scene for scene in scenes if isinstance(scene, SolidScene)])


def _cut_open(scenes: list[SolidScene]) -> Stage:
    outside, tilt = cutaway.skin_of(scenes[0]), np.radians(cutaway.ELEVATION)
    ends = {index: cutaway.cutaway(scenes[index], outside) for index in {0, len(scenes) - 1}}
    points = np.vstack([surface.points for surfaces in ends.values() for surface in surfaces])
    centre = (points.min(axis=0) + points.max(axis=0)) / 2 * [1, 1, 0]
    heights = (points - centre) @ [0, np.tan(tilt), 1]

    def surfaces(index: int) -> list[Surface]:
        found = ends.get(index) or cutaway.cutaway(scenes[index], outside)
        return [replace(surface, points=surface.points - centre) for surface in found]

    return Stage(
        surfaces,
        (*scenes[0].scale.colours, *scenes[0].contact.scale.colours),
        float(np.ptp(points[:, 0]) / 2),
        float(np.ptp(heights) / 2 * np.cos(tilt)),
        float(heights.min() + heights.max()) / 2,
        tilt,
    )
