import math
import random

import numpy as np
import pytest
from pytest import approx

import pandem
from pandem.catalogue import CATALOGUE
from tests.support import column, compute, example, outcome, refusal

FERTILE = list(range(15, 50, 5))
RATES = [0.05, 0.12, 0.11, 0.07, 0.04, 0.01, 0.002]


def document(datos, **options):
    return {"rutina": "reproduccion", "datos": {"edad": FERTILE} | datos, **options}


def summary(document):
    report = outcome(document).report
    return next(table for table in report.tables if table.key == "resumen").scalars()


def codes(document):
    return [warning.code for warning in outcome(document).report.warnings]


def schedules(seed, width=5):
    chance, ages = random.Random(seed), np.arange(0, 91, width)
    level, force = chance.uniform(0.07, 0.3), chance.uniform(0.001, 0.01)
    lived = width * np.exp(-force * (ages + width / 2) - (ages / 85) ** 6)
    lived[-1] = 4 * lived[-2] / width
    rates = np.where((ages >= 15) & (ages < 50), level * np.exp(-(((ages - 26) / 9) ** 2)), 0)
    return {"edad": ages.tolist(), "tasas": rates.tolist(), "nlx": lived.tolist()}


def test_rates_from_counts_of_several_years_with_unknown_ages():
    counts = {"mujeres": [1000] * 7, "nacimientos": [0, 200, 200, 200, 100, 100, 0]}
    given = document(counts, anios_registro=2, nacimientos_ignorados=80, masculinidad_nacer=1.2)
    found = summary(given)
    assert (found["tgf"], found["tbr"]) == approx((2.2, 1))
    assert found["edad_media"] == approx((2 * (22.5 + 27.5 + 32.5) + 37.5 + 42.5) / 8)
    assert found["fecundidad_general"] == approx(440 / 7)
    assert column(compute(given), "tasas", "tasa_superior")[0] == approx(-math.log(0.025) / 2)
    assert codes(given) == ["edad-ignorada-prorrateada"] and math.isnan(found["tnr"])


def test_the_unit_and_daughters_alone_change_nothing():
    lived = {"nlx": [480_000] * 7}
    plain = summary(document({"tasas": RATES} | lived))
    assert plain["tnr"] == approx(4.8 * sum(RATES) / 2.05)
    for scale, options in ((1000, {}), (1 / 2.05, {"solo_hijas": True})):
        given = document({"tasas": [scale * rate for rate in RATES]} | lived, **options)
        assert summary(given) == approx(plain, nan_ok=True)


@pytest.mark.parametrize("seed", range(6))
def test_the_stable_population_is_the_leslie_matrix_s(seed):
    datos = schedules(seed, 1 if seed % 2 else 5)
    given, width = document(datos, raiz=1), datos["edad"][1]
    found, shares = summary(given), column(compute(given), "estable", "porcentaje") / 100
    lived, daughters = np.array(datos["nlx"]), np.array(datos["tasas"]) / 2.05
    aged = shares[:-1] * lived[1:] / lived[:-1]
    aged[-1] = shares[-2:].sum() * lived[-1] / lived[-2:].sum()
    assert aged == approx(shares[1:] * math.exp(width * found["r"]))
    assert 1000 * shares @ daughters == approx(found["natalidad_intrinseca"])
    assert math.exp(found["r"] * found["generacion"]) == approx(found["tnr"])
    assert not codes(given)


@pytest.mark.parametrize("seed", range(4))
def test_a_stationary_population_has_no_momentum(seed):
    datos = schedules(seed)
    daughters = np.multiply(datos["tasas"], datos["nlx"])
    datos |= {"mujeres": datos["nlx"], "tasas": (datos["tasas"] / daughters.sum()).tolist()}
    found = summary(document(datos, raiz=1, solo_hijas=True))
    assert (found["tnr"], found["inercia"], found["r"]) == approx((1, 1, 0), abs=1e-9)
    assert found["generacion"] == approx(np.average(datos["edad"], weights=daughters) + 2.5)
    assert found["mortalidad_intrinseca"] == approx(1000 / sum(datos["nlx"]))


@pytest.mark.parametrize("options", [{}, {"edad_abierta": 75}, {"cierre": "tasa"}])
def test_deaths_give_the_life_table_s_own_years_lived(options):
    given = example("EEUU1967.RED", **options)
    datos = given["datos"]
    counts = {"edad": datos["edad"], "poblacion": datos["mujeres"], "defunciones": datos["defunciones"]}  # fmt: skip
    table = {"rutina": "tabla-mortalidad", "metodo": "actual", "sexo": "mujeres", "datos": counts}
    lived = outcome(table | options).result[0].table.years_lived / 1e5
    rates = np.divide(datos["nacimientos"], datos["mujeres"])[: len(lived)]
    found = summary(given)
    assert found["tnr"] == approx(lived @ rates / 2.05) and not codes(given)
    assert len(compute(given).table("estable")) == len(lived)


