"""Columns that say what a routine needs in other terms."""

import math

import openpyxl
import pytest
from pytest import approx

import pandem
from tests.support.census import HEADER, LABELS, MEN, WOMEN, data, plus, read, rows_of, sexes, warns

FERTILE = LABELS[3:10]
ALL_WOMEN = [9100, 8300, 7400, 6500, 5600, 4700, 3900]
MOTHERS = [1500, 5400, 6200, 5900, 5200, 4400, 3650]
BIRTHS = [730, 1490, 1260, 850, 480, 170, 30]
SONS = [930, 5100, 8300, 9950, 10100, 9400, 8200]
DAUGHTERS = [890, 4860, 7980, 9550, 9700, 9000, 7900]
DEAD = [80, 540, 1030, 1460, 1700, 1850, 1900]
BORN = plus(SONS, DAUGHTERS)
ALIVE = [born - dead for born, dead in zip(BORN, DEAD, strict=True)]
CHILDREN = {
    "dead": {"Mujeres": ALL_WOMEN, "Hijos nacidos vivos": BORN, "Hijos fallecidos": DEAD},
    "dead and surviving": {
        "Mujeres": ALL_WOMEN,
        "Hijos sobrevivientes": ALIVE,
        "Hijos fallecidos": DEAD,
    },
    "mothers before all women": {
        "Mujeres con hijos": MOTHERS,
        "Total": ALL_WOMEN,
        "Hijos nacidos vivos": BORN,
        "Hijos sobrevivientes": ALIVE,
    },
}


def by_age(columns, labels=FERTILE):
    return [["Edad", *columns], *rows_of(labels, *columns.values())]


@pytest.mark.parametrize("case", CHILDREN)
def test_children_born_and_surviving(tmp_path, case):
    found = data(
        read(tmp_path, by_age(CHILDREN[case]), "mortalidad-infantil", options={"anio": 2020.5})
    )
    assert [found[key] for key in ("mujeres", "nacidos_vivos", "sobrevivientes")] == [
        ALL_WOMEN,
        BORN,
        ALIVE,
    ]


def test_women_with_children_are_not_all_women(tmp_path):
    columns = {"Mujeres con hijos": MOTHERS, "Hijos nacidos vivos": BORN, "Nacimientos": BIRTHS}
    with pytest.raises(pandem.InputError, match="mujeres"):
        read(tmp_path, by_age(columns), "pf")


@pytest.mark.parametrize("total", [False, True])
def test_sons_and_daughters_are_added(tmp_path, total):
    rows = [
        ["Edad", "Mujeres", "Nacimientos", "Hijos nacidos vivos"],
        [None, None, None, "Hombres", "Mujeres", *["Total"] * total],
        *rows_of(FERTILE, ALL_WOMEN, BIRTHS, SONS, DAUGHTERS, *[BORN] * total),
    ]
    found = data(read(tmp_path, rows, "pf"))
    assert (found["mujeres"], found["hijos_tenidos"]) == (ALL_WOMEN, BORN)


@pytest.mark.parametrize("last", ["3", "3 y más"])
def test_women_by_number_of_children(tmp_path, last):
    none, one = [7500, 2900, 1300, 700, 500, 400, 300], [1400, 2400, 1600, 900, 700, 500, 400]
    two, three = [200, 1900, 2200, 1900, 1500, 1200, 900], [0, 1100, 2300, 3000, 2900, 2600, 2300]
    columns = {"0": none, "1": one, "2": two, last: three, "Total": plus(none, one, two, three)}
    result = read(tmp_path, by_age(columns | {"Nacidos en el último año": BIRTHS}), "pf")
    assert data(result)["mujeres"] == columns["Total"]
    assert data(result)["hijos_tenidos"] == plus(one, two, two, three, three, three)
    assert warns(result, "3 hijos o más") == (last != "3")


def test_a_finished_life_table_gives_its_rates_not_its_deaths_or_its_q(tmp_path):
    ages = [0, 1, *range(5, 81, 5)]
    rates = [0.02, *(round(0.0004 * 1.07**age, 6) for age in ages[1:])]
    q = [*(round(4 * rate, 6) for rate in rates[:-1]), 1]
    alive, deaths = [100_000], []
    for dying in q:
        deaths.append(round(alive[-1] * dying))
        alive.append(alive[-1] - deaths[-1])
    columns = {"q(x,n)": q, "l(x)": alive[:-1], "d(x,n)": deaths, "m(x,n)": rates}
    result = read(tmp_path, by_age(columns, ages), "tabla-mortalidad", options={"sexo": "mujeres"})
    assert data(result)["mx"] == rates
    assert data(result).keys().isdisjoint({"defunciones", "qx"})


