import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import pandem
from routines.models import nuptiality
from tests.support import column, compute, example, outcome

RATIOS = {"hombres": [0.95, *[0.99] * 15, 0.5], "mujeres": [0.96, *[0.992] * 15, 0.6]}
FERTILITY = [0.001, 0.08, 0.2, 0.19, 0.13, 0.08, 0.03, 0.005]


def explicit(name="A", scale=1.0):
    people = [scale * (1000 - 50 * group) for group in range(17)]
    ratios = {f"relaciones_{sex}": own for sex, own in RATIOS.items()}
    by_age = {"hombres_por_edad": people, "mujeres_por_edad": people}
    return {"nombre": name, "tasas_fecundidad": FERTILITY, **ratios, **by_age}


def projection(groups, years=50, **keys):
    return {
        "rutina": "proyeccion",
        "anio_inicial": 2000,
        "anio_final": 2000 + years,
        "grupos": groups,
        **keys,
    }


def leslie():
    """For women, written from the textbook."""
    birth, *onward, last = RATIOS["mujeres"]
    matrix = np.diag([*onward, last], -1)
    matrix[-1, -1] = last
    rates = np.array([0, 0, *FERTILITY, *[0] * 8])
    for age in range(16):
        matrix[0, age] = birth / 2.05 * 2.5 * (rates[age] + rates[age + 1] * matrix[age + 1, age])
    return matrix


@pytest.mark.parametrize("name", ["URBANO.PGD", "CLASES.PGD"])
def test_the_balancing_equation_holds_and_moves_cancel(name):
    for run in outcome(example(name)).result:
        size = run.population.sum(axis=(2, 3))
        moved = run.arrivals - run.departures
        assert size[:-1] + run.births - run.deaths + moved + run.migrants == approx(
            size[1:], rel=1e-12
        )
        assert np.abs(moved.sum(axis=1)).max() < 1e-6 < run.arrivals.sum(axis=1).min()
        assert run.population.min() >= 0


def test_one_step_matches_a_leslie_matrix():
    women = outcome(projection([explicit()], 5)).result[0].population[:, 0, 1]
    assert women[1] == approx(leslie() @ women[0], rel=1e-12)


def test_constant_rates_converge_to_lotkas_rate_and_structure():
    women = outcome(projection([explicit()], 150)).result[0].population[:, 0, 1]
    lived = 5 * np.cumprod(RATIOS["mujeres"][:-1])
    middles = np.arange(2.5, 80, 5)
    daughters = np.array(FERTILITY) * lived[2:10] / 2.05
    trials = np.linspace(0, 0.04, 40001)
    r = trials[np.abs(np.exp(-np.outer(trials, middles[2:10])) @ daughters - 1).argmin()]
    assert np.log(women[-1].sum() / women[-2].sum()) / 5 == approx(r, abs=5e-5)
    stable = lived * np.exp(-r * middles)
    assert women[-1, :16] / women[-1, :16].sum() == approx(stable / stable.sum(), rel=3e-3)


@given(st.floats(0, 1), st.floats(0, 1))
def test_two_identical_halves_equal_one_whole_whatever_moves_between_them(there, back):
    moves = [
        {"origen": "A", "destino": "B", "tasa": there},
        {"origen": "B", "destino": "A", "tasa": back},
    ]
    halves = outcome(projection([explicit("A", 0.5), explicit("B", 0.5)], movimientos=moves))
    whole = outcome(projection([explicit()]))
    assert halves.result[0].population.sum(axis=1) == approx(whole.result[0].population[:, 0])


