"""What a mesh file or a solid holds, against what is read of it."""

import itertools
import math

import meshio
import numpy as np
import pytest
import shapely

from analytic.errors import InputError
from analytic.joint.outline import break_corners, clean_outline
from boltcone.files.sections import load_section
from fem.gmsh_session import gmsh_model

SLEEVE = ((5, 0), (15, 0), (15, 20), (5, 20))
ROUNDED = break_corners(SLEEVE, [0, 4, 0, 0], [0] * 4)
NODES = "*Node\n1, 5, 0\n2, 15, 0\n3, 15, 20\n4, 5, 20\n"
ELEMENT = "*Element, type=CAX4R\n1, 1, 2, 3, 4\n"
PART = f"*Part, name=Sleeve\n{NODES}{ELEMENT}*End Part\n"
GRIDS = "GRID,1,,5.,0.,0.\nGRID,2,,15.,0.,0.\nGRID,3,,15.,20.,0.\nGRID,4,,5.,20.,0.\nCTRIA3,1,1,1,2,3\n"
MSH = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 5 0 0\n2 15 0 0\n7 15 20 0\n4 5 20 0\n$EndNodes\n"


@pytest.fixture
def read(tmp_path):
    def save_and_read(text, suffix=".inp", **keys):
        (tmp_path / f"a{suffix}").write_text(text)
        return load_section(tmp_path / f"a{suffix}", **keys)

    return save_and_read


def instance(placement="", mesh=""):
    return f"*Instance, name=A, part=SLEEVE\n{placement}\n{mesh}*End Instance\n"


def assert_outline(section, expected, tolerance=1e-8):
    np.testing.assert_allclose(section.outline, clean_outline(expected), rtol=0, atol=tolerance)


@pytest.mark.parametrize(
    "deck",
    [
        NODES + "*ELEMENT, TYPE=CAX3\n1, 1, 2, 3\n** upper\n\n2, 1, 3, 4\n*Node Output\nU\n",
        ELEMENT + "*node, nset=a\n1, .5D1\n** more\n2, 15,,\n * N ODE\n3, 15, 20, 0\n4, 5, 20\n",
        NODES + "*System\n*Element,\n type=CAX4\n1, 1, 2,\n3, 4\n*Element, type=T2D2\n9, 1, 3\n",
        PART + "*Assembly\n" + instance() + "*Node\n1, 0, 99, 0\n*Element, type=MASS\n1, A.1\n*End Assembly\n",
        "*Part, name=Sleeve\n*End Part\n" + instance(mesh=NODES + ELEMENT),
        PART + PART.replace("Sleeve", "Unused").replace("15", "40") + instance(),
    ],
    ids=["comment", "blocks of nodes", "continued", "reference point", "independent instance", "unused part"],
)
def test_decks_of_one_sleeve(read, deck):
    assert read(deck).outline == SLEEVE


def test_an_instance_is_moved_and_then_turned(read):
    # Moved to x = 6 to 16; a quarter turn about (30, 0) then gives x = 10 to 30.
    section = read(PART + instance("1, 0, 0\n30, 0, 0, 30, 0, 1, 90"))
    assert_outline(section, [(10, 0), (30, 0), (30, 10), (10, 10)])


def test_instances_are_joined_with_a_warning(read):
    section = read(PART + instance() + instance("0, 20, 0"))
    assert (section.length, section.outer_diameter) == (40, 30)
    assert "one body of one material" in section.warnings[0]


def test_a_mesh_takes_an_axis_and_an_end(read):
    section = read(NODES + "*Element, type=CAX3\n1, 1, 2, 3\n", axis="y = -4", head_end="right")
    assert_outline(section, [(4, 0), (24, 0), (4, 10)])


@pytest.mark.parametrize(
    ("deck", "cause"),
    [
        *((f"*{word}\n1, 2\n", f"line 1: .{word}") for word in ("SYSTEM", "NMAP", "NGEN", "NCOPY", "ELGEN", "ELEM")),
        ("  *include, input=/other.inp\n", "INCLUDE is refused"),
        ("*Node, input=nodes.txt\n", "with INPUT"),
        ("*Node, system=C\n", "with SYSTEM"),
        ("*Node\n4, 9, 9\n", "node 4 is defined twice"),
        ("*Node\n5, 5,5, 1,5\n", "decimal sign"),
        ("*Element, type=SAX1\n2, 1, 2\n", "'SAX1' cannot be read"),
        ("*Element, type=CAX4\n2, 1, 2, 3\n", "element 2 has 3"),
        ("*Element, type=CAX3\n2, 1, 2, 9\n", "names node 9"),
    ],
)
def test_what_would_change_a_deck_is_refused_by_name(read, deck, cause):
    with pytest.raises(InputError, match=cause):
        read(deck + NODES + ELEMENT)


def piece(bottom, top, code, nodes):
    def data(name, kind, values, width=1):
        return (
            f'<DataArray Name="{name}" type="{kind}" NumberOfComponents="{width}" format="ascii">{values}</DataArray>'
        )

    points = data("Points", "Float64", f"5 {bottom} 0 15 {bottom} 0 5 {top} 0 15 {top} 0", 3)
    cells = data("connectivity", "Int64", nodes) + data("offsets", "Int64", 4) + data("types", "UInt8", code)
    return f'<Piece NumberOfPoints="4" NumberOfCells="1"><Points>{points}</Points><Cells>{cells}</Cells></Piece>'


