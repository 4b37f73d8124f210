"""Worked examples and tables of VDI 2230, and of the ECSS handbook."""

from analytic.checks.verdict import Verdict, verify
from analytic.formulas import bolts, cones, tightening
from analytic.formulas.methods import METHODS, tighten_joint
from analytic.formulas.table import formula_stiffness, given_stiffness
from analytic.joint import GivenStiffness
from analytic.standards import thread
from validation.evidence.record import Build, Comparison

_STEEL = 205_000


def _step(verdict: Verdict, check: str, symbol: str) -> float:
    return next(step.value for step in verdict.checks[check].steps if step.symbol == symbol)


def vdi2230_2015_b1(build: Build) -> list[Comparison]:
    """VDI 2230 (2015), Example B1 (transcription). It takes a through bolt's cone, from a mean bearing diameter."""
    joint = build(
        {
            "bolt": {"thread": "M12", "class": "10.9", "head": "socket", "type": "tapped", "threaded_length": 18},
            "part": [
                {"thickness": 42, "outer_diameter": 80, "limiting_pressure": 1300},
                {"thickness": 24, "outer_diameter": 25},
            ],
            "tightening": {"thread_friction": 0.1, "head_friction": 0.1, "scatter": 1.8, "embedding": 0.008},
            "load": {"axial_max": 24_900, "introduction": 0.35, "clamp_required": 1000},
        }
    )
    plates, hole = cones.vdi2230_compliance(80, 13.5, 21.11, 42, _STEEL), bolts.vdi_tapped_hole(joint)
    verdict = verify(joint, given_stiffness(joint, GivenStiffness(part_compliance=plates + hole), "vdi2230"), "vdi2230")
    return [
        Comparison("δ_S", bolts.vdi_bolt(joint) + hole, 2.95e-6),
        Comparison("tan φ", cones.vdi_slope(80, 21.11, 42), 0.566),
        Comparison("δ_P", plates, 3.63e-7),
        Comparison("Φ_n", verdict.load_factor, 0.056),
        Comparison("F_Z", verdict.embedding_loss, 2415),
        Comparison("F_Mmin", _step(verdict, "clamp", "F_Mmin"), 26_921),
        Comparison("F_Mmax", _step(verdict, "clamp", "F_Mmax"), 48_458),
        Comparison("F_Mzul", verdict.preload_max, 64_800),
        Comparison("F_Smax", verdict.bolt_force_max, 66_194),
        Comparison("τ", _step(verdict, "equivalent_stress", "τ"), 269.3),
        Comparison("σ_red,B", verdict.checks["equivalent_stress"].demand, 819),
        Comparison("σ_a", verdict.checks["fatigue"].demand, 8.3),
        Comparison("σ_ASV", verdict.checks["fatigue"].capacity, 48.9),
        Comparison("p", verdict.checks["head_pressure"].demand, 720),
        Comparison("M_A", verdict.tightening_torque, 108),
    ]


def vdi2230_2015_b4_stiffness(build: Build) -> list[Comparison]:
    """VDI 2230 (2015), Example B4 (transcription): two cones and a sleeve."""
    joint = build(
        {"bolt": {"thread": "M8", "bearing_diameter": 12.3}, "part": [{"thickness": 22.5, "outer_diameter": 18.6}] * 2}
    )
    return [
        Comparison("tan φ", cones.vdi_slope(18.6, 12.3, 45), 0.444),
        Comparison("δ_P", formula_stiffness(joint, "vdi2230").part_compliance, 1.351e-6),
    ]


def vdi2230_2015_b5(build: Build) -> list[Comparison]:
    """VDI 2230 (2015), Example B5 (transcription). It is eccentric, so its Φ is given and its bending left out."""
    joint = build(
        {
            "bolt": {"thread": "M20", "class": "10.9", "head": "socket", "type": "tapped", "threaded_length": 27.5},
            "part": [
                {"thickness": 35, "outer_diameter": 39.1, "limiting_pressure": 1300},
                {"thickness": 40, "outer_diameter": 87.1},
            ],
            "tightening": {"thread_friction": 0.1, "head_friction": 0.1, "scatter": 1.7, "embedding": 0.008},
            "load": {"axial_max": 20_530, "axial_min": 6160, "clamp_required": 68_130},
        }
    )
    slope, hole = cones.vdi_slope(87.1, 28.87, 35, tapped=True), bolts.vdi_tapped_hole(joint)
    plates = cones.cone_and_sleeve_compliance(35, 28.87, 39.1, 22, slope, _STEEL)
    given = GivenStiffness(part_compliance=plates + hole, load_factor=0.057)
    verdict = verify(joint, given_stiffness(joint, given, "vdi2230"), "vdi2230")
    return [
        Comparison("δ_S", bolts.vdi_bolt(joint) + hole, 1.157e-6),
        Comparison("tan φ", slope, 0.564),
        Comparison("δ_P", plates, 2.458e-7),
        Comparison("F_Z", verdict.embedding_loss, 5703),
        Comparison("F_Mmin", _step(verdict, "clamp", "F_Mmin"), 93_193),
        Comparison("F_Mmax", _step(verdict, "clamp", "F_Mmax"), 158_428),
        Comparison("σ_red,B", verdict.checks["equivalent_stress"].demand, 811.4),
        Comparison("σ_ASV", verdict.checks["fatigue"].capacity, 44.6),
        Comparison("p", verdict.checks["head_pressure"].demand, 692.2),
        Comparison("M_A", verdict.tightening_torque, 517),
    ]


