"""The figures that a life table hands to a mortality projection."""

import numpy as np
import pytest

from routines.core.problems import InputError
from routines.models.life_tables import LifeTable, abridged_figures

AGES = [0, 1, *range(5, 81, 5)]


def table(ages, changed=None):
    """Those who die live 0.3 of their group, and the open group lives six years."""
    q = np.array([(changed or {}).get(x, 0.01 + x / 900) for x in ages[:-1]])
    alive = 100_000 * np.cumprod([1, *(1 - q)])
    lived = np.diff(ages) * (0.3 * alive[:-1] + 0.7 * alive[1:])
    return LifeTable(ages, np.append(q, 1), alive, np.append(lived, 6 * alive[-1]))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (table([0, 1, *range(5, 96, 10)]), "falta la edad 10"),
        (table([*AGES[:-1], 85]), "falta la edad 80"),
        (table(AGES[:-1]), "se abre en 75"),
        (table(AGES, {70: 1}), "nadie llega a 80"),
    ],
)
def test_a_table_without_age_80_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        abridged_figures(given)


@pytest.mark.parametrize("ages", [AGES, [*AGES[:-1], 77, 80]])
@pytest.mark.parametrize("q70", [0.2, 0.999999])
def test_the_figures_are_the_tables_own_however_few_reach_80(ages, q70):
    given = table(ages, {70: q70})
    alive = given.survivors[[ages.index(age) for age in AGES]]
    figures = abridged_figures(given)
    assert figures.pop("qx") == pytest.approx(1 - alive[1:] / alive[:-1])
    assert figures == pytest.approx({"e80": 6, "f0": 0.3, "k1": 1.2})


@pytest.mark.parametrize(("age", "kept"), [(0, "k1"), (1, "f0")])
def test_a_group_without_deaths_has_no_separation_factor(age, kept):
    assert set(abridged_figures(table(AGES, {age: 0}))) == {"qx", "e80", kept}


@pytest.mark.parametrize(("scale", "factors"), [(1.1, (1, 4)), (0.9, (0, 0))])
def test_separation_factors_stay_within_their_group(scale, factors):
    given = table(AGES)
    figures = abridged_figures(given._replace(years_lived=scale * given.years_lived))
    assert (figures["f0"], figures["k1"]) == factors
