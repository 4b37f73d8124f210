"""A flange's gasket and the bending of plates, worked by hand on states that stand in for the 3D model's."""

import pytest

import boltcone
from analytic.formulas.stiffness import BentParts
from analytic.joint.flange import FlangeState
from tests.analytic.worked import SPRINGS, built, keys, near, sides, worked
from tests.conftest import plate

RING = {"thickness": 15, "outer_diameter": 160, "inner_diameter": 100, "material": "S355"}
GASKET = {"thickness": 2, "outer_diameter": 116, "inner_diameter": 100, "E": 2000, "limiting_pressure": 60}
SEALING = GASKET | {"sealing_pressure": 5}
PULL = {"axial_max": 4000, "axial_min": 2000}  # on each bolt; its preload is 20000 N, or 11500 N at the least


def checked(subject, bent):
    stiffness = boltcone.Stiffness(
        source="rig", area=100, load_factor=0.25, **SPRINGS, bent_parts=lambda states: list(map(bent, states))
    )
    return boltcone.check(subject, stiffness=stiffness)


def flange(parts, at_bolt, between, **load):
    """Each pressure is its share of the preload less the load, in kN."""

    def bent(state):
        left = (state.preload - state.load) / 1000
        return BentParts(flange=FlangeState(0.1 - 1e-4 * state.load, at_bolt * left, between * left))

    load |= {key: 8 * value for key, value in PULL.items()}
    return checked(built(parts, flange={"bolt_circle": 135, "count": 8}, load=load), bent)


@pytest.mark.parametrize(("at_bolt", "between"), [(2, 1), (1, 2)])
def test_a_gasket_seals_where_it_is_pressed_least_and_is_crushed_before_the_load_comes(at_bolt, between):
    result = flange([RING, SEALING, RING], at_bolt, between)
    assert sides(result.checks["gasket_seal"]) == near((5, 11.5 - 4))
    assert sides(result.checks["gasket_crush"]) == near((2 * 20, 60))
    assert vars(result.cases[0].flange) == near(
        {"rotation": -0.3, "gasket_at_bolt": 20 * at_bolt, "gasket_between_bolts": 7.5 * between}
    )


def test_a_warm_gasket_is_crushed_at_what_is_left_of_its_own_limit():
    warm = SEALING | {"strength_retained": 0.5, "expansion": 11.5e-6}
    crush = flange([RING, warm, RING], 2, 1, temperature_change=60).checks["gasket_crush"]
    assert (sides(crush), crush.passed) == (near((40, 30)), False)


def test_a_gasket_of_no_known_sealing_pressure_is_open_until_it_lifts():
    assert "part.2.sealing_pressure" in keys(flange([RING, GASKET, RING], 2, 1))
    assert not flange([RING, GASKET, RING], 2, 0).checks["gasket_seal"].passed
    assert "gasket_crush" not in flange([RING, RING], 2, 1).checks


@pytest.mark.parametrize(("count", "width", "doubted"), [(3, 76, True), (3, 74, False), (2, 200, False), (8, 90, True)])
def test_a_plate_that_could_hold_all_the_bolts_may_be_a_whole_flange(count, width, doubted):
    """At a pitch of 25 mm, eight M10 need 25 (8/π + 1) = 88.7 mm, and no circle needs less than 75 mm."""
    result = worked([plate(outer_diameter=width)] * 2, load={"axial_max": 3000, "count": count})
    assert ("flange" in keys(result)) == doubted


def test_each_plate_bends_against_its_own_yield_strength():
    def bent(state):
        return BentParts(hinges=(999, state.load / 20, 999, (state.preload - state.load) / 80))

    parts = [{"washer": "ISO 7089"}, plate(material="S355"), plate(2, E=2000), plate(material="S235")]
    checks = checked(built(parts, load=PULL), bent).checks
    assert {name: (sides(check), check.passed) for name, check in checks.items() if name.endswith("_bending")} == {
        "part_2_bending": (near((4000 / 20, 325)), True),
        "part_4_bending": (near((20_000 / 80, 230)), False),
    }
