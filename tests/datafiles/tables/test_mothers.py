"""Women, their births and their children, as offices lay them out."""

import random

import pytest
from pytest import approx

import pandem
from routines.models.children_tables import number_of_children
from tests.support.census import LABELS, plus, rows_of

FERTILE = LABELS[3:10]
WOMEN = [9100, 8300, 7400, 6500, 5600, 4700, 3900]
MEN = [9300, 8100, 7000, 6100, 5300, 4400, 3600]
BOYS = [370, 760, 650, 430, 250, 90, 20]
GIRLS = [360, 730, 610, 420, 230, 80, 10]
BIRTHS = plus(BOYS, GIRLS)
BORN = [1820, 9960, 16280, 19500, 19800, 18400, 16100]
DEAD = [80, 540, 1030, 1460, 1700, 1850, 1900]
ALIVE = [born - dead for born, dead in zip(BORN, DEAD, strict=True)]
UNKNOWN = [900, 500, 300, 200, 150, 100, 100]
DECLARED = [every - unknown for every, unknown in zip(WOMEN, UNKNOWN, strict=True)]
TODAY = {"metodo": "actual"}


@pytest.fixture
def table(tmp_path):
    def write(columns, *above, name="t.csv"):
        """Columns by heading, or the rows themselves."""
        rows = columns
        if isinstance(columns, dict):
            rows = [["Edad", *columns], *rows_of(FERTILE, *columns.values())]
        lines = [*above, *(";".join("" if c is None else str(c) for c in row) for row in rows)]
        (tmp_path / name).write_text("\n".join(lines), "utf-8")
        return tmp_path / name

    return write


def rates_data(path, **choices):
    return pandem.process(path, routine="ajuste-fecundidad", options=TODAY, **choices).to_dict()["datos"]  # fmt: skip


def children(path, **choices):
    return pandem.process(path, routine="mortalidad-infantil", options={"anio": 2020}, **choices)


@pytest.mark.parametrize("seed", range(12))
def test_total_beside_the_sexes_is_never_the_women_in_any_order_or_language(table, seed):
    chance = random.Random(seed)
    names = chance.choice(
        [
            ("Total", "Hombres", "Mujeres", "Nacimientos"),
            ("Total_2019", "Males_2019", "Females_2019", "Births"),
            ("Ensemble", "Hommes", "Femmes", "Naissances"),
            ("População total", "População masculina", "População feminina", "Nascidos vivos"),
        ]
    )
    columns = list(zip(names, (plus(MEN, WOMEN), MEN, WOMEN, BIRTHS), strict=True))
    chance.shuffle(columns)
    found = rates_data(table(dict(columns)))
    assert (found["mujeres"], found["nacimientos"]) == (WOMEN, BIRTHS)


@pytest.mark.parametrize("title", [["Nacidos vivos por sexo, según edad de la madre"], []])
@pytest.mark.parametrize("total", [{"Total": BIRTHS}, {}])
def test_in_a_table_of_births_the_sexes_are_boys_and_girls(table, title, total):
    census = table({"Hombres": MEN, "Mujeres": WOMEN}, name="censo.csv")
    births = table(total | {"Hombres": BOYS, "Mujeres": GIRLS}, *title)
    found = rates_data(births, with_tables={"mujeres": census})
    assert (found["mujeres"], found["nacimientos"]) == (WOMEN, BIRTHS)


def test_girls_never_stand_in_for_women(table):
    births = table({"Total": BIRTHS, "Hombres": BOYS, "Mujeres": GIRLS}, "Nacimientos, 2020")
    with pytest.raises(pandem.InputError, match="falta la columna mujeres"):
        rates_data(births)


@pytest.mark.parametrize(
    ("heading", "title"),
    [("Ambos sexos", []), ("Población", []), ("Total", ["Población por grupos de edad"])],
)
def test_a_population_of_both_sexes_cannot_give_the_women(table, heading, title):
    census = table({heading: plus(MEN, WOMEN)}, *title, name="censo.csv")
    with pytest.raises(pandem.InputError, match="ambos sexos"):
        rates_data(table({"Nacimientos": BIRTHS}), with_tables={"mujeres": census})


