"""Worked examples of bolt patterns. Each keeps its source's units, which the sharing does not mind."""

import math

from analytic.formulas.sharing import shares_of
from analytic.joint.pattern import Pattern, Resultant, circle, grid
from validation.building import Build
from validation.evidence.record import Comparison


def shigley_ex_8_7(build: Build) -> list[Comparison]:
    """Shigley's Example 8-7 (reprint): a bar on four bolts, with 16 kN at 425 mm."""
    pattern = Pattern(positions=((75, -60), (75, 60), (-75, 60), (-75, -60)))
    found = shares_of(pattern, Resultant((0, -16, 0), at=(425, 0, 0))).transverse
    twisted = shares_of(pattern, Resultant(moment=(0, 0, -6.8))).transverse
    return [
        *(Comparison(f"F_{n}", v, p, 0.003) for n, v, p in zip("ABCD", found, (21, 21, 14.8, 14.8), strict=True)),
        Comparison("F''", twisted[0], 17.7, 0.003),
    ]


def abbott_aa_sm_004(build: Build) -> list[Comparison]:
    """Abbott Aerospace's sheet AA-SM-004 (reprint): six bolts of two sizes, with no symmetry."""
    pattern = Pattern(
        positions=((1, 1), (-1, 1), (-1, -1), (1, 5), (0, 5), (10, 2)),
        weights=tuple(diameter**2 for diameter in (0.375, 0.25, 0.25, 0.375, 0.25, 0.375)),
    )
    shares = shares_of(pattern, Resultant((0, -10_000, 0), (0, 0, -12), (0.3, 0, 0)))
    printed = (
        ("F_x", shares.transverse_x, (157, 70, 172, -305, -135, 41)),
        ("F_y", shares.transverse_y, (-2488, -1208, -1208, -2488, -1157, -1450)),
        ("V", shares.transverse, (2493, 1210, 1220, 2507, 1165, 1451)),
    )
    return [
        Comparison(f"{name}, bolt {number}", value, expected, min(0.5 / abs(expected), 0.011))
        for name, found, values in printed
        for number, (value, expected) in enumerate(zip(found, values, strict=True), start=1)
    ]


def ezbolt_2(build: Build) -> list[Comparison]:
    """ezbolt's second validation example (unreviewed), in kip and inches."""
    shares = shares_of(Pattern(positions=grid(2, 4, (3, 3))), Resultant((80, -80, 0), (0, 0, -0.160)))
    return [Comparison("V_max", shares.transverse.max(), 20.67, 0.001)]


def aisc_iia25_elastic(build: Build) -> list[Comparison]:
    """The problem of AISC's Example II.A-25, with a third party's answer (unreviewed)."""
    shares = shares_of(Pattern(positions=grid(2, 6, (5.5, 3))), Resultant((0, -1, 0), at=(16, 0, 0)))
    return [Comparison("P/V_max", 1 / shares.transverse.max(), 2.84, 0.003)]


def bhandari_tilting(build: Build) -> list[Comparison]:
    """Examples 7.8 and 7.11 of a Scilab companion, probably to Bhandari (transcription).

    The first adds P/n to the whole moment about the edge, and so is not in equilibrium; that sum is made here by hand.
    The second prints only a diameter that is rounded up.
    """
    bracket = Pattern(positions=((0, 450), (0, 50)), edge=((-100, 0), (100, 0)))
    pulled = shares_of(bracket, Resultant((0, 0, 20_000), at=(0, 550, 0))).axial.max()
    flange = Pattern(positions=circle(300, 4, 45), edge=((-10, -200), (10, -200)))
    tilted = shares_of(flange, Resultant((0, -25_000, 0), at=(0, 0, 150))).axial.max()
    return [
        Comparison("core area, 7.8", (pulled + 20_000 / 2) / 75, 455.284553, 1e-6),
        Comparison("d, 7.11", math.ceil(math.sqrt(4 * tilted / (50 * math.pi)) / 0.8), 15, 1e-9),
    ]


EXAMPLES = (shigley_ex_8_7, abbott_aa_sm_004, ezbolt_2, aisc_iia25_elastic, bhandari_tilting)
