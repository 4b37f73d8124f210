"""On seeded random joints: what makes a joint worse never improves a strength check, and no check slips away."""

import copy
import math
import random

import pytest

import boltcone

SEEDS = range(40)
GRADES = ("34CrNiMo6", "S355", "S235", "steel", "AW-7075", "AW-6082", "aluminium")
OF_STRENGTH = ("static", "assembly", "equivalent_stress", "_pressure", "_stress", "_stripping", "_pullout")


def random_joint(seed):
    """With its springs and preload fixed, so that a change acts on the checks alone."""
    chance = random.Random(seed)
    size, tapped = chance.choice([6, 10, 16]), chance.random() < 0.5

    def part():
        return {
            "thickness": size * chance.choice([0.2, 0.4, 1, 2]),
            "outer_diameter": size * chance.choice([2, 2, 3, 6]),
            "hole_diameter": size * chance.uniform(1.05, 1.2),
            "material": chance.choice(GRADES),
        }

    parts = [part() for _ in range(chance.randint(2, 4))]
    bolt = {"thread": f"M{size}", "class": chance.choice(["8.8", "10.9"])}
    if tapped:
        parts.append({"thickness": 3 * size, "outer_diameter": 4 * size, "material": chance.choice(GRADES)})
    bolt |= {"engagement": size * chance.uniform(0.5, 2)} if tapped else {"nut_height": size * chance.uniform(0.4, 1)}
    return {
        "bolt": bolt,
        "part": parts,
        "tightening": {"preload": size**2 * chance.uniform(100, 300)},
        "load": {"axial_max": size**2 * chance.uniform(0, 150)},
        "stiffness": {"bolt_compliance": 3e-6, "part_compliance": 1e-6},
    }, chance


def margins(document, seed):
    """An undecided check lies between a pass and a failure, at 0."""
    result = boltcone.check(boltcone.joint_from_dict(document), method=("textbook", "vdi2230")[seed % 2])
    found = {name: math.inf if check.margin is None else check.margin for name, check in result.checks.items()}
    return found | dict.fromkeys(result.not_checked, 0.0)


def larger_load(document, chance):
    document["load"]["axial_max"] *= chance.uniform(1, 3)


def larger_hole(document, chance):
    clamped = [part for part in document["part"] if "hole_diameter" in part]
    part = chance.choice(clamped)
    is_seat = part is document["part"][0] or part is document["part"][-1]
    part["hole_diameter"] *= chance.uniform(1, 1.15 if is_seat else 1.6)


def weaker_material(document, chance):
    part = chance.choice(document["part"])
    part["material"] = "AW-5083" if part["material"] != "aluminium" else "aluminium"


def shorter_engagement(document, chance):
    document["bolt"]["engagement" if "engagement" in document["bolt"] else "nut_height"] *= chance.uniform(0.3, 1)


@pytest.mark.parametrize("worsen", [larger_load, larger_hole, weaker_material, shorter_engagement])
def test_a_worse_joint_has_no_better_strength_margin(worsen):
    fell = 0
    for seed in SEEDS:
        document, chance = random_joint(seed)
        before = margins(document, seed)
        worsen(document, chance)
        after = margins(document, seed)
        assert before.keys() == after.keys()
        for name in (name for name in before if name.endswith(OF_STRENGTH)):
            assert after[name] <= before[name] + 1e-9, (seed, name)
        fell += after != before
    assert fell > len(SEEDS) / 2


def test_a_tiny_change_of_size_keeps_every_check_and_nearly_every_margin():
    for seed in SEEDS:
        document, chance = random_joint(seed)
        nudged = copy.deepcopy(document)
        for part in nudged["part"]:
            for key in sorted(part.keys() - {"material"}):
                part[key] *= 1 + chance.choice([-1e-4, 1e-4])
        assert margins(nudged, seed) == pytest.approx(margins(document, seed), rel=0.01, abs=0.01), seed
