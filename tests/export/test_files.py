"""What the exported files hold, and what is refused."""

import shutil
import subprocess
import sys

import meshio
import numpy as np
import pytest

import boltcone
from analytic.joint.outline import cross
from boltcone.commands.export import export
from fem.gmsh_session import gmsh_model
from tests.conftest import REFERENCE, ROOT, joint, plate

CASE_C = REFERENCE / "case-c-elastic.toml"
HOSTILE = 'x"\n*INCLUDE, INPUT=other\r*STEP\u2028$EndPhysicalNames \\ ü' + "long" * 20


def ring_volumes(points, triangles):
    """Positive for triangles that run anticlockwise."""
    a, b, c = points[:, :2][triangles[:, :3].T]
    return np.pi * cross(b - a, c - a) * (a + b + c)[:, 0] / 3


def test_vtu_of_a_sleeve_is_exact(tmp_path):
    export(joint([plate(20, 16, E=200_000)], fem={"bearing": "pressure"}), tmp_path / "a.vtu", preload=10_000)
    grid = meshio.read(tmp_path / "a.vtu")
    stress = -10_000 / (np.pi * (8**2 - 5.5**2))
    (x, y, _), (along_x, along_y, _) = grid.points.T, grid.point_data["displacement"].T
    assert (x.min(), x.max(), y.min(), y.max()) == (5.5, 8, -20, 0)
    assert grid.point_data["stress_axial"] == pytest.approx(stress, rel=1e-6)
    assert grid.point_data["von_mises"] == pytest.approx(-stress, rel=1e-6)
    assert np.polyfit(y, along_y, 1)[0] == pytest.approx(stress / 200_000)
    assert along_x == pytest.approx(-0.3 * stress / 200_000 * x)
    assert grid.field_data["boltcone_format"] == 1
    assert grid.field_data["preload"] == 10_000


def test_vtu_shear_has_the_sign_of_its_own_axes(tmp_path):
    import pyvista

    result = export(CASE_C, tmp_path / "a.vtu", preload=25_000, load=10_000)
    assert result.bolt_force == pytest.approx(26_929.4, rel=1e-3)  # the reference curve-under-head
    grid = pyvista.read(tmp_path / "a.vtu")
    assert set(grid["body"]) == {1, 2, 3}
    assert grid.field_data["load"] == 10_000
    assert grid.cell_centers().points[grid["body"] == 1, 1].min() > -15
    gradient = grid.compute_derivative("displacement")["gradient"]
    shear = 205_000 / 2.6 * (gradient[:, 1] + gradient[:, 3])
    assert np.median(shear * grid["stress_shear"] / grid["stress_shear"] ** 2) == pytest.approx(1, abs=0.1)


def test_msh_names_each_body_for_meshio_and_gmsh(tmp_path):
    path = tmp_path / "a.msh"
    export(joint([plate(name="Gehäuse"), plate(10, name=HOSTILE)]), path)
    mesh = meshio.read(path, "gmsh")
    names = list(mesh.field_data)
    assert (names[0], names[1][:8], names[2]) == ("part 1 Gehause", "part 2 x", "bolt")
    triangles = mesh.cells_dict["triangle6"]
    volumes = ring_volumes(mesh.points, triangles)
    bodies = mesh.cell_data_dict["gmsh:physical"]["triangle6"]
    assert volumes.min() > 0
    assert np.bincount(bodies, volumes)[1:3] == pytest.approx(np.pi * (30**2 - 5.5**2) * np.array([15, 10]))
    corners = mesh.points[triangles[:, :3]]
    assert mesh.points[triangles[:, 3:]] == pytest.approx((corners + np.roll(corners, -1, axis=1)) / 2)
    with gmsh_model({"General.Terminal": 0}) as gmsh:
        gmsh.merge(str(path))
        assert [gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()] == names
        assert len(gmsh.model.mesh.getElementsByType(9)[0]) == len(triangles)


def test_user_text_stays_in_comments_of_the_deck(tmp_path):
    decks = []
    for name in ("plain", HOSTILE):
        export(joint([plate(name=name), plate()], name=name), tmp_path / "a.inp")
        decks.append((tmp_path / "a.inp").read_text(encoding="ascii").splitlines())
    assert max(map(len, decks[1])) <= 132
    assert all(ours == theirs or theirs.startswith("** ") for ours, theirs in zip(*decks, strict=True))


@pytest.mark.parametrize("name", ["a.vtu", "a.msh", "A.INP"])
def test_command_writes_a_versioned_file(cli, tmp_path, name):
    outcome = cli("export", CASE_C, "-o", tmp_path / name, "--preload", "25 kN", "--load", "2.5kN", "--json")
    assert outcome.json["bolt_force"] == pytest.approx(25_482.4, rel=1e-3)
    assert "boltcone export, format 1" in (tmp_path / name).read_text()[:200]
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_command_says_what_it_wrote(cli, tmp_path):
    outcome = cli("export", ROOT / "examples" / "cover.toml", "-o", tmp_path / "a.inp", "--temperature", "40")
    assert "a temperature change of 40" in " ".join(outcome.out.split())
    assert "Example: boltcone export" in cli("export", "--help").out


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("case-c-elastic", ["-o", "a.stl"], ".vtu for displacements"),
        ("case-c-elastic", ["-o", "missing/a.inp"], "there is no folder"),
        ("case-c-elastic", ["-o", "a.inp", "--preload", "0"], "preload must be above 0"),
        ("case-c-elastic", ["-o", "a.inp", "--case", "hot"], "'hot' is unknown"),
        ("case-c-rigid-contact", ["-o", "a.inp", "--load", "100"], "a load needs the bolt"),
        ("case-c-pressure-bonded", ["-o", "a.vtu", "--temperature", "10"], "a temperature change needs the bolt"),
    ],
)
def test_bad_requests_write_nothing(cli, tmp_path, monkeypatch, name, options, message):
    monkeypatch.chdir(tmp_path)
    outcome = cli("export", REFERENCE / f"{name}.toml", *options)
    assert outcome.status == 2
    assert message in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_section_file_is_never_written_over(tmp_path):
    section = shutil.copy(ROOT / "meshes" / "tapered-boss.msh", tmp_path / "boss.msh")
    before = section.read_bytes()
    with pytest.raises(boltcone.InputError, match="write over the input"):
        export(joint([{"file": str(section)}]), section)
    assert section.read_bytes() == before


def test_importing_the_command_loads_no_solver():
    code = "import sys, boltcone.cli.export; sys.exit(bool({'fem', 'scipy', 'meshio', 'gmsh'} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", code], check=True)
