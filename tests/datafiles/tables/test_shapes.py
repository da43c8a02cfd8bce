"""Each shape of table and each way of giving ages, and the account of what was read."""

import pytest
from pytest import approx

import pandem
from datafiles.tables.choices import Hints
from datafiles.tables.shapes.books import Book
from tests.support import column
from tests.support.census import (
    AGES,
    BOTH,
    HEADER,
    LABELS,
    MEN,
    ROWS,
    WOMEN,
    data,
    plus,
    read,
    rows_of,
    sexes,
    shifted,
    table,
    warns,
)
from tests.support.shapes import Page, write

OTHER_MEN, OTHER_WOMEN = shifted(MEN, 301), shifted(WOMEN, 503)
OTHER_ROWS = rows_of(LABELS, OTHER_MEN, OTHER_WOMEN)
RURAL = [100 + age for age in AGES]


def redatam(code, name, men, women):
    body = rows_of(
        [*LABELS, "Total"], *([*own, sum(own)] for own in (men, women, plus(men, women)))
    )
    return [
        [f"AREA # {code}", name],
        [],
        ["Edad", "Sexo"],
        [None, "Hombre", "Mujer", "Total"],
        *body,
        [],
    ]


SHAPES = {
    "a total in a text column": (
        [["País", "Zona", *HEADER], *(["Valle", "Total", *r] for r in ROWS)],
        {},
    ),
    "years as columns": (
        [
            ["Edad", 2010, None, 2020],
            [None, *HEADER[1:] * 2],
            *rows_of(LABELS, OTHER_MEN, OTHER_WOMEN, MEN, WOMEN),
        ],
        {"año": 2020},
    ),
    "areas as columns": (
        [
            ["Sexo", "Edad", "Pinar", "Sauce"],
            *rows_of(LABELS, OTHER_MEN, MEN, before=["Hombres"]),
            *rows_of(LABELS, OTHER_WOMEN, WOMEN, before=["Mujeres"]),
        ],
        {"area": "Sauce"},
    ),
    "ages as columns": (
        [["Sexo", *LABELS, "Total"], ["Hombres", *MEN, sum(MEN)], ["Mujeres", *WOMEN, sum(WOMEN)]],
        {},
    ),
    "sex and age in one heading": (
        [
            ["Zona", *(f"{sex}_{age}" for sex in HEADER[1:] for age in LABELS)],
            ["Pinar", *OTHER_MEN, *OTHER_WOMEN],
            ["Sauce", *MEN, *WOMEN],
        ],
        {"Zona": "Sauce"},
    ),
    "Redatam's blocks": (
        redatam("01", "Pinar", OTHER_MEN, OTHER_WOMEN) + redatam("02", "Sauce", MEN, WOMEN),
        {"area": "Sauce"},
    ),
    "a label row for each sex": (
        [
            ["Edad", "Población"],
            ["Mujeres"],
            *rows_of(LABELS, WOMEN),
            ["Hombres"],
            *rows_of(LABELS, MEN),
        ],
        {},
    ),
    "a label row that holds its total": (
        [
            ["Sexo y edad", "Población"],
            ["Hombres", sum(MEN)],
            *rows_of(LABELS, MEN),
            ["Mujeres", sum(WOMEN)],
            *rows_of(LABELS, WOMEN),
        ],
        {},
    ),
    "repeated panels": (
        [["Año 2010"], HEADER, *ROWS, [], ["Año 2020"], HEADER, *OTHER_ROWS],
        {"año": 2010},
    ),
    "a deep heading": (
        [
            ["Edad", "Censo"],
            [None, "Población"],
            [None, "En viviendas"],
            [None, "Sexo"],
            [None, *HEADER[1:]],
            *ROWS,
        ],
        {},
    ),
    "many text columns": (
        [
            ["País", "Región", "Provincia", "Municipio", "Sexo", "Edad", "Valor"],
            *(
                row
                for town, counts in (("Pinar", (OTHER_MEN, OTHER_WOMEN)), ("Sauce", (MEN, WOMEN)))
                for sex, own in zip(HEADER[1:], counts, strict=True)
                for row in rows_of(LABELS, own, before=["Valle", "Norte", "Alta", town, sex])
            ),
        ],
        {"Municipio": "Sauce"},
    ),
    "H and M": ([["Edad", "H", "M"], *ROWS], {}),
    "M and F": ([["Age", "M", "F"], *ROWS], {}),
}


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_gives_the_census(tmp_path, shape, name):
    rows, where = SHAPES[shape]
    result = pandem.process(table(tmp_path, rows, name), routine="sexo-edad", where=where)
    assert sexes(result) == (MEN, WOMEN) and result.warnings == []


