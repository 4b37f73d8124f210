"""The closed forms for joints that are not round, against the 3D model with a smooth thread and no friction."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from analytic.errors import InputError
from analytic.formulas.eccentric import EccentricResponse, RectangularJoint, equivalent_diameter, vdi_response
from analytic.formulas.l_flange import l_flange_response
from analytic.formulas.stiffness import State
from analytic.joint import Joint
from validation.building import Build
from validation.tasks.batch import Progress, solve_all

_DIAMETER, _BEARING, _HOLE, _MODULUS, _PRELOAD = 10.0, 16.0, 11.0, 205e3, 30e3
_LOADS = (0.1, 0.2, 0.3, 0.45, 0.6)  # of the preload
_PRIED_FORMULAS: dict[str, Callable[[RectangularJoint, float], EccentricResponse]] = {
    "VDI 2230": vdi_response,
    "Petersen": partial(l_flange_response, model="petersen"),
    "Schmidt-Neuper": l_flange_response,
}
# Each a near edge, a width and a thickness, over D; the plate is long the other way.
_PLANS = [(edge, width, 1.5) for edge in (4, 1.5, 1) for width in (8, 3, 2)] + [(1, 2, 4), (1.5, 3, 4), (1.5, 3, 0.7)]
# Each the far edge, the lever arm, the width and the thickness, over D.
_BARS = [(far, arm, 2.4, thick) for thick in (2.5, 1.2) for far, arm in ((1.5, 1.5), (1.2, 2.5), (2.5, 1.3))]


@dataclass(frozen=True, kw_only=True)
class PlanFinding:
    """Two rectangular plates, with every length over D. The rest are ratios less 1."""

    edge: float
    width: float
    thickness: float
    area_change: float
    """Of A_p, from that of a wide round plate."""
    equal_area_error: float
    """Of the round joint with the plan's area, as VDI 2230 takes it."""
    equivalent_error: float
    """Of the round joint of `analytic.joint.plan.equivalent_diameter`."""


@dataclass(frozen=True, kw_only=True)
class PryingFinding:
    """One formula on one pried pair of plates, with every length over D."""

    formula: str
    far_edge: float
    lever_arm: float
    thickness: float
    in_range: bool
    """Under the lowest load."""
    least_error: float
    """Of the bolt force, over the preload. A negative one is unsafe."""
    most_error: float


def _document(thickness: float, shape: dict[str, Any], load: dict[str, Any]) -> dict[str, Any]:
    part = {"thickness": _DIAMETER * thickness, "hole_diameter": _HOLE, "E": _MODULUS, **shape}
    bolt = {"thread": "M10", "class": "12.9", "bearing_diameter": _BEARING, "threaded_length": 0}
    fem = {"thread": "smooth", "thread_diameter": _DIAMETER, "friction": 0}
    return {"bolt": bolt, "part": [part, part], "tightening": {"preload": _PRELOAD}, "load": load, "fem": fem}


def _rectangle(near: float, other: float, width: float) -> dict[str, Any]:
    sizes = [_DIAMETER * each for each in (near + other, width, near, width / 2)]
    return {"size": sizes[:2], "edge_distance": sizes[2:]}


def plan_findings(build: Build, workers: int | None, progress: Progress | None) -> tuple[PlanFinding, ...]:
    """What an edge and a narrow pitch do to A_p, and how well a round part stands for the plan."""
    joints = []
    for edge, width, thickness in _PLANS:
        planned = build(_document(thickness, _rectangle(edge, 4, width), {}))
        by_area = equivalent_diameter((edge + 4) * width * _DIAMETER**2)
        diameters = (80 * max(thickness / 2, 1), by_area, planned.parts[0].outer_diameter)
        joints += [planned, *(build(_document(thickness, {"outer_diameter": each}, {})) for each in diameters)]
    areas = solve_all(_area, joints, workers, progress)
    return tuple(
        PlanFinding(
            edge=edge,
            width=width,
            thickness=thickness,
            area_change=area / wide - 1,
            equal_area_error=by_area / area - 1,
            equivalent_error=by_reach / area - 1,
        )
        for (edge, width, thickness), area, wide, by_area, by_reach in zip(
            _PLANS, *(areas[i::4] for i in range(4)), strict=True
        )
    )


def prying_findings(build: Build, workers: int | None, progress: Progress | None) -> tuple[PryingFinding, ...]:
    """Under loads from 0.1 to 0.6 of the preload. Each formula gets the model's δ_v, and VDI 2230 an n of 0.3."""
    joints = [
        build(_document(thick, _rectangle(far, arm + 0.32, width), {"lever_arm": _DIAMETER * arm}))
        for far, arm, width, thick in _BARS
    ]
    found = []
    for (far, arm, width, thick), (bolt, forces) in zip(
        _BARS, solve_all(_forces, joints, workers, progress), strict=True
    ):
        joint = RectangularJoint(
            loaded_edge=_DIAMETER * (arm + 0.32),
            far_edge=_DIAMETER * far,
            width=_DIAMETER * width,
            thicknesses=(_DIAMETER * thick,) * 2,
            moduli=(_MODULUS, _MODULUS),
            bearing_diameter=_BEARING,
            hole_diameter=_HOLE,
            bolt_compliance=bolt,
            bolt_bending_compliance=16 * bolt / _DIAMETER**2,
            lever_arm=_DIAMETER * arm,
            preload=_PRELOAD,
            introduction=0.3,
        )
        for name, formula in _PRIED_FORMULAS.items():
            try:
                responses = [formula(joint, share * _PRELOAD) for share in _LOADS]
            except InputError:
                continue
            errors = [(own.bolt_force - force) / _PRELOAD for own, force in zip(responses, forces, strict=True)]
            found.append(
                PryingFinding(
                    formula=name,
                    far_edge=far,
                    lever_arm=arm,
                    thickness=thick,
                    in_range=not responses[0].outside,
                    least_error=min(errors),
                    most_error=max(errors),
                )
            )
    return tuple(found)


def _area(joint: Joint) -> float:
    from fem.results.stiffness import solve_stiffness

    return solve_stiffness(joint).area


def _forces(joint: Joint) -> tuple[float, list[float]]:
    from fem.results.curve import solve_states

    curve = solve_states(joint, [State(_PRELOAD, share * _PRELOAD) for share in _LOADS])
    return curve.stiffness.bolt_compliance or math.nan, [point.bolt_force for point in curve.points]
