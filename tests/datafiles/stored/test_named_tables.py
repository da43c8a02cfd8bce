"""Tables that a data file names. Expected counts follow from the rule that writes them."""

import json
from pathlib import Path

import numpy as np
import pytest

import pandem
from datafiles.jobs.inputs import files_read
from datafiles.jobs.job import Job
from datafiles.jobs.runner import Run
from datafiles.tables.choices import Choices
from datafiles.tables.extract.plain_rows import read_rows
from datafiles.tables.extract.populations import PopulationReader, Wanted
from datafiles.tables.formats import read
from datafiles.tables.shapes.books import Book
from pandem.catalogue import CATALOGUE
from routines.core.area_tables import TABLE_KEYS, Holds, table_keys
from routines.core.problems import InputError

LABELS = [*(f"{age}-{age + 4}" for age in range(0, 70, 5)), "70+"]
COUNTS = np.random.default_rng(7).integers(500, 9000, (4, 2, 2, len(LABELS)))
"""By area, year, sex and age."""
AREAS = [("Norte", "0101"), ("Norte", "0102"), ("Sur", "0201"), ("Sur", "0202")]
YEARS = (2000, 2010)
BY_AREA = Holds("areas", takes_totals=True)


def long_table(areas=AREAS, counts=COUNTS) -> str:
    return "region,distrito,año,edad,hombres,mujeres\n" + "".join(
        f"{region},{code},{year},{age},{men},{women}\n"
        for (region, code), by_year in zip(areas, counts, strict=True)
        for year, by_sex in zip(YEARS, by_year, strict=True)
        for age, men, women in zip(LABELS, *by_sex, strict=True)
    )


@pytest.fixture
def population(tmp_path):
    def of(text, holds=BY_AREA, **wanted):
        (path := tmp_path / "t.csv").write_text(text, encoding="utf-8")
        reader = PopulationReader(Book.open(path), Wanted(holds, **wanted))
        return reader.population(), reader.notes

    return of


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("censos.csv").write_text(long_table(), encoding="utf-8")
    write("A.PBD", "poblacion-base", censo="censos.csv", area="distrito", anio=2010.5)
    return tmp_path


def write(name, routine, **keys):
    lines = [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
    Path(name).write_text("\n".join(["formato = 1", f'rutina = "{routine}"', *lines]), "utf-8")


def outcome(name, routine=None, options=None, **choices):
    entry = routine and CATALOGUE.named(routine)
    return Run(Job(Path(name), entry, Choices(**choices), options or {}), CATALOGUE).whole()


def test_areas_come_with_their_parents_by_name_or_by_code(population):
    by_name, notes = population(long_table(), parent="region")
    assert (by_name.areas, by_name.years, notes) == ([c for _, c in AREAS], [2000, 2010], [])
    assert np.array_equal(by_name.counts, COUNTS)
    assert by_name.at(2010.6).parents == ["Norte", "Norte", "Sur", "Sur"]
    by_code, _ = population(long_table(), area="distrito", parent=2)
    assert by_code.at(2000).parents == ["01", "01", "02", "02"]


@pytest.mark.parametrize("wanted", [{"area": "distrito"}, {"parent": "region"}])
@pytest.mark.parametrize("names", [("Total", "Total", "Total"), ("0100", "0200", "Perú")])
def test_totals_are_never_areas(population, wanted, names):
    areas = [*AREAS[:2], ("Norte", names[0]), *AREAS[2:], ("Sur", names[1]), (names[2],) * 2]
    north, south = COUNTS[:2].sum(axis=0), COUNTS[2:].sum(axis=0)
    counts = [*COUNTS[:2], north, *COUNTS[2:], south, north + south]
    found, notes = population(long_table(areas, counts), **wanted)
    assert np.array_equal(found.counts, COUNTS) and not notes
    whole, _ = population(long_table(areas, counts), Holds("whole"))
    assert np.array_equal(whole.counts, [north + south])


def test_a_control_is_added_up_by_parents(population):
    found, _ = population(long_table(), Holds("parents"), parent="region")
    assert found.areas == ["Norte", "Sur"]
    assert np.array_equal(found.counts, COUNTS.reshape(2, 2, 2, 2, -1).sum(axis=1))


def test_variants_are_not_added_up(population):
    with pytest.raises(InputError, match="variante"):
        population(long_table().replace("distrito", "variante"), Holds("whole"))


def test_totals_alone_whose_codes_look_like_ages(population):
    found, notes = population("estado,2000,2010\n11,100,170\n12,230,260\n13,,510\nTotal,330,940\n")
    assert (found.at(2000).areas, found.at(2010).areas) == (["11", "12"], ["11", "12", "13"])
    assert found.at(2010).totals.tolist() == [170, 260, 510] and not notes


def test_single_years_are_grouped_and_a_short_area_has_nobody_older(population):
    rows = [f"A,{age},1,2" for age in range(80)] + ["A,80+,7,9"]
    rows += [f"B,{age},3,4" for age in range(62)]
    census = population("\n".join(["lugar,edad,hombres,mujeres", *rows]))[0].first
    assert census.counts[0, 1].tolist() == [10] * 16 + [9]
    assert census.counts[1, 0].tolist() == [15] * 12 + [6, 0, 0, 0, 0]
    assert census.single_years[1, 1].tolist() == [4] * 30


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (long_table([AREAS[0], *AREAS[:3]]), "repetid"),
        (long_table([*AREAS[:3], ("Sur", "0101")]), "0101"),
        (
            long_table(counts=COUNTS * np.array([1, 1, -1, 1])[:, None, None, None]),
            "fila 62.*negat",
        ),
        (long_table().replace(f",{COUNTS[0, 0, 0, 1]},", ",mil,", 1), "fila 3.*«mil»"),
        ("distrito,edad,hombres,mujeres\nA,0-4,1,2\nA,5-9,1,2\nA,10+,3,4\n", "65"),
        ("distrito,2000,2010\n,10,17\nA,23,26\nB,40,51\n", "fila 2.*nombre del área"),
    ],
    ids=["twice", "one name", "negative", "text", "open age", "no name"],
)
def test_bad_tables_are_refused(population, text, said):
    with pytest.raises(InputError, match=said):
        population(text, area="distrito")


