"""The projection and MORFE2 under `metodo = "actual"`."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support import column, compute, example, outcome, refusal

MEXICO = example("MEXICO.PGD", grupos__0__migracion_neta=None)["grupos"][0]
RATES = [0.001, 0.08, 0.2, 0.19, 0.13, 0.08, 0.03, 0.005, 0.001]
RATIOS = [0.96, *[0.992] * 15, 0.8, 0.7, 0.5, 0.4, 0.2]
PEOPLE = [1000.0 - 45 * n for n in range(21)]
BY_AGE = {"hombres_por_edad": PEOPLE, "mujeres_por_edad": PEOPLE}
BARE = {"nombre": "A", "tgf": 2, "esperanza_vida_hombres": 80, "esperanza_vida_mujeres": 87}
EXPLICIT = {"nombre": "A", "tasas_fecundidad": RATES, **BY_AGE}
EXPLICIT |= {"relaciones_hombres": RATIOS, "relaciones_mujeres": RATIOS}


def projection(*groups, years=30, **keys):
    dates = {"anio_inicial": 2020, "anio_final": 2020 + years}
    return {"rutina": "proyeccion", **dates, "grupos": list(groups), **keys}


def run(*groups, **keys):
    return outcome(projection(*groups, **keys)).result[0]


def test_mexico_meets_a_closed_projection_of_the_uns_rates():
    end = run(MEXICO).population[-1]
    assert end.sum() == approx(157_096_045, rel=0.01)
    assert end[..., 16:].sum() == approx(7_040_343, rel=0.04)


def test_one_step_matches_a_leslie_matrix():
    matrix = np.diag(RATIOS[1:], -1)
    matrix[-1, -1] = RATIOS[-1]
    rates = np.array([0, 0, *RATES, *[0] * 10])
    matrix[0, :-1] = RATIOS[0] / 2.05 * 2.5 * (rates[:-1] + rates[1:] * RATIOS[1:])
    assert run(EXPLICIT).population[1, 0, 1] == approx(matrix @ PEOPLE, rel=1e-12)


def test_constant_rates_converge_to_lotkas_rate_and_structure():
    bases = {key: MEXICO[key] for key in ("mx_hombres", "mx_mujeres")}
    document = projection({"nombre": "A", "tasas_fecundidad": RATES, **bases, **BY_AGE}, years=150)
    later = outcome(document).result[0].population[-1, 0].tolist()
    document["grupos"][0] |= dict(zip(BY_AGE, later, strict=True))  # for the waves to die down
    women = outcome(document).result[0].population[:, 0, 1]
    lived = column(compute(document), "tabla_vida", "nLx")[-22:] / 100_000
    lived, middles = np.append(lived[:2].sum(), lived[2:-1]), np.arange(2.5, 100, 5)
    trials = np.linspace(0, 0.04, 40001)
    births = np.exp(-np.outer(trials, middles[2:11])) @ (RATES * lived[2:11] / 2.05)
    r = trials[np.abs(births - 1).argmin()]
    assert np.log(women[-1].sum() / women[-2].sum()) / 5 == approx(r, abs=5e-5)
    stable = (lived * np.exp(-r * middles))[:16]
    assert women[-1, :16] / women[-1, :16].sum() == approx(stable / stable.sum(), rel=3e-3)


@settings(max_examples=15)
@given(st.floats(0, 0.1), st.floats(0, 1), st.floats(-300, 300))
def test_halves_equal_a_whole_the_balance_holds_and_moves_cancel(there, back, migrants):
    half = BARE | {key: [n / 2 for n in PEOPLE] for key in BY_AGE}
    moves = [
        {"origen": "A", "destino": "B", "tasa": there, "patron_migracion": "laboral"},
        {"origen": "B", "destino": "A", "tasa": back},
    ]
    halves = run(half, half | {"nombre": "B"}, movimientos=moves)
    assert halves.population.sum(axis=1) == approx(run(BARE | BY_AGE).population[:, 0])
    opened = half | {"migracion_neta": migrants}
    found = run(opened, half | {"nombre": "B"}, movimientos=moves, years=10)
    size, moved = found.population.sum(axis=(2, 3)), found.arrivals - found.departures
    assert size[:-1] + found.births - found.deaths + moved + found.migrants == approx(size[1:])
    assert moved.sum(axis=1) == approx(0, abs=1e-8)
    assert found.migrants[:, 0] == approx(migrants, abs=1e-8)
    assert found.departures[:, 0] == approx(there * (size[:-1] + found.births - found.deaths)[:, 0])
    assert found.population.min() >= 0


def test_half_of_the_migrants_bear_children_and_a_total_follows_rogers_and_castro():
    closed = run(EXPLICIT, years=5)
    arrivals = [0.0] * 4 + [100.0] + [0.0] * 11 + [50.0]
    opened = run(EXPLICIT | {"migracion_mujeres": arrivals}, years=5)
    assert opened.births - closed.births == approx(5 * 50 * RATES[2])
    old = closed.population[1, 0, 1, 16:]
    assert opened.population[1, 0, 1, 16:] == approx(old * (1 + 50 / old.sum()))
    gain = run(EXPLICIT | {"migracion_neta": 500}, years=5).population / closed.population - 1
    assert gain[1, 0, 0, 4] / gain[1, 0, 0, 12] == approx(0.037456 / 0.003894, rel=1e-3)


def test_a_stationary_population_dies_as_its_life_table_does():
    table = compute(projection(BARE | BY_AGE, years=5)).table("tabla_vida")
    lived, alive = (np.reshape([row[key] for row in table], (2, 22)) for key in ("nLx", "lx"))
    people = np.add.reduceat(lived, [0, *range(2, 22)], axis=1).tolist()
    result = compute(projection(BARE | dict(zip(BY_AGE, people, strict=True)), years=5))
    deaths = column(result, "defunciones", "mujeres")
    assert deaths[1:] == approx(-5 * np.diff(alive[1, 2:], append=0))
    total = deaths.sum() + column(result, "defunciones", "hombres").sum()
    assert total == approx(column(result, "componentes", "defunciones")[0])


@pytest.mark.parametrize(("keys", "mean"), [({}, 27), ({"edad_media_fecundidad": 31.46}, 31.46)])
def test_targets_are_met_and_the_method_is_chosen_by_itself(keys, mean):
    result = compute(projection(BARE | BY_AGE | keys | {"modelo": "chileno"}, years=5))
    row, rates = result.table("tasas")[0], column(result, "fecundidad", "tasa")
    assert (row["tgf"], row["e0_hombres"], row["e0_mujeres"]) == approx((2, 80, 87))
    assert np.average(np.arange(12.5, 55, 5), weights=rates) == approx(mean)
    assert "Se usó el método actual" in result.listing()


def test_a_figure_for_both_sexes_is_met():
    group = {"nombre": "A", "tgf": 2, "hombres": 5, "mujeres": 5}
    row = compute(projection(group | {"esperanza_vida": 90})).table("tasas")[0]
    assert (1.05 * row["e0_hombres"] + row["e0_mujeres"]) / 2.05 == approx(90)
    result = compute(projection(group | {"mortalidad_infantil": 0.0123}, years=5))
    male, female = column(result, "tabla_vida", "qx")[::22]
    assert (1.05 * male + female) / 2.05 == approx(0.0123)


def test_an_open_group_is_spread_as_the_years_lived_and_17_ratios_close_at_80():
    start = run(EXPLICIT | dict.fromkeys(BY_AGE, PEOPLE[:18]) | {"edad_abierta": 85})
    lived = np.array([1, 0.5, 0.2, 0.05])
    assert start.population[0, 0, 0, 17:] == approx(PEOPLE[17] * lived / lived.sum())
    short = {key: [*RATIOS[:16], 0.5] for key in ("relaciones_hombres", "relaciones_mujeres")}
    both = run(EXPLICIT, EXPLICIT | short | {"nombre": "B"})
    assert both.population[0, 0, 0] == approx([*PEOPLE[:16], sum(PEOPLE[16:])])
    from_80 = 0.8 * (1 + 0.7 * lived.sum())
    assert both.assumed.ratios[0, 0, 0, -1] == approx(from_80 / (1 + from_80))


def test_a_scenarios_total_fertility_keeps_the_pattern():
    low = {"nombre": "Baja", "grupos": [{"nombre": "A", "tgf": 1.5}]}
    rates = outcome(projection(EXPLICIT, escenarios=[low])).result[1].assumed.rates[0, 0]
    assert rates == approx(np.array(RATES) * 0.3 / sum(RATES))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            {"esperanza_vida_mujeres": {"anios": [2020, 2050], "valores": [90, 104]}},
            "entre 20 y 100",
        ),
        ({"migracion_neta": -15000}, '"residentes"'),
        ({"tasas_fecundidad": [0] * 7}, "en cero"),
        ({"mx_hombres": [0.5] * 22, "mx_mujeres": [0.5] * 22}, "fuera de 20 a 100"),
        ({"edad_media_fecundidad": 45}, "2020-2025, 45"),
        ({"edad_inicio_union": 15}, "acompañar"),
        (dict.fromkeys(BY_AGE, PEOPLE[:19]), "edad_abierta"),
    ],
)
def test_bad_input_says_the_mend(keys, words):
    assert words in refusal(projection(BARE | BY_AGE | keys))


def test_the_standard_method_refuses_what_is_new_and_warns_past_level_21():
    assert 'Use metodo = "actual"' in refusal(projection(BARE | BY_AGE, metodo="estandar"))
    report = outcome(example("URBANO.PGD")).report
    assert "nivel 21" in report.warnings[0]
    advised = example("URBANO.PGD", **report.advice, patron_migracion="residentes")
    assert compute(advised).warnings == []
    low = example("URBANO.PGD", grupos__0__esperanza_vida=67, grupos__1__esperanza_vida=60)
    assert compute(low).warnings == []


def test_morfe2_gives_the_stable_population_that_starts_a_projection():
    group = BARE | {"hombres": 480, "mujeres": 520, "tasas_fecundidad": RATES}
    result = compute({"rutina": "grupos-sociales", "grupos": [group]})
    row = result.table("resumen")[0]
    assert (row["tgf"], row["e0_hombres"], row["e0_mujeres"]) == approx((2, 80, 87))
    lived = column(result, "sobrevivencia", "nLx")[3:12] / 100_000
    daughters = column(result, "fecundidad", "tasa") * lived / 2.05
    assert daughters @ np.exp(-row["r"] * np.arange(12.5, 55, 5)) == approx(1)
    women = column(result, "sobrevivencia", "poblacion")[:22]
    assert run(group).population[0, 0, 1, 1:] == approx(women[2:])
