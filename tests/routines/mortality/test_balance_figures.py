"""The growth balance's chart, notes and start for a life table."""

import numpy as np
import pytest
from pytest import approx

from routines.core.problems import InputError
from routines.mortality.death_distribution import ROUTINE
from tests.support import column, compute, example, outcome, refusal

AGES = list(range(0, 41, 5))
PEOPLE = np.array([1000, 830, 690, 560, 450, 350, 270, 200, 130.0])


def on_the_line(r, f, people=PEOPLE, **options):
    """Deaths such that b(x+) = r + f d(x+) at every age."""
    above = people[::-1].cumsum()[::-1]
    deaths_above = ((people[:-1] + people[1:]) / 10 - r * above[1:]) / f
    deaths = [20, *-np.diff(deaths_above, append=0)]
    data = {"edad": AGES[: len(people)], "poblacion": people, "defunciones": deaths}
    return {"rutina": "distribucion-muertes", "datos": data, **options}


def with_deaths(deaths):
    document = on_the_line(0.025, 1)
    document["datos"]["defunciones"] = deaths
    return document


def start(document):
    run = outcome(document)
    return ROUTINE.chains[0].starts(run.data, run.result)[""]


@pytest.mark.parametrize("f", [0.8, 1.25])
def test_the_chart_draws_the_line_and_tells_the_fitted_points_from_the_rest(f):
    document = on_the_line(0.025, f, ajuste_edades=[10, 25])
    d = column(compute(document), "distribucion", "d")
    (chart,) = outcome(document).report.charts()
    line, fitted, rest = chart.series
    assert line.x == approx([0, d[-1]]) and line.y == approx([0.025, 0.025 + f * d[-1]])
    assert fitted.x == approx(d[2:6]) and rest.x == approx(d[[1, 6, 7, 8]])
    assert all(text in chart.title for text in ("0.0250", f"{f:.4f}", f"{100 / f:.1f}%"))
    assert start(document)["factor_correccion"] == approx(f)


@pytest.mark.parametrize("deaths", [0.0137 * PEOPLE, [90, 70, 50, 30, 20, 10, 5, 2, 1]])
def test_level_or_falling_points_give_no_completeness(deaths):
    document = with_deaths(deaths)
    result = compute(document)
    f = column(result, "ajuste", "f")[0]
    assert f < 0 if isinstance(deaths, list) else np.isnan(f)
    assert np.isnan(column(result, "ajuste", "cobertura")).all()
    assert any("no hay cobertura" in text for text in result.warnings)
    assert "%" not in outcome(document).report.charts()[0].title
    with pytest.raises(InputError):
        start(document)


@pytest.mark.parametrize("share", [0.59, 0.61, 0.99, 1.01])
def test_completeness_under_60_or_over_100_is_remarked_on(share):
    remarks = " ".join(outcome(on_the_line(0.025, 1 / share)).report.remarks)
    assert ("que 60%" in remarks, "que 100%" in remarks) == (share < 0.6, share > 1)


@pytest.mark.parametrize(("r", "last"), [(0.0199, 35), (0.0201, 35), (0.0201, 40)])
def test_slow_growth_or_fitting_the_open_group_is_warned_of(r, last):
    warnings = " ".join(compute(on_the_line(r, 1.2, ajuste_edades=[5, last])).warnings)
    assert ("0.0199" in warnings, "N(40)" in warnings) == (r < 0.02, last == 40)
    assert bool(warnings) == (r < 0.02 or last == 40)


@pytest.mark.parametrize(("last_closed", "bulge"), [(560, False), (561, True)])
def test_the_bulge_is_the_first_closed_group_larger_than_the_one_before(last_closed, bulge):
    document = on_the_line(0.025, 1.2, PEOPLE[:6])
    document["datos"]["poblacion"] = [1000, 830, 690, 560, last_closed, 900]
    found = [text for text in compute(document).warnings if "mayor que el anterior" in text]
    assert len(found) == bulge and all("20-24" in text for text in found)


def test_the_open_group_may_start_at_20_and_a_series_may_be_empty():
    document = on_the_line(0.025, 1.2, PEOPLE[:5])
    document["datos"]["defunciones_2"] = [0] * 5
    assert column(compute(document), "ajuste", "f") == approx([2.4])
    assert "no sirve" in refusal(document | {"ajuste_edades": [5, 25]})


@pytest.mark.parametrize("ages", [[7, 30], [5, 32], [0, 30], [30, 30], [5, 45]])
def test_the_fitted_ages_are_two_bounds_of_groups(ages):
    assert "no sirve" in refusal(on_the_line(0.025, 1.2, ajuste_edades=ages))


@pytest.mark.parametrize(("method", "years"), [("1985", 6), ("actual", 1)])
@pytest.mark.parametrize(("people", "deaths"), [(500, 0), (0, 90)])
def test_the_life_table_takes_every_series_and_the_unknown_ages(method, years, people, deaths):
    unknown = {"poblacion_ignorada": people, "defunciones_ignoradas": deaths}
    document = example("MUERTES.BRD", metodo=method, anios_defunciones=3, **unknown)
    first = np.array(document["datos"]["defunciones"])
    document["datos"]["defunciones_2"] = first + 7
    found = start(document)
    assert found["datos"]["defunciones"] == approx((2 * first + 7) / years)
    assert [found[key] for key in unknown] == approx([people, deaths / years])
    assert any("6 años" in text for text in outcome(document).report.conventions)
