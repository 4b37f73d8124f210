"""Measuring. Rivals take turns, so that a busy moment hits them alike, and each keeps its best time."""

import math
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

# A child's peak memory starts from its parent's, so commands are started by a process that has next to none.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

BOLTCONE = str(Path(sys.executable).with_name("boltcone"))


@dataclass(frozen=True)
class Cost:
    """Of one command: its wall time, and the peak resident memory of its largest process."""

    seconds: float
    megabytes: float


def best_times(tasks: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """The shortest wall time of each task."""
    best = [math.inf] * len(tasks)
    for _ in range(repeats):
        for index, task in enumerate(tasks):
            start = time.perf_counter()
            task()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def command_cost(*command: str) -> Cost:
    """Run a command in a new process."""
    launched = subprocess.run([sys.executable, "-c", _LAUNCHER, *command], capture_output=True, text=True, check=False)
    if launched.returncode:
        raise RuntimeError(f"{' '.join(command)} failed:\n{launched.stderr}")
    seconds, peak = map(float, launched.stdout.split())
    return Cost(seconds, peak * _BYTES_PER_RSS_UNIT / 1e6)


def best_costs(commands: Sequence[Callable[[], Cost]], repeats: int) -> list[Cost]:
    """The shortest time and the highest memory of each command."""
    rounds = [[command() for command in commands] for _ in range(repeats)]
    return [
        Cost(min(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
        for costs in zip(*rounds, strict=True)
    ]
