import os
import subprocess
import sys

import pytest
import typer

import boltcone
from boltcone.cli import COMMANDS as MODULES
from boltcone.cli import build_app
from boltcone.results.base import UNIT_OF_FIELD
from tests.conftest import EXAMPLES, REFERENCE, joint, run

COVER = EXAMPLES / "cover.toml"
COMMANDS = [
    ("stiffness", EXAMPLES / "tapped.toml", "--bracket"),
    ("check", EXAMPLES / "washers-on-aluminium.toml"),
    ("curve", COVER, "--points", 5),
    ("torque", "M8", "--length", 20, "--finish", "zinc plated"),
    ("torque", "--table", "--method", "vdi2230"),
    ("size", COVER, "--stiffness", "textbook"),
    ("size", "--load", "5 kN"),
    ("ballscrew", EXAMPLES / "ballscrew.toml"),
    ("calibrate", COVER),
]
# Ratios, counts, and quantities that inch units leave as they are.
UNCONVERTED = {
    "format",
    "friction",
    "model_uncertainty",
    "sliding_share",
    "stress_concentration",
    "stress_concentration_error",
    "turn_shares",
    "error_estimate",
    "load_factor",
    "load_factor_error",
    "spring_load_factor",
    "introduction",
    "order",
    "elements",
    "unknowns",
    "contact_iterations",
    "imbalance",
    "tension",
    "overlap",
    "deviation",
    "poisson",
    "margin",
    "torsion_ratio",
    "utilisation",
    "thread_friction",
    "head_friction",
    "mean_speed",
    "life_revolutions",
    "life_hours",
    "nut_speed_limit",
    "permissible_speed",
    "efficiency",
    "back_driving_efficiency",
    "correction",
    "cone_angle",
    "value",
    "demand",
    "capacity",
}
FACTORS = {"separation_factor", "proof_factor", "overload_factor", "strength_retained", "incomplete"}


def numeric_keys(value, key=""):
    if isinstance(value, dict) and key == "carrying_areas":  # by the name of each face
        return {key}
    if isinstance(value, dict):
        return set().union(*(numeric_keys(item, name) for name, item in value.items() if name != "defaults"))
    if isinstance(value, list):
        return set().union(*(numeric_keys(item, key) for item in value))
    return {key} if type(value) in (int, float) else set()


def test_the_fixed_json_of_stiffness(cli):
    found = cli("stiffness", REFERENCE / "case-b-elastic.toml", "--json").json
    assert {"area", "part_compliance", "error_estimate", "bolt_compliance", "load_factor"} <= found["fem"].keys()
    assert found["fem"]["area"] == pytest.approx(223.57, rel=2e-3)
    assert {"textbook", "shigley", "wileman", "vdi2230", "fitted"} <= found["formulas"].keys()
    textbook = found["formulas"]["textbook"]
    assert (textbook["case"], textbook["deviation"]) == (
        "b",
        pytest.approx(textbook["area"] / found["fem"]["area"] - 1),
    )


def test_the_table_shows_each_formula_beside_the_model(cli):
    lines = cli("stiffness", "--ideal").out.splitlines()
    assert any(line.split()[:6] == ["textbook,", "case", "c", "188.5", "-20.0", "%"] for line in lines)


@pytest.mark.parametrize(("utilisation", "preload", "torque"), [(1, 11_104, 9.2), (0.8, 8883, 7.4)])
def test_the_worksheet_from_the_command_line(cli, utilisation, preload, torque):
    found = cli(
        "torque",
        "M6",
        "--class",
        "8.8",
        "--friction",
        "0,1",
        "--method",
        "Worksheet",
        "--utilisation",
        utilisation,
        "--json",
    ).json
    assert (round(found["preload"]), round(found["torque"], 1)) == (preload, torque)


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: f"{command[0]} {command[-1]}"[-30:])
def test_every_result_prints_and_every_number_in_it_has_a_known_unit(cli, command):
    tables, data = cli(*command, "--units", "inch"), cli(*command, "--json")
    assert tables.status == data.status == 0
    assert not any(unit in tables.out for unit in (" mm²", " MPa ", " N·m"))
    assert numeric_keys(data.json) <= UNIT_OF_FIELD.keys() | UNCONVERTED | FACTORS


