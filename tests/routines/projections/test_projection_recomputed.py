"""Every table and chart of a three-group projection, recomputed from docs/methods.md."""

from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from tests.support import outcome

SEXES = ("hombres", "mujeres")
YEARS = [2020, 2025, 2030, 2035]
BOYS = 1.07
VIEWS = {"Total": [0, 1, 2], "A": [0], "B": [1], "C": [2]}
SCENARIOS = {"Base": 0.06, "Otro": 0.15}
"""The share that moves from C to A."""
methods = pytest.mark.parametrize("method", ["estandar", "actual"])


def labour(people):
    """Rogers and Castro's standard rates, scaled to average 1 over these people."""
    x = 5 * np.arange(people.shape[-1]) + 2.5
    rates = 0.02 * np.exp(-0.1 * x) + 0.06 * np.exp(-0.1 * (x - 20) - np.exp(-0.4 * (x - 20)))
    return (rates + 0.003) * people.sum() / (people * (rates + 0.003)).sum()


@cache
def given(method):
    """Axes: period, group, sex and age. The people are in millions, so most counts are under 1."""
    rng = np.random.default_rng(32)
    ages, fertile = (21, 9) if method == "actual" else (17, 8)
    own = SimpleNamespace(
        people=rng.uniform(0.004, 0.02, (3, 2, ages)),
        ratios=rng.uniform(0.8, 0.99, (3, 3, 2, ages)),
        rates=rng.uniform(0.02, 0.15, (3, 3, fertile)),
        by_age=rng.uniform(-0.0002, 0.001, (3, 2, ages)),
        factors=rng.uniform(0.2, 2, ages),
    )
    own.rates[:, 1, 0] = own.rates[:, 1, 8:] = 0  # B gives seven rates, from 15-19
    own.by_age[:, 1] = own.by_age[0, 1]  # one row serves for every period
    return own


def report(method):
    own = given(method)
    groups = [{"nombre": name} for name in "ABC"]
    for n, group in enumerate(groups):
        group["tasas_fecundidad"] = (own.rates[:, n, 1:8] if n == 1 else own.rates[:, n]).tolist()
        for s, sex in enumerate(SEXES):
            group[f"{sex}_por_edad"] = own.people[n, s].tolist()
            group[f"relaciones_{sex}"] = own.ratios[:, n, s].tolist()
    groups[0]["migracion_neta"] = {"anios": [2020, 2040], "valores": [-0.02, 0.06]}
    groups[1] |= {"migracion_neta": 0.03, "patron_migracion": "residentes"}
    groups[2]["migracion_hombres"] = own.by_age[:, 0].tolist()
    groups[2]["migracion_mujeres"] = own.by_age[0, 1].tolist()
    rising = {"anios": [2020, 2040], "valores": [0.02, 0.1]}
    young = {"patron_migracion": "laboral"} if method == "actual" else {}
    moves = [
        {"origen": "A", "destino": "B", "tasa": rising, "por_edad": own.factors.tolist()},
        {"origen": "A", "destino": "C", "tasa": 0.03},
        {"origen": "C", "destino": "A", "tasa": SCENARIOS["Base"], **young},
    ]
    other = {"origen": "C", "destino": "A", "tasa": SCENARIOS["Otro"]}
    document = {"rutina": "proyeccion", "metodo": method, "masculinidad_nacer": BOYS}
    document |= {"anio_inicial": 2020, "anio_final": 2035, "grupos": groups, "movimientos": moves}
    return outcome(document | {"escenarios": [{"nombre": "Otro", "movimientos": [other]}]}).report


