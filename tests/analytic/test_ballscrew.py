import math
from dataclasses import replace

import pytest

import boltcone
from analytic.ballscrew import formulas
from analytic.ballscrew.screw import Duty
from tests.analytic.worked import explained

SCREW = {
    "nominal_diameter": 25,
    "root_diameter": 20,
    "lead": 10,
    "span": 1000,
    "supports": "Fixed Supported",
    "dynamic_capacity": 20_000,
    "static_capacity": 40_000,
}


def verdict(duty, **screw):
    rows = [dict(zip(("force", "speed", "share"), row, strict=True)) for row in duty]
    return explained(boltcone.ballscrew(boltcone.screw_from_dict({"screw": SCREW | screw, "duty": rows})))


def test_a_cycle_with_a_reversal_and_a_standstill():
    found = verdict([(4000, 100, 50), (-1000, -1000, 25), (9000, 0, 25)], required_life=1e5, motor_power="500 W")
    mean = ((4000**3 * 50 + 1000**3 * 250) / 300) ** (1 / 3)
    assert (found.mean_speed, found.mean_load) == pytest.approx((300, mean))
    assert found.life_hours == pytest.approx((20_000 / mean) ** 3 * 1e6 / 18_000)
    assert (found.permissible_speed, found.permissible_buckling_load, found.nut_speed_limit) == pytest.approx(
        (1900, 8000, 2400)
    )
    assert {name for name, check in found.checks.items() if not check.passed} == {"life", "buckling"}
    lead_angle = math.atan(10 / (25 * math.pi))
    forward = math.tan(lead_angle) / math.tan(lead_angle + math.radians(0.6))
    backward = math.tan(lead_angle - math.radians(0.3)) / math.tan(lead_angle)  # a brake must hold at least friction
    assert found.drive_torque == pytest.approx(20 / (math.pi * forward))
    assert found.back_driving_torque == pytest.approx(45 * backward / math.pi)
    assert found.checks["power"].demand == pytest.approx(1.2 * 1000 * (10 * 1000 / 60) / forward / 1e6, rel=1e-3)


def test_a_screw_that_never_turns_has_no_life_to_check():
    found = verdict([(1000, 0, 100)], required_life=1000)
    assert (found.life_hours, found.passed) == (None, True)
    assert "never turns" in found.not_checked["life"]


@pytest.mark.parametrize(
    ("supports", "euler", "mode"),
    [
        ("fixed-fixed", 4, 4.730),
        ("fixed-supported", 2.046, 3.927),
        ("supported-supported", 1, math.pi),
        ("fixed-free", 0.25, 1.875),
    ],
)
def test_the_constants_follow_from_beam_theory_for_steel(supports, euler, mode):
    modulus, density, moment, area = 206_000, 7.85e-9, math.pi * 20**4 / 64, math.pi * 100
    whirl = mode**2 / 1e6 * math.sqrt(modulus * moment / (density * area)) * 30 / math.pi
    # The constants are rounded to two or three digits.
    assert formulas.permissible_speed(20, 1000, supports, 1) == pytest.approx(whirl, rel=0.02)
    assert formulas.permissible_buckling_load(20, 1000, supports, 1) == pytest.approx(
        euler * math.pi**2 * modulus * moment / 1e6, rel=0.025
    )


@pytest.mark.parametrize(
    ("duty", "screw", "message"),
    [
        ([(1, 1, 60)], {}, "add up to 60"),
        ([(1, 1, 100)], {"root_diameter": 30}, "root_diameter"),
        ([(1, 1, 100)], {"span": 1.2}, '"1.2 m"'),
        ([(1, 1, 100)], {"buckling_span": 0.9}, '"0.9 m"'),
        ([], {"supports": "fixed-fre"}, "2 faults"),
    ],
)
def test_an_impossible_screw_is_refused(duty, screw, message):
    with pytest.raises(boltcone.InputError, match=message):
        verdict(duty, **screw)


def test_a_span_that_suggests_inches_is_warned_of():
    assert "very short" in verdict([(1, 1, 100)], span=40).warnings[0]
    assert not verdict([(1, 1, 100)], span="40 mm").warnings


def test_every_check_with_its_own_keys():
    own = {"outer_diameter": 24, "buckling_span": 800, "recirculation": "tube", "service_factor": 2, "efficiency": 0.8}
    drive = {"required_life": 100, "motor_torque": 7, "brake_torque": 9, "motor_power": 1, "power_margin": 0.5}
    found = verdict([(4000, 1000, 50), (-2000, -1000, 50)], **own, **drive, friction_angle=0)
    mean, torque = 36 ** (1 / 3) * 1000, 25 / math.pi
    assert {name: (check.demand, check.capacity) for name, check in found.checks.items()} == {
        "nut_speed": pytest.approx((1000, 80_000 / 24)),
        "critical_speed": pytest.approx((1000, 1900)),
        "buckling": pytest.approx((4000, 12_500)),
        "static_load": pytest.approx((4000, 20_000)),
        "life": pytest.approx((100, 1e9 / 36 / 60_000)),
        "drive_torque": pytest.approx((torque, 7)),
        "back_driving": pytest.approx((20 / math.pi, 9)),
        "power": pytest.approx((1.5 * torque / 9.55, 1)),
    }
    assert (found.mean_load, *found.mean_load_by_direction) == pytest.approx(
        (mean, 4000 / 2 ** (1 / 3), 2000 / 2 ** (1 / 3))
    )
    assert (found.passed, found.not_checked) == (False, {})
    values = {name: [step.value for step in check.steps] for name, check in found.checks.items()}
    assert (values["nut_speed"], values["buckling"]) == ([80_000, 24], [200, 20, 800, 4])
    assert [step.symbol for step in found.steps][:5] == ["F_m", "n_m", "L_10", "L_h", "η"]


def test_the_defaults_that_the_steps_show():
    found = verdict([(1000, 0, 100)])
    assert [step.value for step in found.steps if step.unit == "°"] == [0.6, 0.3]
    assert (found.checks["nut_speed"].steps[1].value, found.checks["buckling"].steps[2].value) == (25, 1000)
    assert (found.mean_load, found.drive_torque, found.not_checked["life"]) == (0, 0, "give required_life to check it")
    assert "L_10" not in [step.symbol for step in found.steps]
    assert verdict([(1000, 10, 100)]).mean_load_by_direction == pytest.approx((1000, 0))
    assert formulas.back_driving_efficiency(0.01, 0.02) == 0


@pytest.mark.parametrize(
    ("key", "allowed", "refused"),
    [
        ("speed_safety", 1, 1.1),
        ("efficiency", 0.5, 1.1),
        ("power_margin", 0, -0.1),
        ("buckling_safety", 1, 0.9),
        ("service_factor", 1, 0.9),
        ("friction_angle", 0, -1),
        ("friction_angle", 10, 10.5),
        ("outer_diameter", 20.1, 20),
        ("lead", 250, 251),
        ("span", 25, 24),
        ("duty", (Duty(1, 1, 99.5),), (Duty(1, 1, 99.4),)),
    ],
)
def test_a_screw_built_in_python_keeps_to_the_same_limits(key, allowed, refused):
    screw = verdict([(1, 1, 100)]).screw
    replace(screw, **{key: allowed})
    with pytest.raises(boltcone.InputError):
        replace(screw, **{key: refused})


@pytest.mark.parametrize("share", [-1, 100.5])
def test_a_share_lies_within_the_cycle(share):
    assert Duty(1, 1, 0).share == 0
    with pytest.raises(boltcone.InputError, match="share"):
        Duty(1, 1, share)
