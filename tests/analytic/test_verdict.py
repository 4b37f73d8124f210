"""The three outcomes, temperature, bending under load and the reserves, worked by hand."""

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

AT_TEMPERATURE = {"strength_retained": 0.9, "E_at_temperature": 205_000, "expansion": 12e-6}
PULL, PUSH = {"name": "pull", "axial_max": 10_000}, {"name": "push", "axial_max": 0, "axial_min": -12_000}


def test_a_sound_joint_passes_with_nothing_to_say():
    result = worked(load={"axial_max": 4000})
    assert (result.verdict, result.open_points, result.warnings, result.not_checked) == ("passed", (), (), {})


def test_the_figures_that_the_checks_share():
    result = worked(None, None, {"thread_friction_max": 0.18}, load={"axial_max": 4000, "introduction": 0.5})
    lever, longest = TWIST + 0.78, (0.47746 + 1.5 * 1.25064) / 2 + 0.78
    helix, apparent = math.atan(1.5 / (math.pi * 9.0257)), math.atan(0.12 / math.cos(math.pi / 6))
    ratio = TWIST * CORE / POLAR
    assert steps(result) == near(
        {
            "R_p0.2": 640,
            "k": ratio,
            "X": 20_000 / CORE * math.sqrt(1 + 3 * ratio**2) / 640,
            "F_v,max": 20_000,
            "d_t": 13,
            "M_T": 20 * lever,
            "F_v(f_max)": 20_000 * lever / longest,
            "M_T(f_max)": 20 * longest,
            "M_T,exact": 20 * (9.0257 / 2 * math.tan(helix + apparent) + 0.78),
            "M_svit": 20 * (9.0257 / 2 * math.tan(apparent - helix) + 0.78),
            "I": 1.6,
            "F_v,min": 12_500,
            "A_p": 30 / 0.205,
            "δ_v": 3e-6,
            "δ_p": 1e-6,
            "k_v": 1e6 / 3,
            "k_p": 1e6,
            "Φ": 0.125,
            "n": 0.5,
            "δ_v*": 3.5e-6,
            "δ_p*": 0.5e-6,
            "i": 0.08,
            "ΔL": 0.06,
            "Δi": 0.004,
            "ΔF_v": 1000,
        }
    )
    assert (result.bolt_stiffness, result.part_stiffness) == near((1e6 / 3, 1e6))
    assert not {"n", "F_v(f_max)"} & steps(worked()).keys()


def test_stiffnesses_are_read_as_well_as_compliances():
    assert worked(stiffness={"bolt_stiffness": 2e5, "part_stiffness": 8e5}).load_factor == near(0.2)
    with pytest.raises(boltcone.InputError, match="not both"):
        built(stiffness={"part_stiffness": 8e5, "area": 100})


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


def test_a_change_of_temperature_is_no_fatigue_cycle():
    cases = [{"temperature_change": 75}, {"temperature_change": -60}]
    assert (
        worked([plate(expansion=21.5e-6)] * 2, load={"case": cases, "alternating": True}).checks["fatigue"].demand == 0
    )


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


@pytest.mark.parametrize(
    ("part", "change", "key"),
    [
        ({}, 130, None),
        ({}, -70, None),
        ({}, 131, "bolt.strength_retained"),
        ({}, -71, "bolt.strength_retained"),
        ({"material": "GJS-500"}, 130, None),
        ({"material": "AW-7075"}, 80, None),
        ({"material": "AW-7075"}, 81, "part.1.strength_retained"),
        ({"material": "AW-7075", "strength_retained": 0.9, "E_at_temperature": 65_000}, 81, "part.1.expansion"),
        ({"material": "AW-7075", **AT_TEMPERATURE, "E_at_temperature": 65_000}, 81, None),
        *(
            ({"E": 3000, "expansion": 12e-6, "limiting_pressure": 400}, change, key)
            for change, key in ((30, None), (-20, None), (31, "part.1.strength_retained"))
        ),
        ({"E": 3000, "expansion": 12e-6, "limiting_pressure": 400}, -21, "part.1.strength_retained"),
    ],
)
def test_temperatures_beyond_the_data(part, change, key):
    assert keys(worked([plate(**part)], load={"temperature_change": change})) == [key] * bool(key)


def test_values_at_temperature_settle_one_end_and_nothing_settles_absolute_zero():
    def found(*changes):
        cases = [{"temperature_change": change} for change in changes]
        return worked([plate(**AT_TEMPERATURE)], AT_TEMPERATURE, load={"case": cases})

    assert [keys(found(*each)) for each in ((300,), (-293,), (-200, 130), (300, -70))] == [[]] * 4
    assert (keys(found(300, -200)), keys(found(-294))) == (["load.case"], ["load.temperature_change"])
    assert found(-200, 130).checks["static"].case == "case 1"
    assert len(found(0).warnings) == 2
    assert not found(10).warnings