def step(method, period, start, back):
    own, present = given(method), method == "actual"
    ratios, rates = own.ratios[period], own.rates[period]
    fertile, elapsed = slice(2, 2 + rates.shape[1]), (5 * period + 2.5) / 20

    def without_migrants(mothers_added):
        at_risk = np.concatenate([start[..., :1], start[..., :-1]], axis=-1)
        at_risk[..., -1] = start[..., -2] + start[..., -1]
        women = (start + at_risk * ratios + mothers_added)[:, 1, fertile] / 2
        births = 5 * (women * rates).sum(axis=1)
        at_risk[:, 0, 0], at_risk[:, 1, 0] = births * BOYS / (1 + BOYS), births / (1 + BOYS)
        alive = at_risk * ratios
        to_b, to_c = alive[0] * (0.02 + 0.08 * elapsed) * own.factors, alive[0] * 0.03
        to_a = alive[2] * back * (labour(alive[2]) if present else 1)
        arrivals, departures = np.array([to_a, to_b, to_c]), np.array([to_b + to_c, 0 * to_a, to_a])
        found = {"at_risk": at_risk, "women": women, "births": births, "deaths": at_risk - alive}
        found |= {"arrivals": arrivals, "departures": departures}
        return found, alive + arrivals - departures

    found, end = without_migrants(0)
    to_a = (-0.02 + 0.08 * elapsed) * end[0] / end[0].sum() * (labour(end[0]) if present else 1)
    migrants = np.array([to_a, 0.03 * end[1] / end[1].sum(), own.by_age[period]])
    if present:
        found, end = without_migrants(migrants)
    return found | {"migrants": migrants}, end + migrants


@cache
def expected(method, scenario, group):
    own, chosen = given(method), VIEWS[group]
    people, steps = [own.people], []
    for period in range(3):
        found, end = step(method, period, people[-1], SCENARIOS[scenario])
        steps.append(found)
        people.append(end)
    view = SimpleNamespace(
        **{key: np.array([s[key][chosen].sum(axis=0) for s in steps]) for key in steps[0]}
    )
    view.people = np.array(people)[:, chosen].sum(axis=1)
    view.size, view.everyone = view.people.sum(axis=(1, 2)), np.sum(people, axis=(1, 2, 3))
    view.rates = (np.array([s["women"] for s in steps]) * own.rates)[:, chosen].sum(1) / view.women
    view.tgf = 5 * view.rates.sum(axis=1)
    ratios = 1 - view.deaths / view.at_risk
    lived = 5 * ratios[..., :-1].cumprod(axis=-1)
    view.e0 = lived[..., :-1].sum(axis=-1) + lived[..., -1] / (1 - ratios[..., -1])
    early = (np.array(people)[:-1, ..., :-1] * (1 - np.sqrt(own.ratios[..., 1:])))[:, chosen].sum(1)
    view.by_age_at_death = view.deaths.copy()
    view.by_age_at_death[..., 1:] -= early
    view.by_age_at_death[..., :-1] += early
    return view


def tables(method, key):
    return [table for table in report(method).tables if table.key == key]


def each_view(method, key):
    views = [expected(method, scenario, group) for scenario in SCENARIOS for group in VIEWS]
    return zip(tables(method, key), views, strict=True)


def assert_columns(table, wanted):
    assert [column.key for column in table.columns] == list(wanted)
    for column in table.columns:
        assert np.asarray(column.values) == approx(np.ravel(wanted[column.key])), column.key


@methods
def test_stocks_components_and_rates(method):
    for table, view in each_view(method, "totales"):
        men, women = view.people.sum(axis=2).T
        young, old = view.people[..., :3].sum(axis=(1, 2)), view.people[..., 13:].sum(axis=(1, 2))
        wanted = {"anio": YEARS, "poblacion": view.size, "hombres": men, "mujeres": women}
        wanted["porcentaje"] = 100 * view.size / view.everyone
        assert_columns(table, wanted | {"dependencia": (young + old) / (view.size - young - old)})
    for table, view in each_view(method, "componentes"):
        keys = ("defunciones", "entradas", "salidas", "migracion_neta")
        flows = np.sum([view.deaths, view.arrivals, view.departures, view.migrants], axis=(2, 3))
        wanted = {"anio": YEARS[:3], "nacimientos": view.births}
        assert_columns(table, wanted | dict(zip(keys, flows, strict=True)))
    for table, view in each_view(method, "tasas"):
        lived = 5 * (view.size[:-1] + view.size[1:]) / 2
        wanted = {"anio": YEARS[:3], "natalidad": 1000 * view.births / lived}
        wanted["mortalidad"] = 1000 * view.deaths.sum(axis=(1, 2)) / lived
        wanted |= {"crecimiento": 1000 * np.diff(np.log(view.size)) / 5, "tgf": view.tgf}
        assert_columns(table, wanted | {"e0_hombres": view.e0[:, 0], "e0_mujeres": view.e0[:, 1]})


