"""Solves the five-point equations of a mesh, one line of nodes at a time."""

from typing import NamedTuple

import numpy as np

from drainage.numerics.arrays import Array

# Rows are preferred up to this much longer than the columns, since most of them are eliminated only once.
_LONGEST_ROWS = 1.3


class Couplings(NamedTuple):
    """How much more a node sends to each neighbour for a unit of its unknown. Arrays are indexed [column, row]."""

    forwards: Array
    backwards: Array
    up: Array
    down: Array

    def transposed(self) -> "Couplings":
        """The same with rows for columns."""
        return Couplings(self.up.T, self.down.T, self.forwards.T, self.backwards.T)


class Elimination:
    """Block elimination, which on meshes of this size rivals a sparse solver and needs no slow import.

    It works from the barrier up and remembers its work. From one Newton step to the next the equations change only
    near the water table and the seepage faces, so the rows below those are not eliminated again.
    """

    def __init__(self, columns: int, rows: int) -> None:
        self._by_rows = columns <= _LONGEST_ROWS * rows
        lines, length = (rows, columns) if self._by_rows else (columns, rows)
        self._inverses = np.empty((lines, length, length))
        self._last: tuple[float, Couplings] | None = None

    def solve(self, diagonal: float, couplings: Couplings, residual: Array) -> Array:
        """The change in each node's unknown that removes its `residual`."""
        if self._by_rows:
            return self._solve(diagonal, couplings.transposed(), residual.T).T
        return self._solve(diagonal, couplings, residual)

    def _solve(self, diagonal: float, couplings: Couplings, residual: Array) -> Array:
        self._factorise(diagonal, couplings)
        inverses, solution = self._inverses, np.empty(residual.shape)
        solution[0] = inverses[0] @ residual[0]
        for line in range(1, len(inverses)):
            solution[line] = inverses[line] @ (residual[line] + couplings.forwards[line - 1] * solution[line - 1])
        for line in range(len(inverses) - 2, -1, -1):
            solution[line] += inverses[line] @ (couplings.backwards[line] * solution[line + 1])
        return solution

    def _factorise(self, diagonal: float, couplings: Couplings) -> None:
        """Invert each line's equations, with those of the lines before it eliminated."""
        forwards, backwards, up, down = couplings
        lines, length, _ = self._inverses.shape
        for line in range(self._unchanged_lines(diagonal, couplings), lines):
            if line:
                block = -forwards[line - 1][:, None] * self._inverses[line - 1] * backwards[line - 1]
            else:
                block = np.zeros((length, length))
            entries = block.reshape(-1)
            entries[:: length + 1] += diagonal
            entries[length :: length + 1] -= up[line]
            entries[1 :: length + 1] -= down[line]
            self._inverses[line] = np.linalg.inv(block)
        self._last = diagonal, couplings

    def _unchanged_lines(self, diagonal: float, couplings: Couplings) -> int:
        """How many lines, from the first, have the equations that they had last time."""
        if self._last is None or self._last[0] != diagonal:
            return 0
        forwards, backwards, up, down = (
            (new != old).any(axis=1) for new, old in zip(couplings, self._last[1], strict=True)
        )
        changed = up | down
        changed[1:] |= forwards | backwards
        return int(changed.argmax()) if changed.any() else changed.size
