"""Worked examples of the American textbooks, in their own inch units."""

from typing import Any

from analytic.formulas import cones, load_split, textbook
from analytic.formulas.table import formula_stiffness
from analytic.joint import Joint
from analytic.standards import thread
from validation.evidence.record import Build, Comparison

INCH, POUND = 25.4, 4.4482216152605
_MLBF_PER_INCH = 1e6 * POUND / INCH
_KPSI = 1e3 * POUND / INCH**2


def _plate(thickness: float, mpsi: float, **keys: object) -> dict[str, Any]:
    return {"thickness": thickness * INCH, "outer_diameter": 100, "E": mpsi * 1e3 * _KPSI, **keys}


def _bolt(designation: str, **keys: object) -> dict[str, Any]:
    return {"thread": designation, "bearing_diameter": 1.5 * thread(designation).diameter, "E": 30e3 * _KPSI, **keys}


def _rate(joint: Joint, formula: str, of: str = "part_compliance") -> float:
    return 1 / float(getattr(formula_stiffness(joint, formula), of)) / _MLBF_PER_INCH


def shigley_ex_8_2(build: Build) -> list[Comparison]:
    """Shigley, Example 8-2 (transcription)."""
    bolt = _bolt("1/2-20 UNF", threaded_length=1.095 * INCH)
    mixed, steel = (
        build({"bolt": bolt, "part": [_plate(0.095, 30), _plate(0.5, 30), _plate(0.75, lower)]}) for lower in (14.5, 30)
    )
    return [
        Comparison("k_m, steel on cast iron", _rate(mixed, "shigley"), 9.378),
        Comparison("k_m, all steel", _rate(steel, "shigley"), 14.64),
        Comparison("k_m, Wileman", _rate(steel, "wileman"), 14.92),
        Comparison("k_b", _rate(steel, "shigley", "bolt_compliance"), 3.69),
    ]


def shigley_ex_8_3(build: Build) -> list[Comparison]:
    """Shigley, Example 8-3 (primary)."""
    area, factor = thread("3/4-16 UNF").stress_area, load_split.load_factor(1 / 6.5, 1 / 13.8)
    return [
        Comparison("σ_i", 25e3 * POUND / area / _KPSI, 67.02),
        Comparison("C", factor, 0.32),
        Comparison("σ_b", load_split.bolt_force(25e3, 6e3, factor) * POUND / area / _KPSI, 72.17),
    ]


def shigley_ex_8_4(build: Build) -> list[Comparison]:
    """Shigley, Example 8-4 (transcription). Its factors on the proof load are not this project's checks."""
    joint = build(
        {"bolt": _bolt("5/8-11 UNC", threaded_length=0.75 * INCH), "part": [_plate(0.75, 14, poisson=0.211)] * 2}
    )
    factor = formula_stiffness(joint, "shigley").load_factor
    return [
        Comparison("k_b", _rate(joint, "shigley", "bolt_compliance"), 5.21),
        Comparison("k_m", _rate(joint, "shigley"), 8.95),
        Comparison("k_m, Wileman", _rate(joint, "wileman"), 8.81),
        Comparison("C", factor, 0.368),
        Comparison("n_0", load_split.opening_load(14.4, factor) / (36 / 6), 3.8),
    ]


def shigley_ex_8_5(build: Build) -> list[Comparison]:
    """Shigley, Example 8-5 (primary), a cap screw. Its Goodman and Gerber factors are not this project's checks."""
    parts = [_plate(0.0625, 30), _plate(0.625, 30), _plate(0.625, 16)]
    joint = build({"bolt": _bolt("5/8-11 UNC", type="tapped", fully_threaded=True), "part": parts})
    factor, area = formula_stiffness(joint, "shigley").load_factor, joint.bolt.thread.stress_area
    return [
        Comparison("k_m", _rate(joint, "shigley"), 17.4),
        Comparison("k_b", _rate(joint, "shigley", "bolt_compliance"), 6.78),
        Comparison("C", factor, 0.28),
        Comparison("n_0", load_split.opening_load(14.4, factor) / 5, 4.0),
        Comparison("σ_a", factor * 5e3 * POUND / (2 * area) / _KPSI, 3.1),
    ]


def shigley_solution_8_20_wileman(build: Build) -> list[Comparison]:
    """Shigley, the solution to Problem 8-20 (primary)."""
    comparisons = []
    for name, moduli, expected in (
        ("steel", (207, 207), 2361),
        ("cast iron", (100, 100), 1124),
        ("both", (207, 100), 1523),
    ):
        parts = [{"thickness": 20, "outer_diameter": 100, "E": 1000 * modulus} for modulus in moduli]
        compliance = formula_stiffness(build({"bolt": {"thread": "M12"}, "part": parts}), "wileman").part_compliance
        comparisons.append(Comparison(f"k_m, {name}", 1e-3 / compliance, expected))
    return comparisons


def dabj_ex_8b(build: Build) -> list[Comparison]:
    """Instar's Design and Analysis of Bolted Joints, Example 8b (transcription). Its washers are rigid."""
    size = thread("3/8-24 UNF")
    bolt = textbook.bolt_compliance([0.7, 0.24], [size.nominal_area / INCH**2, size.stress_area / INCH**2], 0.375, 29e6)
    parts = cones.shigley_compliance(0.8, 0.604, 0.375, 10e6)
    return [
        Comparison("k_b", 1 / bolt, 2.39e6),
        Comparison("k_c", 1 / parts, 4.73e6),
        Comparison("φ", load_split.load_factor(bolt, parts), 0.336),
    ]


EXAMPLES = (shigley_ex_8_2, shigley_ex_8_3, shigley_ex_8_4, shigley_ex_8_5, shigley_solution_8_20_wileman, dabj_ex_8b)
