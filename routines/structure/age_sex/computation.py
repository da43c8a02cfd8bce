"""The population of each sex, and the groups to show it in."""

from typing import NamedTuple

import numpy as np

from routines.models.age_indices import Population
from routines.structure.age_sex.inputs import SEX_HEADINGS, Input


class Result(NamedTuple):
    populations: dict[str, Population]
    """By sex, in the listing's order; a sex that follows from the other two is included."""
    group_ages: list[int]
    """The first age, and the multiples of 5 at which a group of the data starts."""


def five_year_bounds(first: int, last: int) -> list[int]:
    return [first, *range(first // 5 * 5 + 5, last + 1, 5)]


def compute(data: Input) -> Result:
    columns = data.datos
    counts = {key: np.array(getattr(columns, key)) for key in columns.given(*SEX_HEADINGS)}
    if len(counts) == 2:
        if "ambos" not in counts:
            counts["ambos"] = counts["hombres"] + counts["mujeres"]
        else:
            known, missing = ("hombres", "mujeres") if columns.hombres else ("mujeres", "hombres")
            if (rest := counts["ambos"] - counts[known]).any():
                counts[missing] = rest
    ages = np.array(columns.edad)
    bounds = [a for a in five_year_bounds(columns.edad[0], columns.edad[-1]) if a in columns.edad]
    return Result(
        {sex: Population(ages, counts[sex]) for sex in SEX_HEADINGS if sex in counts},
        # A single row would say nothing of the structure.
        bounds if len(bounds) > 1 else columns.edad,
    )
