"""The rows of a section's links."""

import numpy as np
from scipy import sparse

from analytic.errors import SolverError
from fem.arrays import Array, Indices
from fem.axisymmetric.normals import end_tilts
from fem.axisymmetric.section import Link
from fem.axisymmetric.space import Space
from fem.contact.rows import RIGID, Constraints


def constraints_of(space: Space) -> Constraints:
    """The rows of every link between two bodies, link by link."""
    bodies = space.bodies
    none = np.zeros(0, dtype=np.intp)
    blocks = [(none.reshape(0, 2), np.zeros((0, 2)), np.zeros(0), none, none.astype(bool), none, np.zeros(0))]
    count = 0
    for index, link in enumerate(bodies.section.links):
        if RIGID not in (link.upper, link.lower) and bodies.of_region[link.upper] == bodies.of_region[link.lower]:
            continue
        pairs, normals, areas = _node_pairs(space, link)
        size = len(pairs)
        axial = np.tile([0.0, 1.0], (size, 1))
        tangents = normals[:, ::-1] * [1, -1]
        own = count + np.arange(size)
        opens = link.kind in ("contact", "stuck")
        rows = [(axial if link.kind == "guided" else normals, opens, own, 0.0)]
        if link.kind == "bonded":
            rows.append((tangents, False, own + size, 0.0))
        elif link.kind == "stuck" or link.friction:
            rows.append((tangents, False, own, link.friction or np.inf))
        for directions, unilateral, leader, friction in rows:
            blocks.append(
                (
                    pairs,
                    directions,
                    areas,
                    np.full(size, index),
                    np.full(size, unilateral),
                    leader,
                    np.full(size, friction),
                )
            )
            count += size
    pairs, directions, areas, links, unilaterals, leaders, frictions = map(np.concatenate, zip(*blocks, strict=True))
    # [row, side, component]; a rigid side has no unknowns.
    values = np.array([-1, 1])[:, None] * directions[:, None, :] * (pairs != RIGID)[:, :, None]
    row, side, component = np.nonzero(values)
    entries = (values[row, side, component], 2 * pairs[row, side] + component, row.searchsorted(np.arange(count + 1)))
    matrix = sparse.csr_array(entries, shape=(count, space.size))
    sides = np.where(pairs == RIGID, RIGID, space.body_of_node[pairs])
    return Constraints(
        matrix, directions, pairs, space.points[pairs.max(axis=1)], areas, links, sides, unilaterals, leaders, frictions
    )


def _node_pairs(space: Space, link: Link) -> tuple[Indices, Array, Array]:
    """Each pair of facing nodes once, in order along the link, with its normal toward the lower side."""
    sides = (link.upper, link.lower)
    meshed = {side: [space.edge_nodes(side, *span) for span in link.spans] for side in sides if side != RIGID}
    by_span = meshed[link.upper if link.lower == RIGID else link.lower]
    own = np.vstack(by_span)
    if not len(own) or len({sum(map(len, edges)) for edges in meshed.values()}) > 1:
        raise SolverError(
            f"the two sides of '{link.name}' were not meshed alike: look for a feature that is far too thin"
        )
    upper, lower = (np.full_like(own, RIGID) if side == RIGID else np.vstack(meshed[side]) for side in sides)
    _, first, inverse = np.unique(own.ravel(), return_index=True, return_inverse=True)
    points = space.points[own] @ [1, 1j]
    span = np.repeat(np.arange(len(by_span)), [len(edges) for edges in by_span])
    starts, ends = (np.array(link.spans) @ [1, 1j])[span].T[:, :, None]
    first_tilt, last_tilt = end_tilts(link, space.bodies.section.gap)[span].T[:, :, None]
    tilts = first_tilt + (last_tilt - first_tilt) * ((points - starts) / (ends - starts)).real
    turned = (1j * (points[:, -1:] - points[:, :1]) * np.exp(1j * tilts)).ravel()
    normals = np.column_stack([np.bincount(inverse, turned.real), np.bincount(inverse, turned.imag)]).astype(float)
    normals[np.abs(normals) < 1e-9 * np.abs(normals).max(axis=1, keepdims=True)] = 0
    normals /= np.hypot(*normals.T)[:, None]
    areas = np.bincount(inverse, space.edge_areas(own).ravel()).astype(float)
    order = first.argsort()
    return np.column_stack([upper.ravel(), lower.ravel()])[first[order]], normals[order], areas[order]
