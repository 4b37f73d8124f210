"""Shop drawings, and what a DXF file can hide in blocks, units and layouts."""

import math

import ezdxf
import numpy as np
import pytest
import shapely

import boltcone
from analytic.errors import InputError
from analytic.joint.outline import break_corners, clean_outline
from boltcone.files.joints.calibration_file import describe
from boltcone.files.sections import load_section
from tests.conftest import EXAMPLES, ROOT, joint

BOSS = ((5.5, 0), (10, 0), (16, 18), (30, 18), (30, 30), (5.5, 30))
TURNED_BOSS = ((5.5, 0), (30, 0), (30, 12), (16, 12), (10, 30), (5.5, 30))
RING = ((5.5, 0), (30, 0), (30, 12), (5.5, 12))
GROOVED = ((5.5, 0), (15, 0), (15, 3), (20, 3), (20, 0), (30, 0), (30, 12), (5.5, 12))
BLIND = ((4.5, 0), (30, 0), (30, 30), (0, 30), (0, 22), (4.5, 20))
CENTRE = {"linetype": "CENTER"}


class Sheet:
    """A drawing whose section is drawn in radius and depth, with the head at the top or on the left."""

    def __init__(self, folder, origin=(120, 150), level=False, units=4):
        self.path, self.origin, self.level = folder / "a.dxf", origin, level
        self.document = ezdxf.new(units=units, setup=["linetypes"])
        self.space = self.document.modelspace()

    def at(self, radius, depth):
        x, y = self.origin
        return (x + depth, y + radius) if self.level else (x + radius, y - depth)

    def line(self, start, end, **style):
        self.space.add_line(self.at(*start), self.at(*end), dxfattribs=style)

    def half(self, outline, side=1, hatch="entity", **style):
        points = [(side * radius, depth) for radius, depth in outline]
        for start, end in zip(points, points[1:] + points[:1], strict=True):
            if start[0] or end[0]:
                self.line(start, end, **style)
        corners = [self.at(*point) for point in points]
        if hatch == "entity":
            entity = self.space.add_hatch()
            entity.set_pattern_fill("ANSI31")
            entity.paths.add_polyline_path(corners)
        elif hatch:
            holder = self.document.blocks.new_anonymous_block("X") if hatch == "block" else self.space
            for offset in np.arange(-400.1, 400, 2.5):
                cut = shapely.LineString([(offset, 0), (offset + 400, 400)]).intersection(shapely.Polygon(corners))
                for stroke in (part for part in shapely.get_parts(cut) if part.length):
                    holder.add_line(*stroke.coords)
            if hatch == "block":
                self.space.add_blockref(holder.name, (0, 0))

    def full(self, outline, hatch="entity", centre=CENTRE, **style):
        length = max(depth for _, depth in outline)
        for side in (1, -1):
            self.half(outline, side, hatch, **style)
        for radius, depth in (outline[0], outline[-1]):
            self.line((-radius, depth), (radius, depth), **style)
        if centre is not None:
            self.line((0, -4), (0, length + 4), **centre)

    def furnish(self):
        self.space.add_lwpolyline([(0, 0), (297, 0), (297, 210), (0, 210)], close=True)
        self.space.add_lwpolyline([(177, 0), (177, 36), (297, 36)])
        for x in (217, 257):
            self.space.add_line((x, 0), (x, 36))
        self.space.add_text("Boss, scale 1:1", dxfattribs={"insert": (180, 9)})
        self.space.add_linear_dim((0, 100), (90, 110), (150, 110), dimstyle="Standard").render()

    def end_view(self):
        for radius in (5.5, 30):
            self.space.add_circle(self.at(0, 90), radius)
        for side in (1, -1):
            self.space.add_circle(self.at(side * 22, 90), 2)
        self.line((-34, 90), (34, 90), **CENTRE)
        self.line((0, 56), (0, 124), **CENTRE)

    def read(self, *unit, **keys):
        self.document.saveas(self.path)
        return load_section(self.path, *unit, **keys)


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path)


@pytest.fixture
def sketch(tmp_path):
    return Sheet(tmp_path, origin=(0, 0))


def assert_outline(section, expected, tolerance=1e-8):
    np.testing.assert_allclose(section.outline, clean_outline(expected), rtol=0, atol=tolerance)


