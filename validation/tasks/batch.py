"""Many analyses of which every one is needed."""

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import TypeVar

from analytic.errors import BoltconeError
from validation.tasks.workers import run_all

A = TypeVar("A")
R = TypeVar("R")
Progress = Callable[[int, int], None]
"""Takes the number done and the total."""

_WORTH_STARTING_WORKERS = 30


def solve_all(
    function: Callable[[A], R], arguments: Sequence[A], workers: int | None = None, progress: Progress | None = None
) -> list[R]:
    """The results in order. The first failure ends the run, since statistics on the rest would mislead."""
    results: dict[int, R] = {}
    if workers is None and len(arguments) < _WORTH_STARTING_WORKERS:
        workers = 1
    with closing(run_all(function, enumerate(arguments), workers=workers)) as finished:
        for index, result in finished:
            if isinstance(result, BoltconeError):
                raise result
            results[index] = result
            if progress:
                progress(len(results), len(arguments))
    return [results[index] for index in range(len(arguments))]
