"""Where the faces stick and where they slide, as lines along them."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fem.arrays import Array
from fem.results.field import Field

STICKING, SLIDING = "#009e73", "#f0b400"


@dataclass(frozen=True)
class Zone:
    """All the stretches of face in one state."""

    label: str
    colour: str
    segments: Array
    """[stretch, end, (radius, depth)]"""


def zones_of(field: Field, moves: Array) -> list[Zone]:
    """The closed faces that have friction. Each node stands for the face halfway to its neighbours."""
    faces = [face for face in (*field.pressures, *field.flanks) if face.friction]
    if not faces:
        return []
    tree = KDTree(field.points)
    found: dict[bool, list[Array]] = {True: [], False: []}
    for face in faces:
        points = face.points + moves[tree.query(face.points)[1]]
        middles = (points[1:] + points[:-1]) / 2
        for own in (np.s_[:-1], np.s_[1:]):
            halves, closed = np.stack([points[own], middles], axis=1), face.joins_next & face.is_closed[own]
            for sticks, segments in found.items():
                segments.append(halves[closed & (face.sticks[own] == sticks)])
    return [Zone("Sticks", STICKING, np.vstack(found[True])), Zone("Slides", SLIDING, np.vstack(found[False]))]
