"""Worked examples of eccentric joints and L-flanges."""

import math

from analytic.formulas import cones, eccentric, l_flange
from analytic.standards import thread
from validation.building import Build
from validation.evidence.record import Comparison

_STEEL = 205_000


def vdi2230_2015_b4_eccentric(build: Build) -> list[Comparison]:
    """VDI 2230 (2015), Example B4 (transcription). Its l_ers is given: its own segments make that 1.6 % longer."""
    load, a, grip, bearing, outer = 5000, 9.6, 45, 12.3, 18.6
    s, interface = eccentric.bolt_offset(12, 5.5), eccentric.rectangle_inertia(25, 12)
    against_opening = eccentric.clamp_against_opening(load, a, s, 5.5 + s, 272 - math.pi / 4 * 9**2, interface)
    cone = eccentric.cone_inertia(bearing, outer, s)
    cones_length = (outer - bearing) / cones.vdi_slope(outer, bearing, grip)
    inertia = eccentric.substitute_inertia(grip, cones_length, cone, interface)
    centred = cones.vdi2230_compliance(outer, 9, bearing, grip, _STEEL)
    clamped, loaded = (eccentric.eccentric_compliance(centred, arm, s, grip, _STEEL, inertia) for arm in (s, a))
    factor = eccentric.eccentric_load_factor(0.58, 8.62e-6, clamped, loaded)
    net = eccentric.net_inertia(inertia, 9)
    rotation = eccentric.seat_rotation(load, factor, a, s, grip, _STEEL, net)
    stress = eccentric.added_stress(factor * load, rotation, thread("M8").stress_diameter, 65.98, 210_000)
    required = eccentric.required_clamp(eccentric.clamp_against_slip(2440, 0.15), against_opening)
    return [
        Comparison("G", eccentric.limiting_size(bearing, 20), 32.3),
        Comparison("D_A", eccentric.equivalent_diameter(272), 18.6),
        Comparison("F_KA", against_opening, 13_465),
        Comparison("F_Kerf", required, 16_267),
        Comparison("I_V", eccentric.cone_inertia(bearing, outer), 2424.5),
        Comparison("I_Ve", cone, 2492.4),
        Comparison("I_Bers", inertia, 3157.8),
        Comparison("δ_P*", clamped, 1.368e-6),
        Comparison("δ_P**", loaded, 1.685e-6),
        Comparison("Φ_en*", factor, 0.098),
        Comparison("Ī_Bers", net, 2837.8),
        Comparison("σ_SAb", stress, 53.5),
    ]


def vdi2230_2015_b5_eccentric(build: Build) -> list[Comparison]:
    """VDI 2230 (2015), Example B5 (transcription). Its a comes from finite elements, and its D_m is given."""
    size, loads, a, grip, bearing, outer = thread("M20"), (20_530, 6160), 24, 35, 28.87, 39.1
    s, interface = eccentric.bolt_offset(33, 15.5, 38.38), eccentric.sector_inertia(72, 105, 87.5, 36.65)
    area = math.pi * (105**2 - 72**2) / 15 - math.pi / 4 * 22**2
    slope, cone = cones.vdi_slope(87.1, bearing, grip, tapped=True), eccentric.cone_inertia(bearing, outer, s)
    sleeve = eccentric.rectangle_inertia(2 * 36.7 - 22, 33)
    inertia = eccentric.substitute_inertia(grip, (outer - bearing) / (2 * slope), cone, sleeve)
    centred = cones.cone_and_sleeve_compliance(grip, bearing, outer, 22, slope, _STEEL)
    clamped, loaded = (eccentric.eccentric_compliance(centred, arm, s, grip, _STEEL, inertia) for arm in (s, a))
    hole = 0.33 * 20 / (_STEEL * size.nominal_area)
    factor = eccentric.eccentric_load_factor(0.28, 1.157e-6, clamped, loaded, hole)
    pieces = ((0.4 * 20 + 7.5 + 0.33 * 20, 20), (27.5 + 0.5 * 20, size.core_diameter))
    bending = eccentric.bending_compliance(pieces, _STEEL)
    length = eccentric.substitute_bending_length(bending, _STEEL, size.core_diameter)
    net = eccentric.net_inertia(inertia, 22)
    rotations = [eccentric.seat_rotation(load, factor, a, s, grip, _STEEL, net) for load in loads]
    high, low = (
        eccentric.added_stress(factor * load, rotation, size.stress_diameter, length, _STEEL)
        for load, rotation in zip(loads, rotations, strict=True)
    )
    return [
        Comparison("s_sym", s, -1.7),
        Comparison("I_BT", interface, 109_875),
        Comparison("F_KA", eccentric.clamp_against_opening(loads[0], a, s, 15.5 + s, area, interface), 68_130),
        Comparison("β_S", bending, 5.93e-8),
        Comparison("l_ers", length, 48.7),
        Comparison("I_Ve", cone, 64_035),
        Comparison("I_Bers", inertia, 112_869),
        Comparison("δ_P*", clamped, 2.5e-7),
        Comparison("δ_P**", loaded, 1.84e-7),
        Comparison("Φ_en*", factor, 0.057),
        Comparison("Ī_Bers", net, 101_370),
        Comparison("σ_SAbo", high, 35.7),
        Comparison("σ_SAbu", low, 10.7),
        Comparison("σ_ab", (high - low) / 2, 12.5),
    ]


def vdi_n_interpolation(build: Build) -> list[Comparison]:
    """n of VDI 2230's Examples B1, B4 and B5 (transcription), rounded as printed. The joint types are inferred."""
    rows = (("B1", "SV4", 0, 0.093, 0.35), ("B4", "SV1", 0.0656, 0, 0.58), ("B5", "SV1", 0, 0.321, 0.28))
    return [
        Comparison(f"n, {name}", round(eccentric.introduction_factor(kind, length, distance), 2), printed)
        for name, kind, length, distance, printed in rows
    ]


def pyflange_m80_bending(build: Build) -> list[Comparison]:
    """pyflange's test of an M80 bolt's bending stiffness (unreviewed), with the substitute lengths of VDI 2230."""
    core = thread("M80x6").core_diameter
    grip, nut = [(270, 76.1), (130, core)], [(0.5 * 80, core), (0.4 * 80, 80)]
    return [
        Comparison(name, 1e-6 / eccentric.bending_compliance([*top, *grip, *nut], 210_000), rate, 0.002)
        for name, top, rate in (("1/β_S, hexagon head", [(0.5 * 80, 80.0)], 648), ("1/β_S, stud", nut, 601))
    ]


def tobinaga_lever_arm(build: Build) -> list[Comparison]:
    """pyflange's first validation case (unreviewed), which prints 0.4 a'."""
    return [Comparison("0.4 a'", 0.4 * l_flange.tobinaga_lever_arm(232.5, 166.5, 200), 90.22156, 1e-4)]


EXAMPLES = (
    vdi2230_2015_b4_eccentric,
    vdi2230_2015_b5_eccentric,
    vdi_n_interpolation,
    pyflange_m80_bending,
    tobinaga_lever_arm,
)