def assert_by_age(table, first_age, rows, totals):
    years = [str(year) for year in YEARS[: len(rows)]]
    ages = first_age + 5 * np.arange(rows.shape[1])
    assert_columns(table, {"edad": ages, **dict(zip(years, rows, strict=True))})
    assert table.summaries[0].cells == approx(dict(zip(years, totals, strict=True)))


def assert_long(table, first_age, **columns):
    dates, ages = np.indices(next(iter(columns.values())).shape)
    assert_columns(table, {"anio": 2020 + 5 * dates, "edad": first_age + 5 * ages, **columns})


@methods
def test_people_by_age_listed_and_exported(method):
    for n, sex in enumerate(SEXES):
        for table, view in each_view(method, f"edades_{sex}"):
            assert_by_age(table, 0, view.people[:, n], view.people[:, n].sum(axis=1))
    for table, view in each_view(method, "poblacion"):
        assert_long(table, 0, hombres=view.people[:, 0], mujeres=view.people[:, 1])


def test_deaths_and_fertility_by_age_come_only_with_the_present_method():
    for n, sex in enumerate(SEXES):
        for table, view in each_view("actual", f"defunciones_{sex}"):
            assert_by_age(table, 0, view.by_age_at_death[:, n], view.deaths[:, n].sum(axis=1))
    for table, view in each_view("actual", "defunciones"):
        men, women = view.by_age_at_death.swapaxes(0, 1)
        assert_long(table, 0, hombres=men, mujeres=women)
    for table, view in each_view("actual", "fecundidad_por_edad"):
        assert_by_age(table, 10, view.rates, view.tgf)
    for table, view in each_view("actual", "fecundidad"):
        assert_long(table, 10, tasa=view.rates)
    assert not tables("estandar", "defunciones") + tables("estandar", "fecundidad")


def test_scenarios_side_by_side():
    totals = {name: expected("actual", name, "Total") for name in SCENARIOS}
    size, fertility, e0, groups = tables("actual", "comparacion")
    assert_columns(size, {"anio": YEARS} | {name: v.size for name, v in totals.items()})
    assert_columns(fertility, {"anio": YEARS[:3]} | {name: v.tgf for name, v in totals.items()})
    assert_columns(e0, {"anio": YEARS[:3]} | {name: v.e0[:, 1] for name, v in totals.items()})
    assert list(groups.columns[0].values) == list(VIEWS)
    for column, name in zip(groups.columns[1:], SCENARIOS, strict=True):
        assert column.values == approx([expected("actual", name, g).size[-1] for g in VIEWS])


def test_charts():
    totals = {name: expected("actual", name, "Total") for name in SCENARIOS}
    middles = [2022.5, 2027.5, 2032.5]
    wanted = [
        [(name, YEARS, view.size) for name, view in totals.items()],
        [(name, middles, view.tgf) for name, view in totals.items()],
        *([(g, YEARS, expected("actual", name, g).size) for g in "ABC"] for name in SCENARIOS),
    ]
    pyramids = [("Base", 0), ("Base", 3), ("Otro", 3)]
    for name, date in pyramids:
        men, women = 100 * totals[name].people[date] / totals[name].size[date]
        wanted.append([("Hombres", range(0, 101, 5), men), ("Mujeres", range(0, 101, 5), women)])
    charts = report("actual").charts()
    for chart, lines in zip(charts, wanted, strict=True):
        for series, (label, x, y) in zip(chart.series, lines, strict=True):
            assert (series.label, list(series.x), list(series.y)) == (label, list(x), approx(y))
    for chart, (name, date) in zip(charts[-3:], pyramids, strict=True):
        assert name in chart.title and str(YEARS[date]) in chart.title


def test_headings_name_the_dates_of_their_figures():
    assert "2020-2035" in report("actual").heading
    assert "2035" in tables("actual", "comparacion")[-1].title
    periods = ["2020-2025", "2025-2030", "2030-2035"]
    assert list(tables("actual", "tasas")[0].columns[0].labels) == periods
    for key in ("edades_hombres", "defunciones_hombres"):
        assert "-" not in tables("actual", key)[0].columns[0].labels[-1]
    assert tables("actual", "fecundidad_por_edad")[0].columns[0].labels[-1] == "50-54"
