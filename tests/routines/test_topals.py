"""TOPALS: Schmertmann's example, its standards, and how often its intervals hold."""

import numpy as np
import pytest

from routines.core.problems import InputError
from routines.core.validation import validate
from routines.models import topals, topals_standards
from routines.mortality.life_table.smoothing import Standard, table_of, topals_table
from tests.support import worked

AGES = [0, 1, *range(5, 91, 5)]
EXAMPLE = worked("topals")
LOG_RATES = np.array(EXAMPLE["inputs"]["standard_log_m"])
PEOPLE = np.array(EXAMPLE["inputs"]["exposure"]) / sum(EXAMPLE["inputs"]["exposure"])
RATES = np.exp(LOG_RATES + np.interp(range(100), [0, 20, 60, 99], [0.2, 0.4, 0.1, 0]))


def true_e0():
    alive, lived = 1.0, 0.0
    for age, m in enumerate(RATES[:-1]):
        q = m / (1 + (1 - (0.14903 - 2.05527 * m if age == 0 else 0.5)) * m)
        lived, alive = lived + alive * q / m, alive * (1 - q)
    return lived + alive / RATES[-1]


def town(chance, size):
    return (
        np.add.reduceat(v, AGES) for v in (size * PEOPLE, chance.poisson(size * PEOPLE * RATES))
    )


def coverage(size, standard, times):
    chance, truth = np.random.default_rng(size), true_e0()
    runs = [topals_table(AGES, *town(chance, size), "mujeres", standard) for _ in range(times)]
    return np.mean([abs(run.table.e0 - truth) < 1.96 * run.ex_se[0] for run in runs])


def test_para_de_minas_as_schmertmann_fits_it():
    given = EXAMPLE["inputs"]
    counts = np.array(given["exposure"]), np.array(given["deaths"])
    fit = topals.fit(topals.group_means(given["group_bounds"]), *counts, LOG_RATES)
    table, errors = table_of(fit, range(100), "mujeres")
    found = {
        "alpha": fit.alpha,
        "log_m": fit.log_rates,
        "se_log_m": fit.log_rate_errors,
        "e0": table.e0,
        "se_e0": errors[0],
    }
    for key, expected in EXAMPLE["expected"].items():
        assert found[key] == pytest.approx(expected, abs=EXAMPLE["tolerance"][key]), key
    assert table_of(fit, [*AGES, 95, 100, 105], "mujeres")[0].e0 == pytest.approx(table.e0)


@pytest.mark.parametrize("size", [5_000, 20_000, 100_000, 500_000])
def test_intervals_of_e0_cover_the_truth(size):
    standard = Standard(edad=list(range(100)), mx=np.exp(LOG_RATES).tolist())
    assert 0.93 <= coverage(size, standard, 1000) <= 0.97


def test_a_standard_keeps_the_rates_of_its_groups():
    weights = topals.group_means(AGES)
    rates = np.append(weights @ RATES, 0.25)
    model = topals_standards.of_model("oeste", "mujeres", 75)
    standard = topals_standards.of_groups(AGES, np.ones(len(AGES)), rates, model, 0)
    assert weights @ np.exp(standard) == pytest.approx(rates[:-1], rel=1e-6)
    shares = topals_standards.stationary_shares(standard, 90)
    assert shares @ np.exp(standard) == pytest.approx(0.25)


def test_no_village_with_a_death_is_refused():
    chance = np.random.default_rng(1)
    villages = [
        (chance.multinomial(1000, np.add.reduceat(PEOPLE, AGES)), deaths)
        for deaths in [*np.eye(len(AGES)), *(list(town(chance, 1000))[1] for _ in range(200))]
        if deaths.any()
    ]
    for people, deaths in villages:
        smoothed = topals_table(AGES, people, deaths, "ambos")
        assert np.isfinite([*smoothed.table.years_lived, *smoothed.ex_se]).all()
        assert "convergió" not in " ".join(smoothed.warnings)


def test_a_large_population_is_told_that_its_interval_is_too_narrow():
    chance = np.random.default_rng(1)
    assert not topals_table(AGES, *town(chance, 100_000), "mujeres").warnings
    assert "estrecho" in topals_table(AGES, *town(chance, 10**6), "mujeres").warnings[0]


def test_no_deaths_at_all_are_refused():
    with pytest.raises(InputError, match="sume varios años"):
        topals_table(AGES, [50] * len(AGES), [0] * len(AGES), "ambos")


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"mx": [0.1, 0.1, 0.1]}, "debe acompañar"),
        ({"edad": [0, 5, 10], "mx": [0.1]}, "un valor por fila"),
        ({"edad": [0, 10, 5], "mx": [0.1] * 3}, "ordene"),
        ({"edad": [0, 5, 10], "mx": [0] * 3}, "todo es 0"),
    ],
)
def test_a_bad_standard_says_how_to_mend_it(keys, said):
    with pytest.raises(InputError, match=said):
        validate(Standard, keys)
