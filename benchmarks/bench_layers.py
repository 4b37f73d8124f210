"""The cost of ten times the layers.

An M10 bolt clamps equal steel sheets, with contact between all of them, in the ideal model and a warm process.
Either the sheets keep their thickness and the grip grows, or the grip stays and they get thinner.
The aim is about ten times the time and not a hundred; up to twenty counts as met.
"""

from collections.abc import Iterator
from functools import partial

import boltcone
from analytic.joint import Joint
from benchmarks.figures import Figure, at_most, duration
from benchmarks.timing import best_times

_THICKNESS = 2.0
_GRIP = 30.0


def run() -> Iterator[Figure]:
    """Four ratios."""
    for few, many in ((5, 50), (10, 100)):
        stacks = {
            f"of {_THICKNESS:g} mm each": (_stack(few, _THICKNESS), _stack(many, _THICKNESS)),
            f"in a grip of {_GRIP:g} mm": (_stack(few, _GRIP / few), _stack(many, _GRIP / many)),
        }
        for label, joints in stacks.items():
            short, long = best_times([partial(boltcone.stiffness, joint) for joint in joints], 3)
            details = f"{duration(long)} against {duration(short)}"
            yield at_most(f"{many} layers over {few}, {label}", long / short, 20, details)


def _stack(count: int, thickness: float) -> Joint:
    sheet = {"thickness": thickness, "outer_diameter": 60, "hole_diameter": 11}
    return boltcone.joint_from_dict(
        {"bolt": {"thread": "M10", "bearing_diameter": 16}, "part": [sheet] * count}
    ).idealised()