@pytest.mark.parametrize("level", [False, True], ids=["upright", "level"])
@pytest.mark.parametrize("hatch", ["entity", "block", "exploded", None])
@pytest.mark.parametrize("centre", [CENTRE, {"layer": "Centre lines"}, {}], ids=["chain", "layer", "plain"])
def test_a_full_section_on_a_sheet(tmp_path, level, hatch, centre):
    sheet = Sheet(tmp_path, level=level)
    sheet.full(BOSS, hatch, centre)
    sheet.furnish()
    if centre:
        sheet.end_view()
    section = sheet.read()
    assert_outline(section, BOSS)
    assert (section.axis, section.head_end) == (("y = 150", "left") if level else ("x = 120", "top"))
    assert "end, 20 mm across, is taken to face the head" in section.warnings[-1]


@pytest.mark.parametrize(("level", "end", "wrong"), [(False, "bottom", "left"), (True, "x+", "top")])
def test_the_other_end_can_face_the_head(tmp_path, level, end, wrong):
    sheet = Sheet(tmp_path, level=level)
    sheet.full(BOSS)
    section = sheet.read(head_end=end)
    assert (section.outline, section.warnings) == (TURNED_BOSS, ())
    with pytest.raises(InputError, match="head_end must be"):
        sheet.read(head_end=wrong)


def test_equal_ends_need_no_choice_and_two_halves_no_centre_line(sheet):
    sheet.full(RING, centre=None)
    sheet.furnish()
    section = sheet.read()
    assert (section.outline, section.warnings) == (RING, ())


@pytest.mark.parametrize("hatch", ["entity", None])
@pytest.mark.parametrize("side", [1, -1])
def test_a_half_section_in_a_frame(sheet, side, hatch):
    sheet.half(BOSS, side, hatch)
    sheet.line((0, -4), (0, 34), **CENTRE)
    sheet.furnish()
    assert_outline(sheet.read(), BOSS)


def test_a_level_half_section_whose_face_lies_on_x_zero(tmp_path):
    sheet = Sheet(tmp_path, origin=(0, 0), level=True)
    sheet.half(BOSS, hatch=None)
    sheet.line((0, -4), (0, 34), **CENTRE)
    assert_outline(sheet.read(), BOSS)


def test_fillets_stay_arcs(sheet):
    bulge = math.tan(math.pi / 8)
    for side in (1, -1):
        corners = [(5, 0, 0), (11, 0, -side * bulge), (15, 4, 0), (15, 20, 0), (5, 20, 0)]
        points = [(*sheet.at(side * radius, depth), turn) for radius, depth, turn in corners]
        sheet.space.add_lwpolyline(points, format="xyb", close=True)
        hatch = sheet.space.add_hatch()
        hatch.set_pattern_fill("ANSI31")
        hatch.paths.add_polyline_path(points)
    sheet.line((11 + 4 * math.sin(0.5), 4 - 4 * math.cos(0.5)), (25, -9))  # a leader that ends on the fillet
    sheet.furnish()
    assert_outline(sheet.read(), break_corners([(5, 0), (15, 0), (15, 20), (5, 20)], [0, 4, 0, 0], [0] * 4))


def test_only_hatching_tells_a_groove_from_material(tmp_path):
    for hatch in ("entity", None):
        sheet = Sheet(tmp_path)
        sheet.full(GROOVED, hatch)
        sheet.line((-30, 0), (30, 0))
        if hatch:
            assert_outline(sheet.read(), GROOVED)
    with pytest.raises(InputError, match=r"Closed regions lie at x = .*hatching would show"):
        sheet.read()


@pytest.mark.parametrize("hatch", ["entity", None])
def test_a_blind_hole(sheet, hatch):
    for side in (1, -1):
        sheet.half(BLIND, side, hatch)
    sheet.line((0, -4), (0, 34), **CENTRE)
    if hatch:
        sheet.line((-4.5, 0), (4.5, 0))
        sheet.line((-4.5, 20), (4.5, 20))
        sheet.furnish()
    section = sheet.read()
    assert_outline(section, BLIND)
    assert (section.bore, section.outer_diameter, section.length) == (9, 60, 30)


def test_small_gaps_are_closed_and_a_wide_one_is_named(sheet):
    sheet.full(RING)
    sheet.furnish()
    sheet.space[0].dxf.start += (0.004, 0)
    assert_outline(sheet.read(), RING)
    sheet.space[0].dxf.start += (2, 0)
    with pytest.raises(InputError, match=r"the outline is open at x = 127.504, y = 150"):
        sheet.read()


def test_lines_inside_the_material_are_reported(sheet):
    sheet.full(RING)
    sheet.line((20, 0), (20, 12), linetype="DASHED")
    assert sheet.read().warnings == ("the dashed line at x = 140, y = 144 lies within the section, and is ignored",)


