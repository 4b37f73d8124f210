"""What acts on the faces of the hexahedra: contact between the bodies, and the external load."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from analytic.errors import InputError
from analytic.joint.stack import Engagement, Seat
from fem.arrays import Array, Indices
from fem.contact.rows import Constraints
from fem.solid.layout import Pull
from fem.solid.space import Space

_LOOSEST_FIRST = ("contact", "stuck", "bonded")
_AXES = np.eye(3)


@dataclass(frozen=True)
class Face:
    """Where two bodies meet."""

    name: str
    kind: str
    upper: int
    lower: int
    elements: Indices
    """Those of the lower body that lie against it; none for a thread."""


def faces_of(space: Space) -> tuple[list[Face], Constraints]:
    """The level faces on which bodies touch, and a bonded thread. Upright walls carry no contact."""
    solids, layout = space.solids, space.solids.layout
    bolt = len(layout.bodies) - 1
    above, below = solids.element_at[:, :-1].ravel(), solids.element_at[:, 1:].ravel()
    meets = (above >= 0) & (below >= 0) & (solids.body[above] != solids.body[below])
    above, below = above[meets], below[meets]
    depths, sides = solids.depths[solids.layer[below]], np.column_stack([solids.body[above], solids.body[below]])
    faces, pairs = [], []
    for upper, lower in np.unique(sides, axis=0).tolist():
        own = (sides == (upper, lower)).all(axis=1)
        if upper == bolt:
            name, kind, own = "head", layout.interfaces[0], own & (np.abs(depths - layout.head.depth) < 3 * layout.gap)
        elif lower == bolt:
            seat = layout.foot.depth if isinstance(layout.foot, Seat) else np.inf
            name, kind, own = "nut", layout.interfaces[-1], own & (np.abs(depths - seat) < 3 * layout.gap)
        else:
            first, last = sorted((upper, lower))
            name = f"parts {first + 1} and {last + 1}"
            kind = min(layout.interfaces[first + 1 : last + 1], key=_LOOSEST_FIRST.index)
        if own.any():
            nodes = np.stack([space.face(above[own], lower=True), space.face(below[own], lower=False)], axis=-1)
            distinct, inverse = np.unique(nodes.reshape(-1, 2), axis=0, return_inverse=True)
            areas = np.bincount(inverse.ravel(), space.moments[solids.cell[below[own]], :, 0].ravel())
            faces.append(Face(name, kind, upper, lower, below[own]))
            pairs.append((distinct, areas.astype(float)))
    if isinstance(layout.foot, Engagement):
        faces.append(Face("thread", "bonded", bolt, bolt - 1, np.zeros(0, dtype=np.intp)))
        pairs.append(_thread_pairs(space, layout.foot))
    order = np.argsort(
        [(face.name != "head") * (1 + min(face.upper, face.lower)) + (face.name == "nut") for face in faces],
        kind="stable",
    )
    return [faces[i] for i in order], _rows(space, [(faces[i].kind, *pairs[i]) for i in order])


def _thread_pairs(space: Space, thread: Engagement) -> tuple[Indices, Array]:
    layout, (x, y, depth) = space.solids.layout, space.points.T
    engaged = (np.abs(np.hypot(x, y) - thread.radius) < layout.gap) & (depth > thread.top - layout.gap)
    engaged &= depth < thread.bottom + layout.gap
    # Nodes are numbered by their place in the plan and then by depth, in every body alike.
    sides = [np.flatnonzero(engaged & (space.body_of_node == len(layout.bodies) - back)) for back in (1, 2)]
    return np.column_stack(sides), np.ones(len(sides[0]))


def _rows(space: Space, links: list[tuple[str, Indices, Array]]) -> Constraints:
    blocks, count = [], 0
    for index, (kind, pairs, areas) in enumerate(links):
        size, own = len(pairs), count + np.arange(len(pairs))
        for axis in (2,) if kind == "contact" else (2, 0, 1):
            leader = own if kind == "stuck" else count + np.arange(size)
            is_gap, sticks = axis == 2 and kind != "bonded", axis != 2 and kind == "stuck"
            blocks.append(
                (
                    pairs,
                    areas,
                    np.full(size, axis),
                    np.full(size, index),
                    np.full(size, is_gap),
                    leader,
                    np.full(size, np.inf if sticks else 0.0),
                )
            )
            count += size
    nodes, areas, axes, link, unilateral, leaders, friction = map(np.concatenate, zip(*blocks, strict=True))
    entries = (np.tile([-1.0, 1.0], count), (np.arange(count).repeat(2), (3 * nodes + axes[:, None]).ravel()))
    matrix = sparse.csr_array(entries, shape=(count, space.size))
    points, sides = space.points[nodes[:, 0]], space.body_of_node[nodes]
    return Constraints(matrix, _AXES[axes], nodes, points, areas, link, sides, unilateral, leaders, friction)


def pull_forces(space: Space, pull: Pull, *, from_the_nut: bool) -> Array:
    """Nodal forces for 1 N toward the nut on what is seen of the parts within the pull's region."""
    solids, layout = space.solids, space.solids.layout
    bodies = np.where(solids.element_at >= 0, solids.body[solids.element_at], -1)
    offered = (bodies >= 0) & (bodies < len(layout.bodies) - 1) if pull.body is None else bodies == pull.body
    cells = np.flatnonzero(offered.any(axis=1) & pull.region.holds(solids.plan.centres, solids.plan.radii))
    if not len(cells):
        raise InputError("the load misses the parts: x and y run from the bolt's axis")
    layers = (
        offered.shape[1] - 1 - offered[cells, ::-1].argmax(axis=1) if from_the_nut else offered[cells].argmax(axis=1)
    )
    nodes = space.face(solids.element_at[cells, layers], lower=from_the_nut)
    moments = space.moments[cells]
    shares = moments[:, :, 0] / moments[:, :, 0].sum()
    if pull.line_of_action is not None:
        # A plane of symmetry already holds the resultant, so the pull varies only along it.
        terms = round(2 * layout.sector / np.pi + 0.1) // 2 + 1
        places = np.concatenate([np.ones((*nodes.shape, 1)), space.points[nodes, :2]], axis=2)[:, :, :terms]
        wanted = np.array([1, pull.line_of_action.real, pull.line_of_action.imag])[:terms]
        shares = moments[:, :, :terms] @ np.linalg.solve(
            np.einsum("cni,cnj->ij", places, moments[:, :, :terms]), wanted
        )
    return np.bincount(3 * nodes.ravel() + 2, shares.ravel(), space.size).astype(float)
