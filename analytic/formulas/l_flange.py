"""The bolt force in one segment of an L-flange, whose wall pulls beside the bolt. Units are mm and N.

Z is the wall's force per bolt. `a` runs from the bolt's axis to the free edge and `b` to the middle of the wall; `t` is
one flange's thickness; p = δ_P/(δ_S + δ_P). The formulas are known to us through third parties, and we have found no
printed example of Petersen's or of Schmidt and Neuper's.
"""

import math

from analytic.errors import InputError, require_choice, require_within
from analytic.formulas.eccentric import EccentricResponse, RectangularJoint
from analytic.formulas.load_split import load_factor

MODELS = ("schmidt-neuper", "petersen")


def petersen_knee(preload: float, p: float, a: float, b: float) -> float:
    """Z = F_V/[λ (1 − p)] with λ = 1 + b/a, where Petersen's two lines meet."""
    return preload / ((1 + b / a) * (1 - p))


def petersen_bolt_force(load: float, preload: float, p: float, a: float, b: float) -> float:
    """F_S = max(F_V + p λ Z, λ Z) with λ = 1 + b/a (Petersen). Sources differ on how a and b are measured."""
    levered = (1 + b / a) * load
    return max(preload + p * levered, levered)


def schmidt_neuper_knees(preload: float, p: float, a: float, b: float) -> tuple[float, float]:
    """Z_I = F_V (a − b/2)/(a + b) and Z_II = F_V/[λ* (1 − p)], with λ* = 1 + b/(0.7 a)."""
    return preload * (a - b / 2) / (a + b), petersen_knee(preload, p, 0.7 * a, b)


def schmidt_neuper_bolt_force(load: float, preload: float, p: float, a: float, b: float) -> float:
    """F_V + p Z up to Z_I, λ* Z from Z_II, and a straight line between (Schmidt and Neuper).

    It is valid for (a + b)/t ≤ 3, and has no meaning unless 0 < Z_I < Z_II.
    """
    first, second = schmidt_neuper_knees(preload, p, a, b)
    if not 0 < first < second:
        raise InputError(
            f"Schmidt and Neuper's formula needs 0 < Z_I < Z_II, but a = {a:g} mm and b = {b:g} mm give "
            f"Z_I = {first:.0f} N and Z_II = {second:.0f} N"
        )
    lever = 1 + b / (0.7 * a)
    if load <= first:
        return preload + p * load
    if load >= second:
        return lever * load
    start = preload + p * first
    return start + (lever * second - start) * (load - first) / (second - first)


def tobinaga_lever_arm(a: float, b: float, t: float) -> float:
    """a' = a for a/b ≤ 1.25, or else a [1 − (1 − α^β)⁵] (Tobinaga and Ishihara, 2018).

    α = min(1, t/(a + b)) and β = (a/b − 1.25)^0.32 + 0.45. It is valid for a/b ≤ 2.25 and α ≥ 0.55 − 0.12 a/b.
    """
    if a <= 1.25 * b:
        return a
    alpha, beta = min(1.0, t / (a + b)), math.pow(a / b - 1.25, 0.32) + 0.45
    return a * (1 - (1 - math.pow(alpha, beta)) ** 5)


def l_flange_response(
    joint: RectangularJoint, load: float, model: str = "schmidt-neuper", *, tobinaga: bool = False
) -> EccentricResponse:
    """One of `MODELS`, with a = `far_edge`, b = `lever_arm` and the δ_P of VDI 2230; `tobinaga` puts a' for a.

    Neither model has a factor for the load's introduction, or gives the bolt's bending.
    """
    require_choice(MODELS, model=model)
    require_within(0, math.inf, load=load)
    a, b, t, preload = joint.far_edge, joint.lever_arm, min(joint.thicknesses), joint.preload
    p = float(load_factor(joint.bolt_compliance, joint.part_compliance))
    outside = []
    if model == "schmidt-neuper" and a + b > 3 * t:
        outside.append(f"(a + b)/t is {(a + b) / t:.3g}, above 3")
    if tobinaga:
        if b <= 0:
            raise InputError("Tobinaga's lever arm needs a lever_arm above 0")
        if a > 2.25 * b or (a > 1.25 * b and t / (a + b) < 0.55 - 0.12 * a / b):
            outside.append(f"a/b = {a / b:.3g} with t/(a + b) = {t / (a + b):.3g} is outside Tobinaga's range")
        a = tobinaga_lever_arm(a, b, t)
    if model == "petersen":
        slope, knee = p * (1 + b / a), petersen_knee(preload, p, a, b)
        force = petersen_bolt_force(load, preload, p, a, b)
    else:
        slope, knee = p, schmidt_neuper_knees(preload, p, a, b)[0]
        force = schmidt_neuper_bolt_force(load, preload, p, a, b)
    return EccentricResponse(slope, knee, force, None, tuple(outside))
