"""Bias, RMS and worst error of a formula, case by case, and which check they endanger."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analytic.formulas.stacks import governing_case
from validation.studies.formula_errors import Miss, coordinates

BOLT_CHECKS, CLAMP_CHECK = "static and fatigue", "clamp force"
_HARMLESS = 0.005  # within the model's own error on a load factor


@dataclass(frozen=True)
class Spread:
    """Relative errors, formula over observation less 1."""

    bias: float
    rms: float
    worst: float
    least: float
    most: float
    worst_at: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One formula on one set of joints."""

    formula: str
    group: str
    """The bearing model, or "measured"."""
    case: str
    """"a", "b", "c", "all", or "own range" for the joints that the formula claims to cover."""
    joints: int
    area_error: Spread
    load_factor_error: Spread | None
    unsafe_for: str
    """The checks that the worst error makes look better than they are."""
    share_unsafe_for_bolt: float
    share_unsafe_for_clamp: float


def findings(formula: str, misses: Sequence[Miss]) -> Iterator[Finding]:
    """For each group: each case that occurs, all joints, and the formula's own range."""
    for group in dict.fromkeys(miss.observation.group for miss in misses):
        own = [miss for miss in misses if miss.observation.group == group]
        cases = [governing_case(miss.observation.joint) for miss in own]
        subsets = {case: [miss for miss, its in zip(own, cases, strict=True) if its == case] for case in "abc"}
        for case, subset in (subsets | {"all": own, "own range": [miss for miss in own if miss.in_range]}).items():
            if subset:
                yield _finding(formula, group, case, subset)


def _finding(formula: str, group: str, case: str, misses: Sequence[Miss]) -> Finding:
    factors = [(miss.load_factor, miss) for miss in misses if miss.load_factor is not None]
    # Too low a load factor flatters the bolt, and too high a one the clamp force. Without a bolt in the
    # model, too large an A_p stands for the first and too small a one for the second.
    leanings = [error for error, _ in factors] or [-miss.area for miss in misses]
    worst = max(leanings, key=abs)
    return Finding(
        formula=formula,
        group=group,
        case=case,
        joints=len(misses),
        area_error=_spread([(miss.area, miss) for miss in misses]),
        load_factor_error=_spread(factors) if factors else None,
        unsafe_for="none" if abs(worst) <= _HARMLESS else BOLT_CHECKS if worst < 0 else CLAMP_CHECK,
        share_unsafe_for_bolt=sum(error < -_HARMLESS for error in leanings) / len(leanings),
        share_unsafe_for_clamp=sum(error > _HARMLESS for error in leanings) / len(leanings),
    )


def _spread(pairs: Sequence[tuple[float, Miss]]) -> Spread:
    errors = [error for error, _ in pairs]
    worst, miss = max(pairs, key=lambda pair: abs(pair[0]))
    rms = math.sqrt(sum(error**2 for error in errors) / len(errors))
    return Spread(sum(errors) / len(errors), rms, worst, min(errors), max(errors), coordinates(miss.observation.joint))
