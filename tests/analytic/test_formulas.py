"""Expected values are worked by hand from the texts' formulas."""

import math

import numpy as np
import pytest

import boltcone
from analytic.formulas import cones, load_split, regressions, stress, textbook, tightening
from analytic.formulas.table import FORMULAS, estimate
from analytic.standards import thread
from tests.conftest import joint, plate

M10 = thread("M10")
QUARTER_PI = math.pi / 4


def test_the_worksheets_thread_geometry():
    m6 = thread("M6")
    found = [m6.triangle_height, m6.flank_overlap, m6.depth, m6.root_radius, m6.pitch_diameter, m6.nut_minor_diameter]
    found += [m6.core_diameter, m6.core_area, m6.stress_diameter, m6.stress_area, math.degrees(m6.helix_angle)]
    assert found == pytest.approx(
        [0.866, 0.541, 0.613, 0.144, 5.35, 4.917, 4.773, 17.894, 5.062, 20.123, 3.405], abs=5.1e-4
    )


@pytest.mark.parametrize(
    ("outer", "grip", "case", "area"),
    [
        (15, 30, "a", QUARTER_PI * 104),
        (32, 30, "b", QUARTER_PI * 135 + math.pi / 8 * 105),
        (60, 30, "c", QUARTER_PI * 240),
        (60, 200, "c", QUARTER_PI * (24**2 - 121)),
    ],
)
def test_the_three_cases_and_the_cap(outer, grip, case, area):
    assert textbook.textbook_case(outer, 16) == case
    assert textbook.textbook_area(outer, 11, 16, grip, 10) == pytest.approx(area)


@pytest.mark.parametrize("name", FORMULAS)
@pytest.mark.parametrize("border", [16, 48, 46])
def test_every_formula_is_continuous(name, border):
    below, above = (estimate(joint([plate(15, border + step)] * 2), name).area for step in (-1e-4, 1e-4))
    assert below == pytest.approx(above, rel=1e-4)


@pytest.mark.parametrize(
    "formula",
    [
        lambda x: textbook.textbook_area(x, 11, 16, 2 * x, 10),
        lambda x: cones.vdi1986_area(x, 11, 16, 30),
        lambda x: cones.vdi2230_compliance(x, 11, 16, 30, 2e5),
        lambda x: cones.shigley_compliance(x, 16, 10, 2e5),
        lambda x: cones.nasa_compliance(x, 10, 2e5),
        lambda x: regressions.wileman_compliance(x, 10, 2e5),
        lambda x: regressions.cornwell_load_factor(x, 10, 0.5),
        lambda x: load_split.load_factor(x, 3, 0.5),
        lambda x: load_split.clamp_force(20, x, 0.2),
    ],
)
def test_formulas_take_arrays(formula):
    values = np.array([[13.0, 16.0, 25.0], [48.0, 60.0, 99.0]])
    assert formula(values).ravel() == pytest.approx([formula(value) for value in values.ravel().tolist()])


def test_layers_of_different_materials_and_the_bolt():
    found = estimate(joint([plate(10), plate(20, E=70_000)], {"threaded_length": 12}), "textbook")
    parts = (10 / 205_000 + 20 / 70_000) / (QUARTER_PI * 240)
    bolt = ((18 + 4) / 78.540 + (12 + 4) / 63.981) / 205_000
    assert (found.part_compliance, found.bolt_compliance) == pytest.approx((parts, bolt), rel=1e-4, abs=0)
    assert found.load_factor == pytest.approx(parts / (parts + bolt), rel=1e-4)


@pytest.mark.parametrize(
    ("bolt", "flexibility"),
    [
        ({"fully_threaded": True}, 38 / 63.981),
        ({"shank_diameter": 7, "threaded_length": 5}, 29 / 38.485 + 9 / 63.981),
        ({"bore_diameter": 4}, 34 / 65.973 + 4 / 51.415),
        (
            {"step": [{"length": 5, "diameter": 10.5}, {"length": 20, "diameter": 8}]},
            9 / 86.590 + 20 / 50.265 + 5 / 78.540 + 4 / 63.981,
        ),
        ({"type": "tapped"}, 19 / 78.540 + 4 / 63.981),
        ({"type": "stud", "threaded_length": 5}, 13 / 63.981 + 10 / 78.540),
    ],
)
def test_the_compliance_of_each_kind_of_shank(bolt, flexibility):
    parts = [plate(), {"thickness": 15, "outer_diameter": 60}]
    assert estimate(joint(parts, bolt), "textbook").bolt_compliance * 205_000 == pytest.approx(flexibility, rel=1e-4)


def test_a_spacer_takes_its_own_case():
    found = estimate(joint([plate(20, 15), plate(10)]), "textbook")
    assert found.part_compliance * 205_000 == pytest.approx(20 / (QUARTER_PI * 104) + 10 / (QUARTER_PI * 240))
    assert found.outside_range == ("the layers differ in diameter",)