def test_strength_at_temperature_meets_the_forces_at_temperature():
    bolt = {"yield_strength_at_temperature": 320, "E_at_temperature": 164_000, "expansion": 11.5e-6}
    part = plate(material="S355", limiting_pressure_at_temperature=380, E_at_temperature=102_500, expansion=12.5e-6)
    result = worked([part] * 2, bolt, load={"axial_max": 4000, "temperature_change": 200})
    # The compliances grow to 3.75e-6 and 2e-6, and the parts outgrow the bolt by 0.006 mm.
    rest, factor = (0.08 + 0.006) / 5.75e-6, 2 / 5.75
    hot, checks = rest + 4000 * factor, result.checks
    assert (result.bolt_force_max, result.cases[0].thermal_change) == near((21_000, rest - 20_000))
    assert result.clamp_min == near((0.046 + 0.006) / 5.75e-6 - 4000 * (1 - factor))
    assert sides(checks["equivalent_stress"]) == near((math.hypot(hot / CORE, 3**0.5 * 20_000 * TWIST / POLAR), 320))
    assert sides(checks["head_pressure"]) == near((hot / ring(16, 11), 380))
    assert sides(checks["fatigue"]) == near((2000 * factor / CORE, 45.9 / 2))
    assert (checks["static"].capacity, result.proof_factor) == near((320, 290 * STRESS_AREA / hot))
    assert "has 50% of its strength left" in checks["static"].remedy


def test_a_milder_case_loses_strength_in_proportion_and_a_colder_one_none():
    def capacity(change, retained=0.5, own=None):
        loaded = {"temperature_change": change, "bolt_temperature_change": own, "transverse": 1000}
        cases = {"case": [{"temperature_change": 100}, loaded]}
        result = worked(None, {"strength_retained": retained}, load=cases, transverse={"carrier": "fitted"})
        return result.checks["shear"].capacity

    assert [capacity(50), capacity(-50), capacity(100, 2), capacity(100, own=0)] == near([192, 256, 256, 256])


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


def test_vdi_checks_the_assembly_and_keeps_half_of_the_torsion():
    checks = worked(load={"axial_max": 4000}, method="vdi2230").checks
    torque, diameter = 10_000 * (0.47746 + 1.155 * 0.12 * 9.0257), 8.5927
    plastic, elastic = torque * 12 / (math.pi * diameter**3), torque * 16 / (math.pi * diameter**3)
    assert sides(checks["assembly"]) == near((math.hypot(20_000 / STRESS_AREA, 3**0.5 * plastic), 640))
    axial = 21_000 / STRESS_AREA
    assert sides(checks["equivalent_stress"]) == near((math.hypot(axial, 3**0.5 * elastic / 2), 640))
    radius = math.hypot(axial / 2, elastic / 2)
    found = steps(checks["equivalent_stress"])
    assert (found["σ_1"], found["σ_3"]) == near((axial / 2 + radius, axial / 2 - radius))
    assert sides(checks["fatigue"]) == near((500 / STRESS_AREA, 51))
    assert ("static" in checks, "(0.5 τ)" in checks["equivalent_stress"].formula) == (False, True)
    assert worked().checks["equivalent_stress"].formula == "√(σ² + 3 τ²) ≤ R_p0.2"


def test_a_slippery_thread_is_not_self_locking():
    check = worked(tightening={"thread_friction": 0.04}).checks["self_locking"]
    assert (sides(check), check.passed) == (near((3.0282, 2.6445)), False)


@pytest.mark.parametrize(
    ("count", "kind", "textbook", "vdi"), [(2, "tapped", 13, 8), (2, "through", 16, 11), (6, "through", 35, 19)]
)
def test_embedding_counts_every_face(count, kind, textbook, vdi):
    parts = [{"thickness": 15, "outer_diameter": 60}] * count
    results = [worked(parts, {"type": kind}, {"embedding": None}, method=each) for each in ("textbook", "vdi2230")]
    assert [each.embedding_loss for each in results] == near([250 * textbook, 250 * vdi])
    assert ["extended to 7" in " ".join(each.warnings) for each in results] == [count == 6, False]


@pytest.mark.parametrize(("hole", "open_keys"), [(10.2, []), (10.3, ["part.2.hole_diameter"])])
def test_a_fitted_bolt_needs_a_fit(hole, open_keys):
    parts = [plate(hole_diameter=10), plate(hole_diameter=hole)]
    assert keys(worked(parts, load={"transverse": 1000}, transverse={"carrier": "fitted"})) == open_keys