@pytest.mark.parametrize("shape", [shape for shape in SHAPES if SHAPES[shape][1]])
def test_no_panel_or_column_wins_unannounced(tmp_path, shape):
    with pytest.raises(pandem.InputError, match="Elija uno con where"):
        read(tmp_path, SHAPES[shape][0])


@pytest.mark.parametrize("merges", [[], [(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 0, 4)]])
def test_sub_columns_under_a_heading_are_added_and_told(tmp_path, merges):
    rows = [["Edad", "Hombres", None, "Mujeres"], [None, *["Urbana", "Rural"] * 2]]
    rows += rows_of(LABELS, MEN, RURAL, WOMEN, RURAL)
    result = pandem.process(
        write(tmp_path / "t.xlsx", Page("a", rows, merges)), routine="sexo-edad"
    )
    assert sexes(result) == (plus(MEN, RURAL), plus(WOMEN, RURAL))
    assert warns(result, "Urbana", "Rural")


def test_a_sheet_for_each_sex(tmp_path):
    counts = {"Mujeres": WOMEN, "Hombres": MEN}
    pages = [
        Page(sex, [["Edad", "Población"], *rows_of(LABELS, own)]) for sex, own in counts.items()
    ]
    assert sexes(pandem.process(write(tmp_path / "t.xlsx", *pages), routine="sexo-edad")) == (
        MEN,
        WOMEN,
    )


def test_the_first_of_several_sheets_is_read_and_the_others_are_named(tmp_path):
    path = write(
        tmp_path / "t.xlsx", Page("Pinar", [HEADER, *ROWS]), Page("Sauce", [HEADER, *OTHER_ROWS])
    )
    first = pandem.process(path, routine="sexo-edad")
    assert sexes(first) == (MEN, WOMEN) and warns(first, "Sauce")
    second = pandem.process(path, routine="sexo-edad", sheet="Sauce")
    assert sexes(second) == (OTHER_MEN, OTHER_WOMEN) and second.warnings == []


def test_the_format_is_told_by_the_content(tmp_path):
    cells = [
        f"C;Y{y};X{x};K" + (f'"{cell}"' if isinstance(cell, str) else str(cell))
        for y, row in enumerate([HEADER, *ROWS], 1)
        for x, cell in enumerate(row, 1)
    ]
    (tmp_path / "sylk.xls").write_text("\n".join(["ID;PWXL;N;E", *cells, "E\n"]), "cp1252")
    (tmp_path / "t.px").write_text(
        'CHARSET="ANSI";\nSTUB="sexo";\nHEADING="edad";\nVALUES("sexo")="Varones","Mujeres";\n'
        f'VALUES("edad")={",".join(map(_quoted, LABELS))};\n'
        f"DATA=\n{' '.join(map(str, MEN + WOMEN))};\n",
        "cp1252",
    )
    table(tmp_path, [HEADER, *ROWS], "t.xlsx").rename(tmp_path / "workbook.xls")
    table(tmp_path, [HEADER, *ROWS], "text.xls")
    for name in ("sylk.xls", "t.px", "workbook.xls", "text.xls"):
        assert sexes(pandem.process(tmp_path / name, routine="sexo-edad")) == (MEN, WOMEN), name


def _quoted(text):
    return f'"{text}"'


