"""Closed five-year groups in single years. Ages run along the last axis; every total is kept."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from routines.models.coefficients import Flags, Floats, coefficients

FEWEST_GROUPS = 5
"""For Sprague and Beers. The monotone curve takes any number."""
_FIFTHS = np.linspace(0, 1, 6)


class Split(NamedTuple):
    singles: Floats
    replaced: Flags
    """For each group: the method went negative there, so the monotone split is used."""


def _slopes(density: Floats, zero_ends: bool) -> Floats:
    """Of the cumulated counts at each boundary: a cubic spline's, clipped to keep it rising."""
    n = density.shape[-1]
    system = 4 * np.eye(n + 1) + np.eye(n + 1, k=1) + np.eye(n + 1, k=-1)
    system[0, :2] = system[-1, -2:] = 0
    system[0, 0] = system[-1, -1] = 1
    known = np.zeros((*density.shape[:-1], n + 1))
    known[..., 1:-1] = 3 * (density[..., :-1] + density[..., 1:])
    if not zero_ends and n < 3:
        known[..., 0], known[..., -1] = density[..., 0], density[..., -1]
    elif not zero_ends:
        system[0, 1] = system[-1, -2] = 1
        known[..., 0] = density[..., :3] @ [13, -2, 1] / 6
        known[..., -1] = density[..., -3:] @ [1, -2, 13] / 6
    beside = np.concatenate([density[..., :1], density, density[..., -1:]], axis=-1)
    steepest = 3 * np.minimum(beside[..., :-1], beside[..., 1:])
    slopes: Floats = np.clip(known @ np.linalg.inv(system).T, 0, steepest)
    return slopes


def monotone(groups: ArrayLike, *, zero_ends: bool = False) -> Floats:
    """Never negative. `zero_ends` starts and ends the curve at 0, as a fertility schedule does.

    The five years add up to their group: multiply five-year rates by 5 to get single-year rates.
    """
    counts = np.asarray(groups, dtype=float)
    slopes, t = _slopes(counts / 5, zero_ends)[..., None], _FIFTHS
    singles: Floats = (
        counts[..., None] * np.diff(3 * t**2 - 2 * t**3)
        + 5 * slopes[..., :-1, :] * np.diff(t * (1 - t) ** 2)
        - 5 * slopes[..., 1:, :] * np.diff(t**2 * (1 - t))
    )
    return singles.reshape(*counts.shape[:-1], -1)


def sprague(groups: ArrayLike) -> Floats:
    """Can go negative."""
    counts = np.asarray(groups, dtype=float)
    first, second, middle = (
        coefficients("sprague_split", panel)[:, 1:].T for panel in ("first", "second", "middle")
    )
    opening = np.hstack([first, second])
    inner = [counts[..., i : i + 5] @ middle for i in range(counts.shape[-1] - 4)]
    closing = (counts[..., :-6:-1] @ opening)[..., ::-1]
    return np.concatenate([counts[..., :5] @ opening, *inner, closing], axis=-1)


def beers(groups: ArrayLike) -> Floats:
    """By the ordinary multipliers, on the cumulated counts. Can go negative."""
    counts = np.asarray(groups, dtype=float)
    # Each row weighs six cumulated counts; a group is in all those that follow it.
    by_group = np.cumsum(coefficients("beers")[:, :1:-1], axis=1)[:, ::-1]
    panels = np.diff(by_group, axis=0).T
    inner = [counts[..., i : i + 5] @ panels[:, 10:15] for i in range(counts.shape[-1] - 4)]
    ends = counts[..., :5] @ panels[:, :10], counts[..., -5:] @ panels[:, 15:]
    return np.concatenate([ends[0], *inner, ends[1]], axis=-1)


def split(groups: ArrayLike, method: str = "monotono") -> Split:
    """By "monotono", "sprague" or "beers", with no negative count."""
    counts = np.asarray(groups, dtype=float)
    safe = monotone(counts)
    if method == "monotono":
        return Split(safe, np.zeros(counts.shape, dtype=bool))
    if counts.shape[-1] < FEWEST_GROUPS:
        raise ValueError(f"{method} needs {FEWEST_GROUPS} closed groups")
    singles = {"sprague": sprague, "beers": beers}[method](counts)
    replaced = np.asarray((singles.reshape(*counts.shape, 5) < 0).any(axis=-1))
    return Split(np.where(np.repeat(replaced, 5, axis=-1), safe, singles), replaced)
