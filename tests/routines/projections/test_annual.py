"""Calendar years by single ages, against identities and a stable population."""

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.projections.projection.annual import interpolate


def grouped(singles):
    return np.add.reduceat(singles, np.arange(0, 101, 5), axis=-1)


@pytest.mark.parametrize("growth", [-0.01, 0, 0.025])
def test_a_stable_population_is_recovered_at_every_age_and_year(growth):
    ages = np.arange(130) + 0.5
    lived = np.exp(-0.0005 * ages - 0.00003 / 0.095 * np.expm1(0.095 * ages))
    truth = np.exp(growth * (np.arange(11)[:, None] - ages)) * lived
    dates = grouped(truth[::5])
    reaching = np.concatenate([dates[1:, :1], dates[:-1, :-2], dates[:-1, -2:].sum(1)[:, None]], 1)
    found = interpolate(dates, dates[1:] / reaching)
    assert found[:, :80] == approx(truth[:, :80], rel=0.002)
    assert found[:, 80:95] == approx(truth[:, 80:95], rel=0.025)
    assert found[:, 100] == approx(truth[:, 100:].sum(axis=1), rel=0.1)
    assert found.sum(axis=1) == approx(truth.sum(axis=1), rel=0.0003)


def test_a_cohort_keeps_its_size_and_gains_a_year_of_age_each_year():
    dates = np.zeros((2, 21))
    dates[0, 4] = dates[1, 5] = 500
    for year, people in enumerate(interpolate(dates, np.ones((1, 21)))):
        assert people[20 + year : 25 + year].sum() == approx(500) == people.sum()


def test_any_population_keeps_its_dates_and_is_never_negative():
    rng = np.random.default_rng(14)
    dates = rng.uniform(0, 1e6, (4, 50, 2, 21)) * (rng.random((4, 50, 2, 21)) < 0.7)
    found = interpolate(dates, rng.uniform(-0.2, 1, (3, 50, 2, 21)).clip(0))
    assert found.min() >= 0 and np.isfinite(found).all()
    assert grouped(found[::5]) == approx(dates)


def test_the_export_is_whole_and_agrees_with_the_five_year_results():
    group = {"hombres": 5000, "mujeres": 5200, "tgf": 2, "esperanza_vida": 76}
    groups = [group | {"nombre": "A"}, group | {"nombre": "B", "migracion_neta": -300}]
    span = {"anio_inicial": 2020, "anio_final": 2030}
    result = pandem.compute("proyeccion", {**span, "anual": True, "grupos": groups})
    rows = result.table("poblacion_anual")
    assert len(rows) == 3 * 11 * 101
    sums = {}
    for row in rows:
        key = row["grupo"], row["anio"], row["edad"] // 5 * 5
        sums[key] = sums.get(key, 0) + row["mujeres"]
    for row in result.table("poblacion"):
        assert sums[row["grupo"], row["anio"], row["edad"]] == approx(row["mujeres"])
    assert sums["Total", 2023, 20] == approx(sums["A", 2023, 20] + sums["B", 2023, 20])
