"""A joint that has been factored and condensed, in any dimension: tighten it, load it, warm it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, Self, TypeVar

import numpy as np
from scipy import sparse

from analytic.joint.loading import Warming
from fem.arrays import Array, Mask
from fem.contact.active_set import ContactSolver
from fem.contact.condensation import Elements, Flexibility
from fem.contact.friction import FrictionSolver
from fem.contact.problem import Drive, Equilibrium, Zones
from fem.contact.rows import Constraints

M = TypeVar("M", bound="CondensedJoint")


@dataclass(frozen=True)
class Loading:
    """What acts on the joint. The bolt is held either at a force or at an interference."""

    bolt_force: float | None = None
    interference: float = 0.0
    """i, by which the bolt is too short for the grip."""
    load: float = 0.0
    warming: Warming = Warming()


@dataclass(frozen=True)
class Solved(Generic[M]):
    """The contact forces under a loading; the displacements follow on demand."""

    model: M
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

    def at_preload(self, preload: float) -> "Solved[M]":
        """A joint that was tightened to 1 N as it is at another preload, and held by its interference from now on."""
        contact = self.contact.scaled(max(preload, 0.0))
        return Solved(
            self.model, Loading(None, preload * self.interference), replace(contact, shifts=contact.shifts[:-1])
        )

    def per_load_since(self, before: "Solved[M]") -> "Solved[M]":
        """What each N of external load has changed since an earlier state at the same interference."""
        now, then, load = self.contact, before.contact, self.loading.load - before.loading.load
        change = replace(
            now, forces=now.forces - then.forces, gaps=now.gaps - then.gaps, shifts=now.shifts - then.shifts
        )
        return Solved(self.model, Loading(load=1.0), change.scaled(1 / load))

    @cached_property
    def nodal_forces(self) -> Array:
        """All that acts on the bodies, contact included."""
        model = self.model
        return np.asarray(model.applied(self.loading) + model.rows.nodal_forces(self.contact.forces))

    @cached_property
    def displacements(self) -> Array:
        """Of every unknown."""
        motions = self.model.rigid_motions
        return np.asarray(
            self.model.flexibility.displacements(self.nodal_forces) + motions @ self.contact.shifts[: motions.shape[1]]
        )

    @property
    def by_element(self) -> Array:
        """The displacements of each element's unknowns."""
        return self.displacements[self.model.unknowns]


class CondensedJoint(ABC):
    """Factored once; every loading after that is a small dense problem."""

    is_lower_order = False
    """Whether this is the coarser of the two models that an error estimate compares."""

    def __init__(
        self,
        elements: Elements,
        rows: Constraints,
        rigid_motions: sparse.csr_array,
        under_head: Array,
        tightening: Sequence[tuple[Array, float]],
        compliance: float,
    ) -> None:
        """`tightening` has the gaps of each motion that tightens the joint, with the force on it per N of preload.

        `compliance` is the joint's, to within an order of magnitude or two.
        """
        self.rows, self.rigid_motions, self.under_head, self.unknowns = (
            rows,
            rigid_motions,
            under_head,
            elements.unknowns,
        )
        self.flexibility = Flexibility(elements, rows)
        self._tightening_forces, self._compliance = np.array([force for _, force in tightening]), compliance
        self.modes: Array = (rows.matrix @ rigid_motions).toarray()
        solver = FrictionSolver if rows.has_friction else ContactSolver
        free_to_tighten = np.column_stack([self.modes, *(gaps for gaps, _ in tightening)])
        self.at_force = solver(self.flexibility.on_rows, free_to_tighten, rows, compliance)
        self.at_interference = solver(self.flexibility.on_rows, self.modes, rows, compliance)
        self._unit_effects: dict[str, tuple[Array, Array, Array]] = {}

    @abstractmethod
    def unit_forces(self, name: str) -> Array:
        """The nodal forces of one unit of something that `amounts` names."""

    def amounts(self, loading: Loading) -> dict[str, float]:
        """How much of each load and temperature change acts."""
        warming = loading.warming
        return {"load": loading.load, "bolt": warming.bolt, "parts": warming.parts}

    def settle(self, loading: Loading, guess: Zones, before: Solved[Self] | None = None) -> Solved[Self]:
        """The solution with contact, in one step from the state `before` or else from assembly."""
        solver, drive = self._problem(loading)
        return Solved(self, loading, solver.settle(drive, guess, before.contact if before else None))

    def tangent(self, loading: Loading, at: Solved[Self]) -> Solved[Self]:
        """The linear response to a small loading on top of a solution, where nothing slides against friction."""
        solver, drive = self._problem(loading)
        assert isinstance(solver, ContactSolver)
        return Solved(self, loading, solver.hold(drive, at.contact.held))

    def letting_slip(self, solution: Solved[Self], slips: Mask) -> Solved[Self]:
        """The solution that there would be if these stuck rows were free, and no others came to stick."""
        solver, drive = self._problem(solution.loading)
        assert isinstance(solver, ContactSolver)
        held = solution.contact.held & ~slips
        return replace(solution, contact=solver.settle_convex(drive, held, held))

    def applied(self, loading: Loading) -> Array:
        """The nodal forces of a loading."""
        return self._total(loading, 0, self.rows.matrix.shape[1])

    def unit_effect(self, name: str) -> tuple[Array, Array, Array]:
        """Nodal forces, the gaps that they cause, and their resultant on each rigid motion."""
        if name not in self._unit_effects:
            forces = self.unit_forces(name)
            self._unit_effects[name] = (forces, self.flexibility.gaps(forces), self.rigid_motions.T @ forces)
        return self._unit_effects[name]

    def _total(self, loading: Loading, which: int, size: int) -> Array:
        amounts = self.amounts(loading).items()
        return sum((amount * self.unit_effect(name)[which] for name, amount in amounts if amount), np.zeros(size))

    def _problem(self, loading: Loading) -> tuple[ContactSolver | FrictionSolver, Drive]:
        gaps, resultants = self._total(loading, 1, len(self.modes)), self._total(loading, 2, self.modes.shape[1])
        if loading.bolt_force is None:
            force = abs(loading.load) + abs(loading.interference) / self._compliance
            return self.at_interference, Drive(gaps - loading.interference * self.under_head, resultants, force or 1.0)
        resultants = np.concatenate([resultants, loading.bolt_force * self._tightening_forces])
        return self.at_force, Drive(gaps, resultants, loading.bolt_force)
