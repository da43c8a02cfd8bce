"""Each sex as reported and by each smoother, in five-year groups and in single years."""

from typing import NamedTuple

import numpy as np

from routines.models.age_indices import Population
from routines.models.age_smoothing import Smoothed, smooth
from routines.models.coefficients import Flags, Floats
from routines.models.splitting import split
from routines.structure.age_sex import computation as age_sex
from routines.structure.smoothing.inputs import Input

REPORTED = "declarada"


class Version(NamedTuple):
    """One sex by one method. Every array ends with the open group."""

    groups: Floats
    kept: Flags
    failed: Flags
    singles: Floats
    """Empty if no splitting was asked for."""
    replaced: Flags
    """The groups where the chosen splitting went negative."""


class Result(NamedTuple):
    ages: list[int]
    versions: dict[str, dict[str, Version]]
    """By method, REPORTED first, and then by sex."""
    given: dict[str, Population]

    @property
    def sexes(self) -> list[str]:
        """Those that were smoothed; both together are otherwise their sum."""
        return [sex for sex in self.given if sex != "ambos"] or ["ambos"]


def _version(reported: Floats, smoother: str, splitter: str) -> Version:
    closed, none = reported[:-1], np.zeros(len(reported) - 1, dtype=bool)
    counts, kept, failed = (
        Smoothed(closed, none, none) if smoother == REPORTED else smooth(closed, smoother)
    )
    singles, replaced = np.empty(0), none
    if splitter != "no":
        singles, replaced = split(counts, splitter)
        singles = np.append(singles, reported[-1])
    return Version(
        np.append(counts, reported[-1]),
        np.append(kept, smoother != REPORTED),
        np.append(failed, False),
        singles,
        np.append(replaced, False),
    )


def _both(men: Version, women: Version) -> Version:
    return Version(
        men.groups + women.groups,
        men.kept & women.kept,
        men.failed | women.failed,
        men.singles + women.singles,
        men.replaced | women.replaced,
    )


def compute(data: Input) -> Result:
    ages = list(range(0, data.datos.open_age + 1, 5))
    result = Result(ages, {}, age_sex.compute(data).populations)
    for method in (REPORTED, *data.smoothers):
        by_sex = {
            sex: _version(result.given[sex].grouped(ages), method, data.desagregar)
            for sex in result.sexes
        }
        if len(by_sex) == 2:
            by_sex["ambos"] = _both(*by_sex.values())
        result.versions[method] = by_sex
    return result
