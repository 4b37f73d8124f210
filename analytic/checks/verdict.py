"""Running every check on every load case."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from analytic.checks import bolt, clamping, transverse
from analytic.checks.criterion import Check, Step
from analytic.checks.forces import CaseForces, LoadedJoint, apply_loads
from analytic.errors import require_choice
from analytic.formulas import load_split
from analytic.formulas.methods import METHODS, Assembly
from analytic.formulas.stiffness import Stiffness
from analytic.joint import Joint

CHECK_METHODS = ("textbook", "vdi2230")
VDI_OMISSIONS = (
    "This is the concentric calculation of VDI 2230 alone. It leaves out eccentric clamping and loading, "
    "the standard's tables for n, finite fatigue life, tightening past yield, the change of E with temperature, "
    "thread stripping and the least engagement, and torque about the bolt's axis."
)
_FATIGUE_DATA_FROM = 800  # MPa: the fatigue limits are those of classes 8.8 to 12.9

Rule = Callable[[LoadedJoint, CaseForces], Check | str | None]
"""A check, the reason why it cannot be made, or None where it does not apply."""

RULES: dict[str, Rule] = {
    "assembly": bolt.assembly_stress,
    "static": bolt.static,
    "equivalent_stress": bolt.equivalent_stress,
    "waist": bolt.waist,
    "bending": bolt.bending,
    "fatigue": bolt.fatigue,
    "self_locking": bolt.self_locking,
    "clamp": clamping.clamp_force,
    "slip": transverse.slip,
    "shear": transverse.pin_shear,
    "hole_pressure": transverse.hole_pressure,
}


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """A joint checked with one stiffness by one method. Torques are in N·m."""

    passed: bool
    method: str
    stiffness: Stiffness
    preload_max: float
    preload_min: float
    """Before embedding."""
    tightening_torque: float
    load_factor: float
    embedding_loss: float
    clamp_min: float
    bolt_force_max: float
    open: bool
    elongation: float
    """Of the bolt at the highest preload."""
    assembly: Assembly
    steps: tuple[Step, ...]
    """The values that the checks have in common."""
    cases: tuple[CaseForces, ...]
    checks: dict[str, Check]
    """Each in the load case that is worst for it."""
    not_checked: dict[str, str]
    warnings: tuple[str, ...]


def verify(joint: Joint, stiffness: Stiffness, method: str = "textbook") -> Verdict:
    """Every check that applies to the joint."""
    require_choice(CHECK_METHODS, method=method)
    loaded = apply_loads(joint, stiffness, METHODS[method])
    pressures = {f"{face}_pressure": partial(clamping.bearing_pressure, face) for face in clamping.bearing_faces(joint)}
    checks, not_checked = {}, {}
    for name, rule in (RULES | pressures).items():
        outcomes = [(rule(loaded, case), case.name) for case in loaded.cases]
        made = [replace(outcome, case=case) for outcome, case in outcomes if isinstance(outcome, Check)]
        if made:
            checks[name] = min(made, key=_severity)
        elif reasons := [outcome for outcome, _ in outcomes if isinstance(outcome, str)]:
            not_checked[name] = reasons[max(range(len(reasons)), key=lambda i: loaded.cases[i].bolt_force_max)]
    assembly = loaded.assembly
    elongation = assembly.preload * stiffness.bolt_compliance
    return Verdict(
        passed=all(check.passed for check in checks.values()),
        method=method,
        stiffness=stiffness,
        preload_max=assembly.preload,
        preload_min=loaded.preload_min,
        tightening_torque=assembly.torque,
        load_factor=stiffness.load_factor,
        embedding_loss=loaded.embedding_loss,
        clamp_min=min(case.clamp_min for case in loaded.cases),
        bolt_force_max=max(case.bolt_force_max for case in loaded.cases),
        open=any(case.open for case in loaded.cases),
        elongation=elongation,
        assembly=assembly,
        steps=_common_steps(loaded, elongation),
        cases=loaded.cases,
        checks=checks,
        not_checked=not_checked,
        warnings=tuple(dict.fromkeys((*loaded.warnings, *_warnings(loaded)))),
    )


def _severity(check: Check) -> tuple[bool, float, float]:
    """Sorts the worst first."""
    return check.passed, math.inf if check.margin is None else check.margin, check.capacity


def _common_steps(loaded: LoadedJoint, elongation: float) -> tuple[Step, ...]:
    assembly, stiffness = loaded.assembly, loaded.stiffness
    compliances, n = (stiffness.bolt_compliance, stiffness.part_compliance), loaded.joint.load.introduction
    outside, inside = load_split.introduced_compliances(*compliances, n)
    introduced = (
        Step("n", "load introduction", n),
        Step("δ_v*", "compliance outside the load's entry", outside, "mm/N"),
        Step("δ_p*", "compliance between its entries", inside, "mm/N"),
    )
    friction_range = (
        Step("F_v(f_max)", "preload from M_T at the most friction", assembly.preload_at_most_friction, "N"),
        Step("M_T(f_max)", "torque for F_v,max at the most friction", assembly.torque_at_most_friction, "N·m"),
    )
    return (
        Step("R_p0.2", "yield strength", assembly.yield_strength, "MPa"),
        Step("k", "torsion over tension at assembly", assembly.torsion_ratio),
        Step("X", "utilisation", assembly.utilisation),
        Step("F_v,max", "highest preload", assembly.preload, "N"),
        Step("d_t", "friction diameter under the head", assembly.friction_diameter, "mm"),
        Step("M_T", "tightening torque", assembly.torque, "N·m"),
        Step("M_T,exact", "the same with tan(α_m + φ') kept whole", assembly.exact_torque, "N·m"),
        Step("M_svit", "loosening torque", assembly.loosening_torque, "N·m"),
        *(friction_range if assembly.torque_at_most_friction > assembly.torque else ()),
        Step("I", "tightening scatter", loaded.joint.tightening.scatter),
        Step("F_v,min", "lowest preload", loaded.preload_min, "N"),
        Step("A_p", "equivalent area", stiffness.area, "mm²"),
        Step("δ_v", "compliance of the bolt", stiffness.bolt_compliance, "mm/N"),
        Step("δ_p", "compliance of the parts", stiffness.part_compliance, "mm/N"),
        Step("Φ", "load factor", stiffness.load_factor),
        *(introduced if n != 1 else ()),
        Step(
            "i",
            "interference at the highest preload",
            load_split.interference(assembly.preload, *compliances),
            "mm",
        ),
        Step("ΔL", "elongation at the highest preload", elongation, "mm"),
        Step("Δi", "embedding", loaded.embedding, "mm"),
        Step("ΔF_v", "preload lost by embedding", loaded.embedding_loss, "N"),
    )


def _warnings(loaded: LoadedJoint) -> list[str]:
    joint = loaded.joint
    found = [
        f"the joint is open{f' in case {case.name!r}' if case.name else ''}: the bolt carries the whole load"
        for case in loaded.cases
        if case.open
    ]
    cycled = any(case.load_max != case.load_min for case in loaded.cases)
    if cycled and not joint.bolt.fatigue_limit and joint.bolt.strength.nominal_tensile < _FATIGUE_DATA_FROM:
        found.append(
            f"the fatigue limit is that of classes 8.8 to 12.9; for {joint.bolt.strength.name} give bolt.fatigue_limit"
        )
    found += transverse.overcredits(joint)
    if joint.bolt.is_tapped:
        found.append("stripping of the tapped thread is not checked")
    return found + [VDI_OMISSIONS] * (loaded.method.name == "vdi2230")
