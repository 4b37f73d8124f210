"""Checking a ball screw over its duty cycle."""

import math
from dataclasses import dataclass

from analytic.ballscrew import formulas
from analytic.ballscrew.screw import BallScrew
from analytic.checks.criterion import Check, Step


@dataclass(frozen=True, kw_only=True)
class Performance:
    """What a screw does over its duty cycle. Speeds are in rpm, torques in N·m and power in kW."""

    mean_load: float
    mean_load_by_direction: tuple[float, float]
    """Of the positive and of the negative forces alone, over all turns, as some makers rate a nut."""
    mean_speed: float
    life_revolutions: float | None
    """None if the screw never turns under load."""
    life_hours: float | None
    nut_speed_limit: float
    permissible_speed: float
    permissible_buckling_load: float
    permissible_static_load: float
    efficiency: float
    back_driving_efficiency: float
    drive_torque: float
    back_driving_torque: float
    power: float
    power_with_margin: float


@dataclass(frozen=True, kw_only=True)
class ScrewVerdict(Performance):
    """A screw's performance and its checks."""

    passed: bool
    steps: tuple[Step, ...]
    checks: dict[str, Check]
    not_checked: dict[str, str]
    warnings: tuple[str, ...]


def performance_of(screw: BallScrew) -> Performance:
    """Every figure of the source, for this screw."""
    forces, speeds, shares = zip(*((phase.force, phase.speed, phase.share) for phase in screw.duty), strict=True)
    load, speed = formulas.mean_load(forces, speeds, shares), formulas.mean_speed(speeds, shares)
    pushing, pulling = (formulas.mean_load([max(sign * f, 0) for f in forces], speeds, shares) for sign in (1, -1))
    revolutions = formulas.life_revolutions(screw.dynamic_capacity, screw.service_factor * load) if load else None
    lead_angle = formulas.lead_angle(screw.lead, screw.nominal_diameter)
    driving, driven = map(math.radians, screw.friction_angles)
    forward = screw.efficiency or formulas.efficiency(lead_angle, driving)
    backward = formulas.back_driving_efficiency(lead_angle, driven)
    torques = [
        formulas.drive_torque(force, screw.lead, forward) if turning else 0.0
        for force, turning in zip(forces, speeds, strict=True)
    ]
    power = max(map(formulas.power, torques, speeds))
    return Performance(
        mean_load=load,
        mean_load_by_direction=(pushing, pulling),
        mean_speed=speed,
        life_revolutions=revolutions,
        life_hours=revolutions and formulas.life_hours(revolutions, speed),
        nut_speed_limit=formulas.nut_speed_limit(screw.outer_diameter or screw.nominal_diameter, screw.recirculation),
        permissible_speed=formulas.permissible_speed(
            screw.root_diameter, screw.span, screw.supports, screw.speed_safety
        ),
        permissible_buckling_load=formulas.permissible_buckling_load(
            screw.root_diameter, screw.buckling_span or screw.span, screw.supports, screw.buckling_safety
        ),
        permissible_static_load=formulas.permissible_static_load(screw.static_capacity, screw.static_safety),
        efficiency=forward,
        back_driving_efficiency=backward,
        drive_torque=max(torques),
        back_driving_torque=formulas.back_driving_torque(max(map(abs, forces)), screw.lead, backward),
        power=power,
        power_with_margin=power * (1 + screw.power_margin),
    )


def verify_screw(screw: BallScrew) -> ScrewVerdict:
    """The screw's own limits, then life and drive wherever the file states what they must meet."""
    found = performance_of(screw)
    checks, not_checked = _screw_checks(screw, found), {}
    for name, (key, check) in _requirement_checks(screw, found).items():
        if isinstance(check, Check):
            checks[name] = check
        else:
            not_checked[name] = (
                f"give {key} to check it" if getattr(screw, key) is None else "the screw never turns under load"
            )
    life = (
        (Step("L_10", "life", found.life_revolutions, "rev"), Step("L_h", "life", found.life_hours, "h"))
        if found.life_revolutions and found.life_hours
        else ()
    )
    steps = (
        Step("F_m", "mean load", found.mean_load, "N"),
        Step("n_m", "mean speed", found.mean_speed, "rpm"),
        *life,
        *([] if screw.efficiency else [Step("ρ", "friction angle, driving", screw.friction_angles[0], "°")]),
        Step("η", "efficiency, driving", found.efficiency),
        Step("ρ'", "friction angle, back-driven", screw.friction_angles[1], "°"),
        Step("η'", "efficiency, back-driven", found.back_driving_efficiency),
        Step("M_o", "drive torque", found.drive_torque, "N·m"),
        Step("M_e", "back-driving torque", found.back_driving_torque, "N·m"),
        Step("P", "power", found.power, "kW"),
        Step("P'", f"power with {screw.power_margin:.0%} margin", found.power_with_margin, "kW"),
    )
    passed = all(check.passed for check in checks.values())
    return ScrewVerdict(
        **vars(found),
        passed=passed,
        steps=steps,
        checks=checks,
        not_checked=not_checked,
        warnings=screw.origin.warnings,
    )


