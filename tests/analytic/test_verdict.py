"""The three outcomes, bending under load and the reserves, worked by hand."""

import math

import pytest

import boltcone
from analytic.formulas.caveat import Caveat
from tests.analytic.worked import (
    CORE,
    POLAR,
    SPRINGS,
    STRESS_AREA,
    TWIST,
    built,
    by_hand,
    keys,
    near,
    ring,
    sides,
    steps,
    worked,
)
from tests.conftest import plate

PULL, PUSH = {"name": "pull", "axial_max": 10_000}, {"name": "push", "axial_max": 0, "axial_min": -12_000}


def test_a_sound_joint_passes_with_nothing_to_say():
    result = worked(load={"axial_max": 4000})
    assert (result.verdict, result.open_points, result.warnings, result.not_checked) == ("passed", (), (), {})


def test_the_opening_load_and_the_three_factors():
    def reserves(result):
        return result.opening_load, result.separation_factor, result.proof_factor, result.overload_factor

    proof = 580 * STRESS_AREA
    # Long before the bolt's share of the load would take it to its proof load, the joint has opened.
    assert reserves(worked(load={"axial_max": 4000})) == near((11_500 / 0.75, 11.5 / 3, proof / 21_000, proof / 4000))
    stiff = worked(load={"axial_max": 4000}, stiffness={**SPRINGS, "load_factor": 0.5})
    assert stiff.overload_factor == near((proof - 20_000) / 2000)
    assert reserves(worked(load={"axial_max": 16_000}))[:2] == near((11_500 / 0.75, 11.5 / 12))
    assert reserves(worked(load={"axial_max": -4000})) == (near(11_500 / 0.75), None, near(proof / 20_000), None)
    waisted = worked(None, {"shank_diameter": 8, "bore_diameter": 2, "proof_strength": 400}, load={"axial_max": 1})
    assert reserves(waisted)[2:] == near((400 * ring(8, 2) / 20_000, 0))
    assert reserves(worked(None, {"class": "B7"}, load={"axial_max": 4000}))[2:] == (None, None)


def test_on_a_curve_the_opening_load_is_taken_from_the_last_closed_state():
    def bent(states):
        return [each.preload + max(each.load, 0) ** 2 / 40_000 for each in states], ()

    result = by_hand(built(load={"axial_max": 8000}), response=bent, load_factor=0.0)
    assert (result.clamp_min, result.opening_load) == near((5100, 13_100))
    assert "FE curve" in result.checks["clamp"].formula


@pytest.mark.parametrize(("load", "verdict"), [(11_400, "passed"), (11_600, "incomplete"), (15_400, "failed")])
def test_where_the_load_enters_is_tried_at_its_other_end(load, verdict):
    steady = {"axial_max": load, "axial_min": load}
    result = worked(load=steady)
    assert (result.verdict, result.passed) == (verdict, verdict != "failed")
    expected = [("assumption", "load.introduction", ("clamp",))] * (verdict == "incomplete")
    assert [(point.kind, point.key, point.checks) for point in result.open_points] == expected
    assert all(point.reason.endswith("the joint opens") for point in result.open_points)


def test_where_the_load_enters_is_not_tried_once_it_is_stated():
    load = {"axial_max": 11_600, "axial_min": 11_600}
    assert not keys(worked(load=load | {"introduction": 1}))
    assert not keys(worked(load=load | {"introduction": 0.9}))
    assert not keys(worked(load=load, stiffness={**SPRINGS, "load_factor": 0.25}))
    assert keys(worked(load=load, stiffness={**SPRINGS, "load_factor": 0.25, "model": "any"})) == ["load.introduction"]
    placed = built(load=load | {"ring": [20, 30]})
    assert not keys(by_hand(placed, response=lambda states: ([s.preload + s.load / 4 for s in states], ())))
    assert keys(boltcone.check(placed)) == ["--stiffness fem", "load.introduction"]


def test_a_compression_is_not_taken_as_permanent_without_a_word():
    load = {"axial_max": -4000, "transverse": 1200}
    result = worked(load=load)
    assert sides(result.checks["slip"]) == near((12_800, 14_500))
    assert (result.verdict, keys(result)) == ("incomplete", ["load.axial_min"])
    assert result.open_points[0].reason.endswith("the slip check fails (12800 N against 11500 N)")
    assert worked(load=load | {"axial_min": -4000}).verdict == "passed"
    assert worked(load=load | {"transverse": 1000}).verdict == "passed"
    assert keys(worked(load={"case": [{"axial_max": 0}, load]})) == ["load.case.2.axial_min"]
    assert worked(load={"case": [load | {"axial_min": -4000}, {"axial_max": -100}]}).verdict == "passed"


