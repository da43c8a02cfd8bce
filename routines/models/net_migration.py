"""Net migration as the residual of survival between two censuses. Arrays end in sex and age."""

import numpy as np

from routines.models.ageing import WIDTH, Counts, aged, child_groups, closed_at, mothers
from routines.models.quotients import quotient


def on_same_cohorts(first: Counts, second: Counts, years: int) -> tuple[Counts, Counts]:
    """Both censuses by age at the second, up to the highest open age that both allow."""
    groups = min(first.shape[-1] + years // WIDTH, second.shape[-1])
    return aged(first, years, groups), closed_at(second, WIDTH * (groups - 1))


def estimates(
    before: Counts, after: Counts, ratios: Counts, years: int, women: int | None
) -> Counts:
    """The forward, reverse and mean estimates, along a new first axis.

    `women` is their position among the sexes; without them, children are NaN.
    """
    forward = after - ratios * before
    reverse = quotient(forward, ratios, 0)
    found = np.stack([forward, reverse, (forward + reverse) / 2])
    children = child_groups(years)
    if women is None:
        found[..., :children] = np.nan
        return found
    per_mother = quotient(
        mothers(np.nan_to_num(found[..., [women], :]), years),
        mothers(after[..., [women], :], years),
        0,
    )
    # The share of a group that was already born when its mothers moved.
    born = np.minimum(1, (WIDTH * np.arange(children) + WIDTH / 2) / years)
    found[..., :children] = born * after[..., :children] * per_mother
    return found


def per_five_years(migrants: Counts, years: int, span: float) -> Counts:
    """An even flow's migrants in five years, by age at the end of those five.

    On average a migrant is counted years / 2 after moving, and a projection counts one after 2.5,
    so the closed groups move down by the difference. `span` is the interval with its decimals.
    """
    younger = migrants[..., 1:-1] * (years - WIDTH) / (2 * WIDTH)
    moved = migrants.copy()
    moved[..., 1:-1] -= younger
    moved[..., :-2] += younger
    return moved * WIDTH / span
