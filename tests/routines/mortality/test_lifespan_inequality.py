"""The life table's measures of inequality."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from tests.support import outcome, worked


def run(datos, **options):
    document = {"rutina": "tabla-mortalidad", "metodo": "actual", "sexo": "mujeres", "datos": datos}
    done = outcome(document | options)
    return done, {table.key: table.scalars() for table in done.report.tables}.get("desigualdad")


def test_canada_as_lifeineq_gives_it():
    case = worked("lifespan_inequality")
    done, found = run(case["inputs"])
    assert found == approx(case["expected"], rel=0.003)
    assert not done.report.remarks


@pytest.mark.parametrize("seed", range(3))
def test_gini_is_the_mean_difference_between_lives(seed):
    draw, ages = random.Random(seed), [0, 1, *range(5, 81, 5)]
    rates = [draw.uniform(1, 2) * 3e-4 * math.exp(age / 15) for age in ages]
    done, found = run({"edad": ages, "mx": rates})
    table = done.result[0].table
    deaths, after = table.survivors * table.q, np.append(table.survivors[1:], 0)
    at = ages + (table.years_lived - np.diff([*ages, 0]) * after) / deaths
    pairs = np.outer(deaths, deaths) * np.abs(np.subtract.outer(at, at)) / deaths.sum() ** 2
    assert found["gini"] == approx(pairs.sum() / (2 * table.e0))
    assert found["desviacion"] ** 2 == approx(np.cov(at, aweights=deaths, ddof=0))
    assert "desigualdad-aproximada" in [remark.code for remark in done.report.remarks]


def test_they_need_age_0_and_the_present_method():
    given = worked("lifespan_inequality")["inputs"]
    assert run({key: values[2:] for key, values in given.items()})[1] is None
    assert run({key: values[:18] for key, values in given.items()}, metodo="1985")[1] is None
