"""What a sweep finds for one joint. This runs in the workers, and is part of the solver's fingerprint."""

import threading
from dataclasses import fields, replace
from typing import Any

from analytic.checks.forces import extremes
from analytic.formulas.table import FORMULAS
from analytic.joint import Joint
from analytic.joint.provenance import Origin
from boltcone.commands.check import check
from boltcone.commands.stiffness import stiffness
from boltcone.results.base import UNIT_OF_FIELD
from validation.tasks.journal import key_of

_OF_MODEL = (
    "area",
    "part_compliance",
    "bolt_compliance",
    "load_factor",
    "spring_load_factor",
    "error_estimate",
    "bearing",
    "model",
)
_OF_VERDICT = ("preload_max", "tightening_torque", "embedding_loss", "clamp_min", "bolt_force_max")
_OF_CHECKS = ("passed", "failed_checks", "not_checked", "governing_check", "margin", "check_method", "check_stiffness")
_OF_OUTCOME = ("verdict", "open_points", "opening_load", "separation_factor", "proof_factor")
_OF_3D = ("bolt_moment_max", "rotation", "gasket_at_bolt", "gasket_between_bolts")
_WORKER = threading.local()
"""Keeps the latest tightened joint, which serves again if the next row differs in its loads alone."""


def figure_units(checked: bool) -> dict[str, str]:
    """The name of each figure, in the table's order, with its unit."""
    units = {
        name: UNIT_OF_FIELD.get(name, "") for name in ("grip", *_OF_MODEL, "first_turn_share", "stress_concentration")
    }
    for name in FORMULAS:
        units |= {f"{name}_area": "mm²", f"{name}_deviation": ""}
    later = (
        "textbook_case",
        "outside_range",
        *((*_OF_CHECKS, *_OF_VERDICT, *_OF_OUTCOME, *_OF_3D, "governing_case") if checked else ()),
    )
    return units | {name: UNIT_OF_FIELD.get(name, "") for name in later}


def result_key(joint: Joint, method: str | None, solver: str) -> str:
    """The same for two joints only if `figures_of` must give the same for both."""
    content = [getattr(joint, field.name) for field in fields(joint) if field.name not in ("name", "origin")]
    return key_of(solver, list(FORMULAS), method, content)


def figures_of(joint: Joint, method: str | None) -> dict[str, Any]:
    """The figures and "warnings", as plain values. With a method of checking, the verdict's too."""
    from fem.results.reuse import reusing_solves

    with reusing_solves(vars(_WORKER).setdefault("solves", {})):
        return _figures(replace(joint, name="", origin=Origin()), method)  # the key knows neither


def _figures(joint: Joint, method: str | None) -> dict[str, Any]:
    result = stiffness(joint, fem=True)
    assert result.fem is not None
    figures = {"grip": result.grip} | {name: getattr(result.fem, name) for name in _OF_MODEL}
    for thread in result.fem.threads[:1]:
        figures |= {"first_turn_share": thread.turn_shares[0], "stress_concentration": thread.stress_concentration}
    formulas = {name: formula for name, formula in result.formulas.items() if name in FORMULAS}
    for name, formula in formulas.items():
        figures |= {f"{name}_area": formula.area, f"{name}_deviation": formula.deviation}
    figures["textbook_case"] = formulas["textbook"].case if "textbook" in formulas else None
    figures["outside_range"] = ", ".join(name for name, formula in formulas.items() if formula.outside_range)
    warnings = result.warnings
    if method:
        from fem.results.for_checks import stiffness_from

        verdict = check(joint, stiffness=None if joint.stiffness else stiffness_from(joint, result.fem), method=method)
        margins = {name: each.margin for name, each in verdict.checks.items() if each.margin is not None}
        governing = min(margins, key=margins.__getitem__, default="")
        figures |= {name: getattr(verdict, name) for name in (*_OF_VERDICT, *_OF_OUTCOME)} | {
            "open_points": " | ".join(f"{point.key}: {point.reason}" for point in verdict.open_points),
            "passed": verdict.passed,
            "failed_checks": ", ".join(name for name, each in verdict.checks.items() if not each.passed),
            "not_checked": ", ".join(verdict.not_checked),
            "governing_check": governing,
            "governing_case": verdict.checks[governing].case if governing else "",
            "margin": margins.get(governing),
            "bolt_moment_max": max(case.bolt_moment_max for case in verdict.cases),
            "check_method": method,
            "check_stiffness": verdict.stiffness.source,
        }
        if flange := extremes([case.flange for case in verdict.cases if case.flange]):
            figures |= vars(flange)
        warnings += verdict.warnings
    return figures | {"warnings": list(map(str, warnings))}