def _screw_checks(screw: BallScrew, found: Performance) -> dict[str, Check]:
    speed, force = (
        max(abs(phase.speed) for phase in screw.duty),
        max(abs(phase.force) for phase in screw.duty),
    )
    root = Step("d_2", "root diameter", screw.root_diameter, "mm")
    nut = (
        Step(
            "n d_1",
            f"characteristic of a {screw.recirculation} return",
            formulas.SPEED_CHARACTERISTIC[screw.recirculation],
        ),
        Step("d_1", "outer diameter", screw.outer_diameter or screw.nominal_diameter, "mm"),
    )
    whirl = (
        Step("K_D", screw.supports, formulas.SPEED_CONSTANT[screw.supports]),
        root,
        Step("l_a", "span", screw.span, "mm"),
        Step("S_n", "safety", screw.speed_safety),
    )
    column = (
        Step("K_K", screw.supports, formulas.BUCKLING_CONSTANT[screw.supports]),
        root,
        Step("l_a", "length under compression", screw.buckling_span or screw.span, "mm"),
        Step("S_p", "safety", screw.buckling_safety),
    )
    rating = (
        Step("C_stat", "static capacity", screw.static_capacity, "N"),
        Step("f_s", "safety", screw.static_safety),
    )
    stiffer = "Shorten the span, fix the ends, or use a thicker screw."
    slower = "Turn a longer lead more slowly, or choose a faster ball return."
    return {
        "nut_speed": Check("Speed of the nut", "n ≤ n d_1/d_1", speed, found.nut_speed_limit, "rpm", nut, slower),
        "critical_speed": Check(
            "Critical speed",
            "n ≤ K_D 10⁶ d_2 S_n/l_a²",
            speed,
            found.permissible_speed,
            "rpm",
            whirl,
            stiffer,
        ),
        "buckling": Check(
            "Buckling",
            "|F| ≤ K_K d_2⁴ 10³/(S_p l_a²)",
            force,
            found.permissible_buckling_load,
            "N",
            column,
            stiffer,
        ),
        "static_load": Check(
            "Static load",
            "|F| ≤ C_stat/f_s",
            force,
            found.permissible_static_load,
            "N",
            rating,
            "Choose a nut with a higher static capacity.",
        ),
    }


def _requirement_checks(screw: BallScrew, found: Performance) -> dict[str, tuple[str, Check | None]]:
    def check(
        title: str,
        formula: str,
        demand: float | None,
        capacity: float | None,
        unit: str,
        remedy: str,
        *steps: Step,
    ) -> Check | None:
        return (
            None if demand is None or capacity is None else Check(title, formula, demand, capacity, unit, steps, remedy)
        )

    lead = Step("p", "lead", screw.lead, "mm")
    return {
        "life": (
            "required_life",
            check(
                "Life",
                "required ≤ (C_dyn/(f_w F_m))³ 10⁶/(60 n_m)",
                screw.required_life,
                found.life_hours,
                "h",
                "Choose a nut with a higher dynamic capacity, or a longer lead.",
                Step("C_dyn", "dynamic capacity", screw.dynamic_capacity, "N"),
                Step("f_w", "service factor", screw.service_factor),
            ),
        ),
        "drive_torque": (
            "motor_torque",
            check(
                "Drive torque",
                "F p/(2000 π η) ≤ motor torque",
                found.drive_torque,
                screw.motor_torque,
                "N·m",
                "Use a shorter lead or a stronger motor.",
                lead,
            ),
        ),
        "back_driving": (
            "brake_torque",
            check(
                "Back-driving torque",
                "F p η'/(2000 π) ≤ brake torque",
                found.back_driving_torque,
                screw.brake_torque,
                "N·m",
                "Use a shorter lead or a stronger brake.",
                lead,
            ),
        ),
        "power": (
            "motor_power",
            check(
                "Power",
                "(1 + margin) M_o n/9550 ≤ motor power",
                found.power_with_margin,
                screw.motor_power,
                "kW",
                "Use a stronger motor, or move the load more slowly.",
                Step("margin", "reserve on the power", screw.power_margin),
            ),
        ),
    }
