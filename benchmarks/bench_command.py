"""`boltcone stiffness` on its built-in example, as a user starts it.

Each run is a new process, with the files already in the disk cache. The yardstick is a process that only imports
the two libraries without which nothing can be solved. Memory is the peak resident size, the highest of all runs.
"""

import sys
from collections.abc import Iterator
from functools import partial

from benchmarks.figures import Figure, at_most, duration
from benchmarks.timing import BOLTCONE, best_costs, command_cost


def run() -> Iterator[Figure]:
    """The cold start and the peak memory."""
    commands = (
        (BOLTCONE, "stiffness", "--ideal"),
        (BOLTCONE, "stiffness"),
        (sys.executable, "-c", "import gmsh, skfem"),
    )
    ours, real, imports = best_costs([partial(command_cost, *command) for command in commands], 9)
    yield at_most(
        "Cold `boltcone stiffness --ideal` over `import gmsh, skfem`",
        ours.seconds / imports.seconds,
        2.5,
        f"{duration(ours.seconds)} against {duration(imports.seconds)}",
    )
    yield at_most("… the real model, as `make run` has it", real.seconds, 2, "", "s")
    details = f"the imports alone take {imports.megabytes:.0f} MB"
    yield at_most("Peak memory of `boltcone stiffness`", real.megabytes, 300, details, "MB")