def test_a_title_may_say_that_a_population_is_of_women(table):
    census = table({"Total": WOMEN}, "Población femenina por grupos de edad", name="censo.csv")
    assert rates_data(table({"Total": BIRTHS}), with_tables={"mujeres": census})["mujeres"] == WOMEN


def by_sex(**columns):
    rows = (rows_of([sex] * 7, FERTILE, *pair) for sex, pair in columns.items())
    return [["Sex", "Age", "Exposure", "Births"], *(row for of_sex in rows for row in of_sex)]


NONE = [0] * 7
SEX_IN_ROWS = {
    "births on the total": {"female": (WOMEN, NONE), "male": (MEN, NONE), "total": (plus(MEN, WOMEN), BIRTHS)},
    "births on the women": {"female": (WOMEN, BIRTHS), "male": (MEN, NONE)},
    "births by their sex": {"female": (WOMEN, GIRLS), "male": (MEN, BOYS), "total": (plus(MEN, WOMEN), BIRTHS)},
}  # fmt: skip


@pytest.mark.parametrize("case", SEX_IN_ROWS)
def test_women_are_the_female_rows_whichever_rows_have_the_births(table, case):
    found = rates_data(table(by_sex(**SEX_IN_ROWS[case])))
    assert (found["mujeres"], found["nacimientos"]) == (WOMEN, BIRTHS)


def test_births_of_one_sex_are_warned_about(table):
    path = table(by_sex(**SEX_IN_ROWS["births by their sex"]))
    result = pandem.process(path, routine="ajuste-fecundidad", options=TODAY, where={"sexo": "female"})  # fmt: skip
    assert "solo los de sexo «female»" in " ".join(result.warnings)


def test_a_heading_that_speaks_of_women_describes_the_mothers(table):
    columns = {
        "Población femenina de 12 años y más": WOMEN,
        "Total de hijas e hijos nacidos vivos de la población femenina": BORN,
        "Hijas e hijos fallecidos": DEAD,
    }
    found = children(table(columns)).to_dict()
    assert (found["datos"]["sobrevivientes"], found["opciones"]["sexo"]) == (ALIVE, "ambos")


def test_parity_is_over_those_who_declared_it_and_rates_over_all(table):
    columns = {
        "Total de mujeres entre 15-49 años": WOMEN,
        "Mujeres con fecundidad declarada": DECLARED,
        "Total de hijos e hijas nacidos vivos": BORN,
        "Nacidos en el último año": BIRTHS,
    }
    rows = pandem.process(table(columns), routine="pf").table("estimaciones")
    assert [row["paridez"] for row in rows] == approx([b / w for b, w in zip(BORN, DECLARED, strict=True)])  # fmt: skip
    assert [row["tasa"] for row in rows] == approx([b / w for b, w in zip(BIRTHS, WOMEN, strict=True)])  # fmt: skip


def test_women_of_unknown_parity_do_not_change_the_share_of_children_dead(table):
    one, two = [1000] * 7, [100, 900, 2000, 2500, 2600, 2700, 2700]
    none = [d - a - b for d, a, b in zip(DECLARED, one, two, strict=True)]
    born = plus(one, two, two)
    columns = {"0": none, "1": one, "2": two, "No especificado": UNKNOWN}
    found = children(table(columns | {"Hijos fallecidos": [50] * 7})).to_dict()["datos"]
    assert (found["nacidos_vivos"], found["mujeres"]) == (born, DECLARED)


def test_a_stated_total_of_children_wins_over_the_classes_of_women(table):
    rows = [
        ["Edad", "Total de mujeres", "Mujeres por número de hijos nacidos vivos", None, None, None, "Ninguno", "Hijos nacidos vivos", "Nacimientos"],
        [None, None, "Total", "1", "2", "3 a 5"],
        *rows_of(FERTILE, WOMEN, [600] * 7, [100] * 7, [200] * 7, [300] * 7, [w - 600 for w in WOMEN], BORN, BIRTHS),
    ]  # fmt: skip
    result = pandem.process(table(rows), routine="pf")
    assert result.to_dict()["datos"]["hijos_tenidos"] == BORN
    assert not any("número de hijos" in text or "se contaron" in text for text in result.warnings)


