"""Contact as linear constraints between matching nodes: one row for each gap or slip."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fem.arrays import Array, Indices

RIGID = -1
"""In place of a node, region or body: a rigid head, nut or thread."""


@dataclass(frozen=True)
class Constraints:
    """Each row is the lower side's displacement less the upper side's, along a direction."""

    matrix: sparse.csr_array
    """[row, unknown]"""
    directions: Array
    nodes: Indices
    """[row, (upper node, lower node)], or RIGID."""
    points: Array
    areas: Array
    """The area on which each row's force acts."""
    link: Indices
    sides: Indices
    """[row, (upper body, lower body)], or RIGID."""
    unilateral: NDArray[np.bool_]
    leader: Indices
    """For a slip that is held while closed, the row of its gap; otherwise the row itself."""
    friction: Array
    """Coulomb's coefficient on the row of a slip; infinite if the face is stuck. 0 on any other row."""

    @cached_property
    def row_of_entry(self) -> Indices:
        """For each entry that the matrix stores."""
        return np.repeat(np.arange(len(self.link)), np.diff(self.matrix.indptr))

    def nodal_forces(self, forces: Array) -> Array:
        """What forces on the rows put on the unknowns: Cᵀ λ."""
        matrix = self.matrix
        return np.bincount(matrix.indices, matrix.data * forces[self.row_of_entry], matrix.shape[1]).astype(float)

    @property
    def sticks(self) -> NDArray[np.bool_]:
        """The slips of the stuck faces."""
        return np.isinf(self.friction)

    @cached_property
    def has_friction(self) -> bool:
        """Whether anything can slide against friction, so that the order of the loads matters."""
        return bool(((self.friction > 0) & (self.friction < np.inf)).any())
