"""Exported 3D joints, in CalculiX, gmsh and VTK."""

import os
import shutil
import subprocess

import meshio
import numpy as np
import pytest

import boltcone
from analytic.formulas.stiffness import State
from boltcone.output.export.calculix_output import read_solid_steps
from boltcone.output.export.solid.bricks import Bricks
from boltcone.output.export.solid.quadratic import quadratic_solid
from fem.gmsh_session import gmsh_model
from tests.conftest import joint, real_joint

needs_ccx = pytest.mark.skipif(
    not shutil.which("ccx") and not os.environ.get("CI"), reason="needs CalculiX: apt-get install calculix-ccx"
)
COARSE = {"tolerance": 0.05}


def bar(turn=1, make=joint, **tables):
    """38 × 24 mm, pulled on its last 8 mm."""

    def turned(left):
        corners = turn * np.array([left - 12j, 26 - 12j, 26 + 12j, left + 12j])
        return np.column_stack([corners.real, corners.imag]).tolist()

    parts = [{"thickness": 8, "plan": turned(-12), "hole_diameter": 11}] * 2
    return make(parts, load={"patch": turned(18)}, **{"fem": COARSE, **tables})


@needs_ccx
def test_a_turned_bar_pries_alike_in_calculix(tmp_path):
    """Its plane of symmetry is slanted, as a flange's are."""
    model, job = bar(0.8 + 0.6j), tmp_path / "bar.inp"
    boltcone.export(model, job, preload=1000, load=400)
    environment = {**os.environ, "OMP_NUM_THREADS": "1"}
    said = subprocess.run(
        ["ccx", "bar"], cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300, check=True
    ).stdout
    assert "*ERROR" not in said
    assert "*WARNING" not in said
    tight, loaded = read_solid_steps(job.with_suffix(".dat").read_text(), job.read_text())
    (point,) = boltcone.curve(model, [400], preload=1000).points
    assert tight.bolt_force == pytest.approx(1000, rel=1e-4)
    assert loaded.bolt_force > 1200
    assert loaded.bolt_force == pytest.approx(point.bolt_force, rel=0.005)
    assert loaded.bolt_moment == pytest.approx(point.bolt_moment, rel=0.03)


def test_nodal_forces_keep_the_resultant_of_the_patch():
    model = quadratic_solid(bar(1j), [State(1000, 400)]).model
    bricks = Bricks(model.space)
    forces = bricks.forces(model.unit_effect("load")[0])[bricks.body_of_node == 0]
    _, y, z = bricks.points[bricks.body_of_node == 0].T
    assert forces.sum(axis=0) == pytest.approx([0, 0, 1], abs=1e-9)
    assert forces[:, 2] @ np.column_stack([y, z]) == pytest.approx([22, 0], abs=1e-6)


def test_no_support_stops_a_tilt_that_a_plane_of_symmetry_stops_already(tmp_path):
    """It would bend the bolt. All that is left to hold is the bolt's sliding, and the sinking of the whole."""
    boltcone.export(bar(fem={**COARSE, "symmetry": ["x-"]}), tmp_path / "bar.inp")
    supports = (tmp_path / "bar.inp").read_text().partition("against rigid motion")[2].partition("**")[0]
    assert sorted(line[-1] for line in supports.splitlines() if "," in line) == ["1", "3"]


def test_the_real_model_is_exported_as_the_ideal_one_and_says_so(tmp_path):
    result = boltcone.export(bar(make=real_joint), tmp_path / "bar.inp")
    header = (tmp_path / "bar.inp").read_text().partition("*NODE")[0]
    assert result.model == "smooth thread, frictionless"
    assert any("not the joint's own (real thread" in warning for warning in result.warnings)
    assert "not the joint's own model (real thread" in header
    assert not boltcone.export(bar(), tmp_path / "bar.inp").warnings
    assert "not the joint's own" not in (tmp_path / "bar.inp").read_text()


def test_gmsh_finds_half_of_each_part(tmp_path):
    boltcone.export(bar(1j), tmp_path / "bar.msh")
    with gmsh_model({"General.Terminal": 0}) as gmsh:
        gmsh.merge(str(tmp_path / "bar.msh"))
        assert [gmsh.model.getPhysicalName(3, tag) for tag in (1, 2, 3)] == ["part 1", "part 2", "bolt"]
        mesh, volume = gmsh.model.mesh, 0.0
        for kind in mesh.getElementTypes(3, 1):
            places, weights = mesh.getIntegrationPoints(kind, "Gauss4")
            determinants = mesh.getJacobians(kind, places, 1)[1].reshape(-1, len(weights))
            assert determinants.min() > 0
            volume += (determinants @ weights).sum()
    assert volume == pytest.approx(8 * (38 * 24 - np.pi * 5.5**2) / 2, rel=5e-4)


def test_the_vtu_holds_the_whole_joint_in_the_files_axes(tmp_path):
    import pyvista

    along = np.array([0.6, 0.8, 0])
    result = boltcone.export(bar(complex(*along[:2])), tmp_path / "bar.vtu", preload=1000, load=400)
    assert {block.type for block in meshio.read(tmp_path / "bar.vtu").cells} == {"hexahedron"}
    grid = pyvista.read(tmp_path / "bar.vtu")
    volumes = grid.compute_cell_sizes()["Volume"]
    assert volumes.min() > 0
    assert volumes[grid["body"] == 1].sum() == pytest.approx(8 * (38 * 24 - np.pi * 5.5**2), rel=0.002)
    shank = grid.threshold((3, 3), scalars="body").slice("z", origin=(0, 0, -7.9))
    # Linear cells make the shank a polygon, so its mean stress is set against the whole circle.
    mean = shank.integrate_data()["stress_axial"][0] / shank.area
    assert mean * np.pi * np.hypot(*shank.points[:, :2].T).max() ** 2 == pytest.approx(result.bolt_force, rel=0.01)
    # The upper plate is a cantilever: beyond the nut its shear force is the load.
    cut = grid.threshold((1, 1), scalars="body").slice(along, origin=14 * along).integrate_data()["stress"][0]
    assert along[:2] @ cut[[5, 4]] == pytest.approx(400, rel=0.1)
    assert grid.points[grid["gap"].argmax()] @ along == pytest.approx(26)
    assert grid.points[grid["displacement"][:, 2].argmax()] @ along == pytest.approx(26)
