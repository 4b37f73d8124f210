"""Plain two-plate joints as points in a dimensionless space."""

from dataclasses import dataclass, replace

import numpy as np

from analytic.joint import Bearing, FemOptions, Joint
from analytic.joint.bolt import Bolt
from analytic.joint.material import Material, Strength
from analytic.joint.options import ThreadModel
from analytic.joint.part import Part
from analytic.joint.thread import Thread

# Elasticity has no length scale, so one size stands for all.
_DIAMETER = 10.0
_STEEL = Material(205_000.0, 0.3)
_CLASS = Strength("8.8", 800, 640, 800, 640)


@dataclass(frozen=True, kw_only=True)
class Plates:
    """Two plates of one material under a steel through bolt."""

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
    friction: float | None = None
    """On every face of the real model. None for the ideal one."""
    pitch: float = 0.15
    """p/D"""
    free_thread: float = 0.0
    """Its share of the grip."""
    flats: float = 1.0
    """The width of head and nut over d_et."""

    def joint(self, tolerance: float = 1e-3) -> Joint:
        """The M10 joint with these proportions."""
        diameter = _DIAMETER
        outer = None if self.flats == 1 else self.flats * self.bearing_ratio * diameter
        bolt = Bolt(
            thread=Thread(diameter, self.pitch * diameter, "M10"),
            strength=_CLASS,
            material=_STEEL,
            bearing_diameter=self.bearing_ratio * diameter,
            head_height=self.head * diameter,
            nut_height=self.nut * diameter,
            head="socket" if self.head == 1 and outer else "hex",
            head_diameter=outer,
            nut_diameter=outer,
            threaded_length=self.free_thread * self.grip * diameter,
        )
        material = Material(self.modulus_ratio * _STEEL.modulus, self.poisson)
        parts = (
            Part.plate(share * self.grip * diameter, self.width * bolt.bearing_diameter, self.hole * diameter, material)
            for share in (self.split, 1 - self.split)
        )
        thread: ThreadModel = "smooth" if self.friction is None else "real"
        options = FemOptions(bearing=self.bearing, tolerance=tolerance, thread=thread, friction=self.friction or 0.0)
        return Joint(bolt=bolt, parts=tuple(parts), fem=options)


WIDTHS = (0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0, 2.5, 2.9, 3.0, 3.1, 4.0, 6.0, 8.0)
"""Through the three cases, and close to either side of both borders."""
GRIPS = (1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 7.5, 8.0, 8.5, 10.0, 12.0)
"""On both sides of the textbook's cap at 8."""
_MOST_FREE_THREAD = 3.0  # of D; a standard bolt has less, and more only adds length at a known rate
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


def scattered_real(count: int, seed: int, *, to_edges: float = 0.0) -> list[Plates]:
    """The same joints in the real model, spread over friction, pitch and free thread too.

    Half have a head and a nut that are wider than their bearing faces.
    """
    from scipy.stats import qmc

    points = qmc.LatinHypercube(5, seed=seed).random(count)
    spread = np.clip((points - 0.5) / (1 - to_edges) + 0.5, 0, 1).tolist()
    return [
        replace(
            plates,
            friction=0.04 + 0.26 * x[0],
            pitch=0.08 + 0.12 * x[1],
            free_thread=x[2] * min(1, _MOST_FREE_THREAD / plates.grip),
            flats=1.0 if x[3] < 0.5 else 1.03 + 0.14 * x[4],
        )
        for plates, x in zip(scattered(count, seed, to_edges=to_edges), spread, strict=True)
    ]


REAL_TOLERANCE = 3e-3
"""For studies of the real model. It is far below any formula's error, and nearly always takes one mesh."""


def as_usually_real(plates: Plates, friction: float = 0.12) -> Plates:
    """With a coarse thread, of which four turns are free."""
    return replace(plates, friction=friction, free_thread=4 * plates.pitch / plates.grip)
