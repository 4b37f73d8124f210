"""The joint on one mesh at one order: tighten it, load it, warm it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytic import limits
from analytic.errors import SolverError
from analytic.joint.loading import Warming
from fem.arrays import Array
from fem.axisymmetric.constraints import constraints_of
from fem.axisymmetric.grading import cone_radius
from fem.axisymmetric.space import Bodies, Space
from fem.contact.active_set import ContactSolver
from fem.contact.condensation import Flexibility
from fem.contact.friction import FrictionSolver
from fem.contact.problem import Drive, Equilibrium, Zones
from fem.contact.rows import RIGID


@dataclass(frozen=True)
class Loading:
    """What acts on the joint. The bolt is held either at a force or at an interference."""

    bolt_force: float | None = None
    interference: float = 0.0
    """i, by which the bolt is too short for the grip."""
    load: float = 0.0
    warming: Warming = Warming()


@dataclass(frozen=True)
class Solution:
    """The contact forces under a loading; the displacements follow on demand."""

    model: "Model"
    loading: Loading
    contact: Equilibrium

    @property
    def bolt_force(self) -> float:
        """The axial force that the head passes to the parts."""
        if self.loading.bolt_force is not None:
            return self.loading.bolt_force
        return float(self.model.under_head @ self.contact.forces)

    @property
    def interference(self) -> float:
        """The interference at which the bolt has its force."""
        return self.loading.interference if self.loading.bolt_force is None else float(self.contact.shifts[-1])

    def at_preload(self, preload: float) -> "Solution":
        """A joint that was tightened to 1 N as it is at another preload, and held by its interference from now on."""
        contact = self.contact.scaled(max(preload, 0.0))
        return Solution(
            self.model, Loading(None, preload * self.interference), replace(contact, shifts=contact.shifts[:-1])
        )

    def per_load_since(self, before: "Solution") -> "Solution":
        """What each N of external load has changed since an earlier state at the same interference."""
        now, then, load = self.contact, before.contact, self.loading.load - before.loading.load
        change = replace(
            now, forces=now.forces - then.forces, gaps=now.gaps - then.gaps, shifts=now.shifts - then.shifts
        )
        return Solution(self.model, Loading(load=1.0), change.scaled(1 / load))

    @cached_property
    def nodal_forces(self) -> Array:
        """All that acts on the bodies, contact included."""
        model = self.model
        return np.asarray(model.applied(self.loading)[0] + model.rows.matrix.T @ self.contact.forces)

    @cached_property
    def displacements(self) -> Array:
        """Of every unknown."""
        space = self.model.space
        displacements = self.model.flexibility.displacements(self.nodal_forces)
        displacements[1::2] += np.concatenate([[0], self.contact.shifts])[space.body_of_node]
        return displacements

    @property
    def by_element(self) -> Array:
        """The displacements of each element's unknowns."""
        return self.displacements[self.model.space.unknowns]