def test_prevailing_torque_and_the_wrench_s_tolerance():
    locked = {"prevailing_torque": 1, "prevailing_torque_max": 3, "torque_tolerance": 0.5, "torque_accuracy": 0.1}
    lever = (TWIST + 0.78) / 1000
    given = worked(None, None, {**locked, "preload": None, "torque": 30, "scatter": 1})
    assert (given.preload_max, given.preload_min, given.tightening_torque) == near((32.5 / lever, 23.5 / lever, 30))
    assert given.assembly.thread_torque == near(32.5 * TWIST / lever / 1000 + 3)
    assert given.assembly.loosening_torque == near(
        worked(tightening={"preload": 32.5 / lever}).assembly.loosening_torque + 1
    )
    limit = worked(None, None, {**locked, "preload": None})
    preload = limit.preload_max
    assert math.hypot(preload / CORE, 3**0.5 * (preload * TWIST + 3000) / POLAR) == near(576)
    assert (limit.assembly.utilisation, limit.tightening_torque) == near((0.9, (preload * lever + 0.5) / 1.1))
    assert limit.preload_min == near((preload - 2 / lever) / 1.6)


@pytest.mark.parametrize(
    ("tightening", "message"),
    [
        ({"preload": None, "torque": 2, "prevailing_torque": 2}, "must exceed prevailing_torque"),
        ({"prevailing_torque": 50}, "alone uses up"),
        ({"torque_tolerance": 33}, "alone gives more"),
        ({"prevailing_torque": 2, "prevailing_torque_max": 1}, "prevailing_torque_max"),
    ],
)
def test_an_impossible_tightening_is_refused(tightening, message):
    with pytest.raises(boltcone.InputError, match=message):
        worked(tightening=tightening)


def test_a_hollow_bolt_has_less_plastic_reserve_in_torsion():
    """VDI 2230, Example B3: 140300 N and 520 N·m."""
    bolt = {"thread": "M27x2", "bearing_diameter": 36, "shank_diameter": 24, "bore_diameter": 16}
    tightening = {"preload": None, "head_friction": 0.1, "friction_diameter": 32}
    result = worked([plate(hole_diameter=29)], bolt, tightening, method="vdi2230")
    assert (result.preload_max, result.tightening_torque) == near((140_300, 520), 3e-3)


def test_the_worksheet_and_the_friction_diameter_of_other_heads():
    found = boltcone.torque("M6", friction=0.1, method="worksheet")
    assert (found.preload_at_yield, found.preload) == near((11_104, 8883), 5e-5)
    assert (found.torque_at_yield, found.torque) == near((9.2, 7.4), 7e-3)
    full = boltcone.torque("M6", friction=0.1, method="worksheet", utilisation=1)
    assert (full.utilisation, full.self_locking) == (near(1, 1e-9), True)
    assert worked(None, {"head": "flange", "bearing_diameter": 20}).assembly.friction_diameter == near(15.5)
    sunk = worked(None, {"head": "countersunk", "bearing_diameter": 20})
    assert sunk.assembly.friction_diameter == near(15.5 * 2**0.5)


def test_a_fitted_bolt_needs_a_plain_shank_and_a_true_table():
    def fitted(bolt=None, **transverse):
        parts = [plate(10, hole_diameter=10), plate(20, hole_diameter=10)]
        return worked(parts, bolt, load={"transverse": 1000}, transverse={"carrier": "fitted", **transverse})

    with pytest.raises(boltcone.InputError, match="needs a plain shank"):
        fitted({"fully_threaded": True})
    assert not fitted(diameter=10, bearing_length=15).warnings
    assert keys(fitted({"threaded_length": 25}, diameter=10)) == ["transverse.diameter"]
    assert keys(fitted(bearing_length=16, planes=2)) == ["transverse.planes", "transverse.bearing_length"]
    assert sides(fitted(bearing_length=4).checks["hole_pressure"]) == near((25, 0.6 * 340))


def test_each_method_keeps_its_own_strength_and_each_friction_its_own_range():
    found = [worked(None, {"class": 10.9}, method=method) for method in ("textbook", "vdi2230")]
    assert [each.checks["equivalent_stress"].capacity for each in found] == [900, 940]
    assert "waist" not in found[0].checks
    unlike = worked(tightening={"head_friction": 0.2, "scatter": 1, "preload": 400, "embedding": 0})
    assert (unlike.preload_min, unlike.tightening_torque) == near((400, 0.4 * (TWIST + 1.3)))


def test_a_part_is_weakened_by_its_own_temperature_and_not_by_the_bolt_s():
    load = {"temperature_change": 100, "bolt_temperature_change": 50}
    assert worked([plate(material="S355", strength_retained=0.5)], load=load).checks["head_pressure"].capacity == 380


def test_a_failure_is_not_buried_under_assumptions():
    result = worked(load={"axial_max": 11_600, "axial_min": 11_600, "seat_angle": 1})
    assert (result.verdict, result.open_points) == ("failed", ())
    assert "a load factor of 1.200" in by_hand(built(), load_factor=1.2).open_points[0].reason


def test_the_shear_check_names_what_is_sheared():
    result = worked(load={"transverse": 1000}, transverse={"carrier": "fitted"})
    assert result.checks["shear"].title == "Shear in the fitted shank"
