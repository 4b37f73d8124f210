"""The closed forms for eccentric joints. Their published examples run with the rest of the evidence."""

import math
from dataclasses import replace

import pytest

from analytic.errors import InputError
from analytic.formulas import eccentric, l_flange
from analytic.formulas.eccentric import RectangularJoint, vdi_response
from analytic.formulas.l_flange import l_flange_response

B4_PIECES = [(4, 8), (22, 5.8194), (6, 9), (15, 5.8194), (2, 6.466), (4, 6.466), (3.2, 8)]
ROD = RectangularJoint(
    loaded_edge=5.5,
    far_edge=6.5,
    width=25,
    thicknesses=(20, 25),
    moduli=(205_000, 205_000),
    bearing_diameter=12.3,
    hole_diameter=9,
    bolt_compliance=8.62e-6,
    bolt_bending_compliance=3.7219e-6,
    lever_arm=9.1,
    introduction=0.58,
    preload=22_786,
)
FLANGE = replace(ROD, loaded_edge=25, far_edge=40, width=40, lever_arm=20, thicknesses=(25, 25))


def test_b4_prints_a_bending_length_that_its_segments_miss_by_1_6_percent():
    length = eccentric.substitute_bending_length(eccentric.bending_compliance(B4_PIECES, 210_000), 210_000, 6.466)
    assert length / 65.98 - 1 == pytest.approx(0.0165, abs=0.0005)


def test_b5_opens_at_its_working_load_under_the_preload_that_it_was_designed_for():
    assert eccentric.opening_load(93_193 - 5703, 0.057, 24, -1.7, 13.8, 843, 109_875) == pytest.approx(
        20_530, rel=0.002
    )


def test_the_rectangle_follows_b4_where_it_has_the_examples_area():
    # B4 takes 272 mm² for its areas but 25 x 12 for its second moments, so no one rectangle is exactly B4.
    found = vdi_response(replace(ROD, width=272 / 12), 5000)
    assert found.load_factor == pytest.approx(0.098, rel=0.02)
    assert found.outside == ()
    inertia, area = 272 * 12**2 / 12, 208.4
    clamp_left = ROD.preload - (1 - found.load_factor) * found.opening_load
    assert clamp_left == pytest.approx(found.opening_load * 9.1 * 6 * area / (inertia + 0.5 * 6 * area), rel=1e-3)
    # 53.5 MPa less the tension is the printed bending stress, at d_S/2 on the core's second moment.
    printed = (53.5 - 490 / 36.6) * (math.pi * 6.466**4 / 64) / (6.827 / 2) / 1000
    assert vdi_response(ROD, 5000).bolt_moment == pytest.approx(printed, rel=0.1)


def test_a_centred_joint_is_the_joint_diagram():
    joint = replace(ROD, loaded_edge=6, far_edge=6, lever_arm=0)
    factor = 0.58 * joint.part_compliance / (joint.part_compliance + 8.62e-6)
    found = vdi_response(joint, 1000)
    assert (found.load_factor, found.opening_load, found.bolt_moment) == pytest.approx(
        (factor, 22_786 / (1 - factor), 0)
    )


def test_an_open_joint_follows_the_lever_and_says_so():
    found = vdi_response(ROD, 20_000)
    assert found.bolt_force == pytest.approx(20_000 * (9.1 + 6.5) / 6.5)
    assert found.bolt_moment is None
    assert found.outside == ("the load is past the opening load",)
    assert "limiting size" in vdi_response(FLANGE, 0).outside[0]


def test_n_holds_its_edge_values():
    assert eccentric.introduction_factor("SV1", 0.9, 0.9) == 0.04
    assert eccentric.introduction_factor("SV2", 0.05, 0.2) == pytest.approx((0.46 + 0.30 + 0.36 + 0.21) / 4)


@pytest.mark.parametrize(("load", "force"), [(10, 102), (50, 110)])
def test_schmidt_neuper_by_hand_on_its_first_line(load, force):
    assert l_flange.schmidt_neuper_bolt_force(load, 100, 0.2, 100, 35) == pytest.approx(force)


def test_schmidt_neuper_by_hand_past_its_first_line():
    # a = 100 and b = 35 give λ* = 1.5, Z_I = 61.11 and Z_II = 83.33, where the bolt carries 112.22 and 125.
    assert l_flange.schmidt_neuper_knees(100, 0.2, 100, 35) == pytest.approx((61.111, 83.333), rel=1e-4)
    assert l_flange.schmidt_neuper_bolt_force(72.222, 100, 0.2, 100, 35) == pytest.approx(118.611, rel=1e-4)
    assert l_flange.schmidt_neuper_bolt_force(100, 100, 0.2, 100, 35) == pytest.approx(150)


def test_petersen_by_hand():
    assert [l_flange.petersen_bolt_force(z, 100, 0.2, 40, 20) for z in (50, 100)] == pytest.approx([115, 150])
    assert l_flange.petersen_knee(100, 0.2, 40, 20) == pytest.approx(83.333, rel=1e-4)


def test_the_flange_entry_measures_a_to_the_far_edge():
    assert l_flange_response(FLANGE, 1e5, "petersen").bolt_force == pytest.approx(1.5e5)
    assert l_flange_response(FLANGE, 1e5).bolt_force == pytest.approx(1e5 * (1 + 20 / 28))
    assert l_flange_response(FLANGE, 1e5).opening_load == pytest.approx(22_786 / 2)
    assert l_flange_response(FLANGE, 1e5, "petersen", tobinaga=True).bolt_force > 1.5e5
    assert "above 3" in l_flange_response(replace(FLANGE, thicknesses=(10, 10)), 0).outside[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: l_flange_response(replace(FLANGE, lever_arm=90), 0), "0 < Z_I < Z_II"),
        (lambda: replace(ROD, far_edge=4), "must lie within"),
        (lambda: eccentric.introduction_factor("SV7", 0, 0), "SV7"),
        (lambda: vdi_response(ROD, -1), "load"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
