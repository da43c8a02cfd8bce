"""Following five-year groups through time. The last axis of every array holds the groups from
0-4, and the last group is open."""

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.float64]

WIDTH = 5


def aged(counts: Counts, years: float, groups: int | None = None) -> Counts:
    """P[x − years] for each group x: the people who are in it that many years later.

    Each closed group is evenly spread. `years` may have decimals or be negative. The result has
    `groups` groups, by default as many as `counts`. Children get only those already born, and a
    group that would need a part of the open one is NaN.
    """
    given = counts.shape[-1]
    low = WIDTH * np.arange(groups or given) - years
    high = np.append(low[1:], np.inf)
    starts = WIDTH * np.arange(given)[:, None]
    weights = np.clip(np.minimum(high, starts + WIDTH) - np.maximum(low, starts), 0, None) / WIDTH
    open_age = WIDTH * (given - 1)
    weights[-1] = np.isinf(high)
    splits_open = np.where(np.isinf(high), low, high) > open_age
    return np.where(splits_open, np.nan, counts @ weights)


def child_groups(years: float) -> int:
    """How many groups start below that age, and so hold people born within that many years."""
    return int(np.ceil(years / WIDTH))


def mothers(women: Counts, years: float) -> Counts:
    """For each of the `child_groups` x, the women aged x + 15 to x + 44."""
    return np.stack(
        [women[..., group + 3 : group + 9].sum(axis=-1) for group in range(child_groups(years))],
        axis=-1,
    )


def closed_at(counts: Counts, open_age: int) -> Counts:
    """The same people with a lower open group."""
    last = open_age // WIDTH
    return np.concatenate([counts[..., :last], counts[..., last:].sum(-1, keepdims=True)], axis=-1)
