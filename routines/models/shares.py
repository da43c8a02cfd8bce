"""Recognises a distribution by age that was given in place of counts."""

import math
from collections.abc import Sequence

_WHOLES = (1, 100, 1000, 10_000, 100_000)
_MOST_DECIMALS = 6
_LEFT_OUT = 0.005
"""The share of unknown ages that a table of percentages may leave out."""
_OF_PEOPLE = 0.002
"""Whole numbers may well be people, so their sum must come this close."""


def _slack(values: Sequence[float], whole: int) -> float:
    exact = (n for n in range(_MOST_DECIMALS) if all(round(v, n) == v for v in values))
    decimals = next(exact, _MOST_DECIMALS)
    rounding = 3 * math.sqrt(len(values) / 12) / 10.0**decimals  # three standard deviations
    if not decimals:
        return min(rounding, _OF_PEOPLE * whole) if whole > 1 else -1  # one person is no share
    return min(max(rounding, _LEFT_OUT * min(whole, 100)), 0.05 * whole)


def common_whole(*columns: Sequence[float]) -> int | None:
    """The 1, 100, 1000... to which every one of these columns adds up, but for rounding."""
    for whole in _WHOLES:
        gaps = [abs(sum(values) - whole) for values in columns]
        if max(gaps) <= 0.05 * whole and all(
            gap <= _slack(values, whole) for gap, values in zip(gaps, columns, strict=True)
        ):
            return whole
    return None