def single_years(group):
    """Five rows that add up to the group's."""
    _, men, women = ROWS[group]
    return [
        [5 * group + n, *(v - 4000 if n == 0 else 1000 for v in (men, women))] for n in range(5)
    ]


INFANTS = ["Menos de 1 año", 1200, 1200]
MONTHS = [["Menos de 1 mes", 100, 100], *([f"{n} meses", 100, 100] for n in range(1, 12))]
TODDLERS = ["1 a 4 años", MEN[0] - 1200, WOMEN[0] - 1200]
AGE_FORMS = {
    "single years, then groups": [*single_years(0), *single_years(1), *ROWS[2:]],
    "months and their year": [INFANTS, *MONTHS, TODDLERS, *ROWS[1:]],
    "months alone": [*MONTHS, TODDLERS, *ROWS[1:]],
    "groups over their years": [
        *(r for n in range(16) for r in [ROWS[n], *single_years(n)]),
        ROWS[16],
    ],
    "groups under their years": [
        *(r for n in range(16) for r in [*single_years(n), ROWS[n]]),
        ROWS[16],
    ],
    "broad groups too": [
        *ROWS,
        ["0-14", sum(MEN[:3]), sum(WOMEN[:3])],
        ["65 y más", sum(MEN[13:]), sum(WOMEN[13:])],
    ],
    "Grupo de": [[f"Grupo de {label}", *counts] for label, *counts in ROWS],
    "an open class with no number": [*ROWS[:-1], ["Open-ended", MEN[-1], WOMEN[-1]]],
    "a tail of missing values": [
        *ROWS[:-1],
        ["80-84", MEN[-1], WOMEN[-1]],
        ["85-89", "...", "..."],
        ["90+", "...", "..."],
    ],
}


