"""The model against joints that other solvers have converged."""

import json
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from analytic.formulas.stiffness import State
from fem.results.curve import solve_curve
from fem.results.stiffness import solve_stiffness
from validation.evidence.record import Build, Comparison, Evidence

JOINTS = Path(__file__).parent.parent / "data" / "joints"
REFERENCE_ERROR = 3e-4
TOLERANCES = {"area": 0.002, "part_compliance": 0.002, "bolt_compliance": 0.002, "load_factor": 0.005}
_FORCE_TOLERANCE = 0.003
_GRID_SOLVER = "an independent solver with cubic elements on a graded grid, good to about 0.03 %"
_NGSOLVE = "NGSolve with order 7 elements, good to about 0.03 %"


def expected_values() -> dict[str, dict[str, Any]]:
    """The converged results by joint."""
    values: dict[str, dict[str, Any]] = json.loads((JOINTS / "expected.json").read_text(encoding="utf-8"))
    return values


def reference_joint(name: str, build: Build) -> Evidence:
    """One reference joint at default settings. Its error must also lie within the estimate."""
    expected = expected_values()[name]
    document = tomllib.loads((JOINTS / f"{name}.toml").read_text(encoding="utf-8"))
    joint = build(document)
    result = solve_stiffness(joint)
    comparisons = [
        Comparison(key, getattr(result, key), expected[key], allowed)
        for key, allowed in TOLERANCES.items()
        if key in expected
    ]
    bound = result.error_estimate + REFERENCE_ERROR
    comparisons.append(Comparison("area, within the error estimate", result.area, expected["area"], bound))
    if "loads" in expected:
        points = solve_curve(joint, State(document["tightening"]["preload"]), expected["loads"]).points
        comparisons += [
            Comparison(f"bolt force at {point.load:g} N", point.bolt_force, force, _FORCE_TOLERANCE)
            for point, force in zip(points, expected["bolt_force"], strict=True)
        ]
    provenance = _NGSOLVE if "outline" in document["part"][0] else _GRID_SOLVER
    return Evidence(name, "reference joint", provenance, tuple(comparisons))


def reference_evidence(build: Build) -> Iterator[Evidence]:
    """Every reference joint."""
    return (reference_joint(name, build) for name in expected_values())