class Model:
    """Factored once; every loading after that is a small dense problem.

    The rigid shifts are those of every body but the first, then what tightening moves: the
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
        self.rows = constraints_of(self.space)
        self.flexibility = Flexibility(self.space.elements(), self.rows)
        axial = self.rows.directions[:, 1]
        is_head = np.array([link.name == "head" for link in self.section.links], dtype=bool)[self.rows.link]
        self.under_head = is_head * axial
        each_body = np.arange(1, bodies.count)
        modes = axial[:, None] * ((self.rows.sides[:, 1:] == each_body) * 1.0 - (self.rows.sides[:, :1] == each_body))
        rigid_foot = ~is_head * axial * ((self.rows.sides == RIGID) @ [-1.0, 1.0])
        tightening, self._tightening_forces = {
            "elastic": ([-self.under_head], [1.0]),
            "rigid": ([-self.under_head, rigid_foot], [1.0, -1.0]),
            "pressure": ([], []),
        }[self.section.joint.fem.bearing]
        solver_of = (
            self.flexibility.on_rows,
            np.column_stack([modes, *tightening]),
            self.rows,
            self._rough_compliance(),
        )
        solver = FrictionSolver if self.rows.has_friction else ContactSolver
        self.at_force = solver(*solver_of)
        if self.section.turned:
            of_fastener = np.array([not link.name.startswith("parts") for link in self.section.links])[self.rows.link]
            slipping = replace(self.rows, friction=self.rows.friction * np.where(of_fastener, 1e-6, 1))
            self.at_force = solver(*solver_of[:2], slipping, solver_of[3])
        self.at_interference = solver(solver_of[0], modes, *solver_of[2:])
        self._unit_effects: dict[str, tuple[Array, Array, Array]] = {}

    def settle(self, loading: Loading, guess: Zones, before: Solution | None = None) -> Solution:
        """The solution with contact, in one step from the state `before` or else from assembly."""
        solver, drive = self._problem(loading)
        return Solution(self, loading, solver.settle(drive, guess, before.contact if before else None))

    def tangent(self, loading: Loading, at: Solution) -> Solution:
        """The linear response to a small loading on top of a solution, where nothing slides against friction."""
        solver, drive = self._problem(loading)
        assert isinstance(solver, ContactSolver)
        return Solution(self, loading, solver.hold(drive, at.contact.held))

    def first_guess(self) -> Zones:
        """Closed inside a typical pressure cone, and wherever a link lies wholly outside it."""
        radii, depths = self.rows.points.T
        inside = radii <= cone_radius(self.section.joint, depths, 0.6)
        bears = np.bincount(self.rows.link, inside * np.abs(self.rows.directions[:, 1]) * self.rows.unilateral) > 0
        return Zones(np.asarray(inside | ~bears[self.rows.link]), np.zeros(len(radii)))

    def guess_from(self, other: Solution) -> Zones:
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

    def applied(self, loading: Loading) -> tuple[Array, Array, Array]:
        """Nodal forces, the gaps that they cause, and their resultant on each body but the first."""
        amounts = {"load": loading.load, "bolt": loading.warming.bolt, "parts": loading.warming.parts}
        if self.section.joint.fem.bearing == "pressure":
            amounts["pressure"] = loading.bolt_force or 0.0
        totals = (
            np.zeros(self.space.size),
            np.zeros(len(self.rows.link)),
            np.zeros(self.space.bodies.count - 1),
        )
        for name, amount in amounts.items():
            if amount:
                for total, effect in zip(totals, self._unit_effect(name), strict=True):
                    total += amount * effect
        return totals

    def expansions(self, warming: Warming) -> Array:
        """The free thermal strain of each element."""
        strains = [
            change * (region.material.expansion or 0.0)
            for index, region in enumerate(self.section.regions)
            for change in [warming.bolt if index in self.section.fastener else warming.parts]
        ]
        return np.array(strains)[self.space.bodies.mesh.regions]

    def _unit_effect(self, name: str) -> tuple[Array, Array, Array]:
        if name not in self._unit_effects:
            space = self.space
            if name in ("bolt", "parts"):
                self.section.joint.require_expansions()
                strains = self.expansions(replace(Warming(), **{name: 1.0}))
                forces = space.nodal_forces(strains[:, None] * space.points.ravel()[space.unknowns])
            else:
                pair = self.section.bearing if name == "pressure" else self.section.external
                assert pair is not None
                squeeze = space.unit_force(pair.head_side) - space.unit_force(pair.nut_side)
                forces = squeeze if name == "pressure" else -squeeze
            rows = self.rows.matrix
            gaps = rows @ self.flexibility.displacements(forces) if rows.shape[0] else np.zeros(0)
            self._unit_effects[name] = (
                forces,
                gaps,
                np.bincount(space.body_of_node, forces[1::2])[1:].astype(float),
            )
        return self._unit_effects[name]

    def _problem(self, loading: Loading) -> tuple[ContactSolver | FrictionSolver, Drive]:
        _, gaps, resultants = self.applied(loading)
        if loading.bolt_force is None:
            force = abs(loading.load) + abs(loading.interference) / self._rough_compliance()
            drive = Drive(gaps - loading.interference * self.under_head, resultants, force or 1.0)
            return self.at_interference, drive
        resultants = np.concatenate([resultants, loading.bolt_force * np.array(self._tightening_forces)])
        return self.at_force, Drive(gaps, resultants, loading.bolt_force)

    def _rough_compliance(self) -> float:
        joint = self.section.joint
        return joint.length_over_modulus / joint.stack.head.area
