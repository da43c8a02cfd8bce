"""The one-census balance says when a population is not stable."""

import numpy as np
import pytest
from pytest import approx

from routines.mortality.death_distribution import ROUTINE
from tests.support import compute, example, outcome


def stable(growth, **options):
    """A stable population whose force of mortality is 0.0004 times its age."""
    people = 1e6 * np.exp(-(growth + 0.0002 * np.arange(101)) * np.arange(101))
    deaths = people * 0.0004 * np.arange(101)
    ages = list(range(0, 81, 5))
    data = {"poblacion": people, "defunciones": deaths}
    data = {key: np.add.reduceat(own, ages).tolist() for key, own in data.items()}
    return {"rutina": "distribucion-muertes", "datos": {"edad": ages, **data}, **options}


@pytest.mark.parametrize("method", ["1985", "actual"])
def test_slow_growth_or_a_bulge_points_to_two_censuses(method):
    sound = compute(stable(0.03, metodo=method))
    assert sound.warnings == [] and "población estable" in sound.listing()
    (warning,) = compute(stable(0.01, metodo=method)).warnings
    assert "menor que 2%" in warning and "5 2" in warning
    for row, warns in ((5, True), (6, False)):
        bulging = stable(0.03, metodo=method)
        people = bulging["datos"]["poblacion"]
        people[row] = people[row - 1] + 1
        assert any("mayor que el anterior" in w for w in compute(bulging).warnings) == warns


@pytest.mark.parametrize(("years", "warns"), [(1, False), (2, True)])
def test_deaths_of_two_years_taken_for_one_are_warned_of(years, warns):
    document = stable(0.03)
    document["datos"]["defunciones"] = [years * d for d in document["datos"]["defunciones"]]
    assert any("anios_defunciones" in w for w in compute(document).warnings) == warns


def test_the_present_method_changes_only_the_chain():
    old, new = (
        outcome(example("MUERTES.BRD", metodo=method, anios_defunciones=3))
        for method in ("1985", "actual")
    )
    assert new.result.factor == old.result.factor
    before, after = (ROUTINE.chains[0].starts(run.data, run.result)[""] for run in (old, new))
    assert "metodo" not in before and (after["metodo"], after["anios_defunciones"]) == ("actual", 3)
    assert after["datos"]["defunciones"] == approx(3 * np.array(before["datos"]["defunciones"]))
