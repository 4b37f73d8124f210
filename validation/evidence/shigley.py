"""Worked examples of the American textbooks, each entered as a joint file and compared in its own inch units."""

from typing import Any

from analytic.formulas.table import formula_stiffness
from analytic.joint import Joint
from analytic.standards import thread
from validation.building import Build
from validation.evidence.record import Comparison
from validation.evidence.vdi import checked

INCH, POUND = 25.4, 4.4482216152605
_MLBF_PER_INCH = 1e6 * POUND / INCH
_KPSI = 1e3 * POUND / INCH**2


def _plate(thickness: float, mpsi: float, **keys: object) -> dict[str, Any]:
    return {"thickness": thickness * INCH, "outer_diameter": 100, "E": mpsi * 1e3 * _KPSI, **keys}


def _bolt(designation: str, **keys: object) -> dict[str, Any]:
    return {"thread": designation, "bearing_diameter": 1.5 * thread(designation).diameter, "E": 30e3 * _KPSI, **keys}


def _loaded(preload: float, load: float, count: int = 1) -> dict[str, Any]:
    """In kip. The book knows neither scatter nor embedding."""
    return {
        "tightening": {"preload": 1e3 * POUND * preload, "scatter": 1, "embedding": 0},
        "load": {"axial_max": 1e3 * POUND * load, "count": count},
    }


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
    rates = {"bolt_stiffness": "6.5e6 lbf/in", "part_stiffness": "13.8e6 lbf/in"}
    joint = build({"bolt": _bolt("3/4-16 UNF"), "part": [_plate(1, 30)] * 2, "stiffness": rates, **_loaded(25, 6)})
    verdict, area = checked(joint, "textbook"), joint.bolt.thread.stress_area
    return [
        Comparison("σ_i", verdict.preload_max / area / _KPSI, 67.02),
        Comparison("C", verdict.load_factor, 0.32),
        Comparison("σ_b", verdict.bolt_force_max / area / _KPSI, 72.17),
    ]


def _factors(joint: Joint, split: float, proof: float, overload: float, separation: float) -> list[Comparison]:
    verdict = checked(joint, "textbook", "shigley")
    return [
        Comparison("C", verdict.load_factor, split),
        Comparison("n_p", verdict.proof_factor or 0, proof),
        Comparison("n_L", verdict.overload_factor or 0, overload),
        Comparison("n_0", verdict.separation_factor or 0, separation),
    ]


def shigley_ex_8_4(build: Build) -> list[Comparison]:
    """Shigley, Example 8-4 (transcription)."""
    bolt, parts = _bolt("5/8-11 UNC", threaded_length=0.75 * INCH), [_plate(0.75, 14, poisson=0.211)] * 2
    joint = build({"bolt": bolt, "part": parts, **_loaded(14.4, 36, count=6)})
    return [
        Comparison("k_b", _rate(joint, "shigley", "bolt_compliance"), 5.21),
        Comparison("k_m", _rate(joint, "shigley"), 8.95),
        Comparison("k_m, Wileman", _rate(joint, "wileman"), 8.81),
        *_factors(joint, 0.368, 1.16, 2.18, 3.8),
    ]


def shigley_ex_8_5(build: Build) -> list[Comparison]:
    """Shigley, Example 8-5 (primary), a cap screw. Its Goodman and Gerber factors are not this project's checks."""
    parts = [_plate(0.0625, 30), _plate(0.625, 30), _plate(0.625, 16)]
    joint = build({"bolt": _bolt("5/8-11 UNC", type="tapped", fully_threaded=True), "part": parts, **_loaded(14.4, 5)})
    return [
        Comparison("k_m", _rate(joint, "shigley"), 17.4),
        Comparison("k_b", _rate(joint, "shigley", "bolt_compliance"), 6.78),
        *_factors(joint, 0.28, 1.22, 3.44, 4.0),
        Comparison("σ_a", checked(joint, "vdi2230", "shigley").checks["fatigue"].demand / _KPSI, 3.1),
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
    """Instar's Design and Analysis of Bolted Joints, Example 8b (transcription).

    Its washers are rigid: they widen the cone's start to 0.604 in, and add 0.07 in to the 0.4 d at each end.
    """
    bolt = _bolt("3/8-24 UNF", bearing_diameter="0.604 in", threaded_length="0.17 in", E="29 Mpsi")
    tables = {"bolt": bolt, "part": [_plate(0.4, 10)] * 2}
    parts = _rate(build(tables), "shigley")
    stated = {"end_length": "0.22 in", "part_stiffness": parts * _MLBF_PER_INCH}
    verdict = checked(build(tables | {"stiffness": stated}), "textbook")
    return [
        Comparison("k_b", verdict.bolt_stiffness / _MLBF_PER_INCH, 2.39),
        Comparison("k_c", parts, 4.73),
        Comparison("φ", verdict.load_factor, 0.336),
    ]


EXAMPLES = (shigley_ex_8_2, shigley_ex_8_3, shigley_ex_8_4, shigley_ex_8_5, shigley_solution_8_20_wileman, dabj_ex_8b)
