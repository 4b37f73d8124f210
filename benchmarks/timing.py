"""Measuring. Rivals take turns, so that a busy moment hits them alike, and each keeps its best time."""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

# A child's peak memory starts from its parent's, so commands are started by a process that has next to none.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
_AGREEMENT = 1.03

BOLTCONE = str(Path(sys.executable).with_name("boltcone"))


@dataclass(frozen=True)
class Cost:
    """Of one command: its wall time, and the peak resident memory of its largest process."""

    seconds: float
    megabytes: float


def best_times(tasks: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """The shortest wall time of each task."""

    def timed(task: Callable[[], object]) -> Cost:
        start = time.perf_counter()
        task()
        return Cost(time.perf_counter() - start, 0.0)

    return [cost.seconds for cost in best_costs([partial(timed, task) for task in tasks], repeats)]


def command_cost(*command: str) -> Cost:
    """Run a command in a new process."""
    launched = subprocess.run([sys.executable, "-c", _LAUNCHER, *command], capture_output=True, text=True, check=False)
    if launched.returncode:
        raise RuntimeError(f"{' '.join(command)} failed:\n{launched.stderr}")
    seconds, peak = map(float, launched.stdout.split())
    return Cost(seconds, peak * _BYTES_PER_RSS_UNIT / 1e6)


def best_costs(commands: Sequence[Callable[[], Cost]], repeats: int) -> list[Cost]:
    """The shortest time and the highest memory of each command.

    A best time that no second one confirms may be far from the true one. Unless a single round is asked for, the
    rounds then go on, to twice their number.
    """
    rounds: list[list[Cost]] = []
    while len(rounds) < repeats or (1 < len(rounds) < 2 * repeats and not _are_confirmed(rounds)):
        rounds.append([command() for command in commands])
    return [
        Cost(min(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
        for costs in zip(*rounds, strict=True)
    ]


def _are_confirmed(rounds: list[list[Cost]]) -> bool:
    ranked = (sorted(cost.seconds for cost in costs) for costs in zip(*rounds, strict=True))
    return all(second <= _AGREEMENT * best for best, second, *_ in ranked)
