"""A group's starting ages, fertility and life tables, and the edges of a five-year step."""

import numpy as np
import pytest
from pytest import approx

from routines.projections.projection.annual import interpolate
from tests.routines.projections.group_parts import MX, NUPTIALITY, RATES, SEXES, TOTALS
from tests.support import column, compute, outcome

MEN = [0.95, *np.linspace(0.99, 0.7, 15).tolist(), 0.45]
WOMEN = [0.96, *np.linspace(0.995, 0.8, 15).tolist(), 0.55]
GIVEN = {"tasas_fecundidad": RATES, "relaciones_hombres": MEN, "relaciones_mujeres": WOMEN}
PEOPLE = [100.0 - 4 * n for n in range(21)]


def by_age(people):
    return {f"{sex}_por_edad": people for sex in SEXES}


def projection(*groups, **keys):
    named = [{"nombre": f"G{n}", **group} for n, group in enumerate(groups)]
    dates = {"anio_inicial": 2020, "anio_final": 2030}
    return {"rutina": "proyeccion", "metodo": "actual", **dates, "grupos": named, **keys}


def run(*groups, **keys):
    return outcome(projection(*groups, **keys)).result[0]


def path(first, last):
    return {"anios": [2020, 2030], "valores": [first, last]}


@pytest.mark.parametrize("method", ["1985", "estandar", "actual"])
def test_a_start_from_totals_is_stable_at_the_first_periods_ratios(method):
    later = {key: [own, [0.9 * value for value in own]] for key, own in GIVEN.items()}
    start = run(TOTALS | later, metodo=method).population[0, 0]
    middles = np.arange(2.5, 80, 5)
    daughters = RATES * (5 * np.cumprod(WOMEN))[2:10] / 2.05
    r = 0
    for _ in range(0 if method == "1985" else 40):  # the 1985 structure is stationary
        r += np.log(daughters @ np.exp(-r * middles[2:10])) / 27
    for found, (*closed, last), total in zip(start, (MEN, WOMEN), TOTALS.values(), strict=True):
        lived = np.cumprod(closed)
        lived = np.append(lived, lived[-1] * last / (1 - last))
        # The open group stands at its life expectancy, under the constant hazard of its ratio.
        people = lived * np.exp(-r * np.append(middles, 80 - 5 / np.log(last)))
        assert found == approx(total * people / people.sum())


@pytest.mark.parametrize("method", ["estandar", "actual"])
def test_a_start_from_totals_has_the_parameters_of_the_first_date(method):
    group = TOTALS | NUPTIALITY
    changing = run(group | {"tgf": path(6, 2), "esperanza_vida": path(50, 65)}, metodo=method)
    steady = run(group | {"tgf": 6, "esperanza_vida": 50}, metodo=method)
    assert changing.population[0] == approx(steady.population[0])


def test_an_open_group_is_spread_by_the_first_periods_table():
    result = compute(projection(by_age(PEOPLE[:17]) | {"tgf": 2, "esperanza_vida": path(55, 85)}))
    lived = column(result, "tabla_vida", "nLx")[17:22]
    found = column(result, "poblacion", "hombres")[16:21]
    assert found == approx(PEOPLE[16] * lived / lived.sum())


def test_people_stay_at_their_open_age_where_nobody_survives_to_it():
    ratios = {f"relaciones_{sex}": [*WOMEN[:16], 0, 0.5, 0.4, 0.3, 0.2] for sex in SEXES}
    start = run(GIVEN | ratios | by_age(PEOPLE[:17])).population[0, 0]
    assert start == approx(np.array([[*PEOPLE[:17], 0, 0, 0, 0]] * 2))


def test_ages_0_and_1_to_4_join_and_a_population_past_the_open_age_is_added_up():
    start = run(GIVEN | by_age([30, *PEOPLE])).population[0, 0, 0]
    assert start == approx([130, *PEOPLE[1:16], sum(PEOPLE[16:])])


def test_the_present_method_takes_the_same_nuptiality_model_as_the_standard_one():
    group = TOTALS | NUPTIALITY | {"tgf": path(5, 3), "esperanza_vida": 60}
    standard, present = (run(group, metodo=m).assumed.rates[:, 0] for m in ("estandar", "actual"))
    assert present[:, :8] == approx(standard) and not present[:, 8].any()


