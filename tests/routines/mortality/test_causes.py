import numpy as np
import pytest

import pandem
from datafiles import shipped
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from routines.core.options import with_options
from tests.support import column, compute, example, outcome, refusal

AGES = [0, 1, *range(5, 86, 5)]
NAMES = ["Tumores", "Neumonía y gripe", "Externas (V01-Y98)", "Mal definidas"]
PEOPLE = np.round(np.diff([*AGES, 90]) * 2e4 * np.exp(-((np.array(AGES) / 72) ** 4)))


def deaths_of(seed):
    chance, ages = np.random.default_rng(seed), np.array(AGES)
    rates = 0.0004 + 0.00004 * np.exp(0.095 * ages) + 0.01 * (ages == 0)
    shares = chance.dirichlet([30, 30, 20, 3], len(AGES)).T
    return chance.poisson(shares * rates * PEOPLE).astype(float)


def document(deaths, columns=(), **keys):
    datos = {"edad": AGES, "poblacion": PEOPLE.tolist(), **dict(columns)}
    causes = dict(zip(NAMES, deaths.tolist(), strict=False))
    return {"rutina": "causas", "sexo": "mujeres", "datos": datos, "causas": causes, **keys}


def life_table(deaths, **keys):
    datos = {"edad": AGES, "poblacion": PEOPLE.tolist(), "defunciones": deaths.tolist()}
    given = {"sexo": "mujeres", "metodo": "actual", "datos": datos, **keys}
    return outcome({"rutina": "tabla-mortalidad", **given}).result[0].table


def by_cause(result, key):
    return {row["causa"]: row[key] for row in result.table("causas")}


def test_prestons_boxes_on_neoplasms():
    result = compute(example("TUMORES.CAD"))
    assert by_cause(result, "probabilidad")["tumores"] == pytest.approx(0.21205, abs=2e-4)
    assert by_cause(result, "e0_sin_causa")["tumores"] == pytest.approx(82.457, abs=0.02)
    assert by_cause(result, "tasa") == {"tumores": None, "resto": None}
    assert not result.warnings


def test_a_gap_agrees_with_horiuchis_method_where_the_total_rates_nearly_cancel():
    rows = compute(example("BRECHA.CAD")).table("arriaga")
    parts = {(row["edad"], row["causa"]): row["aporte"] for row in rows}
    assert parts[70, "circulatorias"] == pytest.approx(0.058, abs=0.003)
    external = sum(part for (_, cause), part in parts.items() if cause == "externas")
    assert external == pytest.approx(-1.099, abs=0.015)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("keys", [{}, {"cierre": "kannisto"}, {"edad_abierta": 80}])
def test_the_causes_add_up_to_the_life_table(seed, keys):
    deaths, others = deaths_of(seed), deaths_of(seed + 50)
    deaths[3] = 0
    theirs = dict(zip(NAMES, others.tolist(), strict=True))
    columns = {"poblacion_referencia": PEOPLE.tolist()}
    result = compute(document(deaths, columns, causas_referencia=theirs, **keys))
    table, base = (life_table(each.sum(axis=0), **keys) for each in (deaths, others))
    assert column(result, "causas", "probabilidad").sum() == pytest.approx(1)
    lived = table.years_lived[: AGES.index(70)].sum() / 1e5
    assert column(result, "causas", "anios_perdidos").sum() == pytest.approx(70 - lived)
    assert column(result, "arriaga", "aporte").sum() == pytest.approx(table.e0 - base.e0)
    assert column(result, "causas", "e0_sin_causa")[3] == pytest.approx(table.e0, abs=1e-9)


def test_life_without_a_cause_is_the_table_of_the_other_deaths():
    deaths = deaths_of(1)
    found = column(compute(document(deaths, cierre="tasa")), "causas", "e0_sin_causa")
    others = deaths.sum(axis=0) - deaths
    assert found == pytest.approx([life_table(each, cierre="tasa").e0.item() for each in others])


def test_there_is_no_life_without_the_open_groups_only_cause():
    deaths = deaths_of(1)
    deaths[0, -1], deaths[1:, -1] = deaths[:, -1].sum(), 0
    gains = by_cause(compute(document(deaths)), "ganancia")
    assert [gain is None for gain in gains.values()] == [True, False, False, False]


def test_rates_and_potential_years_are_yearly():
    deaths = deaths_of(2)
    deaths[3] = 0
    deaths[3, [AGES.index(20), AGES.index(70)]] = 6, 9
    result = compute(document(deaths, anios_registro=3))
    assert column(result, "causas", "avpp")[3] == pytest.approx(2 * 47.5)
    assert column(result, "causas", "tasa")[3] == pytest.approx(5e5 / PEOPLE.sum())


