"""Checks on the bolt's own strength. Each returns None where it does not apply."""

import math

from analytic.checks.criterion import Check, Step
from analytic.checks.forces import CaseForces, Cycle, LoadedJoint
from analytic.formulas import stress
from analytic.formulas.methods import NMM_PER_NM, waist_of
from analytic.formulas.stress import RoundSection
from analytic.formulas.tightening import apparent_friction

_STATIC_REMEDY = (
    "Choose a higher class, share the load among more bolts, tighten to a lower utilisation, or use a longer, "
    "more compliant bolt. A thicker bolt helps less than it seems to, since it also draws more of the load."
)


def _thread_section(loaded: LoadedJoint) -> RoundSection:
    bolt = loaded.joint.bolt
    return loaded.method.thread_section(bolt.thread, bolt.bore_diameter)


def static(loaded: LoadedJoint, case: CaseForces) -> Check | None:
    """The textbook's simple rule: the added stress must fit in what tightening has left."""
    if loaded.method.name != "textbook":
        return None
    assembly = loaded.assembly
    section = RoundSection(assembly.section_diameter, loaded.joint.bolt.bore_diameter)
    added = case.bolt_force_max - assembly.preload
    at_assembly = assembly.utilisation * assembly.yield_strength
    steps = (
        Step("X", "utilisation at assembly", assembly.utilisation),
        Step("ΔC_v", "force added to the bolt", added, "N"),
        Step("A", "narrowest section", section.area, "mm²"),
        Step("Δσ", "added stress", section.axial_stress(added), "MPa"),
        Step(
            "(1 − X) R_p0.2 A",
            "force that may be added",
            stress.permissible_added_force(assembly.yield_strength, section.area, assembly.utilisation),
            "N",
        ),
    )
    demand = at_assembly + section.axial_stress(added)
    return Check(
        "Static strength, simple rule",
        "X R_p0.2 + Δσ ≤ R_p0.2",
        demand,
        assembly.yield_strength,
        "MPa",
        steps,
        _STATIC_REMEDY,
    )


def assembly_stress(loaded: LoadedJoint, case: CaseForces) -> Check | None:
    """VDI 2230 credits a drop in torsion after tightening, so tightening itself needs a check."""
    if loaded.method.name != "vdi2230":
        return None
    assembly = loaded.assembly
    steps = (
        Step("F_M", "assembly preload", assembly.preload, "N"),
        Step("ν", "utilisation", assembly.utilisation),
    )
    demand = assembly.utilisation * assembly.yield_strength
    remedy = "Lower the preload or the torque, or choose a higher class."
    return Check("Stress at assembly", "ν R_p0.2 ≤ R_p0.2", demand, assembly.yield_strength, "MPa", steps, remedy)


def _combined(
    loaded: LoadedJoint,
    case: CaseForces,
    title: str,
    section: RoundSection,
    remedy: str,
    bending: tuple[Step, ...] = (),
) -> Check:
    """Tension, torsion and any bending, whose stress is the last of its steps."""
    kept = 0.5 if loaded.method.name == "vdi2230" else 1.0
    torque = loaded.assembly.thread_torque
    tension, shear = section.axial_stress(case.bolt_force_max), section.shear_stress(torque * NMM_PER_NM)
    axial = tension + (bending[-1].value if bending else 0)
    first, _, third = stress.principal_stresses(axial, kept * shear)
    steps = (
        Step("F", "highest bolt force", case.bolt_force_max, "N"),
        Step("d", "diameter of the section", section.diameter, "mm"),
        Step("A", "area of the section", section.area, "mm²"),
        Step("σ", "axial stress", tension, "MPa"),
        *bending,
        Step("M_T*", "torque in the shank", torque, "N·m"),
        Step("τ", "shear stress at assembly", shear, "MPa"),
        Step("σ_1", "greatest principal stress", first, "MPa"),
        Step("σ_3", "least principal stress", third, "MPa"),
    )
    formula = f"√({'(σ + σ_b)' if bending else 'σ'}² + 3 {'τ' if kept == 1 else '(0.5 τ)'}²) ≤ R_p0.2"
    demand = stress.equivalent_stress(axial, kept * shear)
    return Check(title, formula, demand, loaded.assembly.yield_strength, "MPa", steps, remedy)