def test_rates_of_zero_meet_a_total_of_zero():
    group = by_age(PEOPLE) | {"tasas_fecundidad": [0] * 7, "tgf": 0, "esperanza_vida": 60}
    assert list(run(group).births.ravel()) == [0, 0]


def test_the_base_tables_set_the_gap_between_the_sexes():
    bases = TOTALS | {"tgf": 2, "mx_hombres": [1.9 * m for m in MX], "mx_mujeres": MX}
    own, moved = (
        compute(projection(bases | keys)).table("tasas")[0] for keys in ({}, {"esperanza_vida": 78})
    )
    men, women = moved["e0_hombres"], moved["e0_mujeres"]
    assert women - men == approx(own["e0_mujeres"] - own["e0_hombres"])
    assert (1.05 * men + women) / 2.05 == approx(78)


@pytest.mark.parametrize(("key", "q0"), [("sobrevivencia_1", 0.96), ("mortalidad_infantil", 0.04)])
def test_infant_survival_is_the_complement_of_infant_mortality(key, q0):
    result = compute(projection(TOTALS | {"tgf": 2, key: q0}))
    boys, girls = column(result, "tabla_vida", "qx")[::44]
    assert (1.05 * boys + girls) / 2.05 == approx(0.04)


@pytest.mark.parametrize("e0", [22, 98])
def test_the_ends_of_the_range_for_both_sexes_are_met(e0):
    row = compute(projection(TOTALS | {"tgf": 4, "esperanza_vida": e0})).table("tasas")[0]
    assert (1.05 * row["e0_hombres"] + row["e0_mujeres"]) / 2.05 == approx(e0)


@pytest.mark.parametrize("e0", [22.2, 97.8])
def test_infant_mortality_reaches_as_far_as_life_expectancy_does(e0):
    first = compute(projection(TOTALS | {"tgf": 4, "esperanza_vida": e0}))
    boys, girls = column(first, "tabla_vida", "qx")[::44]
    q0 = float(1.05 * boys + girls) / 2.05
    again = compute(projection(TOTALS | {"tgf": 4, "mortalidad_infantil": q0}))
    assert column(again, "tabla_vida", "qx")[::44] == approx([boys, girls], rel=1e-5)


@pytest.mark.parametrize(("r", "is_given"), [(-0.49, True), (-0.51, False)])
def test_lotkas_rate_is_given_down_to_minus_a_half(r, is_given):
    """With mothers at 10-14 only, and one death rate at every age."""
    lived = (np.exp(-0.0125 * 10) - np.exp(-0.0125 * 15)) / 0.0125
    rates = [float(2.05 * np.exp(12.5 * r) / lived)] + [0] * 7
    group = {"nombre": "A", "tasas_fecundidad": rates} | by_age(PEOPLE)
    group |= {f"mx_{sex}": [0.0125] * 28 for sex in SEXES}
    (row,) = compute({"rutina": "grupos-sociales", "grupos": [group]}).table("resumen")
    assert row["r"] == (approx(r, abs=1e-4) if is_given else None)


def test_each_period_and_sex_lists_and_exports_its_own_life_table():
    e0 = {"esperanza_vida_hombres": path(60, 68), "esperanza_vida_mujeres": path(70, 74)}
    tables = outcome(projection(TOTALS | {"tgf": 2} | e0)).report.tables
    exported = [table for table in tables if table.key == "tabla_vida"]
    for sex, whole, levels in zip(SEXES, exported, ([62, 66], [71, 73]), strict=True):
        own = {c.key: np.reshape(c.values, (2, 22)) for c in whole.columns}
        assert own["anio"][:, 0].tolist() == [2020, 2025] and whole.scope["sexo"] == sex
        assert own["ex"][:, 0] == approx(levels)
        assert own["ex"] * own["lx"] == approx(own["nLx"][:, ::-1].cumsum(axis=1)[:, ::-1])
        deaths = -np.diff(own["lx"], append=0)
        assert own["qx"] * own["lx"] == approx(deaths) == own["mx"] * own["nLx"]
        (listed,) = (table for table in tables if table.key == f"qx_{sex}")
        assert np.array([c.values for c in listed.columns[1:]]) == approx(own["qx"])
        assert list(listed.summaries[0].cells.values()) == approx(levels)