def test_an_outside_view_is_no_section(sheet):
    sheet.space.add_lwpolyline([sheet.at(*p) for p in [(-30, 0), (30, 0), (30, 12), (-30, 12)]], close=True)
    for side in (1, -1):
        sheet.line((side * 5.5, 0), (side * 5.5, 12), linetype="DASHED")
    sheet.line((0, -4), (0, 16), **CENTRE)
    with pytest.raises(InputError):
        sheet.read()


@pytest.mark.parametrize("hatch", ["entity", None])
def test_unequal_halves_are_refused(sheet, hatch):
    sheet.half(RING, 1, hatch)
    sheet.half(GROOVED, -1, hatch)
    sheet.line((0, -4), (0, 16), **CENTRE)
    with pytest.raises(InputError, match=r"x = 125.5 to 150, y = 138 to 150; x = 90 to 114.5"):
        sheet.read()


def test_the_centre_line_of_a_cross_hole_is_not_the_axis(sheet):
    sheet.half([(20, 0), (22, 0), (22, 30), (20, 30)], -1)
    for top in (0, 18):
        sheet.half([(20, top), (22, top), (22, top + 12), (20, top + 12)])
    sheet.line((0, -4), (0, 34), **CENTRE)
    sheet.line((18, 15), (24, 15), **CENTRE)
    with pytest.raises(InputError, match="no body of revolution"):
        sheet.read()
    for entity in list(sheet.space)[:5]:  # the far wall
        sheet.space.delete_entity(entity)
    with pytest.raises(InputError, match='axis = "y = 135" or axis = "x = 120"'):
        sheet.read()


@pytest.mark.parametrize("hatch", ["entity", None])
def test_two_sections_are_listed_and_the_axis_chooses(sheet, hatch):
    sheet.full(BOSS, hatch)
    sheet.origin = (220, 150)
    sheet.full(RING, hatch)
    sheet.furnish()
    with pytest.raises(InputError, match='axis = "x = 120" or axis = "x = 220"'):
        sheet.read()
    assert_outline(sheet.read(axis="X=220"), RING)
    with pytest.raises(InputError):
        sheet.read(axis="x = 170")


def test_the_parts_of_an_assembly_are_listed_and_the_layer_chooses(sheet):
    sheet.full(BOSS, layer="Boss")
    sheet.origin = (120, 120)
    sheet.full(RING, layer="Plate")
    with pytest.raises(InputError, match="`layer` chooses among 'Boss', 'Plate'"):
        sheet.read()
    assert_outline(sheet.read(layer="plate"), RING)
    assert_outline(sheet.read(layer=["Boss"]), BOSS)
    with pytest.raises(InputError, match="did you mean 'Plate'"):
        sheet.read(layer="Plat")


def test_parts_that_touch_are_not_joined_for_being_hatched_alike(sheet):
    sheet.full(BOSS)
    sheet.origin = (120, 120)
    sheet.full(RING)
    with pytest.raises(InputError, match="several parts"):
        sheet.read()


def test_a_drawing_that_is_not_full_size(sheet):
    sheet.full([(2 * radius, 2 * depth) for radius, depth in RING])
    sheet.space.add_linear_dim((0, 99), (60, 99), (180, 99), dimstyle="Standard", override={"dimlfac": 0.5}).render()
    assert 'scale them with "0.5 mm"' in sheet.read().warnings[0]
    assert_outline(sheet.read("0.5 mm"), RING)


def test_a_drawn_axis_off_the_origin(tmp_path):
    sheet = Sheet(tmp_path, origin=(1.5, 0))
    sheet.half(BOSS, hatch=None)
    sheet.space.add_xline((9, -3), (1, 0))
    assert sheet.read().bore == 14
    sheet.space.add_xline((1.5, 0), (0, 1))
    assert_outline(sheet.read(), BOSS)
    sheet.space.add_xline((0, 50), (1, 0))
    with pytest.raises(InputError, match=r'axis = "x = 1.5" or axis = "y = 50" or axis = "x = 0"'):
        sheet.read()
    assert_outline(sheet.read(axis="x = 1.5"), BOSS)


def test_a_slanted_centre_line_is_not_passed_over(sketch):
    sketch.half(BOSS, hatch=None)
    sketch.line((1, -4), (2, 34), **CENTRE)
    with pytest.raises(InputError, match="no centre line is level or upright"):
        sketch.read()


@pytest.mark.parametrize("hatch", ["block", "exploded", None])
def test_a_half_section_with_the_edges_of_its_bore(sketch, hatch):
    sketch.half(BOSS, hatch=hatch)
    sketch.line((0, -4), (0, 34))
    for depth in (0, 30):
        sketch.line((0, depth), (5.5, depth))
    assert_outline(sketch.read(), BOSS)