def vdi1986_aers_m10(build: Build) -> list[Comparison]:
    """An example of the older VDI 2230 substitute area (unreviewed)."""
    bolt = {"thread": "M10", "bearing_diameter": 16, "threaded_length": 6, "E": 210_000}
    plate = {"thickness": 13, "outer_diameter": 32, "hole_diameter": 10.5}
    soft, steel = (
        formula_stiffness(build({"bolt": bolt, "part": [plate | {"E": E}] * 2}), "vdi1986") for E in (70_000, 210_000)
    )
    return [
        Comparison("A_ers", soft.area, 318.5),
        Comparison("δ_S", soft.bolt_compliance, 2.76e-6),
        Comparison("δ_P", soft.part_compliance, 1.166e-6),
        Comparison("Φ", soft.load_factor, 0.297),
        Comparison("Φ, steel plates", steel.load_factor, 0.123),
    ]


def vdi_a1_coarse(build: Build) -> list[Comparison]:
    """VDI 2230, Table A1 (transcription), with hexagon heads and medium holes."""
    rows = (
        ("M12", "10.9", 0.10, 64.8, 108),
        ("M12", "12.9", 0.10, 75.9, None),
        ("M16", "10.9", 0.12, 118.8, 302),
        ("M20", "8.8", 0.10, 134, None),
        ("M20", "10.9", 0.10, 190, 517),
        ("M12", "8.8", 0.14, 41.9, 93),
        ("M10", "10.9", 0.12, 43.4, None),
    )
    comparisons = []
    for size, strength, friction, preload, torque in rows:
        tables = {"bolt": {"thread": size, "class": strength}, "tightening": {"thread_friction": friction}}
        assembly = tighten_joint(build(tables | {"part": {"thickness": 30, "outer_diameter": 80}}), METHODS["vdi2230"])
        comparisons.append(Comparison(f"F_M, {size} {strength}", assembly.preload / 1000, preload))
        comparisons += [Comparison(f"M_A, {size} {strength}", assembly.torque, torque)] if torque else []
    return comparisons


def thirdparty_vdi_tapped(build: Build) -> list[Comparison]:
    """A third party's table of VDI 2230 for tapped joints (unreviewed). Its FE column's base is not described."""
    rows = (
        (0.5, 2, 2.4224),
        (0.5, 8, 3.0067),
        (1, 3, 1.9095),
        (2, 2, 1.2608),
        (2, 5, 1.7648),
        (4, 2, 0.8076),
        (4, 8, 1.7759),
    )
    return [
        Comparison(
            f"k/(E d), l/d_w = {grip:g}, D_A/d_w = {width}",
            1 / (10 * cones.vdi2230_compliance(16 * width, 11, 16, 16 * grip, 1, tapped=True)),
            rate,
        )
        for grip, width, rate in rows
    ]


def ecss_7_14(build: Build) -> list[Comparison]:
    """The ECSS handbook's Example 7.14 (transcription), with the prevailing torque taken off by hand."""
    return [
        Comparison(
            name, tightening.preload_from_torque(1000 * torque, thread("M6"), *friction, (10 + 6.5) / 2), preload
        )
        for name, torque, friction, preload in (
            ("F_Mmin", 13.65 - 0.65 - 2.0, (0.176, 0.296), 5717.85),
            ("F_Mmax", 13.65 + 0.65 - 0.4, (0.086, 0.176), 12_078.55),
        )
    ]


EXAMPLES = (
    vdi2230_2015_b1,
    vdi2230_2015_b4_stiffness,
    vdi2230_2015_b5,
    vdi1986_aers_m10,
    vdi_a1_coarse,
    thirdparty_vdi_tapped,
    ecss_7_14,
)
