"""A load curve of 50 points against one stiffness run on the same joint.

Both are the public functions at their defaults, in a warm process, where no start-up time flatters the ratio.
The curve runs from compression through separation, and includes its opening load and error estimate.
"""

from collections.abc import Iterator
from functools import partial

import boltcone
from analytic.joint import Joint
from benchmarks.figures import Figure, at_most, duration
from benchmarks.references import FOLDER, reference_joint
from benchmarks.timing import best_times


def run() -> Iterator[Figure]:
    """One ratio for each reference curve, for the real model, and for the two kinds of curve that are hardest."""
    sheet = {"thickness": 1.5, "outer_diameter": 60, "hole_diameter": 11}
    unlike = [sheet | {"thickness": 10, "material": name} for name in ("steel", "aluminium")]
    mixed = [sheet | {"material": name} for name in ("steel", "aluminium")] * 4
    cases = {
        "`curve-under-head`": (reference_joint("curve-under-head"), 3, 20),
        "`curve-at-rim`": (reference_joint("curve-at-rim"), 3, 20),
        "`thread-plates`, real": (boltcone.load_joint(FOLDER.with_name("real") / "thread-plates.toml"), 5, 5),
        "20 sheets pulled at the rim": (_at_the_rim([sheet] * 20, "contact"), 5, 5),
        "Steel stuck on aluminium, pulled at the rim": (_at_the_rim(unlike, "stuck"), 5, 5),
        "8 unlike sheets, stuck and pulled at the rim": (_at_the_rim(mixed, "stuck"), 10, 3),
    }
    for name, (joint, limit, repeats) in cases.items():
        tasks = [partial(boltcone.curve, joint, points=50), partial(boltcone.stiffness, joint)]
        curve, single = best_times(tasks, repeats)
        details = f"{duration(curve)} against {duration(single)}"
        yield at_most(f"{name}: 50 points over one stiffness run", curve / single, limit, details)


def _at_the_rim(parts: list[dict[str, object]], interfaces: str) -> Joint:
    bolt = {"thread": "M10", "bearing_diameter": 16}
    return boltcone.joint_from_dict(
        {"bolt": bolt, "part": parts, "load": {"ring": [50, 60]}, "fem": {"interfaces": interfaces}}
    )
