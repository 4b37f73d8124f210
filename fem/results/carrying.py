"""How much of each face carries its force."""

import numpy as np

from fem.arrays import Array
from fem.axisymmetric.model import Solution

CARRIED_SHARE = 0.9
_LEAST_TILT = 0.05  # of a normal toward the axis; a steeper wall centres a part, and does not clamp it


def carrying_pressure(forces: Array, areas: Array) -> float:
    """The mean pressure on the smallest area that carries nine tenths of the force.

    It is F/A where the pressure is even. A singular peak has a finite force, so this converges with the mesh.
    """
    forces = np.maximum(forces, 0)
    order = np.argsort(-forces / areas)
    carried, covered = (np.concatenate([[0], np.cumsum(each[order])]) for each in (forces, areas))
    wanted = CARRIED_SHARE * carried[-1]
    return float(wanted / np.interp(wanted, carried, covered)) if wanted > 0 else 0.0


def carrying_areas(solution: Solution) -> dict[str, float]:
    """By link, the bolt force over the carrying pressure. A bonded or guided link has no pressure of its own."""
    rows, links = solution.model.rows, solution.model.section.links
    pressing = rows.unilateral & (np.abs(rows.directions[:, 1]) > _LEAST_TILT) & (rows.areas > 0)
    areas = {}
    for name in dict.fromkeys(link.name for link in links if not link.is_thread):
        own = pressing & np.array([link.name == name for link in links])[rows.link]
        if pressure := carrying_pressure(solution.contact.forces[own], rows.areas[own]):
            areas[name] = solution.bolt_force / pressure
    return areas