def test_cases_that_may_alternate():
    result = worked(load={"case": [PULL, PUSH]})
    assert (result.checks["fatigue"].demand, keys(result)) == (near(1500 / CORE), ["load.alternating"])
    assert worked(load={"case": [PULL, PUSH], "alternating": False}).verdict == "passed"
    check = worked(load={"case": [PULL, PUSH], "alternating": True}).checks["fatigue"]
    assert (sides(check), steps(check)["F_m"], check.case) == (near((2750 / CORE, 45.9)), 19_750, "all cases in turn")
    opens = worked(load={"case": [{"axial_max": 16_000, "axial_min": 16_000}, {}], "alternating": True})
    assert opens.checks["fatigue"].demand == near((16_000 - 11_500) / 2 / CORE)


def test_assumptions_that_matter_only_together():
    # The bolt gains 2000 N in one case and 4500 N in the other. Only a swing from rest to the second is too much.
    def response(states):
        return [each.preload + (4000 + each.load / 4 if each.load else 0) for each in states], ()

    cases = [{"axial_max": -8000}, {"axial_max": 2000, "axial_min": 2000}]
    (point,) = by_hand(
        built(load={"case": cases, "introduction": 1}, bolt={"fatigue_limit": 40}), response=response
    ).open_points
    assert point.reason.startswith("if the compression is not always there and the load cases alternate, the fatigue")


def test_a_caveat_of_the_model_is_an_open_point_and_a_plain_warning_is_not():
    def response(states):
        return [each.preload for each in states], ("coarse", Caveat("it bends too far", "some.key"))

    result = by_hand(built(), response=response)
    assert (result.verdict, result.warnings) == ("incomplete", ("coarse", "it bends too far"))
    assert vars(result.open_points[0]) == {
        "kind": "model",
        "reason": "it bends too far",
        "key": "some.key",
        "checks": (),
    }
    levered = by_hand(built(), load_factor=1.0)
    assert (keys(levered), levered.opening_load) == (["stiffness.load_factor"], None)


@pytest.mark.parametrize(
    ("bolt", "contradicts"),
    [
        ({"material": "AW-6082"}, True),
        ({"material": "stainless"}, True),
        ({"material": "titanium", "yield_strength": 700}, True),
        ({"E": 110_000}, True),
        ({"material": "S355"}, True),
        ({"material": "steel", "class": "A2-70"}, True),
        ({"material": "AW-6082", "yield_strength": 640, "tensile_strength": 800}, True),
        ({"material": "TiAl6V4", "yield_strength": 820, "tensile_strength": 890}, False),
        ({"material": "42CrMo4", "class": 12.9}, False),
        ({"material": "316", "class": "A4-80"}, False),
        ({"class": "A4-80"}, False),
        ({"E": 210_000}, False),
    ],
)
def test_a_bolt_whose_material_contradicts_its_strength_is_never_a_clean_pass(bolt, contradicts):
    assert keys(worked(None, bolt, {"preload": 15_000})) == ["bolt.yield_strength"] * contradicts


@pytest.mark.parametrize(("load", "open_keys"), [(4700, []), (4900, ["bolt.fatigue_limit"])])
def test_a_bolt_outside_the_fatigue_data_passes_only_far_below_the_limit(load, open_keys):
    # Class 4.6 is trusted with a quarter of 45.9 MPa, which is 4800 N here.
    result = worked(None, {"class": 4.6}, {"preload": 8000, "scatter": 1}, load={"axial_max": load})
    assert (keys(result), len(result.warnings)) == (open_keys, 1)
    assert not worked(None, {"class": 4.6, "fatigue_limit": 30}, {"preload": 8000}, load={"axial_max": 1000}).warnings


def test_bending_under_load_counts_on_the_worse_side_of_the_thread():
    modulus = POLAR / 2

    def moments(states):
        return [-(0.5 + each.load / 2000) for each in states]

    result = by_hand(built(load={"axial_max": 4000, "axial_min": -4000}), moments=moments)
    bent, checks = 2500 / modulus, result.checks
    shear = 20_000 * TWIST / POLAR
    assert result.cases[0].bolt_moment_max == near(2.5)
    assert checks["static"].demand == near(math.hypot(20_000 / CORE, 3**0.5 * shear) + 1000 / CORE + bent)
    assert checks["equivalent_stress"].demand == near(math.hypot(21_000 / CORE + bent, 3**0.5 * shear))
    assert (steps(checks["static"])["M"], steps(checks["equivalent_stress"])["σ_M"]) == near((-2.5, bent))
    assert sides(checks["fatigue"]) == near((1000 / CORE + 2000 / modulus, 45.9))
    assert steps(checks["fatigue"])["σ_m"] == near(20_000 / CORE + 500 / modulus)
    assert ("σ_M" in checks["static"].formula, "(σ + σ_M)²" in checks["equivalent_stress"].formula) == (True, True)
    peaked = by_hand(built(load={"axial_max": 4000}), moments=lambda states: [2 * (s.load == 2000) for s in states])
    assert steps(peaked.checks["equivalent_stress"])["F"] == near(20_500)


