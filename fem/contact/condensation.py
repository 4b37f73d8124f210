"""The flexibility method: each body is factored once, and condensed onto its contact rows.

With C the rows and K = L D Lᵀ, the gaps that forces on the rows cause are F = C K⁻¹ Cᵀ, as in the dual problem of
FETI methods. Three things make that cheap:

1. Unknowns inside an element are eliminated there (static condensation).
2. The ordering is led to put each body's contact unknowns last. Their Schur complement is then the last dense
   triangle of L, and F comes from that triangle alone, with no sparse solve for each row.
3. A body that floats is hung on springs, and its rigid motions become unknowns of the contact problem.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dtrtrs
from scipy.sparse.linalg import splu

from analytic.errors import SolverError
from fem.arrays import Array, Indices, Mask
from fem.contact.blocks import BlockMatrix
from fem.contact.rows import Constraints

_BLOCK_ROWS = 100  # below this, one larger dense block is faster than two
_STIFFENING = 1e-13  # of the diagonal; keeps rows that repeat each other, where three bodies meet, solvable
_NOTHING = 1e-30
_PENALTY = 1e20  # of the diagonal; holds a fixed unknown to round-off


@dataclass(frozen=True)
class Elements:
    """The bodies as element matrices, of any dimension and order."""

    matrices: Array
    unknowns: Indices
    """[element, local unknown]"""
    is_inner: Mask
    """The local unknowns that no other element shares. They are numbered after all the others."""
    body_of_unknown: Indices
    hung: Indices
    """One unknown for each rigid motion of each body."""
    fixed: Indices


class Flexibility:
    """K⁻¹ for bodies that hang on one spring for each rigid motion. In equilibrium those carry nothing."""

    def __init__(self, elements: Elements, constraints: Constraints) -> None:
        outer, inner = np.flatnonzero(~elements.is_inner), np.flatnonzero(elements.is_inner)
        self._outer, self._inner = elements.unknowns[:, outer], elements.unknowns[:, inner]
        self._size = int(self._outer.max()) + 1
        coupling = elements.matrices[:, inner[:, None], outer]
        self._inner_inverse = np.linalg.inv(elements.matrices[:, inner[:, None], inner])
        self._following = self._inner_inverse @ coupling
        matrices = elements.matrices[:, outer[:, None], outer] - coupling.transpose(0, 2, 1) @ self._following

        touched = np.unique(constraints.matrix.indices)
        owners = elements.body_of_unknown[touched]
        contacts = [touched[owners == body] for body in range(elements.body_of_unknown.max() + 1)]
        stiffness = self._assemble(matrices, elements.hung, elements.fixed, contacts)
        try:
            options = {"SymmetricMode": True, "Equil": False}
            self._factor = splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=4, options=options)
        except (RuntimeError, MemoryError) as error:
            raise SolverError(f"the stiffness matrix could not be factored: {error}") from error
        self.on_rows = self._condense(constraints, contacts)
        """The gaps that unit forces on the rows cause."""

    def displacements(self, forces: Array) -> Array:
        """The displacements under nodal forces, less each body's rigid shift."""
        inner_forces = forces[self._inner][:, None, :]
        passed_on = np.bincount(self._outer.ravel(), (inner_forces @ self._following).ravel())
        result = np.empty_like(forces)
        result[: self._size] = self._factor.solve(forces[: self._size] - passed_on)
        followed = self._following @ result[self._outer][:, :, None]
        result[self._inner] = (inner_forces @ self._inner_inverse)[:, 0] - followed[:, :, 0]
        return result

    def _assemble(self, matrices: Array, hung: Indices, fixed: Indices, contacts: list[Indices]) -> sparse.csc_array:
        diagonal = np.bincount(self._outer.ravel(), np.einsum("eii->ei", matrices).ravel())
        # Entries too small to count, among a body's contact unknowns, make the ordering put those last.
        groups = [self._outer, hung[:, None], fixed[:, None], *(own[None] for own in contacts)]
        links = np.full(sum(len(own) ** 2 for own in contacts), _NOTHING)
        entries = np.concatenate([matrices.ravel(), diagonal[hung], _PENALTY * diagonal[fixed], links])
        columns = np.concatenate([np.tile(group.astype(np.int32), group.shape[1]).ravel() for group in groups])
        owners = np.concatenate([group.ravel() for group in groups]).astype(np.int32)
        starts = np.cumsum(
            np.concatenate([[0], *(np.full(group.size, group.shape[1]) for group in groups)]), dtype=np.int32
        )
        # A sparse product adds up the elements' rows without sorting them, and SuperLU needs no order.
        unassembled = sparse.csr_array((entries, columns, starts), shape=(len(owners), self._size))
        adding = sparse.csc_array(
            (np.ones(len(owners)), owners, np.arange(len(owners) + 1, dtype=np.int32)), shape=(self._size, len(owners))
        )
        stiffness = (adding.tocsr() @ unassembled).T
        stiffness.has_canonical_format = True
        return stiffness

    def _condense(self, constraints: Constraints, contacts: list[Indices]) -> BlockMatrix:
        """C K⁻¹ Cᵀ = Yᵀ D⁻¹ Y with Y = L⁻¹ Cᵀ, which is zero but for the last few rows of each body."""
        boundaries = [0]
        for start in np.flatnonzero(np.diff(constraints.link, append=-1)) + 1:
            if start - boundaries[-1] >= _BLOCK_ROWS or start == len(constraints.link):
                boundaries.append(int(start))
        matrix = BlockMatrix(boundaries)
        if not len(constraints.link):
            return matrix
        lower, pivots, position = self._factor.L, self._factor.U.diagonal(), self._factor.perm_c
        if pivots.min() <= 0:
            raise SolverError("the stiffness matrix is singular: a part is too thin for its width")
        entries = constraints.matrix.tocoo()
        for body, own in enumerate(contacts):
            reach, tail = _tail(lower, position[own])
            rows = np.flatnonzero((constraints.sides == body).any(axis=1))
            mine = np.isin(entries.col, own)
            loads = np.zeros((len(reach), len(rows)), order="F")
            where = (
                np.searchsorted(reach, position[entries.col[mine]]),
                np.searchsorted(rows, entries.row[mine]),
            )
            loads[where] = entries.data[mine]
            solved = dtrtrs(tail, loads, lower=True, unitdiag=True, overwrite_b=True)[0]
            solved /= np.sqrt(pivots[reach])[:, None]
            values = solved.T @ solved
            values.flat[:: len(rows) + 1] *= 1 + _STIFFENING
            matrix.add(rows, values)
        return matrix


def _tail(lower: sparse.csc_array, start: Indices) -> tuple[Indices, Array]:
    """The rows that forward substitution reaches from these, and the dense triangle on them."""
    reached = np.zeros(lower.shape[0], dtype=bool)
    reached[start] = True
    while True:
        reach = np.flatnonzero(reached)
        columns = lower[:, reach]
        if reached[columns.indices].all():
            break
        reached[columns.indices] = True
    rows = (np.cumsum(reached) - 1)[columns.indices]
    return reach, sparse.csc_array((columns.data, rows, columns.indptr), shape=(len(reach),) * 2).toarray(order="F")
