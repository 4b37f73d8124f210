import math
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ezdxf
import meshio
import numpy as np
import pytest
from ezdxf.addons import r12writer

from analytic.errors import InputError, SolverError
from analytic.joint.outline import arc_points, break_corners, clean_outline, cross
from boltcone.files.sections import isolation, read_section
from boltcone.files.sections.geo_guard import safe_script

MESHES = Path(__file__).parents[2] / "meshes"
BOSS = ((5.5, 0), (10, 0), (16, 18), (30, 18), (30, 30), (5.5, 30))
SLEEVE = ((5, 0), (15, 0), (15, 20), (5, 20))
ROUNDED = break_corners(SLEEVE, [0, 4, 0, 0], [0] * 4)
ROUNDED_BULGES = [(5, 0, 0), (15, 0, 0), (15, 16, math.tan(math.pi / 8)), (11, 20, 0), (5, 20, 0)]
OPENCASCADE = 'SetFactory("OpenCASCADE");\n'


def assert_same(outline, expected, tolerance=1e-8):
    np.testing.assert_allclose(outline, expected, rtol=0, atol=tolerance)


def area(outline):
    return cross(np.array(outline), np.roll(outline, -1, axis=0)).sum() / 2


def test_one_section_in_three_formats_read_from_threads(capfd):
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(read_section, MESHES.glob("tapered-boss.*"))) == [BOSS] * 3
    assert capfd.readouterr() == ("", "")


def test_the_spacer_sample_is_in_inches():
    upper, lower = (12.7, 6.35), (12.7, 25.4)
    waist = arc_points(upper, lower, -2 * math.atan2(3, 4))
    expected = clean_outline([(5.5, 0), (12.7, 0), upper, *waist, lower, (12.7, 31.75), (5.5, 31.75)])
    assert_same(read_section(MESHES / "waisted-spacer.dxf"), expected)
    assert_same(read_section(MESHES / "waisted-spacer.dxf", "in"), expected)
    with pytest.warns(UserWarning, match=r"waisted-spacer.dxf: the drawing states that it is in inches"):
        assert read_section(MESHES / "waisted-spacer.dxf", "mm")[1] == (0.5, 0)


def test_the_cover_sample_equals_its_typed_outline():
    corners = [(9, 0), (30, 0), (30, 25), (5.5, 25), (5.5, 11), (9, 11)]
    expected = break_corners(corners, [0, 0, 0, 0, 0, 0.6], [1, 0, 0, 0, 0, 0])
    assert_same(read_section(MESHES / "counterbored-cover.geo"), expected)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.dxf", "", "is empty"),
        ("a.dxf", "no drawing", "not a readable DXF"),
        ("a.dxf", (MESHES / "tapered-boss.dxf").read_text()[:5000], "not a readable DXF"),
        ("a.msh", (MESHES / "tapered-boss.msh").read_text()[:900], "not a .dxf, a .geo or a mesh"),
        ("a.step", "ISO-10303-21;", "not a readable STEP"),
        ("a.dwg", "AC1032", "export the drawing as a DXF"),
        ("a.dxf", "AC1032", "a DWG file under another name"),
    ],
    ids=["empty", "text", "cut drawing", "cut mesh", "cut solid", "dwg", "renamed dwg"],
)
def test_unreadable_files(tmp_path, capfd, name, content, cause):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        read_section(tmp_path / name)
    assert capfd.readouterr() == ("", "")