def test_thousands_in_the_title_scale_every_count(tmp_path):
    thousands = ([f"{value / 1000:.4f}" for value in column] for column in (MEN, WOMEN))
    result = read(tmp_path, [["Población (en miles)"], HEADER, *rows_of(LABELS, *thousands)])
    assert sexes(result) == (approx(MEN), approx(WOMEN)) and "miles" in result.listing()


@pytest.mark.parametrize(
    ("heading", "scale"),
    [
        ("Población (miles)", {}),
        ("Población", {"poblacion": 1000}),
        ("Población (miles)", {"poblacion": 1000}),
    ],
)
def test_one_column_in_thousands_is_scaled_once(tmp_path, heading, scale):
    columns = {heading: [12.5] * 17, "Defunciones": [100] * 17}
    found = data(read(tmp_path, by_age(columns, LABELS), "tabla-mortalidad", scale=scale))
    assert (found["poblacion"], found["defunciones"]) == ([12500] * 17, [100] * 17)


def _processed(tmp_path, rows, routine, **choices):
    (tmp_path / "t.csv").write_text("\n".join(";".join(map(str, row)) for row in rows), "utf-8")
    return pandem.process(tmp_path / "t.csv", routine=routine, **choices)


def test_a_qualifier_tells_survivors_from_children_born(tmp_path):
    header = ["Edad", "Mujeres", "Hijos nacidos vivos", "Hijos nacidos vivos actualmente vivos"]
    rows = [header, *([age, 100, 200, 180] for age in range(15, 50, 5))]
    result = _processed(tmp_path, rows, "mortalidad-infantil", options={"anio": 2000})
    assert result.to_dict()["datos"]["sobrevivientes"] == [180] * 7


def test_row_numbers_and_a_source_year_are_not_people(tmp_path):
    rows = [["", "Age", "Source Year", "Value"], *([n + 1, 5 * n, 2018, 70] for n in range(17))]
    result = _processed(tmp_path, rows, "sexo-edad")
    assert result.to_dict()["datos"]["ambos"] == [70] * 17
    assert result.warnings == ["No se usó la columna «n.º 1»."]


def test_rates_under_years_are_named_with_a_star_and_never_pass_for_people(tmp_path):
    rows = [["edad", 2000, 2005], *([age, "0.02", "0.04"] for age in (0, 1, *range(5, 85, 5)))]
    table = _processed(tmp_path, rows, "tabla-mortalidad", columns={"mx": "*"}, where={"año": 2005})
    assert table.to_dict()["datos"]["mx"] == [0.04] * 18
    people = _processed(tmp_path, rows, "sexo-edad", where={"año": 2005})
    assert "parecen tasas" in people.warnings[0]


def test_footnote_marks_in_headings_are_not_ages(tmp_path):
    top = ["Año", "TCG (2)", "TBN (3)", "TBM (4)", "Tasas de fecundidad", *[""] * 6]
    groups = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
    rates = [36, 68, 84, 79, 48, 14, 2]
    rows = [top, [*[""] * 4, *groups], [2010, 1.5, 15.5, 6.5, *rates]]
    assert _processed(tmp_path, rows, "ajuste-fecundidad").to_dict()["datos"]["tasas"] == rates


def test_quoted_commas_in_every_count_group_thousands(tmp_path):
    lines = ["edad,total", *(f'{age},"52,{300 + age}"' for age in range(0, 85, 5))]
    (tmp_path / "t.csv").write_text("\n".join(lines))
    result = pandem.process(tmp_path / "t.csv", routine="sexo-edad")
    assert result.to_dict()["datos"]["ambos"][1] == 52305 and "de miles" in result.warnings[0]


def test_two_columns_for_one_key_of_a_table_with_no_ages_are_named(tmp_path):
    header = "Grupo,Hombres,Mujeres,TGF,Mortalidad infantil hombres,Mortalidad infantil mujeres"
    (tmp_path / "t.csv").write_text(f"{header}\nA,9,9,2,0.02,0.01\nB,5,5,3,0.03,0.02\n")
    with pytest.raises(pandem.InputError, match="podrían ser mortalidad_infantil"):
        pandem.process(tmp_path / "t.csv", routine="grupos-sociales")