def test_women_by_surviving_children_are_not_taken_for_women_by_children_born(table):
    columns = {"0": [500] * 7, "1": [300] * 7, "2": [200] * 7}
    alive = table(columns, "Mujeres por número de hijos sobrevivientes", name="vivos.csv")
    with pytest.raises(pandem.InputError, match="nacidos_vivos"):
        children(alive)
    born = table({"Mujeres": WOMEN, "Hijos nacidos vivos": [800] * 7})
    assert children(born, with_tables={"sobrevivientes": alive}).to_dict()["datos"]["sobrevivientes"] == [700] * 7  # fmt: skip


def test_codes_of_regions_are_not_numbers_of_children(table):
    rows = [["Código", "Edad", "Mujeres", "Hijos nacidos vivos", "Nacimientos"]]
    for code in range(4):
        rows += rows_of([code] * 7, FERTILE, [w + code for w in WOMEN], BORN, BIRTHS)
    path = table(rows, "Mujeres e hijos nacidos vivos")
    found = pandem.process(path, routine="pf", where={"Código": 2}).to_dict()["datos"]
    assert found["mujeres"] == [women + 2 for women in WOMEN]


def test_stillbirths_are_neither_children_dead_nor_childless_women(table):
    columns = {"Mujeres": WOMEN, "Hijos nacidos vivos": BORN, "Hijos nacidos muertos": DEAD}
    with pytest.raises(pandem.InputError, match="sobrevivientes"):
        children(table(columns))


def test_a_title_of_mothers_keeps_their_total_from_passing_for_all_women(table):
    columns = {"Total de mujeres": WOMEN, "Hijos nacidos vivos": BORN, "Nacimientos": BIRTHS}
    path = table(columns, "Cuadro 2: Mujeres de 15 a 49 años con algún hijo nacido vivo")
    with pytest.raises(pandem.InputError, match="falta la columna mujeres"):
        pandem.process(path, routine="pf")


def test_a_choice_between_two_loose_headings_is_told(table):
    columns = {"Mujeres en edad fértil": WOMEN, "Mujeres omitidas": UNKNOWN, "Nacimientos": BIRTHS}
    result = pandem.process(table(columns), routine="ajuste-fecundidad", options=TODAY)
    assert result.to_dict()["datos"]["mujeres"] == WOMEN
    assert any("podrían ser mujeres" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("heading", "title", "per"),
    [
        ("Taux pour 100 femmes", [], 100),
        ("Tasa", ["Tasas de fecundidad por 10.000 mujeres"], 10_000),
        ("Births per 1,000 women (rate)", [], 1000),
    ],
)
def test_rates_are_per_as_many_women_as_the_table_says(table, heading, title, per):
    rates = [0.07, 0.14, 0.13, 0.1, 0.05, 0.02, 0.004]
    path = table({heading: [f"{rate * per:.1f}" for rate in rates]}, *title)
    result = pandem.process(path, routine="ajuste-fecundidad", options=TODAY)
    assert result.to_dict()["tablas"][0]["indicadores"]["tgf"] == approx(5 * sum(rates))


def test_two_tables_are_matched_by_their_values_whatever_their_headings(table):
    def long(header, places, years, figures):
        rows = (
            rows_of([place] * 7, [year] * 7, FERTILE, [n * (1 + size) for n in figures])
            for size, place in enumerate(places)
            for year in years
        )
        return [header, *(row for block in rows for row in block)]

    births = table(long(["GEO", "TIME", "Age", "Births"], ["Sur", "Norte"], [2019], BIRTHS))
    rows = long(["Región", "Año", "Edad", "Mujeres"], ["01 NORTE", "02 SUR"], [2019, 2020], WOMEN)
    joined = {"mujeres": table(rows, name="censo.csv")}
    results = pandem.process_areas(births, by=["GEO", "año"], routine="ajuste-fecundidad", options=TODAY, with_tables=joined)  # fmt: skip
    women = {result.labels["GEO"]: result.to_dict()["datos"]["mujeres"][0] for result in results}
    assert women == {"Sur": 2 * WOMEN[0], "Norte": WOMEN[0]}


