"""Refining a 3D mesh for as long as that pays."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

import numpy as np

from analytic.errors import SolverError
from analytic.formulas.caveat import Caveat
from fem.contact.refinement import Goal
from fem.solid.grading import Fineness
from fem.solid.space import TooLargeError

_WORTH_IT = 0.7  # of the error before
_NEAR, _USABLE = 3.0, 10.0  # times the tolerance
_NO_BLAME = np.zeros(0)


class Attempt(Protocol):
    """A solution on one mesh."""

    @property
    def fineness(self) -> Fineness:
        """That mesh."""

    @property
    def goals(self) -> tuple[Goal, ...]:
        """Its errors, and what each may be."""


A = TypeVar("A", bound=Attempt)


def goal(name: str, error: float, allowed: float) -> Goal:
    """The whole mesh is refined, so no element takes the blame."""
    return Goal(name, error, allowed, _NO_BLAME)


def _excess(goals: Sequence[Goal]) -> float:
    return max(each.error / each.allowed for each in goals)


def refined(latest: A, attempt: Callable[[Fineness, A], A]) -> A:
    """The first attempt that meets its goals, or the last that was worth making.

    A plate that pries on a sharp edge converges slowly, and no mesh of a usable size changes that.
    """
    while (excess := _excess(latest.goals)) > 1:
        try:
            latest = attempt(Fineness(latest.fineness.level + 1), latest)
        except TooLargeError as cause:
            if excess > _USABLE:
                raise SolverError(f"the tolerance is out of reach, since {cause}") from None
            break
        if _WORTH_IT * excess < _excess(latest.goals) < _NEAR:
            break
    return latest


def shortfalls(goals: Sequence[Goal]) -> list[str]:
    """A warning for each goal that is missed. One that is missed by far rules out a pass."""
    missed = (
        (f"the mesh leaves an error of {each.error:.2g} in {each.name}, where {each.allowed:.2g} was asked for", each)
        for each in goals
        if each.error > each.allowed
    )
    return [Caveat(text, "fem.tolerance") if each.error > _NEAR * each.allowed else text for text, each in missed]
