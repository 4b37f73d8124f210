import math

import numpy as np
import pytest
from scipy.integrate import quad

import boltcone
from analytic.joint import outline
from fem.results.stiffness import solve_stiffness
from tests.conftest import EXAMPLES, joint, plate

BOSS = [[5.5, 0], [10, 0], [16, 18], [30, 18], [30, 30], [5.5, 30]]
COUNTERBORE = [[5.5, 10], [11, 10], [11, 0], [25, 0], [25, 30], [5.5, 30]]
PRESSED = {"bearing": "pressure"}


def test_one_section_in_four_forms_has_one_area():
    typed = [
        solve_stiffness(joint([{"outline": points}], fem=PRESSED)).area
        for points in (BOSS, BOSS[::-1], [*BOSS[2:], *BOSS[:3]])
    ]
    read = [boltcone.stiffness(EXAMPLES / f"boss-from-{kind}.toml").fem.area for kind in ("dxf", "geo", "msh")]
    assert typed + read == pytest.approx([231.18] * 6, rel=3e-4)


def test_a_slender_taper_approaches_bar_theory():
    taper = [[5.5, 0], [6.5, 0], [7.5, 300], [5.5, 300]]
    bar = quad(lambda z: 1 / (math.pi * ((6.5 + z / 300) ** 2 - 5.5**2)), 0, 300)[0] / 205_000
    assert solve_stiffness(joint([{"outline": taper}], fem=PRESSED)).part_compliance == pytest.approx(bar, rel=1e-3)


def test_the_error_estimate_covers_the_facets_of_an_arc(monkeypatch):
    waist = [[5.5, 0], [12, 0], [12, 2], {"radius": 5, "depth": 15, "fillet": 18}, [12, 28], [12, 30], [5.5, 30]]
    options = PRESSED | {"tolerance": 2e-5}
    usual = solve_stiffness(joint([{"outline": waist}], fem=options))
    monkeypatch.setattr(outline, "_FACET_ANGLE", math.radians(0.5))
    smooth = solve_stiffness(joint([{"outline": waist}], fem=options))
    assert abs(usual.area / smooth.area - 1) < 0.6 * outline.FACET_ERROR < usual.error_estimate
    assert "limits the accuracy" in usual.warnings[0]


def test_a_part_cut_in_two_and_bonded_is_the_same_part():
    ring, rest = (
        [[5.5, 10], [11, 10], [11, 14], [5.5, 14]],
        [[5.5, 14], [11, 14], [11, 0], [25, 0], [25, 30], [5.5, 30]],
    )
    whole = solve_stiffness(joint([{"outline": COUNTERBORE}]))
    pieces = solve_stiffness(joint([{"outline": ring}, {"outline": rest}], fem={"interfaces": "bonded"}))
    assert pieces.area == pytest.approx(whole.area, rel=2e-3)


def test_a_washer_in_a_counterbore_works_at_either_end():
    below = [[radius, 30 - depth] for radius, depth in COUNTERBORE]
    bolt = {"head_height": 8, "nut_height": 8}
    upright = joint([plate(2, 20), {"outline": COUNTERBORE}, plate()], bolt)
    over = joint([plate(), {"outline": below}, plate(2, 20)], bolt)
    assert (upright.grip, over.grip) == pytest.approx((37, 37))
    assert solve_stiffness(over).area == pytest.approx(solve_stiffness(upright).area, rel=2e-3)


def test_a_relieved_face_bears_only_where_it_touches():
    relieved = [[5.5, 0], [30, 0], [30, 15], [12, 15], [12, 14], [5.5, 14]]
    found = solve_stiffness(joint([{"outline": relieved}, plate()]))
    assert 12 < found.contacts[1].contact_radius < 30
    assert found.area < 235.66  # the same plates without the relief
    assert not found.warnings


def test_a_relief_that_closes_under_preload_is_warned_of():
    relieved = [[5.5, 0], [30, 0], [30, 6], [25, 6], [25, 5.998], [5.5, 5.998]]
    assert any(
        "clearance between part 1 and part 2 closes" in each
        for each in solve_stiffness(joint([{"outline": relieved}, plate(6)])).warnings
    )


@pytest.mark.parametrize(("clearance", "closes"), [(0.001, True), (0.5, False)])
def test_a_disc_that_swells_into_its_pocket_is_warned_of(clearance, closes):
    pocket = [[5.5, 9], [20 + clearance, 9], [20 + clearance, 0], [30, 0], [30, 20], [5.5, 20]]
    parts = [plate(10, 40, E=3000, poisson=0.45, expansion=1e-4), {"outline": pocket}]
    found = boltcone.curve(joint(parts, tightening={"preload": 5000}), [0], temperature_change=80)
    assert any("closes near radius 20" in each for each in found.warnings) == closes