def test_the_ill_defined_go_to_the_causes_that_are_not_spared():
    deaths = deaths_of(3)
    deaths[:, 4] = 0, 0, 7, 12
    keys = {"mal_definidas": "MAL DEFINIDAS", "sin_reparto": [NAMES[2]]}
    found = by_cause(compute(document(deaths, **keys)), "defunciones")
    tumours, both = deaths[0], deaths[0] + deaths[1]
    shares = np.where(both > 0, tumours / np.maximum(both, 1), tumours.sum() / both.sum())
    assert list(found) == NAMES[:3]
    assert found["Tumores"] == pytest.approx(tumours.sum() + shares @ deaths[3])
    assert found[NAMES[2]] == deaths[2].sum()


def test_only_many_ill_defined_draw_a_warning():
    few, many = (document(deaths_of(3), mal_definidas=name) for name in NAMES[:1:-1])
    assert not compute(few).warnings
    assert "mal definidas" in compute(many).warnings[0]


def test_unknown_ages_stay_in_their_cause_and_what_is_left_goes_to_the_rest():
    deaths = deaths_of(4)
    keys = {"defunciones_ignoradas": 50, "causas_sin_edad": {"tumores": 30}}
    result = compute(document(deaths[:3], {"defunciones": deaths.sum(axis=0).tolist()}, **keys))
    added = column(result, "causas", "defunciones") - deaths.sum(axis=1)
    assert added == pytest.approx([30, 0, 0, 20], abs=1e-9)
    assert "edad ignorada" in result.warnings[0]


def test_the_rates_of_some_causes_leave_a_rest_and_those_of_all_leave_none():
    whole = example("BRECHA.CAD", causas_referencia=None, datos__mx_referencia=None)
    every = by_cause(compute(whole), "ganancia")
    tumours = whole["causas"]["tumores"]
    some = by_cause(compute(whole | {"causas": {"tumores": tumours}}), "ganancia")
    assert "resto" not in every
    assert some["tumores"] == pytest.approx(every["tumores"], abs=1e-4)
    in_thousands = compute(whole | {"causas": {"tumores": [1000 * rate for rate in tumours]}})
    assert "No hay un total" in in_thousands.warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mal_definidas": "Tumor"}, "«Tumor» no es una de las causas"),
        ({"mal_definidas": "tumores", "sin_reparto": ["resto"]}, "ninguna causa"),
        ({"edad_avpp": 72}, "edad_avpp: ningún grupo empieza en 72"),
        ({"causas__tumores__2": 2000}, "suman 2000 a los 5 años"),
        ({"causas__tumores__2": -1}, "causas.tumores, fila 3"),
        ({"causas__tumores": [1, 2]}, "tiene 2 valores"),
        ({"causas__TUMORES": [0] * 19}, "«TUMORES» está repetido"),
        ({"causas": {}}, "no hay causas"),
        ({"estandar": "promedio"}, "poblacion_referencia"),
        ({"datos__mx_referencia": [0.1] * 19}, "causas_referencia"),
        (
            {"datos__mx_referencia": [0.1] * 19, "causas_referencia": {"otra": [1] * 19}},
            "no está en ambas",
        ),
    ],
)
def test_refusals_name_the_fault(changes, words):
    assert words in refusal(example("TUMORES.CAD", **changes))


def test_names_are_kept_as_written_in_files_options_and_exports(tmp_path):
    path, given = tmp_path / "A.CAD", document(deaths_of(0))
    documents.save(path, CATALOGUE.named("causas"), given)
    assert list(by_cause(pandem.process(path), "tasa")) == NAMES
    assert list(documents.parse("[Causas]\nNeumonía = [1]")["causas"]) == ["Neumonía"]
    changed = with_options(given, {"Causas.tumores": [1], "causas.Dengue A90.1": [2]})["causas"]
    assert list(changed) == [*NAMES, "Dengue A90.1"]
    assert changed["Tumores"] == [1]


def test_a_comparison_takes_result_a_as_the_reference(tmp_path):
    ours, base = deaths_of(1), 2 * deaths_of(2)
    paths = tmp_path / "A.CAD", tmp_path / "B.CAD"
    for path, given in zip(paths, (document(base, anios_registro=2), document(ours)), strict=True):
        documents.save(path, CATALOGUE.named("causas"), given)
    compared = pandem.compare(*map(pandem.process, paths))
    gap = life_table(ours.sum(axis=0)).e0 - life_table(base.sum(axis=0) / 2).e0
    assert column(compared, "arriaga", "aporte").sum() == pytest.approx(gap)


def test_the_examples_draw_no_warning():
    assert not pandem.process(shipped.example("BRECHA.CAD")).warnings
