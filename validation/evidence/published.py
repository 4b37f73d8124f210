"""The formulas against published worked examples. Each example's docstring is its provenance."""

from collections.abc import Callable, Iterator
from typing import Any

from analytic.ballscrew.screw import BallScrew, Duty
from analytic.ballscrew.verdict import Performance, performance_of
from analytic.formulas.methods import METHODS, tighten_joint
from analytic.formulas.tightening import elongation
from validation.building import Build
from validation.evidence import eccentric, patterns, shigley, vdi
from validation.evidence.record import Comparison, Evidence

Example = Callable[[Build], list[Comparison]]


def preload_worksheet(build: Build) -> list[Comparison]:
    """The worksheet's M6 8.8, to half of its last printed digit."""
    tightening = {"thread_friction": 0.1, "utilisation": 0.8, "friction_diameter": 8}
    joint = build({"bolt": {"thread": "M6"}, "part": {"thickness": 30, "outer_diameter": 30}, "tightening": tightening})
    size, found = joint.bolt.thread, tighten_joint(joint, METHODS["worksheet"])
    printed = (
        ("F_vmax", found.preload_at_yield, 11_104, 1),
        ("F_prec", found.preload, 8883, 1),
        ("M_smax", found.torque_at_yield, 9.2, 0.1),
        ("M_sp", found.torque, 7.4, 0.1),
        ("ΔL_d", elongation(found.preload, 30, size.nominal_area, 205_000), 0.046, 0.001),
        ("ΔL_ds", elongation(found.preload, 30, size.stress_area, 205_000), 0.065, 0.001),
    )
    return [Comparison(name, value, expected, digit / 2 / expected) for name, value, expected, digit in printed]


def _thk(phases: tuple[tuple[float, float], ...] = ((17, 2000),), **changes: Any) -> Performance:
    """The keys of a ball screw file for THK's WTF2040-2. Each phase is a force and its share of 2000 mm of travel."""
    keys: dict[str, Any] = {
        "nominal_diameter": 20,
        "root_diameter": 17.5,
        "lead": 40,
        "span": 1100,
        "supports": "fixed-supported",
        "dynamic_capacity": 5400,
        "static_capacity": 13_600,
        "speed_safety": 0.8,
        "buckling_safety": 2,
        "static_safety": 2.5,
        "service_factor": 1.5,
        "efficiency": 0.9,
    }
    duty = tuple(Duty(force, 1000, travel / 20) for force, travel in phases)
    return performance_of(BallScrew(**keys | changes, duty=duty))


def thk_horizontal_wtf2040_2(build: Build) -> list[Comparison]:
    """THK's horizontal conveyor (transcription). Its life is for one direction's loads, so only those are entered."""
    phases = ((550, 75), (17, 850), (-516, 75), (-550, 75), (-17, 850), (516, 75))
    found, one_way = _thk(phases), _thk(tuple((max(force, 0), travel) for force, travel in phases))
    return [
        Comparison("buckling load, both ends fixed", _thk(supports="fixed-fixed").permissible_buckling_load, 15_500),
        Comparison("critical speed", found.permissible_speed, 2180),
        Comparison(
            "critical speed, 26.4 mm root", _thk(nominal_diameter=30, root_diameter=26.4).permissible_speed, 3294
        ),
        Comparison("mean load of one direction", max(found.mean_load_by_direction), 225),
        Comparison("mean load of all phases", found.mean_load, 283.5),
        Comparison("life", one_way.life_revolutions or 0, 4.1e9),
        Comparison("static load", found.permissible_static_load, 5440),
        Comparison("torque at constant speed", _thk().drive_torque, 0.120),
    ]


def thk_kr_buckling(build: Build) -> list[Comparison]:
    """THK's KR actuator catalogue (primary)."""
    return [Comparison("buckling load", _thk(span=1300, supports="fixed-fixed").permissible_buckling_load, 11_000)]


EXAMPLES: tuple[Example, ...] = (
    preload_worksheet,
    *shigley.EXAMPLES,
    *vdi.EXAMPLES,
    *eccentric.EXAMPLES,
    *patterns.EXAMPLES,
    thk_horizontal_wtf2040_2,
    thk_kr_buckling,
)


def published_evidence(build: Build) -> Iterator[Evidence]:
    """Every example."""
    for example in EXAMPLES:
        yield Evidence(example.__name__, "published example", example.__doc__ or "", tuple(example(build)))
