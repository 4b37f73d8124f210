"""An M10 8.8 with round numbers, so that every force can be worked in the head.

The preload runs from 12500 to 20000 N, embedding takes 1000 N, and the load factor is 0.25.
"""

import math

import pytest

import boltcone
from tests.conftest import joint

CORE, POLAR, STRESS_AREA = 52.292, math.pi * 8.1597**3 / 16, 57.990
TWIST = (0.47746 + 1.25064) / 2  # N·mm in the shank for each N of preload
SPRINGS = {"bolt_compliance": 3e-6, "part_compliance": 1e-6}
SPREAD = 2 * math.tan(math.pi / 6)  # what a 30° cone's diameter gains for each mm


def near(value, rel=1e-4):
    return pytest.approx(value, rel=rel)


def ring(outer, inner):
    return math.pi / 4 * (outer**2 - inner**2)


def built(parts=None, bolt=None, tightening=None, **tables):
    tightening = {"preload": 20_000, "embedding": 0.004, **(tightening or {})}
    return joint(parts, bolt, tightening=tightening, **{"stiffness": SPRINGS, **tables})


def explained(result):
    """The result, once each of its checks has been seen to show its working and say what to do."""
    for check in result.checks.values():
        assert all((check.title, check.formula, check.steps, check.remedy)), check
        assert all(math.isfinite(step.value) for step in check.steps), check
    return result


def worked(*arguments, method="textbook", **tables):
    return explained(boltcone.check(built(*arguments, **tables), method=method))


def by_hand(subject, **fields):
    """With a stiffness that is no file's."""
    stiffness = boltcone.Stiffness(**{"source": "rig", "area": 100, "load_factor": 0.25, **SPRINGS, **fields})
    return explained(boltcone.check(subject, stiffness=stiffness))


def sides(check):
    return check.demand, check.capacity


def steps(check):
    return {step.symbol: step.value for step in check.steps}


def keys(result):
    return [point.key for point in result.open_points]
