"""The formulas against published worked examples. Each example's docstring is its provenance."""

from collections.abc import Callable, Iterator

from analytic.ballscrew import formulas
from analytic.ballscrew.screw import BallScrew, Duty
from analytic.ballscrew.verdict import performance_of
from analytic.formulas.methods import METHODS, tighten
from analytic.formulas.tightening import elongation
from analytic.joint.tightening import Tightening
from analytic.standards import strength, thread
from validation.evidence import shigley, vdi
from validation.evidence.record import Build, Comparison, Evidence

Example = Callable[[Build], list[Comparison]]


def preload_worksheet(build: Build) -> list[Comparison]:
    """The worksheet's M6 8.8, to half of its last printed digit."""
    size, method = thread("M6"), METHODS["worksheet"]
    tightening = Tightening(thread_friction=0.1, head_friction=0.1, utilisation=0.8)
    found = tighten(method, size, strength("8.8", size), tightening, method.thread_section(size), 8)
    printed = (
        ("F_vmax", found.preload_at_yield, 11_104, 1),
        ("F_prec", found.preload, 8883, 1),
        ("M_smax", found.torque_at_yield, 9.2, 0.1),
        ("M_sp", found.torque, 7.4, 0.1),
        ("ΔL_d", elongation(found.preload, 30, size.nominal_area, 205_000), 0.046, 0.001),
        ("ΔL_ds", elongation(found.preload, 30, size.stress_area, 205_000), 0.065, 0.001),
    )
    return [Comparison(name, value, expected, digit / 2 / expected) for name, value, expected, digit in printed]


def thk_horizontal_wtf2040_2(build: Build) -> list[Comparison]:
    """THK's horizontal conveyor with a WTF2040-2 screw (transcription). It rates each direction's load apart."""
    phases = ((550, 75), (17, 850), (-516, 75), (-550, 75), (-17, 850), (516, 75))
    found = performance_of(
        BallScrew(
            nominal_diameter=20,
            root_diameter=17.5,
            lead=40,
            span=1100,
            supports="fixed-supported",
            dynamic_capacity=5400,
            static_capacity=13_600,
            speed_safety=0.8,
            static_safety=2.5,
            duty=tuple(Duty(force, 1000, travel / 20) for force, travel in phases),
        )
    )
    one_way = max(found.mean_load_by_direction)
    return [
        Comparison(
            "buckling load, both ends fixed", formulas.permissible_buckling_load(17.5, 1100, "fixed-fixed", 2), 15_500
        ),
        Comparison("critical speed", found.permissible_speed, 2180),
        Comparison(
            "critical speed, 26.4 mm root", formulas.permissible_speed(26.4, 1100, "fixed-supported", 0.8), 3294
        ),
        Comparison("mean load of one direction", one_way, 225),
        Comparison("mean load of all phases", found.mean_load, 283.5),
        Comparison("life", formulas.life_revolutions(5400, 1.5 * one_way), 4.1e9),
        Comparison("static load", found.permissible_static_load, 5440),
        Comparison("torque", formulas.drive_torque(17, 40, 0.9), 0.120),
    ]


def thk_kr_buckling(build: Build) -> list[Comparison]:
    """THK's KR actuator catalogue (primary)."""
    return [Comparison("buckling load", formulas.permissible_buckling_load(17.5, 1300, "fixed-fixed", 2), 11_000)]


EXAMPLES: tuple[Example, ...] = (
    preload_worksheet,
    *shigley.EXAMPLES,
    *vdi.EXAMPLES,
    thk_horizontal_wtf2040_2,
    thk_kr_buckling,
)


def published_evidence(build: Build) -> Iterator[Evidence]:
    """Every example."""
    for example in EXAMPLES:
        yield Evidence(example.__name__, "published example", example.__doc__ or "", tuple(example(build)))
