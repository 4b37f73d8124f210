"""Sweeps: throughput, the gain from a second worker, and the cost of ten times the rows.

`boltcone sweep` varies the outer diameter of `case-c-elastic` from 20 to 80 mm and writes a CSV file. Each run is
a new command in a new folder, so that none resumes another, and its time includes starting the workers.
That fixed cost makes ten times the rows take less than ten times as long; up to 12 counts as met.
Memory is the peak of the largest process, and up to a fifth more counts as the same.
"""

from collections.abc import Iterator
from functools import partial
from tempfile import TemporaryDirectory

from benchmarks.figures import Figure, at_least, at_most, duration
from benchmarks.references import FOLDER
from benchmarks.timing import BOLTCONE, Cost, best_costs, command_cost

_FEW, _CHECKED, _MANY = 40, 150, 400
_WIDTH = "part.outer_diameter=20:80"


def run() -> Iterator[Figure]:
    """The throughput and four ratios."""
    sizes = ((_MANY, 1), (_MANY, 2), (_FEW, 2))
    one, two, few = best_costs([partial(_sweep, rows, workers) for rows, workers in sizes], 3)
    rate = f"{_MANY / one.seconds:.3g} with one worker; {_MANY} rows"
    yield Figure("Sweep: joints per second, two workers", f"{_MANY / two.seconds:.3g}", "", None, rate)
    times = f"{duration(two.seconds)} against {duration(one.seconds)}"
    yield at_least("Sweep: speed of two workers over one", one.seconds / two.seconds, 1.7, times)
    times = f"{duration(two.seconds)} against {duration(few.seconds)}, two workers"
    yield at_most(f"Sweep: time of {_MANY} rows over {_FEW}", two.seconds / few.seconds, 12, times)
    peaks = f"{two.megabytes:.0f} MB against {few.megabytes:.0f} MB"
    yield at_most(f"Sweep: memory of {_MANY} rows over {_FEW}", two.megabytes / few.megabytes, 1.2, peaks)
    loads, widths = best_costs(
        [partial(_sweep, _CHECKED, 1, key, "--check") for key in ("load.axial_max=0:9000", _WIDTH)], 3
    )
    times = f"{duration(loads.seconds)} against {duration(widths.seconds)}; {_CHECKED} rows, checked"
    yield at_most("Sweep: time over loads, over that over widths", loads.seconds / widths.seconds, 0.6, times)


def _sweep(rows: int, workers: int, varied: str = _WIDTH, *flags: str) -> Cost:
    with TemporaryDirectory() as folder:
        options = ("--vary", f"{varied}:{rows}", "-o", f"{folder}/out.csv", "--workers", str(workers), *flags)
        return command_cost(BOLTCONE, "sweep", str(FOLDER / "case-c-elastic.toml"), *options)
