"""Tightening, embedding and the two methods, worked by hand."""

import math

import pytest

import boltcone
from tests.analytic.worked import (
    CORE,
    POLAR,
    STRESS_AREA,
    TWIST,
    built,
    keys,
    near,
    sides,
    steps,
    worked,
)
from tests.conftest import plate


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


def test_the_shear_check_names_what_is_sheared():
    result = worked(load={"transverse": 1000}, transverse={"carrier": "fitted"})
    assert result.checks["shear"].title == "Shear in the fitted shank"
