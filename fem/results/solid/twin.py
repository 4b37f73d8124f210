"""The round twin: the same bolt in round parts, which is solved both in 2D and on the 3D mesh's own rings and layers.

Near the bolt the two joints are alike. So what the 3D mesh misses on the twin, it misses on the joint: the singular
edges of the seats, which it need not resolve, and the teeth and the friction, which it does not have.
"""

from dataclasses import dataclass, replace

import numpy as np

from analytic.joint import Joint
from analytic.joint.part import Part
from analytic.joint.plan import Patch
from fem.arrays import Array
from fem.contact.condensed import Loading
from fem.results.stiffness import FemResult
from fem.solid.grading import Fineness
from fem.solid.layout import layout_of
from fem.solid.model import SolidModel
from fem.solid.plan_mesh import mesh_plan
from fem.solid.space import Solids
from fem.solid.symmetry import reduced


@dataclass(frozen=True)
class Correction:
    """What to add to a 3D model of one order."""

    compliances: Array
    """Of the clamped parts, of a tapped part, and of the bolt."""
    under_load: float
    """The interference that 1 N of load takes away, beyond what the 3D model finds."""


def twin_of(joint: Joint) -> Joint:
    """In the joint's own model, to a fifth of its tolerance. A patch has no twin, and the load then stays away."""
    load = joint.load
    on_a_patch = isinstance(load.head_side, Patch)
    options = replace(joint.fem, solver=None, mirrors=(), tolerance=max(joint.fem.tolerance / 5, 1e-5))
    parts = [replace(part, blocks=(), is_stepped=False) for part in joint.parts]
    for index, part in enumerate(joint.parts[1:], start=1):
        if part.blocks and not any(block.surrounds_the_bolt for block in part.blocks):
            # A gasket that lies away from the bolt has no part in what happens at the seats.
            above = parts[index - 1]
            parts[index] = Part.plate(part.thickness, above.outer_diameter, above.hole_diameter, above.material)
    has_plans = any(part.blocks for part in joint.parts)
    entry = replace(load, head_side=None, nut_side=None) if on_a_patch or (has_plans and load.is_placed) else load
    return replace(joint, parts=tuple(parts), fem=options, load=entry, flange=None)


def grouped(compliances: Array, joint: Joint) -> Array:
    """Those of the bodies, as those of the clamped parts, a tapped part and the bolt."""
    clamped = len(joint.parts) - joint.bolt.is_tapped
    return np.array([compliances[:clamped].sum(), compliances[clamped:-1].sum(), compliances[-1]])


def twin_solids(twin: Joint, like: Solids, fineness: Fineness) -> Solids:
    """A quarter of the twin, cut as the joint is."""
    layout = reduced(layout_of(twin))
    top, bottom = (
        extreme(depth for prism in layout.prisms for depth in (prism.top, prism.bottom)) for extreme in (min, max)
    )
    depths = [depth for depth in like.depths.tolist() if top - layout.gap <= depth <= bottom + layout.gap]
    return Solids(layout, mesh_plan(layout, fineness, like.plan.rings), depths)


def correction(twin: Joint, exact: FemResult, solids: Solids, order: int, same_load: bool) -> Correction:
    """`same_load` says whether the twin takes the load where the joint does."""
    assert exact.bolt_compliance is not None
    assert exact.load_factor is not None
    model = SolidModel(solids, order)
    tight = model.settle(Loading(bolt_force=1.0), model.first_guess())
    wanted = np.array(
        [exact.clamped_compliance, exact.part_compliance - exact.clamped_compliance, exact.bolt_compliance]
    )
    missing = wanted - grouped(model.energies(tight), twin)
    if not same_load:
        return Correction(missing, 0.0)
    # A load factor is the interference that the load relieves, over the compliance that takes that up.
    relieved = model.tangent(Loading(load=1.0), tight).bolt_force * tight.interference
    return Correction(missing, relieved - exact.load_factor * float(wanted.sum()))