def test_paths_are_read_at_mid_period_and_indicators_drive_them():
    rows = [r for r in compute(example("URBANO.PGD")).table("tasas") if r["grupo"] == "Rural"]
    assert rows[0]["tgf"] == approx(5.2 - 2.0 * 2.5 / 25)
    assert (1.05 * rows[0]["e0_hombres"] + rows[0]["e0_mujeres"]) / 2.05 == approx(62 + 13 / 20)
    rows = [r for r in compute(example("CLASES.PGD")).table("tasas") if r["grupo"] == "Campesinos"]
    first = {row["escenario"]: row["tgf"] for row in rows if row["anio"] == 1985}
    assert first["Tendencia"] == approx(6.5 - 0.22 * (2 + 5.6 / 20) - 0.15 * (2 + 3 / 20))
    assert first["Equidad"] == approx(6.5 - 0.22 * (2 + 11 / 20) - 0.15 * (2 + 3 / 20))


def test_a_1985_file_starts_a_projection_without_its_traps(folder):
    result = compute(projection([], 5, archivo_grupos="morfe2.gsd"))
    start = [row["poblacion"] for row in result.table("totales") if row["anio"] == 2000]
    assert start == approx([2500, 1000, 1500])  # with those of 80 and over
    assert column(result, "tasas", "tgf")[1:] == approx([6.2058, 4.0279], abs=1e-4)  # 3/5 of 10-14


@pytest.mark.parametrize("source", ["RD5025.DAT", "RD.REL"])
def test_the_mortality_projection_feeds_a_group(folder, source):
    from pandem.cli import main

    main(["procesar", "RD5025.DAT", "--relaciones", "RD.REL"])
    group = {k: v for k, v in explicit().items() if "relaciones" not in k} | {
        "archivo_mortalidad": source
    }
    result = pandem.compute("proyeccion", projection([group], 25))
    assert column(result, "tasas", "e0_hombres") == approx(
        [67.96, 69.02, 69.87, 70.58, 71.16], abs=1e-3
    )


def standard(**keys):
    group = {"nombre": "A", "hombres": 480, "mujeres": 520, "edad_inicio_union": 14.5}
    group |= {"proporcion_ultima_casadas": 0.9, "anios_mitad_casadas": 8, "control_natal": 1.2}
    return {"rutina": "grupos-sociales", "grupos": [group | keys]}


@pytest.mark.parametrize("family", ["norte", "sur", "este", "oeste"])
def test_the_standard_method_meets_its_targets_and_lotkas_equation(family):
    result = compute(standard(tgf=2.4, esperanza_vida=82, modelo=family))
    row = result.table("resumen")[0]
    assert (row["tgf"], (1.05 * row["e0_hombres"] + row["e0_mujeres"]) / 2.05) == approx((2.4, 82))
    lived = column(result, "sobrevivencia", "nLx")[3:11] / 100000
    daughters = column(result, "fecundidad", "tasa") * lived / 2.05
    assert daughters @ np.exp(-row["r"] * np.arange(12.5, 50, 5)) == approx(1)
    people = column(result, "sobrevivencia", "poblacion")[:18]
    assert people.sum() == approx(520)
    assert people[4] / people[3] == approx(lived[1] / lived[0] * np.exp(-5 * row["r"]))
    assert "extrapoladas" in result.listing()


def test_coale_mcneil_mean_age_and_coale_trussell_control():
    one = np.ones(1)
    natural, controlled = (
        nuptiality.schedule(14.5 * one, 0.9 * one, 5 * one, m * one) for m in (0, 1)
    )
    mean = natural.first_marriages[0] @ (nuptiality.SINGLE_AGES + 0.5)
    assert mean == approx(14.5 + 11.36 * 0.5, abs=0.03)  # Coale and McNeil's a0 + 11.36 k
    at_40 = 40 - 12
    assert natural.fertility[0, at_40] == approx(0.247 * 0.9, rel=1e-3)  # the note's table 3
    assert controlled.fertility[0, at_40] / natural.fertility[0, at_40] == approx(np.exp(-1.25))


def test_fifty_groups_are_split_across_pages():
    document = example("MORFE2.GSD")
    document["grupos"] = [document["grupos"][0] | {"nombre": f"Grupo {n}"} for n in range(50)]
    listing = compute(document).listing()
    assert max(map(len, listing.replace("\f", "").splitlines())) <= 132
    assert listing.count("POBLACIÓN FEMENINA POR EDAD") > 3
