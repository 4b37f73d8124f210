"""The files that each pinned release wrote still open, and give the numbers that they gave."""

import csv
import json
import shutil
import tomllib
from pathlib import Path

import pytest

import boltcone
from tests.release import survey

RELEASES = sorted(path.parent for path in survey.HERE.glob("*/numbers.json"))
SOLVER = 2e-3  # the stored result and today's may each be off by the default tolerance
EXACT = 1e-9


def load(name):
    return json.loads(Path(name).read_text(encoding="utf-8"))


def rows(name):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture(autouse=True, params=RELEASES, ids=lambda path: path.name)
def release(request, tmp_path, monkeypatch):
    """Work in a copy, since a sweep appends to its journal."""
    monkeypatch.chdir(shutil.copytree(request.param, tmp_path / "release"))


@pytest.mark.parametrize("name", survey.MODELS)
def test_a_joint_that_names_its_model_keeps_its_numbers(name):
    stored = load("numbers.json")["model"][name]
    if name == "washer":
        stored["opening_load"] = opening_load_without_shear(survey.INPUTS / "washer.toml", stored)
    assert survey.model_numbers(name) == pytest.approx(stored, rel=SOLVER)


def opening_load_without_shear(path, stored):
    """The release's was 1.3 % high, since one stuck node held shear under no pressure. Any real friction gives this."""
    document = tomllib.loads(path.read_text(encoding="utf-8"))
    document["fem"]["interfaces"] = "contact"
    sliding = boltcone.curve(boltcone.joint_from_dict(document), [0], preload=18000)
    give = (stored["bolt_compliance"] + stored["part_compliance"]) / (
        sliding.fem.bolt_compliance + sliding.fem.part_compliance
    )
    return give * sliding.opening_load


def test_the_starter_joint_opens(cli):
    # Formulas alone: this file follows the default model.
    found, stored = cli("stiffness", "joint.toml", "--no-fem", "--json").json, load("numbers.json")["formulas"]
    assert {name: found["formulas"][name]["area"] for name in stored} == pytest.approx(stored, rel=EXACT)
    assert cli("check", "joint.toml", "--stiffness", "textbook").status in (0, 1)


def test_the_starter_ball_screw_gives_the_stored_json(cli):
    found = cli("ballscrew", "ballscrew.toml", "--json").json
    stored = {key: value for key, value in load("ballscrew.json").items() if isinstance(value, float)}
    assert "life_hours" in stored
    assert {key: found[key] for key in stored} == pytest.approx(stored, rel=EXACT)


@pytest.mark.parametrize("name", ["table", "explicit", "default", "default-tapped"])
def test_a_calibration_keeps_its_numbers_and_draws_no_warning(name):
    file = f"given-{name}.toml"
    found, stored = survey.given_numbers(file), load("numbers.json")["given"][file]
    assert found.pop("source") == stored.pop("source")
    assert found == pytest.approx(stored, rel=EXACT, abs=0)
    assert boltcone.stiffness(file, fem=False).warnings == ()


def test_a_calibration_applies_from_the_command_line(cli):
    found = cli("check", "joint.toml", "--calibration", "family-default.json", "--json").json["stiffness"]
    assert found["area"] == pytest.approx(load("numbers.json")["given"]["given-default.toml"]["area"], rel=EXACT)
    assert found["warnings"] == []


def test_a_calibration_still_warns_outside_its_family():
    path = Path("given-default.toml")
    path.write_text(path.read_text(encoding="utf-8").replace("diameter = 60", "diameter = 30"), encoding="utf-8")
    assert survey.given_numbers(path)["warnings"] > 0


@pytest.mark.parametrize("name", ["sweep.csv", "sweep.xlsx"])
def test_a_sweep_table_reads_again_as_a_table_of_joints(name):
    result, stored = boltcone.sweep(name, workers=1), rows("sweep.csv")
    assert result.errors == ()
    assert len(result.warnings) <= 1  # that only its inputs are read
    assert [row["name"] for row in result.rows] == [row["name"] for row in stored]
    assert [row["area"] for row in result.rows] == pytest.approx([float(r["area [mm²]"]) for r in stored], rel=SOLVER)


def test_a_sweep_finishes_beside_the_stored_journal():
    journal, stored = Path("sweep.csv.journal").read_bytes(), rows("sweep.csv")
    result = boltcone.sweep(survey.INPUTS / "table.csv", output="sweep.csv", check=True, workers=1)
    # Another solver reuses nothing, so only the sum is fixed.
    assert (result.solved + result.reused, result.errors) == (len(stored), ())
    assert Path("sweep.csv.journal").read_bytes().startswith(journal)
    for new, old in zip(rows("sweep.csv"), stored, strict=True):
        for column in ("area [mm²]", "load_factor", "preload_max [N]", "format"):
            assert float(new[column]) == pytest.approx(float(old[column]), rel=SOLVER)


def test_a_curve_gives_the_stored_table_and_json(cli):
    stored = load("curve.json")
    loads = ",".join(str(point["load"]) for point in stored["points"])
    found = cli("curve", survey.PLATES, "--loads", loads, "-o", "new.csv", "--json").json
    assert (found["format"], found["units"]) == (stored["format"], stored["units"])
    forces = pytest.approx([point["bolt_force"] for point in stored["points"]], rel=SOLVER)
    assert [point["bolt_force"] for point in found["points"]] == forces
    for new, old in zip(rows("new.csv"), rows("curve.csv"), strict=True):
        assert new["format"] == old["format"]
        for column in (name for name in old if name.endswith("[N]")):
            assert float(new[column]) == pytest.approx(float(old[column]), abs=SOLVER * stored["preload"])
