"""Load tables: what 100,000 rows cost beside one load.

`boltcone check` runs on `case-c-elastic` with the finite element model: once with one row, and once with 2,000 bolts
in 50 cases from compression to past opening. Each run is a new command that reads a CSV file and writes another.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.figures import Figure, at_most, duration
from benchmarks.references import FOLDER
from benchmarks.timing import BOLTCONE, Cost, best_costs, command_cost

_BOLTS, _CASES = 2000, 50
_FAILED_CHECK = 1


def run() -> Iterator[Figure]:
    """One ratio."""
    rows = _BOLTS * _CASES
    with TemporaryDirectory() as folder:
        one, many = best_costs([partial(_check, _table(Path(folder), count)) for count in (1, rows)], 3)
    details = f"{duration(many.seconds)} against {duration(one.seconds)}; {many.megabytes:.0f} MB"
    yield at_most(f"Load table: time of {rows:,} rows over one", many.seconds / one.seconds, 10, details)


def _table(folder: Path, count: int) -> Path:
    forces = np.random.default_rng(0).uniform([-5, -0.5, -0.5], [25, 0.5, 0.5], (count, 3))
    lines = (f"{row % _BOLTS},{row // _BOLTS},{a:.4f},{x:.4f},{y:.4f}\n" for row, (a, x, y) in enumerate(forces))
    path = folder / f"{count}.csv"
    path.write_text("bolt,case,axial [kN],shear_x [kN],shear_y [kN]\n" + "".join(lines))
    return path


def _check(table: Path) -> Cost:
    options = ("--loads", str(table), "-o", str(table.with_name("margins.csv")))
    # Rows past opening fail, and that exit status is no fault of the run.
    tolerant = ("sh", "-c", f'"$@" || [ $? -eq {_FAILED_CHECK} ]', "sh")
    return command_cost(*tolerant, BOLTCONE, "check", str(FOLDER / "case-c-elastic.toml"), *options)
