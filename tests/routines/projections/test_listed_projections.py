"""What the projection and MORFE2 list, against demographic accounting."""

import numpy as np
import pytest
from pytest import approx

from routines.chains import projection_starts
from routines.models.life_tables import abridged
from tests.support import column, compute, example, outcome

RATES = [0.001, 0.08, 0.2, 0.19, 0.13, 0.08, 0.03, 0.005]
RATIOS = [0.96, *np.linspace(0.995, 0.8, 15).tolist(), 0.5]
PEOPLE = [100.0 - 5 * n for n in range(17)]
SCHEDULES = {"tasas_fecundidad": RATES, "relaciones_hombres": RATIOS, "relaciones_mujeres": RATIOS}
BY_AGE = {"hombres_por_edad": PEOPLE, "mujeres_por_edad": PEOPLE}
TOTALS = {"hombres": 1000, "mujeres": 1000}
NUPTIALITY = {"edad_inicio_union": 14, "proporcion_ultima_casadas": 0.9, "anios_mitad_casadas": 8}


def projection(*groups, **keys):
    named = [{"nombre": name, **group} for name, group in zip("AB", groups, strict=False)]
    dates = {"anio_inicial": 2020, "anio_final": 2030}
    return {"rutina": "proyeccion", "metodo": "estandar", **dates, "grupos": named, **keys}


def tables(document, key):
    return [table for table in outcome(document).report.tables if table.key == key]


def values(table):
    return {own.key: np.asarray(own.values) for own in table.columns}


def with_move(**move):
    group = TOTALS | {"tgf": 3, "esperanza_vida": 70}
    moves = [{"origen": "A", "destino": "B", **move}]
    document = projection(group, group, metodo="actual", movimientos=moves)
    return outcome(document).result[0]


def test_a_stable_start_has_the_fertility_of_the_first_date():
    group = TOTALS | NUPTIALITY | {"esperanza_vida": 60}
    falling, constant = (
        outcome(projection(group | {"tgf": tgf})).result[0].population[0]
        for tgf in ({"anios": [2020, 2030], "valores": [6, 2]}, 6)
    )
    assert falling == approx(constant)


def test_a_stable_start_grows_at_the_root_of_lotkas_equation():
    women = outcome(projection(TOTALS | SCHEDULES)).result[0].population[0, 0, 1]
    lived = 5 * np.cumprod(RATIOS[:-1])
    rate = np.log(women[0] / women[1] * RATIOS[1]) / 5
    assert (RATES * lived[2:10] / 2.05) @ np.exp(-rate * np.arange(12.5, 50, 5)) == approx(1)


@pytest.mark.parametrize(
    ("move", "shares"),
    [
        ({"tasa": 0}, [0] * 21),
        ({"tasa": 0.1}, [0.1] * 21),
        ({"tasa": 0.1, "por_edad": [0.5, *[1] * 15, 2]}, [0.05, *[0.1] * 15, *[0.2] * 5]),
    ],
)
def test_a_move_takes_its_rate_times_the_factor_of_each_age(move, shares):
    origin, destination = with_move(**move).population[1]
    assert (destination - origin) / (destination + origin) == approx(np.array([shares] * 2))


def test_the_labour_pattern_moves_as_many_people_as_the_plain_rate():
    labour = with_move(tasa=0.1, patron_migracion="laboral")
    assert labour.departures[0] == approx(with_move(tasa=0.1).departures[0])


def test_those_who_die_at_an_age_come_from_two_cohorts():
    document = projection(SCHEDULES | BY_AGE, metodo="actual")
    people = column(compute(document), "poblacion", "mujeres").reshape(3, 17)[:2]
    deaths = column(compute(document), "defunciones", "mujeres").reshape(2, 17)
    ratios = np.array(RATIOS)
    leaving = people[:, 1:15] * (1 - np.sqrt(ratios[2:16]))
    entering = people[:, :14] * (np.sqrt(ratios[1:15]) - ratios[1:15])
    assert deaths[:, 1:15] == approx(leaving + entering)