def test_a_table_that_stops_at_50_gives_no_momentum():
    datos = {key: values[:11] for key, values in schedules(0).items()}
    found = summary(document(datos | {"mujeres": [100] * 11}, raiz=1))
    assert found["tnr"] > 0 and math.isnan(found["inercia"])


def test_an_open_group_that_outlasts_the_decline_is_not_a_number():
    datos = {key: values[:14] for key, values in schedules(0).items()}
    datos["nlx"][-1], datos["tasas"] = 25, [rate / 8 for rate in datos["tasas"]]
    assert "sin-poblacion-estable" in codes(document(datos, raiz=1))


@pytest.mark.parametrize(
    ("heading", "row", "ratios"),
    [
        ("Total;0;1;2;3 y más", "1000;100;300;450;150", {0: 0.9, 1: 2 / 3, 2: 0.25}),
        ("Total;1;2;3 y más", "1000;300;450;150", {0: 0.9, 1: 2 / 3, 2: 0.25}),
        ("0;1;2;3-4;5 y más;Ignorado", "100;300;450;100;50;77", {0: 0.9, 1: 2 / 3, 2: 0.25}),
        ("Total;1;2;3 y más", "900;300;450;150", {1: 2 / 3, 2: 0.25}),
        ("hijos_0;hijos_1;hijos_2;hijos_3", "100;300;450;150", {0: 0.9, 1: 2 / 3, 2: 0.25}),
    ],
)
def test_progression_from_women_by_number_of_children(tmp_path, heading, row, ratios):
    lines = ["Mujeres por número de hijos nacidos vivos", f"Edad;{heading}"]
    lines += [f"{age}-{age + 4};{row}" for age in FERTILE]
    (path := tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
    result = pandem.process(path, routine="reproduccion")
    found = {r["hijos"]: r["razon"] for r in result.table("progresion") if r["edad"] == 45}
    assert found == approx(ratios) and not result.warnings


@pytest.mark.parametrize(
    ("datos", "options", "words"),
    [
        ({"mujeres": [1] * 7}, {}, "faltan datos"),
        ({"nacimientos": [1] * 7}, {}, "datos.mujeres"),
        ({"nacimientos": [1] * 7, "mujeres": [9, 0, 9, 9, 9, 9, 9]}, {}, "edad 20"),
        ({"nacimientos": [50] * 7, "mujeres": [9] * 7}, {}, "en miles"),
        ({"tasas": RATES, "nlx": [4.9] * 7}, {}, "raiz"),
        ({"tasas": RATES, "nlx": [4.9] * 6 + [5.1]}, {"raiz": 1}, "edad 45.*raiz"),
        ({"tasas": RATES, "mx": [0.01] * 7}, {}, "desde 0"),
        ({"tasas": RATES, "mx": [0.01] * 7, "nlx": [4e5] * 7}, {}, "solo una"),
        ({"hijos_0": [1] * 7, "hijos_2": [1] * 7}, {}, "hijos_1"),
        ({"tasas": RATES}, {"nacimientos_ignorados": 3}, "nacimientos_ignorados"),
    ],
)
def test_refusals(datos, options, words):
    with pytest.raises(pandem.InputError, match=words):
        compute(document(datos, **options))


def test_the_life_table_may_not_open_among_the_mothers():
    assert "edad_abierta" in refusal(example("EEUU1967.RED", edad_abierta=40))


@pytest.mark.parametrize(
    ("datos", "code"),
    [
        ({"tasas": [rate / 10 for rate in RATES]}, "tgf-increible"),
        ({"tasas": RATES, "nlx": [97_000] * 7}, "pocas-sobrevivientes"),
        ({"tasas": RATES, "nlx": [4e5] * 6 + [4.5e5]}, "sobrevivencia-sube"),
        ({"edad": [15, 20, 30, 35, 40, 45], "tasas": RATES[:6]}, "grupo-ancho"),
        ({"edad": FERTILE[:4], "tasas": RATES[:4]}, "fecundidad-incompleta"),
        ({"edad": list(range(0, 50, 5)), "tasas": [0, 0, 0, *RATES]}, "abierto-con-nacimientos"),
        ({"edad": list(range(5, 45, 5)), "tasas": [*RATES, 0]}, "edad-no-fertil"),
    ],
)
def test_warnings(datos, code):
    assert codes(document(datos)) == [code]


@pytest.mark.parametrize(
    "name", ["PF.FAD", "PRIMEROS.FBD", "MALAWI.GRD", "CL2018.AFD", "RETRO.RPD"]
)
def test_a_chain_keeps_the_total_fertility(name):
    run = outcome(example(name))
    routine = CATALOGUE.named(example(name)["rutina"]).routine
    assert routine.chains[-1].target == "reproduccion"
    (start,) = routine.chains[-1].starts(run.data, run.result).values()
    total = routine.headlines[0].value_in(run.report)
    assert summary({"rutina": "reproduccion", **start})["tgf"] == approx(total)