def equivalent_stress(loaded: LoadedJoint, case: CaseForces) -> Check:
    """Tension and torsion together in the thread."""
    return _combined(loaded, case, "Equivalent stress in the thread", _thread_section(loaded), _STATIC_REMEDY)


def waist(loaded: LoadedJoint, case: CaseForces) -> Check | None:
    """Tension and torsion together in a reduced shank."""
    section = waist_of(loaded.joint)
    remedy = "Thicken the waist, or tighten to a lower utilisation or choose a higher class."
    return _combined(loaded, case, "Equivalent stress in the waist", section, remedy) if section else None


def bending(loaded: LoadedJoint, case: CaseForces) -> Check | None:
    """Seats that are out of parallel bend the bolt, most sharply where it is thinnest."""
    joint, bore = loaded.joint, loaded.joint.bolt.bore_diameter
    if not joint.load.seat_angle:
        return None
    sections = [
        (each.length, _thread_section(loaded) if each.threaded else RoundSection(each.diameter, bore))
        for each in joint.segments
    ]
    thinnest = min((section for _, section in sections), key=lambda section: section.diameter)
    length = sum(length * thinnest.second_moment / section.second_moment for length, section in sections)
    bent = stress.bending_stress(
        joint.bolt.material.modulus, math.radians(joint.load.seat_angle), thinnest.diameter, length
    )
    steps = (
        Step("α", "angle between the seats", joint.load.seat_angle, "°"),
        Step("L", "length of a uniform bolt that bends alike", length, "mm"),
        Step("σ_b", "bending stress, E α D/(2 L)", bent, "MPa"),
    )
    narrowest = RoundSection(loaded.assembly.section_diameter, bore)
    remedy = "Hold the seats to a closer parallelism, or use a longer and more slender bolt."
    return _combined(loaded, case, "Bending from non-parallel seats", narrowest, remedy, steps)


def fatigue(loaded: LoadedJoint, case: CaseForces) -> Check:
    """The stress amplitude in the thread, at whichever preload uses most of the limit."""
    bolt = loaded.joint.bolt
    diameter, area = bolt.thread.diameter, _thread_section(loaded).area
    yield_force = loaded.assembly.yield_strength * RoundSection(bolt.thread.stress_diameter, bolt.bore_diameter).area

    def limit(cycle: Cycle) -> float:
        if bolt.fatigue_limit:
            return bolt.fatigue_limit
        if bolt.rolled == "after":
            return stress.rolled_fatigue_limit(diameter, cycle.mean / yield_force)
        return stress.fatigue_limit(diameter)

    worst = max(case.cycles, key=lambda cycle: cycle.amplitude / limit(cycle))
    # On a straight joint diagram the amplitudes are alike, and the working point is the one at the highest preload.
    alike = [cycle.mean for cycle in case.cycles if cycle.amplitude >= 0.999 * worst.amplitude]
    cycle = Cycle(worst.amplitude, max(alike))
    steps = (
        Step("F_a", "force amplitude", cycle.amplitude, "N"),
        Step("F_m", "mean force", cycle.mean, "N"),
        Step("A", "area of the section", area, "mm²"),
        Step("σ_m", "mean stress", cycle.mean / area, "MPa"),
        Step("F_0.2", "yield force of the thread", yield_force, "N"),
        Step("σ_D", "fatigue limit", limit(cycle), "MPa"),
    )
    share, formula = (1.0, "σ_a ≤ σ_D") if loaded.method.name == "vdi2230" else (0.9, "σ_a ≤ 0.9 σ_D")
    remedy = (
        "Keep the joint closed. Then use a thread rolled after heat treatment, a more compliant (waisted) bolt, "
        "or more bolts. A higher class gains little here."
    )
    return Check("Fatigue of the thread", formula, cycle.amplitude / area, share * limit(cycle), "MPa", steps, remedy)


def self_locking(loaded: LoadedJoint, case: CaseForces) -> Check:
    """The preload alone must not turn the thread."""
    friction = loaded.joint.tightening.thread_friction
    helix, apparent = loaded.joint.bolt.thread.helix_angle, math.atan(apparent_friction(friction))
    remedy = "Use a finer pitch or a less slippery finish, or add a locking device."
    steps = (Step("f", "thread friction", friction),)
    return Check("Self-locking", "α_m ≤ φ'", math.degrees(helix), math.degrees(apparent), "°", steps, remedy)
