"""The joint on one mesh at one order: tighten it, load it, warm it."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from analytic import limits
from analytic.errors import SolverError
from analytic.joint.loading import Warming
from fem.arrays import Array
from fem.axisymmetric.constraints import constraints_of
from fem.axisymmetric.contact_edges import cone_radius
from fem.axisymmetric.space import Bodies, Space
from fem.contact.condensed import CondensedJoint, Loading, Solved
from fem.contact.friction import FrictionSolver
from fem.contact.problem import Zones
from fem.contact.rows import RIGID

ORDERS = (3, 4)


class Model(CondensedJoint):
    """The rigid shifts are those of every body but the first, then what tightening moves: the
    interference of an elastic bolt, or the rigid head and nut.
    """

    def __init__(self, bodies: Bodies, order: int) -> None:
        self.section = bodies.section
        self.space = Space(bodies, order)
        if self.space.size > limits.UNKNOWNS:
            raise SolverError(
                f"the model needs {self.space.size:,} unknowns and the limit is {limits.UNKNOWNS:,}: "
                "raise fem.tolerance or simplify the parts"
            )
        rows = constraints_of(self.space)
        axial = rows.directions[:, 1]
        is_head = np.array([link.name == "head" for link in self.section.links], dtype=bool)[rows.link]
        under_head = is_head * axial
        rigid_foot = ~is_head * axial * ((rows.sides == RIGID) @ [-1.0, 1.0])
        tightening = {
            "elastic": [(-under_head, 1.0)],
            "rigid": [(-under_head, 1.0), (rigid_foot, -1.0)],
            "pressure": [],
        }[self.section.joint.fem.bearing]
        moving = np.flatnonzero(self.space.body_of_node)
        starts = np.searchsorted(2 * moving + 1, np.arange(self.space.size + 1))
        shifts = (np.ones(len(moving)), self.space.body_of_node[moving] - 1, starts)
        joint = self.section.joint
        super().__init__(
            self.space.elements(),
            rows,
            sparse.csr_array(shifts, shape=(self.space.size, bodies.count - 1)),
            under_head,
            tightening,
            joint.length_over_modulus / joint.stack.head.area,
        )
        self.is_lower_order = order < ORDERS[-1]
        if self.section.turned:
            of_fastener = np.array([not link.name.startswith("parts") for link in self.section.links])[rows.link]
            slipping = replace(rows, friction=rows.friction * np.where(of_fastener, 1e-6, 1))
            modes = np.column_stack([self.modes, -under_head])
            self.at_force = FrictionSolver(self.flexibility.on_rows, modes, slipping, self._compliance)

    def first_guess(self) -> Zones:
        """Closed inside a typical pressure cone, and wherever a link lies wholly outside it."""
        radii, depths = self.rows.points.T
        inside = radii <= cone_radius(self.section.joint, depths, 0.6)
        bears = np.bincount(self.rows.link, inside * np.abs(self.rows.directions[:, 1]) * self.rows.unilateral) > 0
        return Zones(np.asarray(inside | ~bears[self.rows.link]), np.zeros(len(radii)))

    def guess_from(self, other: "Solution") -> Zones:
        """Each node as the nearest one of another model of this section is."""
        rows, theirs = self.rows, other.model.rows
        closed, sliding = np.ones(len(rows.link), dtype=bool), np.zeros(len(rows.link))
        slides = np.bincount(theirs.leader, other.contact.sliding, len(theirs.link))
        for link in np.unique(theirs.link[theirs.unilateral]):
            own, known = rows.link == link, (theirs.link == link) & theirs.unilateral
            nearest = np.abs((rows.points[own] @ [1, 1j])[:, None] - theirs.points[known] @ [1, 1j]).argmin(axis=1)
            held = other.contact.held[known][nearest]
            closed[own], sliding[own] = held | ~held.any(), slides[known][nearest]
        return Zones(closed, sliding * (rows.friction > 0))

    def expansions(self, warming: Warming) -> Array:
        """The free thermal strain of each element."""
        strains = [
            change * (region.material.expansion or 0.0)
            for index, region in enumerate(self.section.regions)
            for change in [warming.bolt if index in self.section.fastener else warming.parts]
        ]
        return np.array(strains)[self.space.bodies.mesh.regions]

    def amounts(self, loading: Loading) -> dict[str, float]:
        """Without a bolt in the model, the preload is one more load."""
        by_pressure = self.section.joint.fem.bearing == "pressure"
        return super().amounts(loading) | {"pressure": (loading.bolt_force or 0.0) * by_pressure}

    def unit_forces(self, name: str) -> Array:
        """The nodal forces of one unit of a load or a temperature change."""
        space = self.space
        if name in ("bolt", "parts"):
            self.section.joint.require_expansions()
            strains = self.expansions(replace(Warming(), **{name: 1.0}))
            return space.nodal_forces(strains[:, None] * space.points.ravel()[space.unknowns])
        pair = self.section.bearing if name == "pressure" else self.section.external
        assert pair is not None
        squeeze = space.unit_force(pair.head_side) - space.unit_force(pair.nut_side)
        return squeeze if name == "pressure" else -squeeze


Solution = Solved[Model]