def test_no_age_has_negative_deaths_when_the_open_rate_is_the_lower():
    bases = {f"mx_{sex}": [*MX[:-1], 0.08] for sex in SEXES}
    result = compute(projection(by_age([*PEOPLE[:20], 0]) | {"tgf": 2} | bases))
    assert column(result, "defunciones", "mujeres").min() >= 0


def test_women_who_arrive_and_emigrate_take_no_births_from_the_residents():
    few = [0.0] * 4 + [10.0] + [0.0] * 12
    leaving = {"migracion_mujeres": [0] * 4 + [-30] + [0] * 12}
    keys = {"movimientos": [{"origen": "G0", "destino": "G1", "tasa": 0.5}], "anio_final": 2025}
    births = run(GIVEN | by_age(PEOPLE[:17]), GIVEN | by_age(few) | leaving, **keys).births[0, 1]
    assert births == approx(5 * (10 / 2 * RATES[2] + 10 * WOMEN[5] / 2 * RATES[3]))


def test_an_empty_group_stays_empty_and_lists_the_rates_that_it_was_given():
    young = {"origen": "G1", "destino": "G0", "tasa": 0.1, "patron_migracion": "laboral"}
    full = GIVEN | by_age(PEOPLE[:17])
    empty = GIVEN | by_age([0] * 17) | {"tgf": 1.5}
    result = compute(projection(full, empty, movimientos=[young]))
    alone = column(compute(projection(full)), "totales", "poblacion")
    assert column(result, "totales", "poblacion") == approx([*alone, *alone, 0, 0, 0])
    assert column(result, "tasas", "tgf") == approx([5 * sum(RATES)] * 4 + [1.5] * 2)


@pytest.mark.parametrize("shares", [[1], [0.33, 0.56, 0.11]])
def test_everyone_may_leave_for_other_groups(shares):
    moves = [{"origen": "G0", "destino": f"G{n + 1}", "tasa": s} for n, s in enumerate(shares)]
    groups = [GIVEN | by_age(PEOPLE[:17])] * 4
    assert not run(*groups, movimientos=moves).population[1, 0].any()


def test_everyone_may_emigrate():
    ratios = {f"relaciones_{sex}": [0.5] * 17 for sex in SEXES}
    group = by_age([8] * 17) | ratios | {"tasas_fecundidad": [0] * 7, "migracion_neta": -136}
    assert not run(group, metodo="estandar", anio_final=2025).population[1].any()


def test_between_dates_a_cohort_that_dies_out_survives_at_one_percent():
    people = interpolate(np.array([[500.0] * 17, [0.0] * 17]), np.zeros((1, 17)))
    assert people[2, 22] == approx(0.6 * 100 * 0.01**0.4)


def test_between_dates_newcomers_to_an_empty_open_group_are_all_in_it():
    people = interpolate(np.array([[0.0] * 17, [0.0] * 16 + [50]]), np.full((1, 17), 0.8))
    time, survival = np.arange(6) / 5, 0.8 ** np.exp(0.09 * 5)
    risk = np.expm1(0.09 * 5 * time) / np.expm1(0.09 * 5)
    assert people[:, 80] == approx(50 * time * survival ** (risk - 1))
    assert not people[:, :80].any()


@pytest.mark.parametrize(("groups", "exported", "listed"), [(1, 1, 1), (10, 11, 11), (11, 12, 1)])
def test_yearly_totals_are_all_exported_and_listed_for_up_to_ten_groups(groups, exported, listed):
    document = projection(*[GIVEN | by_age(PEOPLE[:17])] * groups, anual=True, anio_final=2025)
    tables = outcome(document).report.tables
    uses = [table.use for table in tables if table.key == "totales_anuales"]
    assert uses == ["all"] * listed + ["export"] * (exported - listed)
    (singles,) = (table for table in tables if table.key == "edades_simples")
    assert singles.columns[0].labels[-1].startswith(("80+", "80 y"))