@pytest.mark.parametrize(
    "names",
    [
        ("Hijos nacidos vivos", "Hijas nacidas vivas", "Hijos sobrevivientes", "Hijas sobrevivientes"),
        ("Filhos nascidos vivos", "Filhas nascidas vivas", "Filhos vivos", "Filhas vivas"),
        ("Sons ever born", "Daughters ever born", "Sons surviving", "Daughters surviving"),
    ],
)  # fmt: skip
def test_sons_beside_daughters_are_added_to_them(table, names):
    halves = [[(n + odd) // 2 for n in both] for both in (BORN, ALIVE) for odd in (1, 0)]
    found = children(table({"Mujeres": WOMEN} | dict(zip(names, halves, strict=True))))
    data = found.to_dict()["datos"]
    assert (data["nacidos_vivos"], data["sobrevivientes"]) == (BORN, ALIVE)


@pytest.mark.parametrize(
    "dead", ["Hijos no sobrevivientes", "Children not surviving", "Children deceased", "Décédés"]
)
def test_children_who_do_not_survive_are_the_dead(table, dead):
    found = children(table({"Effectif des femmes": WOMEN, "Nés vivants": BORN, dead: DEAD}))
    assert found.to_dict()["datos"]["sobrevivientes"] == ALIVE


def test_live_births_are_preferred_to_a_total_with_stillbirths(table):
    born = {"Filhos tidos": plus(BORN, GIRLS), "Filhos tidos nascidos vivos": BORN}
    found = children(table({"Mulheres": WOMEN, **born, "Filhos vivos": ALIVE}))
    assert found.to_dict()["datos"]["nacidos_vivos"] == BORN


def per_woman(counts, scale=1):
    return [round(scale * n / women, 5) for n, women in zip(counts, WOMEN, strict=True)]


def test_means_under_a_heading_of_counts_are_warned_of(table):
    means = {"Nacidos vivos": per_woman(BORN), "Sobrevivientes": per_woman(ALIVE)}
    assert "promedios" in str(children(table({"Mujeres": WOMEN} | means)).warnings)


@pytest.mark.parametrize("name", ["Births per 1,000 women", "Nacimientos por cada mil mujeres"])
def test_births_per_thousand_women_are_rates(table, name):
    rates = per_woman(BIRTHS, 1000)
    assert rates_data(table({name: rates}))["tasas"] == approx(rates)


@pytest.mark.parametrize(
    ("label", "number"),
    [("Nenhum filho", "0"), ("Aucun enfant", "0"), ("Dos", "2"), ("Parity 3", "3"), (">=4", "4+"),
     ("Más de 3", "4+"), ("Four or more children", "4+"), ("Dos Hermanas", "")],
)  # fmt: skip
def test_numbers_of_children_in_words(label, number):
    assert number_of_children(label) == number


def by_parity(table, *labels):
    columns = dict(zip(labels, (WOMEN, BOYS, GIRLS, UNKNOWN), strict=True))
    alive = table({"Hijos sobrevivientes": BOYS}, name="vivos.csv")
    return children(table(columns), with_tables={"sobrevivientes": alive})


def test_a_class_that_names_daughters_and_sons_keeps_its_number(table):
    found = by_parity(table, "Sin hijas/os", "1 hija/o", "2 hijas/os", "3 hijas/os")
    assert found.to_dict()["datos"]["nacidos_vivos"] == plus(BOYS, *[GIRLS] * 2, *[UNKNOWN] * 3)


def test_classes_that_overlap_are_warned_of(table):
    assert "traslapan" in str(by_parity(table, "Ninguno", "1", "2", "2 y más").warnings)


def test_boys_and_girls_under_each_zone_are_all_births(table):
    heading = [["", "Urbana", "", "Rural", ""], ["Edad", *["Hombres", "Mujeres"] * 2]]
    rows = rows_of(FERTILE, BOYS, GIRLS, DEAD, UNKNOWN)
    births = table([*heading, *rows], "Nacimientos por zona y sexo")
    women = table({"Mujeres": WOMEN}, name="censo.csv")
    found = rates_data(births, with_tables={"mujeres": women}, where={"zona": "Rural"})
    assert found["nacimientos"] == plus(DEAD, UNKNOWN)


def test_a_period_is_not_the_year_in_which_it_ends(table):
    rows = rows_of(["2005 - 2010"] * 7 + ["2010 - 2015"] * 7, FERTILE * 2, BOYS + BIRTHS)
    births = table([["Time", "Edad", "Nacimientos"], *rows])
    rows = [*rows_of([2000] * 7, FERTILE, MEN), *rows_of([2010] * 7, FERTILE, WOMEN)]
    women = table([["Year", "Edad", "Mujeres"], *rows], name="censo.csv")
    where = {"Time": "2010 - 2015", "Year": "2010"}
    found = rates_data(births, with_tables={"mujeres": women}, where=where)
    assert (found["nacimientos"], found["mujeres"]) == (BIRTHS, WOMEN)


@pytest.mark.parametrize("ages_across", [False, True])
def test_a_column_of_children_that_runs_from_zero_holds_the_classes(table, ages_across):
    classes = list(enumerate((WOMEN, BOYS, GIRLS, UNKNOWN)))
    rows = [["Hijos nacidos vivos", "Edad", "Casos"]]
    rows += [row for n, women in classes for row in rows_of([n] * 7, FERTILE, women)]
    if ages_across:
        rows = [["Hijos nacidos vivos", *FERTILE], *([n, *women] for n, women in classes)]
    alive = table({"Hijos sobrevivientes": BOYS}, name="vivos.csv")
    found = children(table(rows, "Mujeres"), with_tables={"sobrevivientes": alive})
    assert found.to_dict()["datos"]["nacidos_vivos"] == plus(BOYS, *[GIRLS] * 2, *[UNKNOWN] * 3)


@pytest.mark.parametrize(
    ("born", "alive", "scale"),
    [
        ("Mean number of children ever born", "Mean number of living children", 1),
        ("Hijos nacidos vivos por mujer", "Promedio de hijos sobrevivientes", 1),
        ("Children ever born per 1,000 women", "Children surviving per 1,000 women", 1000),
    ],
)
def test_children_per_woman_are_multiplied_by_the_women(table, born, alive, scale):
    means = {born: per_woman(BORN, scale), alive: per_woman(ALIVE, scale)}
    found = children(table({"Mujeres": WOMEN} | means))
    assert found.to_dict()["datos"]["nacidos_vivos"] == approx(BORN, abs=0.1)
    assert found.to_dict()["datos"]["sobrevivientes"] == approx(ALIVE, abs=0.1)
    assert "aproximado" in str(found.warnings)


def test_one_table_prints_the_total_that_the_other_adds_up(table):
    areas = [area for area in ("Norte", "Sur", "Total") for _ in FERTILE]
    rows = rows_of(areas[:14], FERTILE * 2, BOYS + GIRLS)
    births = table([["Residencia", "Edad", "Nacimientos"], *rows])
    rows = rows_of(areas, FERTILE * 3, UNKNOWN + DECLARED + WOMEN)
    women = table([["Provincia", "Edad", "Mujeres"], *rows], name="censo.csv")
    choices = {"where": {"Provincia": "Total"}, "sum_over": ["Residencia"]}
    found = rates_data(births, with_tables={"mujeres": women}, **choices)
    assert (found["nacimientos"], found["mujeres"]) == (BIRTHS, WOMEN)