def test_several_dimensions_need_the_key_area(population):
    with pytest.raises(InputError, match=r"«region» y «distrito».*area"):
        population(long_table())


def test_rows_under_a_title_with_a_blank_corner(tmp_path):
    (path := tmp_path / "m.csv").write_text("Cuadro 1\n\n;A;B;C\nA;1.200;-;3\nB;4;2.500;\n")
    rows = read_rows(read(path), (), Choices(), [])
    assert (rows.headings, rows.lines) == (["", "A", "B", "C"], [4, 5])
    assert rows.numbers == [[None, 1200, 0, 3], [None, 4, 2500, None]]


def test_the_command_line_names_the_tables_and_filters_those_with_the_dimension(folder):
    Path("cambios.csv").write_text("anterior,actual\n101,102\n")  # a spreadsheet lost the zeros
    options = {"anio_1": 2000.5, "anio_2": 2010.5}
    choices = {"joined": {"cambios": Path("cambios.csv")}, "where": [("Región", "norte")]}
    found = outcome("censos.csv", "estimacion-intercensal", options, **choices)
    assert found.data.population("censo_2").areas == ["0101", "0102"]
    assert found.data.changes() == [("0101", "0102")]
    assert f"{COUNTS[:2, 1].sum()} personas" in " ".join(found.report.conventions)
    with pytest.raises(InputError, match=r"donde: ninguna tabla.*«zona»"):
        outcome("A.PBD", where=[("zona", "rural")])


def test_a_result_stands_for_a_table(folder):
    write("B.PBD", "poblacion-base", censo="A.PBD", anio=2010.5)
    for found in (outcome("B.PBD"), outcome("A.PBD", "derivadas", {"escolar": {"a": [5, 9]}})):
        key = found.entry.routine.main_table
        assert np.array_equal(found.data.population(key).counts[:, 0], COUNTS[:, 1])
    assert folder / "censos.csv" in files_read([Job(Path("B.PBD"))], CATALOGUE)


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_an_export_is_read_back_and_records_only_the_name(folder, name):
    result = pandem.process("A.PBD")
    result.save(name)
    found = outcome(name, "poblacion-base", {"anio": 2010.5}).data.population("censo")
    assert found.areas == [code for _, code in AREAS]
    assert np.array_equal(found.counts[:, 0], COUNTS[:, 1])
    result.save("a.json")
    assert json.loads(Path("a.json").read_text("utf-8"))["opciones"]["censo"] == "censos.csv"
    with pytest.raises(InputError):
        result.save("censos.csv")


def test_a_loop_of_links_is_refused(folder):
    write("A.PBD", "poblacion-base", censo="B.PBD", anio=2010.5)
    write("B.PBD", "poblacion-base", censo="A.PBD", anio=2010.5)
    with pytest.raises(InputError, match="su propio resultado"):
        outcome("A.PBD")


@pytest.mark.parametrize(
    "step",
    [
        'archivo = "@base.poblacion"\nopciones = { anio = 2010.5 }',
        'opciones = { censo = "@base.poblacion", anio = 2010.5 }',
        'archivo = "C.PBD"\ncon = { censo = "@base.poblacion" }',
    ],
)
def test_a_study_passes_a_population_on(folder, step):
    write("C.PBD", "poblacion-base", censo="falta.csv", anio=2010.5)
    head = 'formato = 1\nrutina = "estudio"\n[[paso]]\nnombre = "base"\narchivo = "A.PBD"\n'
    last = '[[paso]]\nnombre = "otra"\nrutina = "poblacion-base"\n'
    Path("E.EST").write_text(head + last + step)
    _, result = pandem.process_study("E.EST")
    assert [row["base"] for row in result.table("resumen")] == COUNTS[:, 1].sum(
        axis=(1, 2)
    ).tolist()
    Path("E.EST").write_text(head + last + 'archivo = "C.PBD"')
    with pytest.raises(InputError, match=r"C.PBD: censo: no existe el archivo «falta.csv»"):
        next(pandem.process_study("E.EST"))


def test_every_key_that_names_a_table_is_known_as_one():
    keys = {key for entry in CATALOGUE.entries for key in table_keys(entry.routine.input)}
    assert keys == set(TABLE_KEYS)
