import json
import math
import shutil
import tomllib
from pathlib import Path

import pytest

import boltcone
from boltcone.files.document import with_values
from fem.results import stiffness as solver
from tests.conftest import EXAMPLES, REFERENCE, document, joint, plate

STORED = Path(__file__).with_name("calibration-format-1.json")
BOSS = [[5.5, 0], [10, 0], [16, 18], [30, 18], [30, 30], [5.5, 30]]
FAMILY = document([{"outline": BOSS}, plate()])


def member(calibration, **values):
    changes = {"part.1.outline.3.1": values.get("foot", 16), "part.2.thickness": values.get("thickness", 15)}
    changes |= values.get("other", {}) | ({"stiffness.calibration": str(calibration)} if calibration else {})
    return boltcone.joint_from_dict(with_values(FAMILY, changes))


@pytest.fixture(scope="module")
def family(tmp_path_factory):
    path = tmp_path_factory.mktemp("family") / "boss.json"
    vary = {"part.1.outline.3.1": "11:22:4", "part.2.thickness": "8:30:4"}
    return path, boltcone.calibrate_family(boltcone.joint_from_dict(FAMILY), vary, path, workers=1)


def test_the_table_gives_check_the_models_stiffness(cli, tmp_path):
    file = shutil.copy(EXAMPLES / "boss.toml", tmp_path)
    by_model = cli("check", file, "--json").json
    assert cli("calibrate", file, "-o", tmp_path / "table.toml").status == 0
    Path(file).write_text(Path(file).read_text() + (tmp_path / "table.toml").read_text())
    by_table = cli("check", file, "--json").json
    assert by_table["stiffness"]["source"] == "given"
    for key in ("load_factor", "embedding_loss", "clamp_min"):
        assert by_table[key] == pytest.approx(by_model[key], rel=1e-3)


def test_correction_and_cone_angle_reproduce_the_reference():
    found = boltcone.calibrate(REFERENCE / "case-c-elastic.toml")
    assert found.correction == pytest.approx(235.66 / (math.pi / 4 * (19**2 - 11**2)), rel=2e-3)
    slope = math.tan(math.radians(found.cone_angle))
    wide = 16 + 30 * slope
    cones = 2 * math.log((wide - 11) * 27 / ((wide + 11) * 5)) / (math.pi * 205_000 * 11 * slope)
    assert cones == pytest.approx(6.2099e-7, rel=2e-3)
    assert tomllib.loads(found.table)["stiffness"]["area"] == pytest.approx(235.66, rel=2e-3)
    assert boltcone.calibrate(joint([plate(outer_diameter=15)])).cone_angle is None


def test_a_family_predicts_an_unseen_member_without_the_model(family, monkeypatch):
    path, result = family
    exact = boltcone.stiffness(member(None, foot=14.3, thickness=21)).fem
    monkeypatch.setattr(solver, "solve_stiffness", None)
    unseen = member(path, foot=14.3, thickness=21)
    checked, compared = boltcone.check(unseen), boltcone.stiffness(unseen)
    assert result.calibration.fits["area"].worst_error < 0.02
    assert compared.fem is None
    assert compared.formulas["calibration"].area == pytest.approx(
        exact.area, rel=result.calibration.fits["area"].worst_error
    )
    assert checked.load_factor == pytest.approx(exact.load_factor, rel=0.02)
    assert not any("calibration" in warning for warning in checked.warnings)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"thickness": 60}, "part.2.thickness = 60 is not within 8 to 30"),
        ({"other": {"part.2.material": "aluminium"}}, "part.2.E is 70000, not 205000"),
        ({"other": {"fem.interfaces": "bonded"}}, "fem.interfaces is bonded"),
        ({"other": {"bolt.bore_diameter": 3}}, "outside its range"),
    ],
)
def test_a_joint_outside_the_family_is_warned_of(family, values, message):
    for result in (boltcone.check(member(family[0], **values)), boltcone.stiffness(member(family[0], **values))):
        assert any(message in warning for warning in result.warnings)


def test_a_calibration_in_format_1_still_opens():
    calibrated = boltcone.stiffness(member(STORED)).formulas["calibration"]
    assert calibrated.area == pytest.approx(boltcone.stiffness(member(None)).fem.area, rel=0.01)
    assert not calibrated.outside_range


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "upgrade boltcone"),
        ({"kind": 1}, "not a calibration"),
        ({"format": "1"}, "damaged at 'format'"),
        ({"joints": math.nan}, "NaN is not a finite number"),
        ({"fits": {}}, "damaged"),
        ({"joints": "x"}, "damaged"),
    ],
)
def test_a_foreign_or_damaged_calibration_is_refused(tmp_path, change, message):
    (tmp_path / "c.json").write_text(json.dumps(json.loads(STORED.read_text()) | change))
    with pytest.raises(boltcone.InputError, match=message):
        member(tmp_path / "c.json")


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("load.axial_max=1:9:3", "no bearing"),
        ("bolt.thread=M8,M10", "two different numbers"),
        ("part.2.outer_diameter=5:60:3", "outer_diameter = 5"),
    ],
)
def test_a_family_that_cannot_be_fitted_is_refused(vary, message):
    with pytest.raises(boltcone.InputError, match=message):
        boltcone.calibrate_family(boltcone.joint_from_dict(FAMILY), vary)