def test_under_prying_the_clamp_force_is_still_the_bolt_force_less_the_load():
    def pried(states):
        return [max(each.preload, 3 * each.load) for each in states], ()

    result = by_hand(built(load={"axial_max": 8000, "ring": [40, 50]}), response=pried, load_factor=0.0)
    (case,) = result.cases
    assert (case.bolt_force_max, case.clamp_min, case.bolt_force_at_clamp_min, case.open) == (
        24_000,
        8000,
        12_000,
        False,
    )
    assert result.checks["fatigue"].demand == near((24_000 - 11_500) / 2 / CORE)


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"tightening": {"embedding": 0.06}}, "embedding takes 15000 N from the lowest preload of 12500 N"),
        ({"tightening": {"embedding": 0.05}, "load": {"axial_max": 30_000}}, "embedding takes 12500 N"),
        ({"load": {"axial_max": 16_000}}, "the load takes 12000 N"),
        (
            {"tightening": {"embedding": 0.02}, "load": {"axial_max": 12_000}},
            "the load takes 9000 N from the lowest preload of 12500 N, and embedding 5000 N",
        ),
        ({"load": {"bolt_temperature_change": 140}}, "the change of temperature takes 12075 N"),
        ({"tightening": {"preload": 2000, "prevailing_torque_max": 4}}, "the prevailing torque"),
    ],
)
def test_an_open_joint_names_its_cause(tables, cause):
    result = worked(**tables)
    assert result.checks["clamp"].remedy.startswith(f"The joint opens: {cause}")
    assert f"the joint is open: {cause}" in result.warnings[0]
    assert "keep it closed" in result.checks["fatigue"].remedy


def test_other_failures_name_their_cause():
    assert "takes the bolt to 111%" in worked(tightening={"preload": 30_000}).checks["static"].remedy
    warm = {"temperature_change": 100, "bolt_temperature_change": 0}
    assert "temperature adds 8625 N" in worked(load=warm).checks["static"].remedy
    assert worked(load=warm | {"axial_max": 36_000}).checks["static"].remedy.startswith("Choose a higher class")
    assert worked().checks["static"].remedy.startswith("Choose a higher class")
    assert "but embedding takes 1000 N" in worked(load={"transverse": 1100}).checks["slip"].remedy
    assert worked(load={"transverse": 1200}).checks["slip"].remedy.startswith("Add bolts")
    assert worked(load={"clamp_required": 12_000}).checks["clamp"].remedy.startswith("Too little is left: embedding")


def test_the_least_preload_counts_grip_and_temperature_and_slip_counts_the_axial_load():
    load = {"axial_max": 4000, "transverse": 600, "clamp_required": 5000, "bolt_temperature_change": 40}
    checks = worked(load=load).checks
    assert steps(checks["clamp"]) == near(
        {"F_v,min": 12_500, "ΔF_v": 1000, "ΔF_T": 3450, "C": 4000, "ΔC_p": 3000}
        | {"F_Kerf": 6400, "F_Mmin": 13_850, "F_Mmax": 22_160}
    )
    assert sides(checks["slip"]) == near((6400, 12_500 - 1000 - 3450 - 3000))
    fitted = steps(
        worked(load={"transverse": 600, "axial_max": -8000}, transverse={"carrier": "fitted"}).checks["clamp"]
    )
    assert (fitted["F_Kerf"], fitted["F_Mmin"], fitted["ΔF_T"]) == (0, 0, 0)


def test_a_failure_is_not_buried_under_assumptions():
    result = worked(load={"axial_max": 11_600, "axial_min": 11_600, "seat_angle": 1})
    assert (result.verdict, result.open_points) == ("failed", ())
    assert "a load factor of 1.200" in by_hand(built(), load_factor=1.2).open_points[0].reason


def test_a_formula_outside_its_range_leaves_a_point_open():
    sleeves = built([plate(outer_diameter=24)] * 2, load={"axial_max": 2000})
    inside, outside = (boltcone.check(sleeves, stiffness=name) for name in ("textbook", "shigley"))
    assert (inside.verdict, outside.verdict, outside.passed) == ("passed", "incomplete", True)
    (point,) = outside.open_points
    assert (point.kind, point.key) == ("model", "--stiffness fem")
    assert point.reason == "the shigley formula is used outside its range: the parts are narrower than the cone"
    assert boltcone.size(sleeves, stiffness="shigley").verdict == "incomplete"


def test_so_does_a_formula_that_fills_in_for_a_given_stiffness():
    unlike = [plate(outer_diameter=24), plate()]
    assert keys(worked(unlike, stiffness={"bolt_compliance": 3e-6})) == ["stiffness.part_stiffness"]
    assert keys(worked(unlike)) == []


@pytest.mark.parametrize(("name", "ideal"), [("fitted", False), ("fitted_real", True)])
def test_a_fit_to_the_other_model_is_only_remarked_on(name, ideal):
    result = boltcone.check(built(ideal=ideal, load={"axial_max": 2000}), stiffness=name)
    assert (result.verdict, ["it was fitted to" in each for each in result.warnings]) == ("passed", [True])
