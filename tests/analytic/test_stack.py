import math
from dataclasses import replace

import numpy as np
import pytest

import boltcone
from analytic.joint.outline import break_corners, cross
from tests.conftest import joint, plate

SQUARE = [(10, 0), (20, 0), (20, 10), (10, 10)]


def area(points):
    points = np.array(points)
    return cross(points, np.roll(points, -1, axis=0)).sum() / 2


def test_fillets_and_chamfers_take_away_their_exact_area():
    assert area(break_corners(SQUARE, [0, 3, 0, 0], [0, 0, 2, 0])) == pytest.approx(
        100 - 9 * (1 - math.pi / 4) - 2, rel=1e-12
    )
    assert area(break_corners(SQUARE[::-1], [5] * 4, [0] * 4)) == pytest.approx(25 * math.pi, rel=1e-12)


def test_a_spigot_may_be_drawn_from_its_shoulder_or_its_tip():
    recessed = {"outline": [[5.5, 0], [30, 0], [30, 15], [10, 15], [10, 11], [5.5, 11]]}
    spigot = [[5.5, -3], [9, -3], [9, 0], [30, 0], [30, 10], [5.5, 10]]
    for points in (spigot, [[radius, depth + 3] for radius, depth in spigot]):
        assert joint([recessed, {"outline": points}]).grip == 25


@pytest.mark.parametrize(
    ("parts", "bolt", "message"),
    [
        ([{"outline": [[6, 0], [20, 0]]}], {}, "part.1: the outline is open"),
        ([{"outline": [[6, 0], [20, 0], [20, 9], [20, 4]]}], {}, "open: it runs back on itself at radius 20, depth 9"),
        ([{"outline": [[6, 0], [20, 10], [20, 0], [6, 10]]}], {}, "crosses itself at radius 13, depth 5"),
        (
            [plate(), {"outline": [[-1, 0], [20, 0], [20, 5], [6, 5]]}],
            {},
            "part.2: .* negative radius at radius -1, depth 0",
        ),
        (
            [{"outline": [[6, 0], {"radius": 9, "depth": 0, "fillet": 4}, [9, 9], [6, 9]]}],
            {},
            "at radius 9, depth 0 does not fit",
        ),
        (
            [plate(), {"outline": [[6, -2], [20, -2], [20, 5], [6, 5]]}],
            {},
            "part 2 overlaps the part above at radius 6, depth -2",
        ),
        (
            [plate(), {"outline": [[6, 2], [20, 2], [20, 5], [6, 5]]}],
            {},
            "part 2 floats below the part above at radius 6, depth 2",
        ),
        ([plate(5, 20), plate(hole_diameter=25), plate()], {}, "part 2 floats: between diameters 25 and 60"),
        ([plate(), plate(2, 15), plate(hole_diameter=15.5)], {}, "part 2 floats: part 3 passes it"),
        (
            [plate(), {"outline": [[6, 0], [20, 3], [20, 9], [6, 9]]}],
            {},
            "part 2 floats on an edge: .* radius 6, depth 15",
        ),
        ([plate(hole_diameter=17), plate()], {}, "no seat for the head: the hole of part 1"),
        ([plate(), plate(hole_diameter=16)], {}, "no seat for the nut: the hole of part 2"),
        (
            [{"outline": [[5.5, 4], [9.5, 0], [20, 0], [20, 9], [5.5, 9]]}],
            {},
            "no seat for the head: .* slope, at radius 8, depth 1.5",
        ),
        ([plate(name="lid", hole_diameter=9)], {}, r"part 1 \(lid\) overlaps the bolt at radius 4.5"),
        ([plate()], {"shank_diameter": 12}, "overlaps the bolt's 12 mm shank at radius 5.5"),
        ([plate()], {"threaded_length": 16}, "only 15 mm long"),
        ([plate()], {"bore_diameter": 9}, "leaves no wall"),
        ([plate()], {"bearing_diameter": 9}, "must exceed"),
        ([plate()], {"type": "tapped"}, "at least two parts"),
        ([plate(), plate()], {"type": "tapped"}, "part 2 is the tapped part, but has no straight bore"),
        (
            [plate(), {"thickness": 8, "outer_diameter": 40}],
            {"type": "tapped"},
            "longer than the tapped bore of part 2",
        ),
    ],
)
def test_an_impossible_joint_names_the_place(parts, bolt, message):
    with pytest.raises(boltcone.InputError, match=message):
        joint(parts, bolt)


def test_a_joint_changed_in_python_is_checked_again():
    sound = joint()
    with pytest.raises(boltcone.InputError, match="head_height must be above 0"):
        replace(sound.bolt, head_height=math.nan)
    with pytest.raises(boltcone.InputError, match="overlaps the bolt"):
        replace(sound, bolt=replace(sound.bolt, shank_diameter=12))