def _rounded_life_table():
    ages, alive = [0, 1, *range(5, 86, 5)], [100_000.0]
    rates = [0.005, *(0.00004 * 1.1**age for age in ages[1:])]
    for rate, age, following in zip(rates, ages, ages[1:], strict=False):
        alive.append(round(alive[-1] * math.exp(-rate * (following - age))))
    rows = rows_of(ages, [f"{rate:.3f}" for rate in rates], alive)
    return [["Edad", "m(x,n)", "l(x)"], *rows], alive, round(rates[-1], 3)


def test_rates_too_rounded_yield_to_survivors_and_still_close_the_table(tmp_path):
    rows, alive, last_rate = _rounded_life_table()
    result = _processed(tmp_path, rows, "tabla-mortalidad", options={"metodo": "actual"})
    table = result.table("tabla_mortalidad")
    assert [row["lx"] for row in table] == approx(alive)
    assert table[-1]["ex"] == approx(1 / last_rate)


def test_the_method_of_1985_keeps_rounded_rates_and_says_so(tmp_path):
    result = _processed(tmp_path, _rounded_life_table()[0], "tabla-mortalidad")
    assert "mx" in result.to_dict()["datos"] and warns(result, "muy pocas cifras")


def test_a_sheet_with_figures_that_was_not_read_is_named(tmp_path):
    book = openpyxl.Workbook()
    for row in [HEADER, *rows_of(LABELS, MEN, WOMEN)]:
        book.active.append(row)
    book.create_sheet("Notas").append(["Censo de", 2020])
    book.create_sheet("Sigue").append(["La Vega", *MEN])
    book.save(tmp_path / "t.xlsx")
    (warning,) = pandem.process(tmp_path / "t.xlsx", routine="sexo-edad").warnings
    assert "«Sigue»" in warning and "Notas" not in warning
    assert not pandem.process(tmp_path / "t.xlsx", routine="sexo-edad", sheet="Sheet").warnings


def test_an_unknown_place_over_its_own_sexes_is_no_unknown_sex(tmp_path):
    few = [3] * len(LABELS)
    rows = [
        ["Edad", "Total", "", "En el país", "", "Ignorado", ""],
        ["", *["Hombres", "Mujeres"] * 3],
        *rows_of(LABELS, plus(MEN, few), plus(WOMEN, few), MEN, WOMEN, few, few),
    ]
    for position, heading in ((5, "Ignorado"), (3, "En el país"), (1, "Total")):
        rows[0][position : position + 1], rows[1][position:position] = [heading, ""], ["Total"]
        for row in rows[2:]:
            row.insert(position, row[position] + row[position + 1])
    assert _processed(tmp_path, rows, "sexo-edad").warnings == []


def test_a_country_listed_by_name_is_the_total_of_its_parts(tmp_path):
    places = {"Norte": MEN, "Sur": WOMEN, "Este": [2 * men for men in MEN]}
    places = {"Perú": plus(*places.values())} | places
    rows = [row for name, people in places.items() for row in rows_of([name] * 17, LABELS, people)]
    result = _processed(tmp_path, [["Área", "Edad", "Población"], *rows], "sexo-edad")
    assert result.to_dict()["datos"]["ambos"] == places["Perú"]
    assert "«Perú» es la suma" in result.listing()


def test_a_label_may_give_the_unit_of_its_own_rows(tmp_path):
    rows = [*rows_of(["Norte (miles)"] * 17, LABELS, [2] * 17), *rows_of(["Sur"] * 17, LABELS, [7] * 17)]  # fmt: skip
    result = _processed(tmp_path, [["Área", "Edad", "Población"], *rows], "sexo-edad", sum_over="Área")  # fmt: skip
    assert result.to_dict()["datos"]["ambos"] == [2007] * 17


def test_an_option_does_not_pass_both_sexes_off_as_one(tmp_path):
    people, deaths = [5000] * 17, [round(10 * 1.3**row) for row in range(17)]
    rows = [["Sexo", "Edad", "Población", "Defunciones"]]
    for sex, times in (("Total", 2), ("Hombres", 1), ("Mujeres", 1)):
        rows += rows_of([sex] * 17, LABELS, *([times * n for n in c] for c in (people, deaths)))

    def codes(**choices):
        result = _processed(tmp_path, rows, "tabla-mortalidad", options={"sexo": "mujeres"}, **choices)  # fmt: skip
        return result.to_dict()["codigos_avisos"]

    assert "sexo-distinto" in codes()
    assert "sexo-distinto" not in codes(where={"sexo": "mujeres"})