@pytest.mark.parametrize("form", AGE_FORMS)
def test_an_age_form_counts_everyone_once(tmp_path, form):
    found = data(read(tmp_path, [HEADER, *AGE_FORMS[form]]))
    for key, expected in (("hombres", MEN), ("mujeres", WOMEN)):
        pairs = list(zip(found["edad"], found[key], strict=True))
        assert [sum(v for age, v in pairs if min(age // 5, 16) == n) for n in range(17)] == expected


def test_ten_year_groups_leave_out_what_they_cannot_support(tmp_path):
    men, women = ([sum(own[n : n + 2]) for n in range(0, 17, 2)] for own in (MEN, WOMEN))
    labels = [*(f"{age}-{age + 9}" for age in AGES[:-1:2]), "80+"]
    result = read(tmp_path, [HEADER, *rows_of(labels, men, women)])
    assert sexes(result) == (men, women) and data(result)["edad"] == AGES[::2]
    assert "Relación de dependencia: 0" not in result.listing()


def test_omitted_rows_and_cells_are_zeros_and_are_told(tmp_path):
    result = read(tmp_path, [HEADER, *ROWS[:14], ["75-79", "-", WOMEN[15]], ROWS[16]])
    assert sexes(result) == ([*MEN[:14], 0, 0, MEN[16]], [*WOMEN[:14], 0, *WOMEN[15:]])
    assert warns(result, "70")


def test_single_year_rates_are_grouped(tmp_path):
    rates = {age: round(0.2 - 0.0005 * (age - 30) ** 2, 5) for age in range(15, 50)}
    rows = [["Age", "ASFR"], ["12-", 0.0], [13, 0.0], [14, 0.0], *rates.items()]
    found = data(read(tmp_path, rows, "ajuste-fecundidad"))
    by_age = dict(zip(found["edad"], found["tasas"], strict=True))
    for first in range(15, 50, 5):
        assert by_age[first] == approx(sum(rates[first + n] for n in range(5)) / 5)


def test_the_listing_says_what_was_read(tmp_path):
    path = write(tmp_path / "t.xlsx", Page("Cuadro 7", [["Censo"], HEADER, *ROWS]))
    listing = " ".join(pandem.process(path, routine="sexo-edad").listing().split())
    for letter, heading, counts in (("B", "Hombres", MEN), ("C", "Mujeres", WOMEN)):
        assert (
            f"«Cuadro 7», filas 3 a 19, columna {letter} («{heading}»); total {sum(counts)}"
            in listing
        )


UNACCOUNTED = {
    "a column": ([[*HEADER, "Viviendas"], *rows_of(LABELS, MEN, WOMEN, RURAL)], "Viviendas"),
    "a row": ([HEADER, *ROWS, ["En el extranjero", 77, 88]], "extranjero"),
    "a wrong total row": (
        [HEADER, ["Total", sum(MEN) + 900, sum(WOMEN)], *ROWS],
        str(sum(MEN) + 900),
    ),
    "a wrong total column": (
        [[*HEADER, "Total"], *rows_of(LABELS, MEN, WOMEN, shifted(BOTH, 900))],
        "«Total»",
    ),
    "a wrong group of groups": ([HEADER, *ROWS, ["0-14", 999_999, sum(WOMEN[:3])]], "0-14"),
}


@pytest.mark.parametrize("case", UNACCOUNTED)
def test_a_number_that_is_not_used_is_named(tmp_path, case):
    rows, word = UNACCOUNTED[case]
    result = read(tmp_path, rows)
    assert sexes(result) == (MEN, WOMEN) and warns(result, word)


def test_right_totals_pass_in_silence(tmp_path):
    rows = [[*HEADER, "Total"], ["Total", sum(MEN), sum(WOMEN), sum(BOTH)]]
    result = read(tmp_path, rows + rows_of(LABELS, MEN, WOMEN, BOTH))
    assert column(result, "estructura", "ambos").tolist() == BOTH and result.warnings == []


def test_a_population_that_starts_above_age_0_gets_a_warning(tmp_path):
    assert warns(read(tmp_path, [HEADER, *ROWS[3:]]), "15")


def test_a_column_of_formulas_with_no_values_is_named(tmp_path):
    formulas = [f"=B{row}-C{row}" for row in range(2, 19)]
    rows = [["Edad", "Total", "Hombres", "Mujeres"], *rows_of(LABELS, BOTH, MEN, formulas)]
    result = pandem.process(table(tmp_path, rows, "t.xlsx"), routine="sexo-edad")
    assert warns(result, "Mujeres", "fórmula")


def blocks_of(tmp_path, rows):
    book = Book.open(table(tmp_path, rows, "t.xlsx"))
    return book.blocks(book.sheets[0], Hints())


def dimensions_of(block):
    return {
        own.name: list(dict.fromkeys(line.values[n] for line in block.lines))
        for n, own in enumerate(block.dimensions)
    }


@pytest.mark.parametrize("heading", ["Ocurrencia", "Year of deaths"])
def test_a_column_of_years_is_a_dimension_whatever_its_heading(tmp_path, heading):
    rows = [["Edad", "reg", heading, "Casos"]]
    for label, count in [("Total", sum(MEN)), *zip(LABELS, MEN, strict=True)]:
        for year in (2019, 2020):
            parts = {"Total": count, year - 1: 7, year: count - 7}
            rows += [[label, year, *part] for part in parts.items()]
    (block,) = blocks_of(tmp_path, rows)
    years = {"reg": ["2019", "2020"], heading: ["Total", "2018", "2019", "2020"]}
    assert dimensions_of(block) == years and {own.kind for own in block.dimensions} == {"año"}
    assert [own.text for own in block.headings] == ["Casos"] and len(block.rows) == len(rows) - 1


def test_counts_as_large_as_years_are_counts(tmp_path):
    rows = rows_of(LABELS, range(2100, 1930, -10), [2000] * 17, MEN)
    (block,) = blocks_of(tmp_path, [["Edad", "Pinar", "Población", "Sauce"], *rows])
    assert [own.text for own in block.headings] == ["Pinar", "Población", "Sauce"]


def test_years_of_birth_go_with_the_ages(tmp_path):
    born = [*range(2019, 2003, -1), "2003 ou avant"]
    rows = rows_of(born, [*range(16), "16 ou plus"], MEN, WOMEN)
    (block,) = blocks_of(tmp_path, [["Naissance", "Âge révolu", "Hommes", "Femmes"], *rows])
    assert [own.text for own in block.headings] == ["Hommes", "Femmes"] and not block.dimensions


def test_label_columns_keep_a_heading_that_stands_above_the_ages(tmp_path):
    rows = [
        ["Código", "Municipio", "Población total", "Sexo", None, "Edad", *[None] * 16, "Área"],
        [None, None, None, "Hombres", "Mujeres", *LABELS, "Urbana", "Rural"],
        [101, "Pinar", sum(MEN), 9, sum(MEN) - 9, *MEN, 5, sum(MEN) - 5],
        [102, "Sauce", sum(BOTH), sum(MEN), sum(WOMEN), *BOTH, 5, sum(BOTH) - 5],
    ]
    (block,) = blocks_of(tmp_path, rows)
    assert dimensions_of(block) == {"Código": ["101", "102"], "Municipio": ["Pinar", "Sauce"]}
    assert data(read(tmp_path, rows, where={"Municipio": "Sauce"}))["ambos"] == BOTH


def test_the_variable_in_each_title_is_a_dimension(tmp_path):
    variables = ["Mulheres de 15 anos ou mais (Pessoas)", "Filhos tidos pelas mulheres (Pessoas)"]
    rows = []
    for variable, counts in zip(variables, (WOMEN, MEN), strict=True):
        rows += [["Tabela 1"], [f"Variável - {variable}"], ["Local", *LABELS], ["Vila", *counts]]
    (block,) = blocks_of(tmp_path, rows)
    assert dimensions_of(block) == {"Variável": variables, "Local": ["Vila"]}
    assert block.titles == ["Tabela 1"]


def test_numbers_of_children_are_no_ages(tmp_path):
    rows = [["Mujeres según número de hijos"], ["Región", *range(10), "10 o más"]]
    assert blocks_of(tmp_path, [*rows, ["Valle", *MEN[:11]]]) == []


def test_weeks_of_gestation_beside_the_ages_are_a_dimension(tmp_path):
    weeks = ["28 a 31", "32 a 36", "37 a 41"]
    rows = [[age, 1, own, 70 + n] for n, age in enumerate(LABELS[3:10]) for own in weeks]
    (block,) = blocks_of(tmp_path, [["edad_madre", "parto_id", "semana_gestacion", "n"], *rows])
    assert dimensions_of(block)["semana_gestacion"] == weeks and len(block.lines) == 3


def test_footnotes_are_neither_figures_nor_dimensions(tmp_path):
    rows = rows_of(LABELS, MEN, [3] * 17)
    (block,) = blocks_of(tmp_path, [["Age", "Value", "Value Footnotes"], *rows])
    assert [own.text for own in block.headings] == ["Value"] and not block.dimensions


def test_the_number_of_a_standard_is_no_age(tmp_path):
    rows = [["ISO 3166-1 numeric code", "Location", "Note", *LABELS], [156, "Valle", 4, *MEN]]
    (block,) = blocks_of(tmp_path, rows)
    assert [own.where.labels for own in block.headings] == [tuple(LABELS)]
    assert list(dimensions_of(block)) == ["ISO 3166-1 numeric code", "Location"]


def test_redatam_names_the_variable_of_its_columns_only_over_the_first_block(tmp_path):
    rows = [["Sexo", "Edad", "Año de la Defunción"]]
    for sex, counts in (("Masculino", MEN), ("Femenino", WOMEN)):
        rows += [[sex, None, 2019, 2020], *rows_of(LABELS, counts, counts, before=[None])]
    (block,) = blocks_of(tmp_path, rows)
    assert dimensions_of(block) == {"sexo": ["hombres", "mujeres"]}
    assert block.headings[0].path == ("Año de la Defunción", "2019")
