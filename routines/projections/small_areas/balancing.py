"""Making areas add up to their parents: fitting to two margins, and rounding."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routines.models.quotients import quotient

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

CLOSE_ENOUGH = 0.01
MOST_ROUNDS = 1000


class Nesting(NamedTuple):
    """The parent of each row, as a number, and how many parents there are."""

    parent: Indices
    parents: int

    def sums(self, values: Floats) -> Floats:
        """By parent, from values whose first axis is the row."""
        shape = values.shape[1:]
        width = int(np.prod(shape))
        places = self.parent[:, None] * width + np.arange(width)
        added = np.bincount(places.ravel(), values.ravel(), self.parents * width)
        return added.astype(float).reshape(self.parents, *shape)

    def shares(self, values: Floats, otherwise: Floats | float = 0.0) -> Floats:
        """Each row's part of its parent's sum, or `otherwise` where that is zero."""
        return quotient(values, self.sums(values)[self.parent], otherwise)

    def total_shares(self, totals: Floats) -> Floats:
        """As `shares`, with equal parts in an empty parent."""
        return self.shares(totals, self.shares(np.ones_like(totals)))

    def by_date(self, dates: int) -> "Nesting":
        """For arrays by row and date, with those two axes made one."""
        return Nesting(
            (self.parent[:, None] * dates + np.arange(dates)).ravel(), self.parents * dates
        )


def fitted(seed: Floats, totals: Floats, control: Floats, nest: Nesting) -> tuple[Floats, Flags]:
    """Cells that meet the rows' totals and the parents' cells, and the parents where they do not.

    The control is always met. Each parent stops by itself, so that none depends on another.
    """
    cells, rows = seed.copy(), np.arange(len(seed))
    unmet = np.zeros(nest.parents, dtype=bool)
    for _round in range(MOST_ROUNDS):
        left, before = Nesting(nest.parent[rows], nest.parents), cells[rows]
        scaled = before * quotient(totals[rows], before.sum(axis=1), 0.0)[:, None]
        sums = left.sums(scaled)
        after = scaled * quotient(control, sums, 0.0)[left.parent]
        # A cell held only by areas whose total is zero must still meet the control.
        if (emptied := (sums == 0)[left.parent]).any():
            after[emptied] = before[emptied]
        cells[rows] = after
        unmet[:] = False
        unmet[left.parent[np.abs(after.sum(axis=1) - totals[rows]) > CLOSE_ENOUGH]] = True
        if not len(rows := rows[unmet[left.parent]]):
            break
    return cells, unmet


def rounded(cells: Floats, control: Floats, nest: Nesting) -> Floats:
    """Whole persons that add up to the control's, by largest fraction plus the row's carry."""
    whole = np.floor(cells)
    fractions = cells - whole
    missing = control - nest.sums(whole)
    in_order = np.sort(nest.parent)
    rank = np.arange(len(cells)) - np.searchsorted(in_order, in_order)
    carry = np.zeros(len(cells))
    for cell, fraction in enumerate(fractions.T):
        carry += fraction
        order = np.lexsort((np.where(fraction > 0, -carry, np.inf), nest.parent))
        chosen = order[rank < missing[in_order, cell]]
        whole[chosen, cell] += 1
        carry[chosen] -= 1
    return whole