def test_an_exploded_hatch_without_a_drawn_axis(sketch):
    sketch.half(BOSS, hatch="exploded")
    assert_outline(sketch.read(), BOSS)


def test_a_turned_block_within_a_stretched_one(sketch):
    inner = sketch.document.blocks.new("inner", base_point=(1, 2))
    inner.add_lwpolyline([(1, -3.5), (1, -28), (11, -28), (11, -3.5)], close=True)
    sketch.document.blocks.new("outer").add_blockref("inner", (0, 0), dxfattribs={"rotation": 90})
    sketch.space.add_blockref("outer", (0, 0), dxfattribs={"yscale": 1.2})
    assert_outline(sketch.read(), RING)


def test_a_stretched_arc_in_a_block_seen_from_behind(sketch):
    sketch.document.blocks.new("half").add_lwpolyline([(-5, 3, 1), (-5, -3, 0)], format="xyb", close=True)
    sketch.space.add_blockref("half", (-1, 0), dxfattribs={"xscale": 2, "extrusion": (0, 0, -1)})
    section = sketch.read()
    assert (section.bore, section.outer_diameter) == pytest.approx((22, 34))
    assert shapely.Polygon(section.outline).area == pytest.approx(math.pi * 6 * 3 / 2, rel=2e-4)


def test_every_copy_of_an_array_counts(sketch):
    sketch.document.blocks.new("tooth").add_lwpolyline([(0, 0), (1, 1), (0, 2)])
    sketch.space.add_blockref("tooth", (9, 0)).grid(size=(2, 1), spacing=(2, 0))
    sketch.space.add_lwpolyline([(9, 0), (5, 0), (5, 4), (9, 4)])
    assert_outline(sketch.read(), [(5, 0), (9, 0), (10, 1), (9, 2), (10, 3), (9, 4), (5, 4)])


def test_a_closed_spline_through_fit_points(sketch):
    points = [(15 + 5 * math.cos(n * math.pi / 6), 5 * math.sin(n * math.pi / 6)) for n in range(12)]
    sketch.space.add_spline(points).closed = True
    assert shapely.Polygon(sketch.read().outline).area == pytest.approx(25 * math.pi, rel=5e-4)


def test_what_lies_elsewhere_is_named(sketch):
    sketch.document.paperspace().add_lwpolyline(RING, close=True)
    with pytest.raises(InputError, match="in paper space, on the layout 'Layout1'"):
        sketch.read()
    sketch.half(RING)
    sketch.document.add_xref_def("hub.dxf", "hub")
    sketch.space.add_blockref("hub", (0, 0))
    with pytest.raises(InputError, match="'hub' refers to another file"):
        sketch.read()


def test_a_crowd_of_crossings_is_refused_before_they_are_worked_out(sheet):
    for n in range(700):
        sheet.line((1, n + 0.5), (800, n + 0.5))
        sheet.line((n + 1.5, 0), (n + 1.5, 800))
    with pytest.raises(InputError, match="too crowded"):
        sheet.read()


def test_a_joint_names_an_unlikely_unit_and_lets_it_be_overruled(tmp_path):
    sheet = Sheet(tmp_path, origin=(0, 0), units=1)
    sheet.half(BOSS)
    sheet.read()
    with pytest.raises(InputError, match=r"states that it is in inches, which makes the bore 279.4 mm"):
        joint([{"file": str(sheet.path)}])
    assert joint([{"file": str(sheet.path), "unit": "mm"}]).parts[0].outline == BOSS


def test_a_joint_shows_how_its_file_was_read(cli):
    found = joint([{"file": str(ROOT / "meshes" / "boss-drawing.dxf")}])
    shown = {key.removeprefix("part.1."): each.value for key, each in found.origin.defaults("part").items()}
    assert shown.items() >= {"bore": 11, "diameter": 60, "length": 30, "axis": "y = 120", "head_end": "left"}.items()
    assert "is taken to face the head" in found.origin.warnings[0]
    recorded = {key for key in describe(found, found.origin.settings) if key.startswith("part")}
    assert recorded == {"part.1.file", "part.1.E", "part.1.poisson"}
    assert "bore=11" in cli("stiffness", EXAMPLES / "boss-from-drawing.toml", "--no-fem").out


@pytest.mark.parametrize("name", ["drawing", "step"])
def test_the_examples_give_the_boss(name):
    found = boltcone.load_joint(EXAMPLES / f"boss-from-{name}.toml")
    assert (found.parts[0].outline, found.origin.warnings) == (BOSS, ())