def test_every_piece_of_a_vtk_file_with_its_strips_and_pixels(read):
    pieces = piece(0, 5, 9, "0 1 3 2") + piece(5, 9, 6, "0 1 2 3") + piece(9, 20, 8, "0 1 2 3")
    text = f'<VTKFile type="UnstructuredGrid"><UnstructuredGrid>{pieces}</UnstructuredGrid></VTKFile>'
    assert read(text, ".vtu").outline == SLEEVE
    with pytest.raises(InputError, match="bezierquadrilateral cells"):
        read(text.replace(">8<", ">77<"), ".vtu")


def test_a_nastran_deck(read):
    assert read(GRIDS + "ctria3,2,1,1,3,4\n", ".bdf").outline == SLEEVE


@pytest.mark.parametrize(
    ("suffix", "text", "cause"),
    [
        (".bdf", GRIDS + "CTRIAX,2,1,1,3,4\n", "'CTRIAX' cannot be read"),
        (".bdf", GRIDS + "INCLUDE 'more.bdf'\n", "'INCLUDE' cannot be read"),
        (".bdf", GRIDS.replace("GRID,3,,", "GRID,3,7,"), "coordinate system"),
        (".dat", "VARIABLES = X, Y\nZONE N=3\nZONE N=3\n", "more than one ZONE"),
        (".mdpa", "Begin Nodes\n2 5 0 0\n1 9 0 0\nEnd Nodes\n", "renumber"),
        (".msh", MSH + "$Elements\n1\n1 2 0 1 2 7\n2 2 0 1 7 4\n$EndElements\n", "other lines than"),
        (".msh", '$x = 1; System "true";', "does not start with"),
    ],
    ids=["card", "include", "system", "zones", "numbers", "miscounted", "script"],
)
def test_what_a_library_would_lose_is_refused_by_name(read, suffix, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, suffix)


def rounded_face(occ):
    points = [occ.addPoint(x, y, 0) for x, y in [(11, 20), (5, 20), (5, 0), (15, 0), (15, 16), (11, 16)]]
    lines = [occ.addLine(a, b) for a, b in itertools.pairwise(points[:5])]
    return occ.addPlaneSurface([occ.addCurveLoop([*lines, occ.addCircleArc(points[4], points[5], points[0])])])


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.msh", {"Mesh.SaveAll": 1, "Mesh.Binary": 1}),
        ("a.msh", {"Mesh.MshFileVersion": 4.0}),
        ("a.vtk", {"Mesh.Binary": 1}),
        ("a.inp", {}),
    ],
    ids=["all elements", "version 4.0", "binary vtk", "deck"],
)
def test_what_gmsh_writes(tmp_path, name, options):
    with gmsh_model({"General.Terminal": 0, "Mesh.ElementOrder": 2, **options}) as gmsh:
        face = rounded_face(gmsh.model.occ)
        gmsh.model.occ.synchronize()
        gmsh.model.addPhysicalGroup(2, [face])
        gmsh.model.mesh.generate(2)
        gmsh.write(str(tmp_path / name))
    assert_outline(load_section(tmp_path / name), ROUNDED)


def test_nodes_that_no_cell_uses_are_reported(tmp_path):
    points = [(x, y, 0.0) for y in (0, 20, 30, 40) for x in (5, 15)]
    meshio.write(tmp_path / "a.obj", meshio.Mesh(points, {"quad": [[0, 1, 3, 2]]}))
    assert "4 nodes outside the section are in no cell" in load_section(tmp_path / "a.obj").warnings[0]


def solid(path, change=lambda occ, body: None):
    """The rounded sleeve, turned about y, in a STEP file."""
    with gmsh_model({"General.Terminal": 0}) as gmsh:
        occ = gmsh.model.occ
        face = (2, rounded_face(occ))
        body = [each for each in occ.revolve([face], 0, 0, 0, 0, 1, 0, 2 * math.pi) if each[0] == 3]
        occ.remove([face], recursive=True)
        change(occ, body)
        occ.synchronize()
        gmsh.write(str(path))
    return path


def test_a_turned_solid_anywhere_in_space(tmp_path):
    def move(occ, body):
        occ.rotate(body, 0, 0, 0, 1, 0, 0.2, 1.4)
        occ.translate(body, 100, -40, 7)

    section = load_section(solid(tmp_path / "a.stp", move))
    assert (section.bore, section.outer_diameter, section.length) == pytest.approx((10, 30, 20))
    assert shapely.Polygon(section.outline).area == pytest.approx(200 - 16 + 4 * math.pi)
    assert "the z+ end, 22 mm across, is taken to face the head" in section.warnings[0]


def test_a_solid_in_another_unit_with_its_head_at_either_end(tmp_path):
    path = solid(tmp_path / "a.step", lambda occ, body: occ.rotate(body, 0, 0, 0, 0, 0, 1, math.pi / 2))
    path.write_text(path.read_text().replace(".MILLI.", ".CENTI."))
    section = load_section(path, head_end="x-")
    assert_outline(section, 10 * np.array(ROUNDED), 1e-6)
    assert (section.unit.name, section.warnings) == ("centimetres", ())
    assert_outline(load_section(path, head_end="+x"), np.array(ROUNDED) * [10, -10] + [0, 200], 1e-6)
    with pytest.raises(InputError, match="states that it is in centimetres"):
        load_section(path, "mm")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda occ, body: occ.cut(body, [(3, occ.addCylinder(10, -1, 0, 0, 3, 0, 0.5))]), "no body of revolution"),
        (lambda occ, body: occ.cut(body, [(3, occ.addBox(14.9, -1, -9, 5, 30, 18))]), "no body of revolution"),
        (lambda occ, body: occ.addBox(50, 0, 0, 1, 1, 1), "2 solids"),
    ],
    ids=["pin hole", "flat", "two"],
)
def test_solids_that_are_not_one_turned_part(tmp_path, change, cause):
    with pytest.raises(InputError, match=cause):
        load_section(solid(tmp_path / "a.step", change))
