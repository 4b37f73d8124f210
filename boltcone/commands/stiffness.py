"""`boltcone stiffness`: the finite element A_p and load split beside every formula."""

from dataclasses import replace
from typing import TYPE_CHECKING

from analytic.formulas.table import FORMULAS
from analytic.joint import Interface, Joint
from boltcone.files.joints.joint_file import as_joint
from boltcone.files.text import AnyPath
from boltcone.results.stiffness import StiffnessResult
from validation.studies.comparison import compare

if TYPE_CHECKING:
    pass


def stiffness(
    joint: Joint | AnyPath | None = None, *, fem: bool | None = None, bracket: bool = False, ideal: bool = False
) -> StiffnessResult:
    """A_p, the compliances and the load factor by finite elements and by every formula.

    The model runs unless `fem` is False, or is None while the joint names a calibration.
    `bracket` adds the two limits between which any real friction lies.
    `ideal` takes the smooth, frictionless model, as it does for every command.
    """
    joint = as_joint(joint, ideal)
    calibrated = joint.stiffness is not None and joint.stiffness.source == "calibration"
    result = bounds = None
    if bracket or (not calibrated if fem is None else fem):
        from fem.results.stiffness import solve_stiffness

        result = solve_stiffness(joint)
        if bracket:
            bounds = {
                "frictionless": solve_stiffness(_with_all(joint, "contact")),
                "stuck": solve_stiffness(_with_all(joint, "stuck")),
            }
    formulas = compare(joint, result)
    silent = [name for name in FORMULAS if name not in formulas]
    return StiffnessResult(
        name=joint.name,
        grip=joint.grip,
        fem=result,
        formulas=formulas,
        bracket=bounds,
        equivalent_stack=joint.layers,
        defaults={
            key: setting
            for key, setting in joint.origin.defaults("bolt", "part", "fem").items()
            if _bears_on_stiffness(key)
        },
        warnings=(
            *joint.origin.warnings,
            *(joint.stiffness.warnings if joint.stiffness else ()),
            *(result.warnings if result else ()),
            *([f"{', '.join(silent)} can give no stiffness for this joint"] if silent else ()),
        ),
        joint=joint,
    )


def _bears_on_stiffness(key: str) -> bool:
    return key.rpartition(".")[2] not in ("rolled", "expansion", "limiting_pressure", "tensile_strength")


def _with_all(joint: Joint, kind: Interface) -> Joint:
    def changed(present: Interface) -> Interface:
        return present if present == "bonded" else kind

    options = replace(
        joint.fem, thread=joint.model.thread, friction=0.0, interfaces=tuple(map(changed, joint.interfaces))
    )
    if options.bearing == "elastic":
        options = replace(options, under_head=changed(options.under_head), under_nut=changed(options.under_nut))
    return replace(joint, fem=options)