class TestDxf:
    @pytest.fixture
    def space(self):
        return ezdxf.new(units=0).modelspace()

    @pytest.fixture
    def read(self, space, tmp_path):
        def save_and_read(unit=None, form="asc"):
            space.doc.saveas(tmp_path / "a.dxf", fmt=form)
            return read_section(tmp_path / "a.dxf", unit)

        return save_and_read

    def test_loose_entities_among_annotations(self, space, read):
        space.add_line((5, 120), (11, 120))
        space.add_line((5, 100), (15, 100))
        space.add_arc((-11, 116), 4, 90, 180, dxfattribs={"extrusion": (0, 0, -1)})
        space.add_line((5, 120), (5, 100))
        space.add_line((5, 105), (5, 110))
        space.add_line((15, 116), (15.002, 100.003))
        space.add_line((0, 0), (0, 500))
        space.add_text("Sleeve")
        space.add_hatch().paths.add_polyline_path(SLEEVE)
        space.add_linear_dim((0, 90), (5, 100), (15, 100)).render()
        space.doc.layers.add("old").off()
        space.add_circle((0, 0), 9, dxfattribs={"layer": "OLD"})
        assert_same(read(), ROUNDED)

    @pytest.mark.parametrize("form", ["asc", "bin"])
    @pytest.mark.parametrize("add", ["add_lwpolyline", "add_polyline2d"])
    def test_polylines_with_bulges(self, space, read, add, form):
        getattr(space, add)(ROUNDED_BULGES, format="xyb", close=True)
        assert_same(read(form=form), ROUNDED)

    def test_a_mirrored_and_scaled_block(self, space, read):
        mirrored = [(-x / 2, y / 2, -bulge) for x, y, bulge in ROUNDED_BULGES]
        space.doc.blocks.new("part").add_lwpolyline(mirrored, format="xyb", close=True)
        space.add_blockref("part", (0, 7), dxfattribs={"xscale": -2, "yscale": 2})
        assert_same(read(), ROUNDED)

    def test_a_file_without_a_header_takes_the_given_unit(self, tmp_path):
        with r12writer(tmp_path / "a.dxf") as drawing:
            drawing.add_polyline_2d(SLEEVE, closed=True)
        assert read_section(tmp_path / "a.dxf") == SLEEVE
        assert_same(read_section(tmp_path / "a.dxf", "Inch"), 25.4 * np.array(SLEEVE))

    def test_a_solid_part_closes_along_the_centre_line(self, space, read):
        space.add_lwpolyline([(0, 0), (9, 0), (9, 4), (0, 4)])
        space.add_line((0, -5), (0, 9))
        assert read() == ((0, 0), (9, 0), (9, 4), (0, 4))

    def test_a_shallow_relief_survives(self, space, read):
        relieved = ((5, 0), (90, 0), (90, 0.005), (200, 0.005), (200, 20), (5, 20))
        space.add_lwpolyline([(x, -depth) for x, depth in relieved], close=True)
        assert read() == relieved

    def test_ellipses_and_splines_are_flattened(self, space, read):
        space.add_ellipse((10, 0), (0, 6), 0.5, math.pi, 2 * math.pi)
        space.add_open_spline([(10, 6), (4, 0), (10, -6)], degree=2)
        assert area(read()) == pytest.approx(math.pi * 6 * 3 / 2 + 2 / 3 * 12 * 3, rel=2e-4)

    @pytest.mark.parametrize(
        ("draw", "cause"),
        [
            (lambda s: s.add_line((15, 0), (18, -2)), "open: it ends at x = 18, y = -2"),
            (lambda s: s.add_line((5, 0), (15, 20)), "branches at x = 5, y = 0"),
            (lambda s: s.add_lwpolyline([(20, 0), (22, 0), (22, 2)], close=True), "separate pieces.*x = 2"),
            (lambda s: s.add_lwpolyline([(7, 1), (7, 3), (8, 2)], close=True), "inside the outline at x = "),
            (lambda s: s.add_circle((10, 8), 1), "CIRCLE at x = 10, y = 8"),
            (lambda s: s.add_line((5, 0, 0), (6, 1, 3)), "leaves the xy plane at x = 6, y = 1, z = 3"),
            (lambda s: s.add_3dface([(0, 0, 0), (1, 0, 0), (1, 1, 0)]), "3DFACE"),
            (lambda s: s[0].translate(-6, 0, 0), "negative radius at x = -1"),
            (lambda s: s[0].set_points([(5, 0), (15, 20), (15, 0), (5, 20)]), "crosses itself at radius 10"),
            (lambda s: [b.add_blockref("b", (0, 0)) for b in (s.doc.blocks.new("b"), s)], "within itself"),
            (lambda s: s.delete_all_entities(), "no section"),
        ],
    )
    def test_faults_name_the_place(self, space, read, draw, cause):
        space.add_lwpolyline(SLEEVE, close=True)
        draw(space)
        with pytest.raises(InputError, match=cause):
            read()


