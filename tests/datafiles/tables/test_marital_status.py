"""Tables by marital status, across or down, for the widowhood routines."""

import pytest
from pytest import approx

import pandem
from tests.support.census import plus, rows_of

AGES = [f"{age}-{age + 4}" for age in range(15, 60, 5)]
SINGLE = {"Hombres": [950, 650, 350, 200, 150, 100, 100, 100, 90], "Mujeres": [800, 450, 250, 150, 100, 100, 100, 100, 90]}  # fmt: skip
WIDOWED = {"Hombres": [0, 1, 3, 6, 10, 16, 25, 38, 55], "Mujeres": [1, 4, 10, 19, 33, 55, 85, 130, 190]}  # fmt: skip
DIVORCED, NOT_STATED = [0, 5, 20, 30, 40, 45, 50, 50, 45], [30] * 9
WORDS = [
    ("Soltero/a", "Casado/a", "Unión libre", "Divorciado/a", "Viudo/a", "No especificado"),
    ("Single (never married)", "Married", "In consensual union", "Divorced and not remarried", "Widowed and not remarried", "Unknown"),
    ("Célibataires", "Mariés", "Pacsés", "Divorcés", "Veufs", "Non déclaré"),
]  # fmt: skip


def in_union(sex):
    """A thousand people of each age declare their status."""
    return [1000 - n for n in plus(SINGLE[sex], WIDOWED[sex], DIVORCED)]


def statuses(sex):
    free = [n // 3 for n in in_union(sex)]
    married = [n - m for n, m in zip(in_union(sex), free, strict=True)]
    return SINGLE[sex], married, free, DIVORCED, WIDOWED[sex], NOT_STATED


def across(words, sexes=tuple(SINGLE)):
    rows = (rows_of([sex] * 9, AGES, [1030] * 9, *statuses(sex)) for sex in sexes)
    return [["Sexo", "Edad", "Total", *words], *(row for block in rows for row in block)]


def down(words):
    rows = (
        rows_of([sex] * 9, [word] * 9, AGES, counts)
        for sex in SINGLE
        for word, counts in zip(words, statuses(sex), strict=True)
    )
    return [["Sexo", "Estado civil", "Edad", "Casos"], *(row for block in rows for row in block)]


def run(tmp_path, rows, routine="viudez-femenina", where=None, **options):
    (tmp_path / "t.csv").write_text("\n".join(";".join(map(str, row)) for row in rows), "utf-8")
    options = {"anio": 2020} | options
    return pandem.process(tmp_path / "t.csv", routine=routine, options=options, where=where or {})


def hajnal(sex):
    shares = [n / 1000 for n in SINGLE[sex]]
    return (15 + 5 * sum(shares[:7]) - 50 * 0.1) / (1 - 0.1)


@pytest.mark.parametrize("words", WORDS)
@pytest.mark.parametrize("layout", [across, down])
@pytest.mark.parametrize(
    ("routine", "sex", "key"),
    [("viudez-femenina", "Mujeres", "viudas"), ("viudez-masculina", "Hombres", "viudos")],
)
def test_the_routine_chooses_the_sex_and_the_statuses(tmp_path, words, layout, routine, sex, key):
    result = run(tmp_path, layout(words), routine)
    found = result.to_dict()
    assert found["datos"][key] == WIDOWED[sex]
    assert found["datos"][f"no_{key}"] == plus(in_union(sex), DIVORCED)
    assert found["opciones"]["smam_mujeres"] == approx(hajnal("Mujeres"), abs=1e-4)
    assert found["opciones"]["smam_hombres"] == approx(hajnal("Hombres"), abs=1e-4)
    assert any("estado conyugal actual" in text for text in result.warnings)


def test_the_users_mean_age_wins_and_asking_for_the_sex_changes_nothing(tmp_path):
    found = run(tmp_path, down(WORDS[0]), where={"sexo": "mujeres"}, smam_mujeres=21.5).to_dict()
    assert found["opciones"]["smam_mujeres"] == 21.5
    assert found["datos"]["viudas"] == WIDOWED["Mujeres"]


def test_a_status_that_adds_up_others_is_counted_once(tmp_path):
    header, *rows = across(("Soltera", "Casada civil", "Casada religiosa", *WORDS[0][3:]))
    rows = [[*row[:4], row[4] + row[5], *row[4:]] for row in rows]
    found = run(tmp_path, [[*header[:4], "Casada", *header[4:]], *rows]).to_dict()["datos"]
    assert found["no_viudas"] == plus(in_union("Mujeres"), DIVORCED)


@pytest.mark.parametrize("sexes", [["Hombres"], []])
def test_men_or_both_sexes_never_stand_in_for_women(tmp_path, sexes):
    rows = across(WORDS[0], sexes) if sexes else [row[1:] for row in across(WORDS[0], ["Mujeres"])]
    with pytest.raises(pandem.InputError, match="estado conyugal de mujeres"):
        run(tmp_path, rows, smam_mujeres=21, smam_hombres=24)


def widows_and_others(result):
    data = result.to_dict()["datos"]
    return data["viudas"], data["no_viudas"]


WOMEN = WIDOWED["Mujeres"], plus(in_union("Mujeres"), DIVORCED)


@pytest.mark.parametrize("shape", [across, down])
@pytest.mark.parametrize(
    "words",
    [
        ("Not living common law - Never married", "Married", "Living common law", "Not living common law - Divorced", "Not living common law - Widowed", "Unknown"),
        ("Unmarried", "Married (not single)", "De facto", "Divorced", "Widowed", "Unknown"),
        ("Jamais marié", "Monogame", "Polygame", "Divorcé", "Veuf", "Non déclaré"),
        ("Nunca se ha casado", "Casado", "Juntado", "Separado", "Viudo", "Ignorado"),
    ],
)  # fmt: skip
def test_other_offices_words_for_each_status(tmp_path, shape, words):
    assert widows_and_others(run(tmp_path, shape(words))) == WOMEN


def test_eurostat_codes_down_the_table(tmp_path):
    codes = ("SIN", "MAR", "REP", "DIV", "WID", "UNK")
    assert widows_and_others(run(tmp_path, down(codes))) == WOMEN


def test_the_endings_of_twin_headings_give_the_sex(tmp_path):
    stems = ("Solter", "Casad", "Unid", "Divorciad", "Viud")
    heading = ["Edad", *(stem + ending for ending in ("os", "as") for stem in stems)]
    rows = rows_of(AGES, *statuses("Hombres")[:5], *statuses("Mujeres")[:5])
    assert widows_and_others(run(tmp_path, [heading, *rows])) == WOMEN


def test_a_subtotal_after_its_parts_is_not_counted_twice(tmp_path):
    heading, *rows = across(WORDS[0])
    rows = [[*row[:2], *row[3:6], row[4] + row[5], *row[6:]] for row in rows]
    heading = [*heading[:2], *heading[3:6], "Casado o unido", *heading[6:]]
    assert widows_and_others(run(tmp_path, [heading, *rows])) == WOMEN