def test_plates_that_meet_outside_several_shims_are_warned_of():
    parts = [plate(4, 100), *[plate(0.01, 20)] * 3, plate(4, 100)]
    found = boltcone.curve(joint(parts, load={"ring": [90, 100]}, fem={"tolerance": 0.01}), [-5000])
    assert any("clearance between part 1 and part 5" in each for each in found.warnings)


def spherical_seat(facets, tolerance):
    """A ball of radius 15 in its socket, as chords."""
    angles = np.linspace(math.asin(10.5 / 15), math.asin(5.5 / 15), facets + 1)
    arc = np.column_stack([np.sin(angles), np.cos(angles) - math.cos(angles[0])]) * 15
    ball, socket = [[5.5, 0], [10.5, 0], *(arc + np.array([0, 2])).tolist()], [*arc.tolist(), [5.5, 6], [10.5, 6]]
    return solve_stiffness(joint([{"outline": ball}, {"outline": socket}, plate(10)], fem={"tolerance": tolerance}))


def test_a_spherical_seat_slides_as_a_sphere_however_few_its_facets():
    few, many = spherical_seat(8, 1e-3), spherical_seat(60, 1e-3)
    assert few.area == pytest.approx(many.area, rel=few.error_estimate)


def test_the_estimate_covers_true_kinks_in_a_contact_face():
    usual, fine = spherical_seat(4, 1e-3), spherical_seat(4, 5e-5)
    assert usual.area == pytest.approx(fine.area, rel=usual.error_estimate)


def test_parts_that_meet_on_a_cone_pass_the_whole_force():
    male, female = [[5.5, 0], [14, 0], [14, 6], [5.5, 10]], [[5.5, 4], [14, 0], [14, 12], [5.5, 12]]
    parts = [{"outline": male}, {"outline": female}]
    sliding, bonded = (solve_stiffness(joint(parts, fem={"interfaces": kind})) for kind in ("contact", "bonded"))
    assert bonded.area == pytest.approx(solve_stiffness(joint([plate(18, 28)])).area, rel=2e-3)
    assert sliding.area < bonded.area
    assert sliding.diagnostics.imbalance < 1e-8


@pytest.mark.parametrize(
    ("shank", "added"),
    [
        ({"shank_diameter": 7}, 100 / 7**2),
        ({"bore_diameter": 5}, 100 / (10**2 - 5**2)),
        ({"fully_threaded": True}, 100 / 9.0257**2),
    ],
)
def test_a_longer_shank_adds_the_compliance_of_a_bar(shank, added):
    short, long = (
        solve_stiffness(joint([plate(length, 20)], shank, fem={"tolerance": 2e-4})).bolt_compliance
        for length in (50, 150)
    )
    assert long - short == pytest.approx(4 * added / (math.pi * 205_000), rel=1e-3)


def test_a_step_adds_its_own_length_of_bar():
    def compliance(length):
        return solve_stiffness(
            joint([plate(100, 20)], {"step": [{"length": 20, "diameter": 10}, {"length": length, "diameter": 8}]})
        ).bolt_compliance

    assert compliance(60) - compliance(20) == pytest.approx(160 / (math.pi * 205_000) * (1 / 64 - 1 / 100), rel=5e-3)


def test_each_formula_meets_the_same_bodies_of_a_tapped_joint():
    result = boltcone.stiffness(EXAMPLES / "tapped.toml")
    fem, per_area = result.fem, 20 / 205_000
    assert result.grip == 20
    assert fem.clamped_compliance < fem.part_compliance
    assert (
        result.formulas["vdi2230"].fem_area
        == result.formulas["shigley"].fem_area
        == pytest.approx(per_area / fem.part_compliance)
    )
    assert result.formulas["textbook"].fem_area == pytest.approx(per_area / fem.clamped_compliance)
    assert result.formulas["textbook"].outside_range == ("the joint is tapped",)


def test_a_stud_is_a_screw_with_a_nut_for_a_head():
    parts = [plate(), {"thickness": 25, "outer_diameter": 50}]
    stud = solve_stiffness(joint(parts, {"type": "stud", "engagement": 12}))
    screw = solve_stiffness(joint(parts, {"type": "tapped", "engagement": 12, "head_height": 8.4}))
    assert (stud.area, stud.bolt_compliance) == (screw.area, screw.bolt_compliance)


def test_formulas_see_a_stated_stack_of_the_same_volume():
    result = boltcone.stiffness(joint([{"outline": BOSS}]), fem=False)
    volume = math.pi * (18 * (10**2 + 10 * 16 + 16**2) / 3 + 12 * 30**2)
    (layer,) = result.equivalent_stack
    assert layer.outer_diameter == pytest.approx(np.sqrt(4 * volume / (30 * math.pi)))
    assert all("a part is not a plain ring" in each.outside_range for each in result.formulas.values())
