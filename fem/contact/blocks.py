"""A symmetric matrix held as dense blocks, so that a stack of many layers costs time in proportion."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpotrf, dtrtrs

from analytic.errors import SolverError
from fem.arrays import Array, Indices


class BlockMatrix:
    """The blocks on and below the diagonal that are not zero, between the given row boundaries."""

    def __init__(self, boundaries: Sequence[int]) -> None:
        self.spans = [slice(start, stop) for start, stop in pairwise(boundaries)]
        self._boundaries = np.array(boundaries)
        self.blocks: dict[tuple[int, int], Array] = {}

    def add(self, rows: Indices, values: Array) -> None:
        """Add a symmetric matrix on these ascending rows."""
        cuts = np.searchsorted(rows, self._boundaries)
        pieces = [(int(group), slice(cuts[group], cuts[group + 1])) for group in np.flatnonzero(np.diff(cuts))]
        for position, (i, down) in enumerate(pieces):
            for j, across in pieces[: position + 1]:
                first, second = self.spans[i], self.spans[j]
                if (i, j) not in self.blocks:
                    self.blocks[i, j] = np.zeros((first.stop - first.start, second.stop - second.start))
                self.blocks[i, j][np.ix_(rows[down] - first.start, rows[across] - second.start)] += values[down, across]

    def __matmul__(self, vector: Array) -> Array:
        product = np.zeros_like(vector)
        for (i, j), block in self.blocks.items():
            product[self.spans[i]] += block @ vector[self.spans[j]]
            if i != j:
                product[self.spans[j]] += vector[self.spans[i]] @ block
        return product


class BlockCholesky:
    """L Lᵀ of the chosen rows and columns of a block matrix, with `extra` added to its diagonal."""

    def __init__(self, matrix: BlockMatrix, chosen: NDArray[np.bool_], extra: Array | None = None) -> None:
        picks = [np.flatnonzero(chosen[span]) for span in matrix.spans]
        stops = np.cumsum([len(pick) for pick in picks]).tolist()
        self._spans = [slice(stop - len(pick), stop) for pick, stop in zip(picks, stops, strict=True)]
        columns: dict[int, dict[int, Array]] = {j: {} for j, pick in enumerate(picks) if len(pick)}
        for (i, j), block in matrix.blocks.items():
            if i in columns and j in columns:
                columns[j][i] = block.take(picks[i], axis=0).take(picks[j], axis=1)
        self._diagonal: dict[int, Array] = {}
        for j, column in columns.items():
            diagonal = column.pop(j)
            if extra is not None:
                diagonal.flat[:: len(diagonal) + 1] += extra[matrix.spans[j]][picks[j]]
            self._diagonal[j], failed = dpotrf(diagonal.T, lower=True, clean=False, overwrite_a=True)
            if failed:
                raise SolverError("the contact problem is singular: the parts' stiffnesses or sizes differ too much")
            for i in column:
                column[i] = dtrtrs(self._diagonal[j], column[i].T, lower=True)[0].T
            for k in column:
                for i in column:
                    if i >= k:
                        columns[k][i] = columns[k].get(i, 0) - column[i] @ column[k].T
        self._columns = columns

    def forward(self, values: Array) -> Array:
        """L⁻¹ values."""
        result = values.copy()
        for j, column in self._columns.items():
            result[self._spans[j]] = dtrtrs(self._diagonal[j], result[self._spans[j]], lower=True)[0]
            for i, block in column.items():
                result[self._spans[i]] -= block @ result[self._spans[j]]
        return result

    def backward(self, values: Array) -> Array:
        """L⁻ᵀ values."""
        result = values.copy()
        for j, column in reversed(self._columns.items()):
            for i, block in column.items():
                result[self._spans[j]] -= block.T @ result[self._spans[i]]
            result[self._spans[j]] = dtrtrs(self._diagonal[j], result[self._spans[j]], lower=True, trans=1)[0]
        return result