class TestGeo:
    @pytest.fixture
    def read(self, tmp_path):
        def save_and_read(script, unit=None):
            (tmp_path / "a.geo").write_text(script, encoding="utf-8")
            return read_section(tmp_path / "a.geo", unit)

        return save_and_read

    def test_booleans_and_adjacent_surfaces_form_one_part(self, read):
        script = """
            Length = Sqrt(400); /* System "in a comment"; */
            Rectangle(1) = {5, 0, 0, 10, 16}; Rectangle(2) = {5, 16, 0, 6, Length - 16};
            Disk(3) = {11, 16, 0, 4}; Rectangle(4) = {11, 16, 0, 9, 9};
            corner() = BooleanIntersection{ Surface{3}; Delete; }{ Surface{4}; Delete; };
            Physical Surface("Hülse // System", 7) = {1, 2, corner()};
            Mesh.MeshSizeMax = Length / 9; Transfinite Curve{1} = 1e9 Using Progression 1.1;
            MeshSize{ PointsOf{ Surface{1}; } } = 0.1;
            f = newf; Field[f] = MathEval; Field[f].F = "0.1 + x / 9"; Field[2] = Distance;
            Field[2].CurvesList = {1, 2}; Field[2].Sampling = 2 * Length; Background Field = f;
            Recombine Surface{1}; Mesh 2;"""
        assert_same(read(OPENCASCADE + script, "cm"), 10 * np.array(ROUNDED), 1e-7)

    @pytest.mark.parametrize(
        ("script", "cause"),
        [
            (OPENCASCADE + "Rectangle(1) = {5,0,0,9,9}; Rectangle(2) = {5,0,0,3,3};", "overlap at x = "),
            ("bore = 11;\nPoint(1) = {bore bore};", r"line 2: syntax error \(bore\)"),
            (
                (MESHES / "tapered-boss.geo").read_text().replace("Line(6) = {6, 1};", "").replace(":6", ":5"),
                "open: it ends at x = 5.5, y = 0 and at x = 5.5, y = 30",
            ),
        ],
        ids=["overlap", "syntax", "open"],
    )
    def test_faults_name_the_place(self, read, script, cause):
        with pytest.raises(InputError, match=cause):
            read(script)

    @pytest.mark.parametrize(
        ("statement", "word"),
        [
            ('System "touch TARGET";', "System"),
            ('x = 1SystemCall "touch TARGET";', "SystemCall"),
            ('/* // */ NonBlockingSystemCall "touch TARGET";', "NonBlockingSystemCall"),
            ('Physical Point("/*") = {1}; System "touch TARGET"; // */', "System"),
            ('Physical Point("a\\") = {1}; System "touch TARGET"; // ");', "System"),
            ('System = 1; System "touch TARGET";', "touch"),
            ('Mesh.Algorithm = 5 + Printf("x") > "TARGET";', "Printf"),
            ('Save "TARGET";', "Save"),
            ('Include "TARGET";', "Include"),
            ('Merge "TARGET";', "Merge"),
            ('General.LogFileName = "TARGET";', "General.LogFileName"),
            ("Mesh . ScalingFactor = 2;", "'.'"),
            ("Mesh.ScalingFactor = 2;", "Mesh.ScalingFactor"),
            ("For i In {0:9} EndFor", "For"),
            ("Macro m Return", "Macro"),
            ("Sleep 9;", "Sleep"),
            ("Exit;", "Exit"),
            ("Field[1] = ExternalProcess;", "Field"),
            ("Field[1].VIn = 1 Point(2) = {1, 0, 0};", "semicolon"),
            ("Plugin(Probe).Run;", "Plugin"),
            ("DefineConstant[a = 1];", "DefineConstant"),
            ("a~{1} = 2;", "'a'"),
            ("/* never closed", "never closed"),
            ("Mesh.Algorithm = 5 height = 9;", "semicolon"),
        ],
    )
    def test_anything_but_geometry_is_refused_by_name(self, read, tmp_path, statement, word):
        target = tmp_path / "touched"
        with pytest.raises(InputError, match=f"a.geo: line 2: .*{word}"):
            read("Point(1) = {0, 0, 0};\n" + statement.replace("TARGET", str(target)))
        assert not target.exists()

    def test_gmsh_sees_none_of_the_file_s_own_names(self):
        script = safe_script('Exit=1;Exit; // Sleep\nPhysical Point("Save")={1};')
        assert script.text == 'variable0 = 1 ; variable0 ;\nPhysical Point ( "group0" ) = { 1 } ;\n'

    def test_an_option_file_beside_it_is_not_run(self, read, tmp_path):
        (tmp_path / "a.geo.opt").write_text(f'Printf("x") > "{tmp_path / "touched"}";\n')
        assert read(OPENCASCADE + "Rectangle(1) = {5, 0, 0, 10, 20};") == SLEEVE
        assert not (tmp_path / "touched").exists()

    def test_the_time_limit(self, read, monkeypatch):
        monkeypatch.setitem(isolation.SECONDS, "gmsh", 0.01)
        with pytest.raises(InputError, match="did not finish"):
            read("slow = 1;")

    def test_a_missing_system_library_is_not_the_file_s_fault(self, read, tmp_path, monkeypatch):
        (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object file')")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))
        with pytest.raises(SolverError, match="libGLU"):
            read("unread = 1;")


class TestMesh:
    @pytest.fixture
    def read(self, tmp_path):
        def save_and_read(points, cells):
            points = np.array([(*point, 0)[:3] for point in points], dtype=float)
            meshio.write(tmp_path / "a.vtu", meshio.Mesh(points, cells))
            return read_section(tmp_path / "a.vtu")

        return save_and_read

    def test_mixed_cells_with_repeated_and_hanging_nodes(self, read):
        points = [(5, 0), (15, 0), (15, 9), (5, 9), (5, 9), (8, 9), (15, 9), (15, 20), (5, 20), (99, 99, 9)]
        cells = {"quad": [[0, 1, 2, 3]], "triangle": [[4, 5, 8], [5, 7, 6], [5, 7, 8]], "line": [[0, 9]]}
        assert read(points, cells) == SLEEVE

    def test_second_order_edges_give_the_arc(self, read):
        rim = [(11 + 4 * math.cos(n * math.pi / 8), 16 + 4 * math.sin(n * math.pi / 8)) for n in range(5)]
        inner = [(5, 0), (15, 0), (5, 20), *(((x + 5) / 2, y / 2) for x, y in rim[::2])]
        cells = {"triangle6": [[5, 0, 2, 8, 1, 9], [5, 2, 4, 9, 3, 10]], "triangle": [[5, 6, 0], [5, 4, 7]]}
        assert_same(read(rim + inner, cells), ROUNDED)

    @pytest.mark.parametrize("digits", ["{:.3f}", "{:.6g}"])
    def test_a_slanted_edge_written_with_few_digits(self, read, digits):
        rows = [(x, 18 * s) for s in np.linspace(0, 1, 3001) ** 1.1 for x in (5.5, 16 - 6 * s)]
        points = [[float(digits.format(value)) for value in row] for row in rows]
        quads = [[n, n + 1, n + 3, n + 2] for n in range(0, 6000, 2)]
        assert read(points, {"quad": quads}) == ((5.5, 0), (10, 0), (16, 18), (5.5, 18))

    def test_an_axisymmetric_abaqus_deck_saved_by_windows(self, tmp_path):
        deck = "*Node\n1, 5, 0\n2, 15, 0\n3, 15, 20\n4, 5, 20\n*Element, type=CAX4R\n1, 1, 2, 3, 4\n"
        (tmp_path / "a.INP").write_text(deck, encoding="utf-16", newline="\r\n")
        assert read_section(tmp_path / "a.INP") == SLEEVE

    @pytest.mark.parametrize(
        ("cells", "cause"),
        [
            ({"tetra": [[0, 1, 4, 16]]}, "3D mesh, with tetra cells at x = 5, y = 0"),
            ({"triangle": [[0, 1, 16]]}, "leaves the xy plane at x = 5, y = 0, z = 2"),
            ({"quad": [[0, 1, 5, 4], [2, 3, 7, 6]]}, "separate pieces, at x = "),
            ({"quad": [[0, 3, 6, 5], [3, 15, 10, 6], [15, 12, 9, 10], [12, 0, 5, 9]]}, "x = [67].*cavity"),
            ({"line": [[0, 1]]}, "no triangles or quads"),
        ],
    )
    def test_faults_name_the_place(self, read, cells, cause):
        with pytest.raises(InputError, match=cause):
            read([*((5 + n % 4, n // 4) for n in range(16)), (5, 0, 2)], cells)
