"""The 3D joint on one mesh at one order. A half or a quarter is made as stiff as the whole, and carries all forces."""

import math

import numpy as np
from scipy import linalg, sparse
from scipy.spatial import KDTree

from analytic.errors import InputError
from analytic.joint.loading import Warming
from analytic.joint.plan import Mirror
from fem.arrays import Array, Indices
from fem.contact.condensation import Elements
from fem.contact.condensed import CondensedJoint, Solved
from fem.contact.problem import Zones
from fem.solid.faces import faces_of, pull_forces
from fem.solid.fluid import fluid_forces
from fem.solid.space import Solids, Space

ORDERS = (2, 3)
_PENALTY = 1e6  # of a node's own stiffness; holds it in a plane of symmetry, whichever way that lies
_UNBALANCED = 2e-3  # of the load, and of its moment at the parts' farthest corner


class SolidModel(CondensedJoint):
    """Frictionless, with a smooth bolt. The rigid motions are all that the planes of symmetry leave each body."""

    def __init__(self, solids: Solids, order: int) -> None:
        self.layout, self.space = layout, space = solids.layout, Space(solids, order)
        self.copies = 2 * math.pi / layout.sector
        self.is_lower_order = order < ORDERS[-1]
        self.faces, rows = faces_of(space)
        self.matrices = space.matrices(self.copies)
        motions, hung = self._rigid_motions(self._hold_in_planes())
        under_head = np.array([face.name == "head" for face in self.faces])[rows.link] * rows.directions[:, 2]
        none = np.zeros(0, dtype=np.intp)
        inner = np.zeros(space.unknowns.shape[1], dtype=bool)
        elements = Elements(self.matrices, space.unknowns, inner, solids.dissection, hung, none)
        softest = min(body.material.modulus for body in layout.bodies)
        compliance = 1 / (softest * layout.head.outer_diameter)
        super().__init__(elements, rows, motions, under_head, [(-under_head, 1.0)], compliance)

    def _hold_in_planes(self) -> list[tuple[Indices, Array]]:
        """Add the penalties to the matrices, and return the nodes and the normal of each plane."""
        space, layout = self.space, self.layout
        own = [Mirror((0.0, 1.0), 0.0), Mirror((1.0, 0.0), 0.0)][: round(self.copies) // 2]
        count = space.nodes.shape[1]
        stiffness = np.einsum("eii->ei", self.matrices).reshape(-1, 3, count).max(axis=1)
        planes = []
        for mirror in (*own, *layout.mirrors):
            is_on = np.abs(space.points[:, :2] @ mirror.normal - mirror.distance) < 30 * layout.gap
            element, node = np.nonzero(is_on[space.nodes])
            for i, j in np.ndindex(2, 2):
                weight = _PENALTY * mirror.normal[i] * mirror.normal[j]
                self.matrices[element, i * count + node, j * count + node] += weight * stiffness[element, node]
            planes.append((np.flatnonzero(is_on), np.array([*mirror.normal, 0])))
        return planes

    def _rigid_motions(self, planes: list[tuple[Indices, Array]]) -> tuple[sparse.csr_array, Indices]:
        """[unknown, motion], and for each motion an unknown that can hold it."""
        space, blocks, hung = self.space, [], []
        for body in range(len(self.layout.bodies)):
            nodes = np.flatnonzero(space.body_of_node == body)
            arms = space.points[nodes] - [0, 0, space.points[nodes, 2].mean()]
            arms /= np.abs(arms).max()
            motions = np.stack(
                [*np.broadcast_to(np.eye(3)[:, None], (3, len(nodes), 3)), *np.cross(np.eye(3)[:, None], arms)], axis=2
            )
            held = [normal @ motions[np.isin(nodes, on)] for on, normal in planes]
            free = motions.reshape(-1, 6) @ linalg.null_space(
                np.linalg.qr(np.vstack([np.zeros((6, 6)), *held]), "r"), 1e-5
            )
            # Springs near the bolt keep a wide, thin plate's own flexibility out of the contact problem.
            nearness = 1 / (1 + (np.hypot(*space.points[nodes, :2].T) / self.layout.head.outer_diameter) ** 2)
            pivots = linalg.qr((free * nearness.repeat(3)[:, None]).T, mode="r", pivoting=True)[1]
            hung.append(3 * nodes[0] + pivots[: free.shape[1]])
            blocks.append(free)
        return sparse.csr_array(sparse.block_diag(blocks)), np.concatenate(hung)

    def add_in_series(self, compliance: float, under_load: float) -> None:
        """Give the bolt this much more compliance, and let each N of load take `under_load` off its interference."""
        head = np.flatnonzero(self.under_head)
        self.flexibility.on_rows.add(head, np.full((len(head), len(head)), compliance))
        self.unit_effect("load")[1][head] += under_load
        self.at_force.forget()
        self.at_interference.forget()

    def first_guess(self) -> Zones:
        """Closed near the bolt, and wherever a face lies wholly away from it."""
        inside = np.hypot(*self.rows.points[:, :2].T) < self.layout.head.outer_diameter
        bears = np.bincount(self.rows.link, inside) > 0
        return Zones(np.asarray(inside | ~bears[self.rows.link]), np.zeros(len(inside)))

    def guess_from(self, other: "Solved[SolidModel]") -> Zones:
        """Each node as the nearest one of another model is."""
        theirs = other.model.rows
        nearest = KDTree(theirs.points[theirs.unilateral]).query(self.rows.points)[1]
        held = other.contact.held[theirs.unilateral][nearest] if theirs.unilateral.any() else ~self.rows.unilateral
        return Zones(held, np.zeros(len(held)))

    def expansions(self, warming: Warming) -> Array:
        """The free thermal strain of each element."""
        *parts, bolt = (body.material.expansion or 0.0 for body in self.layout.bodies)
        return np.array([*(warming.parts * each for each in parts), warming.bolt * bolt])[self.space.solids.body]

    def unit_forces(self, name: str) -> Array:
        """A plane of symmetry moves with the part that warms, as it does in a row of bolts."""
        space = self.space
        if name in ("bolt", "parts"):
            free = self.expansions(Warming(**{name: 1.0}))[:, None] * space.points.ravel()[space.unknowns]
            return np.bincount(space.unknowns.ravel(), (self.matrices @ free[:, :, None]).ravel()).astype(float)
        head, nut = self.layout.pulls
        forces, pulled, flange = np.zeros(space.size), [-1.0, 1.0], self.layout.flange
        if flange and flange.pressure_share:
            pressure = flange.pressure_share * flange.count / (math.pi * flange.sealed_radius**2)
            forces = self.copies * pressure * fluid_forces(space, flange)
            # What the fluid does not push on here, it pushes on farther along the pipe.
            first = next(body for body, rings in enumerate(flange.rings) if rings)
            on_bodies = np.bincount(space.body_of_node, forces[2::3])
            pulled = [-1 - on_bodies[first], 1 - on_bodies.sum() + on_bodies[first]]
        forces += pulled[0] * pull_forces(space, head, from_the_nut=False)
        forces += pulled[1] * pull_forces(space, nut, from_the_nut=True)
        together = linalg.null_space(self.modes, 1e-8)
        if np.abs(forces @ self.rigid_motions @ together).max(initial=0) > _UNBALANCED:
            raise InputError(
                "nothing balances the load: what it pulls on the head's side does not lie opposite what it pulls on "
                "the nut's. Keep load.patch where both sides have material, or give load.lever_arm or fem.symmetry"
            )
        return forces

    def energies(self, solution: "Solved[SolidModel]") -> Array:
        """Twice the strain energy of each body, from the work of its own nodal forces."""
        forces = solution.nodal_forces
        work = (forces * self.flexibility.displacements(forces)).reshape(-1, 3).sum(axis=1)
        return np.bincount(self.space.body_of_node, work).astype(float)

    def bolt_moment(self, solution: "Solved[SolidModel]") -> complex:
        """In N·mm, as the bolt's force times where it passes the middle of the grip, x + i y."""
        rows, foot = self.rows, self.layout.foot
        of_head = np.array([face.name == "head" for face in self.faces])[rows.link]
        lever = (getattr(foot, "depth", getattr(foot, "top", 0.0)) - self.layout.head.depth) / 2
        arms = (rows.points[:, :2] * rows.directions[:, 2:] + lever * rows.directions[:, :2])[of_head]
        x, y = solution.contact.forces[of_head] @ arms
        return complex(x * (self.copies < 3), y * (self.copies < 1.5))


Solution = Solved[SolidModel]
