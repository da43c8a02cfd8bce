"""Totals among a table's areas, a second table's dimensions, and the account of the selection."""

import random

import pytest
from pytest import approx

import pandem
from datafiles.tables.series.summing import sums_among
from tests.support.census import LABELS, MEN, WOMEN, data, plus, rows_of, table, warns

PROJECTION = {"anio_inicial": 2020, "anio_final": 2025, "tgf": 2, "esperanza_vida": 75}
LIFE_TABLE = {"routine": "tabla-mortalidad", "options": {"metodo": "actual"}}
DEATHS = list(range(100, 950, 50))


def areas_table(folder, areas, columns=("Hombres", "Mujeres"), name="t.csv", by="Municipio"):
    rows = [
        row for area, counts in areas.items() for row in rows_of(LABELS, *counts, before=[area])
    ]
    return table(folder, [[by, "Edad", *columns], *rows], name)


def town(chance, size):
    return [[chance.randint(size, 2 * size) for _ in LABELS] for _ in range(2)]


def added(areas):
    return [plus(*columns) for columns in zip(*areas, strict=True)]


def towns(*sizes):
    chance = random.Random(1)
    return {f"Villa {chr(65 + n)}": town(chance, size) for n, size in enumerate(sizes)}


def cases(*rows):
    return [rows.count(row) for row in range(len(LABELS))]


def conventions(result):
    return " ".join(result.to_dict()["convenciones"])


@pytest.mark.parametrize(
    ("name", "size"),
    [("Suma", 50), ("Suma", 400), ("Soma", 9000), ("Todos los Santos", 50), ("Nacional", 50)],
)
def test_a_place_named_like_a_total_is_a_place(tmp_path, name, size):
    areas = towns(100, 200, 300) | {name: town(random.Random(2), size)}
    path, (men, women) = areas_table(tmp_path, areas), added(areas.values())
    with pytest.raises(pandem.InputError, match="Elija uno con where"):
        pandem.process(path, routine="sexo-edad")
    result = pandem.process(path, routine="sexo-edad", sum_over="Municipio")
    assert data(result)["hombres"] == men
    assert warns(result, name, "podría ser un total") == (size > 300)
    projected = pandem.process(path, routine="proyeccion", options=PROJECTION)
    assert projected.table("totales")[0]["poblacion"] == approx(sum(men) + sum(women))


@pytest.mark.parametrize(("name", "unlisted"), [("Suma", 0), ("Suma", 1), ("Nacional", 2)])
def test_the_same_name_is_a_total_if_the_figures_agree(tmp_path, name, unlisted):
    areas = list(towns(100, 200, 900, 10).items())
    listed, whole = dict(areas[: 4 - unlisted]), added([counts for _, counts in areas])
    result = pandem.process(areas_table(tmp_path, listed | {name: whole}), routine="sexo-edad")
    assert data(result)["hombres"] == whole[0]
    assert f"«Municipio» = «{name}» (el total, por omisión)" in conventions(result)
    assert warns(result, "sus partes suman") == bool(unlisted)


def test_a_few_deaths_that_add_up_are_no_total(tmp_path):
    areas = {"Alto": [cases(16)], "Vega": [cases(14)], "Pinos": [cases(14, 16)]}
    path = areas_table(tmp_path, areas, ["Defunciones"])
    result = pandem.process(path, routine="sexo-edad", sum_over="Municipio")
    assert sum(data(result)["ambos"]) == 4 and not warns(result, "Pinos")


def test_a_sum_that_may_be_an_accident_is_named(tmp_path):
    areas = {"Alto": [cases(0, 9, 16)], "Vega": [cases(12, 14, 15)]}
    path = areas_table(tmp_path, areas | {"Pinos": added(areas.values())}, ["Defunciones"])
    result = pandem.process(path, routine="sexo-edad", sum_over="Municipio")
    assert sum(data(result)["ambos"]) == 12 and warns(result, "Pinos", "podría ser un total")


def test_an_areas_deaths_go_with_its_people(tmp_path):
    a, b, c = (counts[0] for counts in towns(1000, 2000, 1500).values())
    areas = {"Alto": [a, DEATHS], "Vega": [b, DEATHS], "Pinos": [c, plus(DEATHS, DEATHS)]}
    # The region also has a death of unknown residence.
    areas["Región"] = [plus(a, b, c), plus(*[DEATHS] * 4, cases(3))]
    path = areas_table(tmp_path, areas, ["Población", "Defunciones"])
    read = data(pandem.process(path, sum_over="Municipio", **LIFE_TABLE))
    assert (read["poblacion"], read["defunciones"]) == (plus(a, b, c), plus(*[DEATHS] * 4))


