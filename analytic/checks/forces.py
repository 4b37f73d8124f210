"""The forces on one bolt that the checks look at: each load case at the highest and the lowest preload."""

from dataclasses import dataclass

import numpy as np

from analytic import standards
from analytic.formulas import load_split
from analytic.formulas.methods import Assembly, Method, tighten_joint
from analytic.formulas.stiffness import State, Stiffness
from analytic.joint import Joint
from analytic.joint.loading import LoadCase, Warming

_LOADS_ON_A_CURVE = 9  # with the load at the rim, the least bolt force lies between the ends of the range


@dataclass(frozen=True)
class Cycle:
    """The bolt force over one load cycle."""

    amplitude: float
    mean: float


@dataclass(frozen=True, kw_only=True)
class CaseForces:
    """One load case on one bolt."""

    name: str
    load_max: float
    load_min: float
    transverse: float
    thermal_change: float
    """The preload that the case's temperature adds."""
    bolt_force_max: float
    """At the highest preload, before embedding."""
    bolt_force_at_clamp_min: float
    clamp_min: float
    """At the lowest preload, after embedding, under `load_max`."""
    open: bool
    cycles: tuple[Cycle, ...]
    """At each of the two preloads, and at each temperature."""


@dataclass(frozen=True, kw_only=True)
class LoadedJoint:
    """A tightened joint under its loads: all that the checks need."""

    joint: Joint
    method: Method
    stiffness: Stiffness
    assembly: Assembly
    preload_min: float
    """Before embedding."""
    embedding: float
    embedding_loss: float
    cases: tuple[CaseForces, ...]
    warnings: tuple[str, ...]


def apply_loads(joint: Joint, stiffness: Stiffness, method: Method) -> LoadedJoint:
    """Tighten the bolt, let it embed, and apply every case.

    A joint is also loaded before it is warm, so a temperature change counts only where it does harm.
    """
    assembly = tighten_joint(joint, method)
    lowest = min(
        load_split.lowest_preload(assembly.preload, joint.tightening.scatter),
        assembly.preload_at_most_friction,
    )
    embedding, warnings = _embedding(joint, method)
    loss = load_split.embedding_loss(embedding, stiffness.bolt_compliance, stiffness.part_compliance)
    samples = 2 if stiffness.response is None else _LOADS_ON_A_CURVE
    # For each case: [preload, temperature, load], the loads ending with the highest and then zero.
    grids = [
        [
            State(preload, float(load), warming)
            for preload in (assembly.preload, lowest - loss)
            for warming in (Warming(), case.warming)
            for load in (*np.linspace(case.axial_min, case.axial_max, samples) / joint.load.count, 0)
        ]
        for case in joint.load.cases
    ]
    states = list(dict.fromkeys(state for grid in grids for state in grid))
    forces, of_response = stiffness.bolt_forces(joint, states)
    # A bond would hold past opening, but no check may lean on that.
    force_of = {state: max(force, state.load) for state, force in zip(states, forces, strict=True)}
    cases = tuple(
        _case_forces(case, joint.load.count, np.reshape([force_of[state] for state in grid], (2, 2, -1)).tolist())
        for case, grid in zip(joint.load.cases, grids, strict=True)
    )
    return LoadedJoint(
        joint=joint,
        method=method,
        stiffness=stiffness,
        assembly=assembly,
        preload_min=lowest,
        embedding=embedding,
        embedding_loss=loss,
        cases=cases,
        warnings=(*stiffness.warnings, *of_response, *warnings),
    )


def _case_forces(case: LoadCase, count: int, forces: list[list[list[float]]]) -> CaseForces:
    tight, loose = forces
    load = case.axial_max / count
    least = min(run[-2] for run in loose)
    cycles = (Cycle((max(run[:-1]) - min(run[:-1])) / 2, (max(run[:-1]) + min(run[:-1])) / 2) for run in tight + loose)
    return CaseForces(
        name=case.name,
        load_max=load,
        load_min=case.axial_min / count,
        transverse=case.transverse / count,
        thermal_change=tight[1][-1] - tight[0][-1],
        bolt_force_max=max(force for run in tight for force in run),
        bolt_force_at_clamp_min=least,
        clamp_min=least - load,
        open=least <= load,
        cycles=tuple(dict.fromkeys(cycles)),
    )


def _embedding(joint: Joint, method: Method) -> tuple[float, tuple[str, ...]]:
    tightening = joint.tightening
    if tightening.embedding is not None:
        return tightening.embedding, ()
    sheared = any(case.transverse for case in joint.load.cases)
    bearing_faces = 1 if joint.bolt.is_tapped else 2
    interfaces = len(joint.parts) - 1
    if method.name == "vdi2230":
        return standards.vdi_embedding(interfaces, bearing_faces, tightening.roughness_rz, sheared), ()
    surfaces = interfaces + bearing_faces
    beyond = f"the embedding table ends at {standards.MOST_TABULATED_SURFACES} surfaces; it was extended to {surfaces}"
    return standards.embedding(surfaces, tightening.roughness, sheared), (beyond,) * (
        surfaces > standards.MOST_TABULATED_SURFACES
    )
