"""The `[stiffness]` table: given values, or a calibration that gives them."""

from analytic.joint import GivenStiffness, Joint
from analytic.joint.options import IDEAL
from boltcone.files.fields import (
    Table,
    number,
    positive,
    text,
)
from boltcone.files.joints.calibration_file import calibrated_stiffness, geometry_digest, read_calibration
from boltcone.files.quantities import Kind
from boltcone.files.reader import Values


class StiffnessTable(Table):
    """Your own stiffness for `check`. What you leave out comes from the method's formula."""

    area: float | None = positive("A_p", Kind.AREA, 1e10)
    part_compliance: float | None = positive("δ_p, in place of A_p", Kind.COMPLIANCE, 1)
    bolt_compliance: float | None = positive("δ_v", Kind.COMPLIANCE, 1)
    load_factor: float | None = number("Φ, with the load introduction in it", Kind.RATIO, -0.9999, 0.9999)
    model: str | None = text("The finite element model that gave these values; `calibrate` writes it")
    geometry: str | None = text("A digest of the joint that they hold for; `calibrate` writes it")
    calibration: str | None = text("A file from `boltcone calibrate --vary`, relative to this file")


def build_stiffness(table: Values[StiffnessTable], joint: Joint | None) -> GivenStiffness | None:
    """The values, with a warning if they were worked out for another joint."""
    names = ("area", "part_compliance", "bolt_compliance", "load_factor")
    if not table.given.calibration:
        model, geometry = table.take("model", ""), table.take("geometry", "")
        changed = _changes(joint, model, geometry) if joint and geometry else ()
        return GivenStiffness(**table.take_all(names, None), model=model, warnings=changed)
    for name in (*names, "model", "geometry"):
        table.only_one_of("calibration", name)
    calibration = read_calibration(table.reader.locate(table.take("calibration", "")))
    return calibrated_stiffness(calibration, joint, table.reader.settings.values()) if joint else None


def _changes(joint: Joint, model: str, geometry: str) -> tuple[str, ...]:
    again = "run `boltcone calibrate` again"
    if geometry != geometry_digest(joint):
        return (f"the joint has changed since its [stiffness] table was calibrated: {again}",)
    if model not in ("", IDEAL.name, joint.model.name):
        return (f"the joint's model has changed since its [stiffness] table was calibrated with a {model}: {again}",)
    return ()
