"""Goal-oriented adaptive refinement: solve, estimate, mark, refine.

Each result that is asked for is a `Goal`, whose estimated error is shared out among the elements. While a goal is
missed, the elements with most of the blame are refined (Dörfler's bulk marking), and the analysis is repeated.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Protocol, TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController

from analytic.errors import SolverError
from fem.arrays import Array

MOST_REFINEMENTS = 15
_PATIENCE = 5  # meshes in a row that may fail to improve on those before


@dataclass(frozen=True)
class Goal:
    """A result's estimated error, the most that it may have, and how the elements share the blame."""

    name: str
    error: float
    allowed: float
    blame: Array
    edges: Array | None = None
    """Points at which a contact zone ends, and round which the mesh must be finer whatever their blame."""
    halvings: int = 1
    """How often it is refined there."""


class Attempt(Protocol):
    """An analysis on one mesh."""

    @property
    def goals(self) -> Sequence[Goal]:
        """What must be met for the analysis to stand."""


A = TypeVar("A", bound=Attempt)
M = TypeVar("M")


def converge(
    mesh: M, attempt: Callable[[M, A | None], A], refine: Callable[[M, Sequence[Goal]], M], first: A | None = None
) -> A:
    """The first attempt that meets its goals. Each gets its mesh and the attempt before it.

    `first` is the attempt on this mesh, if that has been made.
    """
    latest = None
    progress: dict[str, list[float]] = {}
    _keep_freed_memory()
    with one_thread():
        for _ in range(MOST_REFINEMENTS):
            latest = first if first and latest is None else attempt(mesh, latest)
            missed = [goal for goal in latest.goals if not goal.error <= goal.allowed]
            if not missed:
                return latest
            worst = max(missed, key=lambda goal: goal.error / goal.allowed)
            earlier = progress.setdefault(worst.name, [])
            stalled = len(earlier) >= _PATIENCE and worst.error > 0.8 * min(earlier[: 1 - _PATIENCE])
            earlier.append(worst.error)
            if stalled or not all(math.isfinite(goal.error) for goal in missed):
                break
            mesh = refine(mesh, missed)
    raise SolverError(
        f"{worst.name} did not converge: the error estimate is still {worst.error:.2g} "
        f"against {worst.allowed:.2g} allowed. Raise fem.tolerance"
    )


@contextmanager
def one_thread() -> Iterator[None]:
    """The dense blocks are small, and BLAS threads only get in each other's way on them."""
    with _thread_pools().limit(limits=1, user_api="blas"):
        yield


@cache
def _keep_freed_memory() -> None:
    """glibc hands back each solve's memory, and faults it in again for the next, until it has freed one large block.

    That costs up to a sixth of a solve. This block is never written to, so it takes no memory.
    """
    np.empty(30_000_000, dtype=np.uint8)


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()