def counts(people, deaths):
    return {"poblacion": dict(enumerate(people)), "defunciones": dict(enumerate(deaths))}


@pytest.mark.parametrize("seed", range(30))
def test_the_subtotals_of_any_nesting_are_found_and_nothing_else(seed):
    chance, listed = random.Random(seed), []

    def grow(depth):
        if depth:
            area = added([grow(depth - 1) for _ in range(chance.randint(2, 4))])
        else:
            deaths = cases(*chance.choices([15, 16], k=chance.randint(0, 2)))
            area = [town(chance, chance.choice([3, 40, 5000]))[0], deaths]
        listed.append((area, depth))
        return area

    for _ in range(chance.randint(1, 3)):
        grow(chance.randint(1, 3))
    listed = listed[:: chance.choice([1, -1])]
    sums = sums_among([counts(*area) for area, _ in listed], {})
    assert sums.found == {n for n, (_, depth) in enumerate(listed) if depth}


@pytest.mark.parametrize("seed", range(30))
def test_sparse_deaths_are_all_kept_and_their_total_is_not(seed):
    chance = random.Random(seed)
    deaths = [cases(*chance.choices([0, 14, 15, 16], k=chance.randint(0, 3))) for _ in range(150)]
    areas = [{"": dict(enumerate(counts))} for counts in [*deaths, plus(*deaths)]]
    assert sums_among(areas[:-1], {}).found == set()
    assert sums_among(areas, {}).found == {150}


def test_a_small_subtotal_is_known_by_the_total_over_it():
    small = [cases(16), cases(14), cases(14, 16)]
    areas = [{"": dict(enumerate(counts))} for counts in [*small, DEATHS]]
    assert sums_among(areas, {"": dict(enumerate(plus(small[2], DEATHS)))}).found == {2}


@pytest.mark.parametrize(
    ("name", "values", "is_warned"),
    [("Año", ["2019", "2020"], False), ("Zona", ["Urbana", "Rural"], True)],
)
def test_a_dimension_of_one_table_is_settled_in_it_alone(tmp_path, name, values, is_warned):
    deaths = dict(zip(values, ([DEATHS], [DEATHS[::-1]]), strict=True))
    path = areas_table(tmp_path, deaths, ["Defunciones"], by=name)
    census = table(tmp_path, [["Edad", "Población"], *rows_of(LABELS, MEN)], "censo.csv")
    choices = LIFE_TABLE | {"with_tables": {"poblacion": census}}
    results = [pandem.process(path, where={name: value}, **choices) for value in values]
    results += pandem.process_areas(path, by=name, **choices)
    for result, value in zip(results, values * 2, strict=True):
        assert (data(result)["poblacion"], [data(result)["defunciones"]]) == (MEN, deaths[value])
        assert warns(result, "no distingue") == is_warned
        assert f"«{name}» = «{value}»" in conventions(result) and "censo.csv" in conventions(result)


def test_every_run_says_its_sheet_columns_and_selection(tmp_path):
    areas = {"Pinar": (MEN, WOMEN), "Sauce": (WOMEN, WOMEN)}
    rows = [
        r for area, counts in areas.items() for r in rows_of(LABELS, *counts, before=[2020, area])
    ]
    path = table(tmp_path, [["Año", "Municipio", "Edad", "Hombres", "Mujeres"], *rows], "t.xlsx")
    runs = [
        ("= «Sauce»", pandem.process(path, routine="sexo-edad", where={"Municipio": "Sauce"})),
        ("la suma de 2 valores", pandem.process(path, routine="sexo-edad", sum_over="Municipio")),
        ("= «Pinar»", next(iter(pandem.process_areas(path, routine="sexo-edad")))),
        ("«Pinar» y «Sauce»", pandem.process(path, routine="proyeccion", options=PROJECTION)),
    ]
    for selection, result in runs:
        for words in (
            "hoja «Hoja1»",
            "columna D («Hombres»)",
            "«2020» (su único valor)",
            selection,
        ):
            assert words in conventions(result)
