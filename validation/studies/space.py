"""Plain two-plate joints as points in a dimensionless space."""

from dataclasses import dataclass

import numpy as np

from analytic.joint import Bearing, FemOptions, Joint
from analytic.joint.bolt import Bolt
from analytic.joint.material import Material, Strength
from analytic.joint.part import Part
from analytic.joint.thread import Thread

# Elasticity has no length scale, so one size stands for all.
_THREAD = Thread(10.0, 1.5, "M10")
_STEEL = Material(205_000.0, 0.3)
_CLASS = Strength("8.8", 800, 640, 800, 640)


@dataclass(frozen=True, kw_only=True)
class Plates:
    """Two plates of one material under a steel through bolt with a plain shank."""

    width: float
    """D_p/d_et"""
    grip: float
    """L_p/D"""
    hole: float = 1.1
    """d_f/D"""
    bearing_ratio: float = 1.5
    """d_et/D"""
    poisson: float = 0.3
    modulus_ratio: float = 1.0
    """E_part/E_bolt"""
    split: float = 0.5
    """The first plate's share of the grip."""
    head: float = 0.64
    """Its height over D."""
    nut: float = 0.84
    bearing: Bearing = "elastic"

    def joint(self, tolerance: float = 1e-3) -> Joint:
        """The M10 joint with these proportions."""
        diameter = _THREAD.diameter
        bolt = Bolt(
            thread=_THREAD,
            strength=_CLASS,
            material=_STEEL,
            bearing_diameter=self.bearing_ratio * diameter,
            head_height=self.head * diameter,
            nut_height=self.nut * diameter,
        )
        material = Material(self.modulus_ratio * _STEEL.modulus, self.poisson)
        parts = (
            Part.plate(share * self.grip * diameter, self.width * bolt.bearing_diameter, self.hole * diameter, material)
            for share in (self.split, 1 - self.split)
        )
        return Joint(bolt=bolt, parts=tuple(parts), fem=FemOptions(bearing=self.bearing, tolerance=tolerance))


WIDTHS = (0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0, 2.5, 2.9, 3.0, 3.1, 4.0, 6.0, 8.0)
"""Through the three cases, and close to either side of both borders."""
GRIPS = (1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 7.5, 8.0, 8.5, 10.0, 12.0)
"""On both sides of the textbook's cap at 8."""
_THINNEST_WALL = 0.02  # of D; the narrowest plates and the widest holes would leave none


def scattered(count: int, seed: int, *, to_edges: float = 0.0) -> list[Plates]:
    """Joints spread evenly over the whole space, D_p/d_et and L_p/D logarithmically.

    A third have socket heads, and half have equal plates. `to_edges` is the share of each coordinate that is
    moved to the ends of its range, where a fit errs most.
    """
    from scipy.stats import qmc

    found: list[Plates] = []
    sequence = qmc.Halton(10, seed=seed)
    while len(found) < count:
        for point in sequence.random(count - len(found)).tolist():
            x = np.clip((np.array(point) - 0.5) / (1 - to_edges) + 0.5, 0, 1).tolist()
            plates = Plates(
                width=0.8 * 10 ** x[0],
                grip=12 ** x[1],
                hole=1.03 + 0.17 * x[2],
                bearing_ratio=1.35 + 0.35 * x[3],
                modulus_ratio=0.3 + 0.7 * x[4],
                poisson=0.2 + 0.15 * x[5],
                split=0.5 if point[6] < 0.5 else 0.25 + 0.5 * x[7],
                head=1.0 if point[8] > 2 / 3 else 0.62 + 0.12 * point[8],
                nut=0.8 + 0.14 * x[9],
            )
            if plates.width * plates.bearing_ratio - plates.hole >= 2 * _THINNEST_WALL:
                found.append(plates)
    return found