def test_the_listed_schedules_end_in_their_total_fertility_and_life_expectancy():
    group = TOTALS | {"tgf": 3, "esperanza_vida_hombres": 66, "esperanza_vida_mujeres": 72}
    document = projection(group, metodo="actual")
    for key, total in {"fecundidad_por_edad": 3, "qx_hombres": 66, "qx_mujeres": 72}.items():
        (row,) = tables(document, key)[0].summaries
        assert row.cells == approx({"2020": total, "2025": total}, abs=0.01)
    life = values(tables(document, "tabla_vida")[0])
    assert life["ex"][0] == approx(66, abs=0.01)
    assert life["ex"][1] == approx(life["nLx"][1:22].sum() / life["lx"][1])
    assert life["mx"][:21] == approx(-np.diff(life["lx"][:22]) / life["nLx"][:21])


def test_shares_are_percentages_and_crude_rates_are_per_thousand_person_years():
    document = projection(SCHEDULES | BY_AGE, SCHEDULES | TOTALS)
    whole, first, _ = map(values, tables(document, "totales"))
    assert first["porcentaje"] == approx(100 * first["poblacion"] / whole["poblacion"])
    thousands = 5 * (whole["poblacion"][:-1] + whole["poblacion"][1:]) / 2 / 1000
    events, rates = (values(tables(document, key)[0]) for key in ("componentes", "tasas"))
    assert rates["natalidad"] * thousands == approx(events["nacimientos"])
    assert rates["mortalidad"] * thousands == approx(events["defunciones"])


def test_scenarios_are_compared_at_the_last_date():
    report = outcome(example("CLASES.PGD")).report
    totals, *_, groups = (table for table in report.tables if table.key == "comparacion")
    assert [own.values[0] for own in groups.columns[1:]] == approx(
        [own.values[-1] for own in totals.columns[1:]]
    )


def test_a_chained_table_gives_its_open_group_every_survivors_death():
    table = abridged(np.full(17, 0.1), 0.3, 1.5)
    chain = projection_starts.life_table_chain(lambda *_: ("mujeres", {"": table}))
    (group,) = chain.starts(None, None)[""]["grupos"]
    assert group["mx_mujeres"] == approx(table.q * table.survivors / table.years_lived, rel=1e-9)


def social(method="estandar", **group):
    groups = [{"nombre": "A", "esperanza_vida": 60, **group}]
    return {"rutina": "grupos-sociales", "metodo": method, "grupos": groups}


def test_children_under_five_are_split_as_the_years_that_they_live():
    for table in tables(social(**NUPTIALITY, **BY_AGE), "sobrevivencia"):
        own = values(table)
        infants = PEOPLE[0] * own["nLx"][0] / own["nLx"][:2].sum()
        assert own["poblacion"] == approx([infants, PEOPLE[0] - infants, *PEOPLE[1:]])
        assert own["estructura"] == approx(100 * own["poblacion"] / sum(PEOPLE))


def test_cumulated_fertility_counts_five_years_of_each_rate():
    (table,) = tables(social("actual", tasas_fecundidad=RATES, **TOTALS), "fecundidad")
    assert values(table)["acumulada"][:8] == approx(5 * np.cumsum(RATES))


def test_marriages_and_users_are_per_thousand_women():
    document = example("MORFE2.GSD", grupos__0__control_natal=0.25)
    own = values(tables(document, "nupcialidad")[0])
    schedule = outcome(document).result[0].schedule
    assert own["primeros_matrimonios"] == approx(1000 * schedule.first_marriages[0])
    assert own["casadas"] == approx(1000 * schedule.ever_married[0])
    assert own["usuarias"] == approx(0.25 * own["casadas"])
    assert own["no_usuarias"] == approx(0.75 * own["casadas"])


@pytest.mark.parametrize(("keys", "control"), [({}, 0), ({"control_natal": 0.7}, 0.7)])
def test_birth_control_is_zero_only_when_left_out(keys, control):
    (group,) = outcome(social(**NUPTIALITY, **TOTALS, **keys)).data.grupos
    assert group.control_natal == control
