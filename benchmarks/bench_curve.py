"""A load curve of 50 points against one stiffness run on the same joint.

Both are the public functions at their defaults, in a warm process, where no start-up time flatters the ratio.
The curve runs from compression through separation, and includes its opening load and error estimate.
"""

from collections.abc import Iterator
from functools import partial

import boltcone
from benchmarks.figures import Figure, at_most, duration
from benchmarks.references import reference_joint
from benchmarks.timing import best_times


def run() -> Iterator[Figure]:
    """One ratio for each reference curve."""
    for name in ("curve-under-head", "curve-at-rim"):
        joint = reference_joint(name)
        curve, single = best_times([partial(boltcone.curve, joint, points=50), partial(boltcone.stiffness, joint)], 20)
        details = f"{duration(curve)} against {duration(single)}"
        yield at_most(f"`{name}`: 50 points over one stiffness run", curve / single, 3, details)