def test_nasa_and_cornwell_by_hand():
    assert estimate(joint(), "nasa").part_compliance == pytest.approx(
        2 * math.log(175 / 55) / (math.pi * 205_000 * 10), rel=1e-9, abs=0
    )
    assert estimate(joint([plate(10)] * 2), "cornwell").load_factor == pytest.approx(0.758 - 1.2632 + 1.0979 - 0.3708)


def test_vdi_integrates_its_cone_layer_by_layer():
    layered = joint([plate(4, 25), plate(17, 25, E=70_000), plate(9, 25)])
    depth = (np.arange(30_000) + 0.5) / 1000
    slope = 0.362 + 0.032 * math.log(30 / 16 / 2) + 0.153 * math.log(25 / 16)
    diameter = np.minimum(16 + 2 * slope * np.minimum(depth, 30 - depth), 25)
    modulus = np.where((depth > 4) & (depth < 21), 70_000, 205_000)
    assert estimate(layered, "vdi2230").part_compliance == pytest.approx(
        np.sum(1e-3 / (modulus * QUARTER_PI * (diameter**2 - 121))), rel=1e-6, abs=0
    )


def test_formulas_are_marked_outside_their_range_or_left_out():
    sleeve = boltcone.stiffness(joint([plate(80, 15)] * 2), fem=False).formulas
    assert not sleeve["textbook"].outside_range
    assert sleeve["wileman"].outside_range == (
        "the parts are narrower than the cone",
        "D/L_p = 0.0625 is not within 0.1 to 2",
    )
    carbide = boltcone.stiffness(joint([plate(E=600_000)] * 2), fem=False)
    assert "cornwell" not in carbide.formulas
    assert "cornwell" in carbide.warnings[0]


def test_torques_by_hand():
    arguments = (10_000, M10, 0.12, 0.14, 13)
    helix, friction = math.atan(1.5 / (math.pi * 9.0257)), math.atan(0.12 / math.cos(math.pi / 6))
    assert tightening.tightening_torque(*arguments) == pytest.approx(5000 * (0.47746 + 1.25064 + 1.82), rel=1e-5)
    assert tightening.tightening_torque(*arguments, exact=True) == pytest.approx(
        5000 * (9.0257 * math.tan(helix + friction) + 1.82), rel=1e-5
    )
    assert tightening.loosening_torque(*arguments) == pytest.approx(5000 * (1.25064 - 0.47746 + 1.82), rel=1e-5)
    assert tightening.loosening_torque(*arguments, exact=True) == pytest.approx(
        5000 * (9.0257 * math.tan(friction - helix) + 1.82), rel=1e-5
    )
    assert tightening.torsion_ratio(M10, 0.12) == pytest.approx(2 / 8.1597 * (0.47746 + 1.25064), rel=1e-5)


def test_self_locking_ends_at_the_apparent_friction_angle():
    limit = 1.5 / (math.pi * 9.0257) * math.cos(math.pi / 6)
    assert tightening.is_self_locking(M10, 1.001 * limit)
    assert not tightening.is_self_locking(M10, 0.999 * limit)
    assert tightening.loosening_torque(1, M10, 0.999 * limit, 0, 13, exact=True) < 0


@pytest.mark.parametrize("method", ["textbook", "worksheet", "vdi2230"])
def test_torque_and_preload_are_inverse(method):
    forward = boltcone.torque("M12", "10.9", 0.1, method=method, preload=40_000, friction_max=0.16)
    assert boltcone.torque("M12", "10.9", 0.1, method=method, torque=forward.torque).preload == pytest.approx(40_000)
    at_most = boltcone.torque("M12", "10.9", 0.16, method=method, torque=forward.torque)
    assert forward.preload_at_most_friction == pytest.approx(at_most.preload)


def test_mohr_agrees_with_the_eigenvalues():
    assert stress.principal_stresses(400, 150) == pytest.approx(
        np.linalg.eigvalsh([[400, 150, 0], [150, 0, 0], [0, 0, 0]])[::-1]
    )


def test_the_texts_own_bending_figure():
    assert stress.bending_stress(2e5, math.radians(0.5), 1, 10) == pytest.approx(87, abs=0.5)


def test_bolt_force_less_clamp_force_is_the_load_in_every_regime():
    loads = np.array([-1e6, -1000, 0, 1000, 12_500, 50_000])
    assert load_split.bolt_force(10_000, loads, 0.2) == pytest.approx([0, 9800, 10_000, 10_200, 12_500, 50_000])
    assert load_split.clamp_force(10_000, loads, 0.2) == pytest.approx([1e6, 10_800, 10_000, 9200, 0, 0])
    assert load_split.load_factor(*load_split.introduced_compliances(4, 1, 0.5)) == pytest.approx(
        load_split.load_factor(4, 1, 0.5)
    )