def test_inch_units_in_json():
    result = boltcone.check(COVER, stiffness="textbook")
    inch = result.to_dict("inch")
    assert inch["preload_max"] == pytest.approx(result.preload_max / 4.448222)
    assert inch["tightening_torque"] == pytest.approx(result.tightening_torque * 8.850746)
    assert (inch["checks"]["static"]["capacity"], inch["checks"]["static"]["unit"]) == (pytest.approx(92_824.15), "psi")


def test_a_failed_check_exits_with_1_and_says_what_to_change(cli, tmp_path):
    (tmp_path / "j.toml").write_text(
        COVER.read_text(encoding="utf-8").replace("axial_max = 8000", "axial_max = 14000"), encoding="utf-8"
    )
    outcome = cli("check", tmp_path / "j.toml")
    assert outcome.status == 1
    assert "more accurate tool" in " ".join(outcome.out.split())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("stiffness", "missing.toml"), "missing.toml"),
        (("check", COVER, "--stiffness", "shigly"), "did you mean 'shigley'"),
        (("check", COVER, "--stiffness", "given"), "needs a [stiffness] table"),
        (("curve", COVER, "--loads", "1,000"), "thousands"),
        (("curve", COVER, "-o", COVER), "write over the input"),
        (("torque", "M10", "--friction", "12"), "from 0 to 1"),
        (("torque", "--table", "--class", "7.7"), "7.7"),
        (("ballscrew", COVER), "screw"),
    ],
)
def test_bad_input_exits_with_2_and_no_number(cli, arguments, message):
    outcome = cli(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize("command", typer.main.get_command(build_app()).commands)
def test_every_commands_help_has_an_example(cli, command):
    assert any(command in names for names in MODULES.values())
    assert "Example: boltcone " in cli(command, "--help").out


def test_version(cli):
    assert cli("--version").out.split() == ["boltcone", boltcone.__version__]


@pytest.mark.parametrize(
    "arguments",
    [
        ["--help"],
        ["torque", "M10"],
        ["check", COVER, "--stiffness", "textbook"],
        ["ballscrew", EXAMPLES / "ballscrew.toml"],
    ],
)
def test_closed_forms_load_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "boltcone", *arguments]
    trace = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in trace.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"gmsh", "pyvista", "scipy", "skfem", "matplotlib", "pint", "meshio"}


def test_missing_system_libraries_give_the_line_that_installs_them(tmp_path):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object file')")
    outcome = run("stiffness", env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert (outcome.returncode, outcome.stdout) == (3, "")
    assert "sudo apt-get install libglu1-mesa" in outcome.stderr
    assert "Traceback" not in outcome.stderr


def test_an_ascii_locale_is_no_obstacle():
    outcome = run("torque", "M10", env=os.environ | {"PYTHONIOENCODING": "ascii", "LC_ALL": "C"})
    assert "N·m" in outcome.stdout


def test_a_users_text_stays_text(capsys):
    from boltcone.output.tables.terminal import show
    from boltcone.output.units import Units

    result = boltcone.stiffness(joint(name="[/red] <script>\x1b[2J"), fem=False)
    show(result.blocks(Units()))
    assert "[/red] <script> [2J" in capsys.readouterr().out
    assert "&lt;script&gt;" in result._repr_html_()
    assert "<table>" in result._repr_html_()


@pytest.mark.parametrize("arguments", [["torque", "M10"], ["torque", "M10", "--json"], ["schema"]])
def test_a_closed_pipe_is_not_a_failed_check(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "boltcone", *arguments]
    outcome = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (outcome.returncode, outcome.stderr) == (141, b"")


@pytest.mark.parametrize("command", [("calibrate",), ("export", "-o", "out.msh"), ("size", "--stiffness", "textbook")])
def test_a_command_that_reads_a_section_prints_its_sizes(cli, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = cli(command[0], EXAMPLES / "boss-from-dxf.toml", *command[1:], "--ideal")
    assert "part 1: bore 11, outer diameter 60, length 30 mm" in outcome.err


def test_a_picture_is_refused_before_the_curve_is_solved(cli, monkeypatch):
    monkeypatch.setattr("boltcone.cli.analyse.curve", None)
    outcome = cli("curve", EXAMPLES / "cover.toml", "-o", "curve.png")
    assert outcome.status == 2
    assert "diagram -o FILE" in " ".join(outcome.err.split())
