"""Exact solutions, reference joints and published examples; each test is named for its source."""

import pytest

from boltcone import joint_from_dict
from validation.evidence.exact import exact_evidence
from validation.evidence.published import EXAMPLES
from validation.evidence.record import Comparison, Evidence
from validation.evidence.reference import expected_values, reference_joint


def misses(comparisons):
    assert comparisons
    return [each for each in comparisons if each.found != pytest.approx(each.expected, rel=each.tolerance, abs=0)]


def test_sleeve_free_expansion_lame_and_its_convergence_rate():
    evidence = list(exact_evidence(joint_from_dict))
    assert [item.name for item in evidence] == ["sleeve", "even warming", "Lamé", "rate"]
    assert not misses([each for item in evidence for each in item.comparisons])


@pytest.mark.parametrize("name", expected_values())
def test_reference_joint(name):
    assert not misses(reference_joint(name, joint_from_dict).comparisons)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.__name__)
def test_published_example(example):
    comparisons = example(joint_from_dict)
    assert not misses(comparisons)
    assert max(each.tolerance for each in comparisons) <= 0.011


@pytest.mark.parametrize("found", [1.02, 0.98, float("nan")])
def test_a_miss_fails_its_evidence(found):
    assert not Evidence("", "", "", (Comparison("", 1, 1), Comparison("", found, 1))).passed
