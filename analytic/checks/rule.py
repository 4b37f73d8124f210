"""What a rule is, and how rules are run over load cases."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from analytic.checks.criterion import Check, Undecided
from analytic.checks.forces import CaseForces, LoadedJoint, at_temperature

Rule = Callable[[LoadedJoint, CaseForces], Check | Undecided | None]
"""None where it does not apply. A rule is plain arithmetic: what depends on the joint alone is bound into it."""


def judge(rules: Mapping[str, Rule], loaded: LoadedJoint) -> dict[str, Check | Undecided]:
    """Each rule in the load case that is worst for it. One case that cannot be decided spoils a pass."""
    cases = (*loaded.cases, *at_temperature(loaded))
    found = {}
    for name, rule in rules.items():
        outcomes = [(outcome, case.name) for case in cases if (outcome := rule(loaded, case))]
        if outcomes:
            worst, case_name = min(outcomes, key=lambda each: _severity(each[0]))
            found[name] = replace(worst, case=worst.case or case_name) if isinstance(worst, Check) else worst
    return found


def _severity(outcome: Check | Undecided) -> tuple[int, float, float]:
    """Sorts the worst first."""
    if isinstance(outcome, Undecided):
        return 1, -outcome.severity, 0.0
    return 2 * outcome.passed, math.inf if outcome.margin is None else outcome.margin, outcome.capacity
