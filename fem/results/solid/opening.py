"""Where a one-sided load starts to open the interface."""

import numpy as np

from analytic.formulas.stiffness import LiftOff, State
from analytic.joint import Joint
from fem.arrays import Indices
from fem.results.history import advance
from fem.solid.model import SolidModel, Solution

_FARTHEST = 1.5  # load over preload
_HALVINGS = 9
_OFF_CENTRE = 0.02  # of the bearing diameter


def interface_rows(model: SolidModel, joint: Joint) -> Indices:
    """The gaps of the first face between two parts that are no washers."""
    count = len(joint.parts)
    for index, face in enumerate(model.faces):
        sides = (face.upper, face.lower)
        if max(sides) < count and not any(joint.parts[side].is_washer for side in sides):
            return np.flatnonzero((model.rows.link == index) & (model.rows.directions[:, 2] == 1))
    return np.zeros(0, dtype=np.intp)


def lift_off(tight: Solution, joint: Joint) -> LiftOff | None:
    """None if the load passes through the bolt, if nothing can open, or for a flange, which has its gasket's state."""
    if joint.flange:
        return None
    model = tight.model
    rows, pulls = interface_rows(model, joint), np.maximum(model.unit_effect("load")[0][2::3], 0)
    x, y = pulls @ model.space.points[:, :2] / pulls.sum()
    line = complex(x * (model.copies < 3), y * (model.copies < 1.5))
    if abs(line) < _OFF_CENTRE * joint.bolt.bearing_diameter or not model.rows.unilateral[rows].any():
        return None
    points = model.rows.points[rows, :2] @ [1, 1j]
    along = points / (line / abs(line))
    on_the_way = np.flatnonzero(
        (np.abs(along.imag) <= 0.25 * along.real) | (np.abs(along.imag) <= np.abs(along.imag).min())
    )
    edge = on_the_way[(along.real - 2 * np.abs(along.imag))[on_the_way].argmax()]
    hole = on_the_way[(np.abs(along) + np.abs(along.imag) - 0.01 * along.real)[on_the_way].argmin()]
    start = tight.at_preload(1.0)

    def opens_at(row: int) -> float | None:
        low, high, latest = 0.0, _FARTHEST, start
        if not start.contact.held[row]:
            return 0.0
        for _ in range(_HALVINGS):
            latest = advance(latest, State(1.0, middle := (low + high) / 2))
            low, high = (middle, high) if latest.contact.held[row] else (low, middle)
        return None if high == _FARTHEST else (low + high) / 2

    place = complex(model.layout.for_the_user(points[edge]))
    closed_to = float(along.real[on_the_way][start.contact.held[rows[on_the_way]]].max(initial=0))
    return LiftOff(
        (round(place.real, 4) + 0.0, round(place.imag, 4) + 0.0), closed_to, opens_at(rows[edge]), opens_at(rows[hole])
    )
