"""The tables of a joint file. Each key stands beside its builder, with its meaning, unit and range."""

from boltcone.files.document import FORMAT
from boltcone.files.fields import (
    Table,
    count,
    number,
    positive,
    text,
)
from boltcone.files.joints.bolt import BoltTable
from boltcone.files.joints.loading import (
    LoadTable,
    TighteningTable,
    TransverseTable,
)
from boltcone.files.joints.model import FemTable
from boltcone.files.joints.part import PartTable
from boltcone.files.quantities import Kind


class StiffnessTable(Table):
    """Your own stiffness for `check`. What you leave out comes from the method's formula."""

    area: float | None = positive("A_p", Kind.AREA, 1e10)
    part_compliance: float | None = positive("δ_p, in place of A_p", Kind.COMPLIANCE, 1)
    bolt_compliance: float | None = positive("δ_v", Kind.COMPLIANCE, 1)
    load_factor: float | None = number("Φ, with the load introduction in it", Kind.RATIO, -0.9999, 0.9999)
    calibration: str | None = text("A file from `boltcone calibrate --vary`, relative to this file")


class FileKeys(Table):
    """What every input file may start with."""

    format: int | None = count("The file format's version", FORMAT)
    name: str | None = text("Shown in reports")


class JointFile(FileKeys):
    """A bolted joint. Bare numbers are mm, N, MPa, N·m and K; any may be text with a unit."""

    bolt: BoltTable | None = None
    part: list[PartTable] | None = None
    tightening: TighteningTable | None = None
    load: LoadTable | None = None
    transverse: TransverseTable | None = None
    fem: FemTable | None = None
    stiffness: StiffnessTable | None = None
