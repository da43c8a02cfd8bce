"""Our exports read back as what they hold: the expected values are those that were exported."""

import csv
from functools import cache

import pytest
from pytest import approx

import pandem
from datafiles import shipped
from datafiles.tables import formats
from datafiles.tables.choices import Choices, choices_of
from datafiles.tables.extract.areas_as_groups import layout_of_book
from datafiles.tables.extract.reader import Reader
from datafiles.tables.series.own_exports import as_plain_table
from datafiles.tables.series.survey import Survey
from datafiles.tables.shapes.books import Book
from pandem.catalogue import CATALOGUE
from tests.support import column, command, compute, example
from tests.support.census import (
    HEADER,
    LABELS,
    MEN,
    ROWS,
    WOMEN,
    data,
    rows_of,
    sexes,
    table,
    warns,
)

FORMATS = ["csv", "csv-es", "xlsx"]
OF_PEOPLE = ["sexo-edad", "suavizado", "retroproyeccion", "proyeccion"]
OF_FERTILITY = ["ajuste-fecundidad", "gompertz"]
EACH_SEX = {"hombres": "hombres", "mujeres": "mujeres"}
OF_LIFE_TABLE = {"tabla-mortalidad": "mx", "tabla-modelo": "qx", "proyeccion-mortalidad": "qx"}


@cache
def run(name):
    if name.endswith("RSD"):
        return compute(example(name, mujeres=200))
    return pandem.process(shipped.example(name))


def saved(result, folder, form="csv"):
    path = folder / f"e.{form.removesuffix('-es')}"
    result.save(path, decimal="coma" if form == "csv-es" else "punto")
    return path


def extract(path, routine, **given):
    entry, book, choices = CATALOGUE.named(routine), Book.open(path), choices_of(**given)
    layout = layout_of_book(entry, entry.routine.layout, book, choices)
    return Reader(Survey(book, layout, choices)).extract()


def people(name, source, columns=EACH_SEX, **where):
    return [(name, source, routine, columns, where) for routine in OF_PEOPLE]


def fertility(name, source, key="tasa", **where):
    return [(name, source, routine, {"tasas": key}, where) for routine in OF_FERTILITY]


def life_table(name, source="tabla_mortalidad", **where):
    return [(name, source, routine, {k: k}, where) for routine, k in OF_LIFE_TABLE.items()]


def as_named(name, source, routine, *keys, **where):
    return [(name, source, routine, {key: key for key in keys}, where)]


HELD = [
    people("GRUPOS.AND", "estructura"),
    people("SIMPLES.AND", "estructura", {"hombres": "hombres"})[:2],
    people("SUAVIZAR.SUD", "grupos", {"mujeres": "arriaga"}, sexo="mujeres"),
    people("MEXICO.PGD", "poblacion", anio=2030)
    + life_table("MEXICO.PGD", "tabla_vida", anio=2030, sexo="mujeres")
    + fertility("MEXICO.PGD", "fecundidad", anio=2030),
    people("CLASES.PGD", "poblacion", escenario="Tendencia", grupo="Total", anio=1990),
    people("MORFE2.GSD", "sobrevivencia", {"mujeres": "poblacion"}, grupo="1", sexo="mujeres")
    + fertility("MORFE2.GSD", "fecundidad", grupo="1")
    + as_named("MORFE2.GSD", "sobrevivencia", "tabla-mortalidad", "qx", grupo="1", sexo="hombres"),
    *map(life_table, ["CHILE.TMD", "COMUNA.TMD", "FAMILIA.MTD", "MODELO.MTD"]),
    life_table("LIMITE.TMD")[:2],
    life_table("CR2050.PMD", sexo="mujeres", anio=2045),
    life_table("RD5025.DAT", sexo="hombres", anio=1950),
    [("CENSOS.DCD", "tasas", r, {"mx": "mx_combinado"}, {}) for r in ("tabla-mortalidad", "tabla-modelo")]
    + as_named("CENSOS.DCD", "censos", "dos-censos", "poblacion_1", "poblacion_2", "defunciones")
    + people("CENSOS.DCD", "censos", {"mujeres": "poblacion_2"}),
    as_named("MUERTES.BRD", "distribucion", "distribucion-muertes", "poblacion", "defunciones")
    + as_named("MUERTES.BRD", "distribucion", "tabla-mortalidad", "poblacion", "defunciones")
    + people("MUERTES.BRD", "distribucion", {"ambos": "poblacion"})[:2],
    *(fertility(n, "estimaciones", "tasa_corregida") for n in ("PF.FAD", "PRIMEROS.FBD", "MALAWI.GRD")),
    fertility("CL2018.AFD", "grupos")[:1],
    fertility("COHORTE.RSD", "fecundidad", variante="Base")[:1],
    as_named("NINEZ.MOD", "estimaciones", "mortalidad-infantil", "proporcion_fallecidos"),
    as_named("EDENH.OMD", "estimaciones", "orfandad-materna", "huerfanos", "no_huerfanos"),
    as_named("PADRES.OPD", "estimaciones", "orfandad-paterna", "huerfanos", "no_huerfanos"),
    as_named("VIUDAS.VFD", "estimaciones", "viudez-femenina", "viudas", "no_viudas"),
    as_named("VIUDOS.VMD", "estimaciones", "viudez-masculina", "viudos", "no_viudos"),
]  # fmt: skip


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("uses", HELD, ids=lambda uses: uses[0][0])
def test_an_example_reads_back_in_each_routine_that_takes_it(folder, uses, form):
    result = run(uses[0][0])
    path = saved(result, folder, form)
    for _, source, routine, columns, where in uses:
        rows = [r for r in result.table(source) if all(r[k] == v for k, v in where.items())]
        found = extract(path, routine, where=list(where.items())).columns
        if "tasas" in columns:
            rows = [row for row in rows if 15 <= row["edad"] < 50]
        assert found["edad"] == [row["edad"] for row in rows], routine
        for key, exported in columns.items():
            assert found[key] == approx([row[exported] for row in rows], rel=1e-14), routine


@pytest.mark.parametrize("form", FORMATS)
def test_the_result_is_taken_and_its_rival_can_be_named(folder, form):
    smoothed = pandem.process(table(folder, [HEADER, *ROWS]), routine="suavizado")
    path = saved(smoothed, folder, form)
    taken = pandem.process(path, routine="sexo-edad")
    assert sexes(taken)[0] == approx(column(smoothed, "grupos", "arriaga")[:17])
    assert warns(taken, "«arriaga»", "--columna poblacion=declarada")
    assert warns(taken, "«grupos»", "--hoja edades_simples")
    for columns in ({"poblacion": "declarada"}, dict.fromkeys(EACH_SEX, "Declarada")):
        named = pandem.process(path, routine="sexo-edad", columns=columns)
        assert sexes(named) == (MEN, WOMEN) and not warns(named, "--columna")
    for choice in ({"sheet": "edades_simples"}, {"where": {"tabla": "edades_simples"}}):
        singles = pandem.process(path, routine="sexo-edad", **choice)
        assert sexes(singles)[0] == approx(column(smoothed, "edades_simples", "arriaga")[:81])
    with pytest.raises(pandem.InputError, match=r"columns=.'poblacion': 'arriaga'"):
        mixed = {"hombres": "declarada", "mujeres": "arriaga"}
        pandem.process(path, routine="sexo-edad", columns=mixed)


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("routine", ["sexo-edad", "suavizado"])
@pytest.mark.parametrize("label", ["Código", "grupo", "tabla", "declarada"])
def test_areas_come_back_apart_or_added(folder, capsys, form, routine, label):
    areas = {"01": (MEN, WOMEN), "02": (WOMEN, [2 * n for n in MEN]), "30": ([7] * 17, MEN)}
    rows = [
        row for code, counts in areas.items() for row in rows_of(LABELS, *counts, before=[code])
    ]
    source, path = table(folder, [[label, *HEADER], *rows]), f"e.{form.removesuffix('-es')}"
    flags = ["--rutina", routine, "--por", label, "--formato", form, "--salida", path]
    assert command(capsys, "procesar", source, *flags)[0] == 0
    declared = {"columns": {"poblacion": "declarada"}} if routine == "suavizado" else {}
    back = list(pandem.process_areas(path, routine="sexo-edad", **declared))
    assert {next(iter(area.labels.values())): sexes(area) for area in back} == areas
    added = pandem.process(path, routine="sexo-edad", sum_over=list(back[0].labels), **declared)
    assert sexes(added)[0] == [men + women + 7 for men, women in zip(MEN, WOMEN, strict=True)]


@pytest.mark.parametrize("form", FORMATS)
def test_life_tables_by_area_and_sex_come_back_with_their_sex(folder, capsys, form):
    rates = column(run("CHILE.TMD"), "tabla_mortalidad", "mx")
    ages = column(run("CHILE.TMD"), "tabla_mortalidad", "edad").astype(int)
    levels = {("Sur", "Hombres"): 1.3, ("Sur", "Mujeres"): 1, ("Norte", "Hombres"): 1.5}
    rows = [r for k, n in levels.items() for r in rows_of(ages.tolist(), (n * rates).tolist(), before=k)]  # fmt: skip
    with (folder / "t.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["Region", "Sexo", "Edad", "mx"], *rows])
    path, options = f"e.{form.removesuffix('-es')}", {"metodo": "actual"}
    flags = ["--rutina", "tabla-mortalidad", "--por", "todo", "--opcion", "metodo=actual"]
    assert command(capsys, "procesar", "t.csv", *flags, "--formato", form, "--salida", path)[0] == 0
    back = list(pandem.process_areas(path, routine="tabla-mortalidad", options=options))
    assert [tuple(area.labels.values()) for area in back] == list(levels)
    for area, ((_, sex), level) in zip(back, levels.items(), strict=True):
        assert data(area)["mx"] == approx(level * rates)
        assert area.to_dict()["opciones"]["sexo"] == sex.lower()


@pytest.mark.parametrize("form", FORMATS)
def test_a_life_table_made_again_has_the_same_sex_and_life_expectancy(folder, form):
    first = run("CHILE.TMD")
    path = saved(first, folder, form)
    again = pandem.process(path, routine="tabla-mortalidad", options={"metodo": "actual"})
    assert again.to_dict()["opciones"]["sexo"] == "mujeres"
    assert column(again, "tabla_mortalidad", "ex") == approx(
        column(first, "tabla_mortalidad", "ex")
    )


def test_two_censuses_give_the_same_coverage_again(folder):
    document = example("CENSOS.DCD", anios_defunciones=2, datos__migracion=[-9000] * 17)
    first, dates = compute(document), {key: document[key] for key in ("anio_1", "anio_2")}
    again = pandem.process(saved(first, folder), routine="dos-censos", options=dates)
    assert column(again, "resumen", "cobertura") == approx(column(first, "resumen", "cobertura"))


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("sheet", [None, "mejores"])
def test_fitted_rates_are_those_of_the_best_fit(folder, form, sheet):
    rows = run("CR1950.AFD").table("mejores")
    best = next(n for n in (1, 2, 3) if rows[0][f"k_{n}"] == rows[0]["mejor_k"])
    found = extract(saved(run("CR1950.AFD"), folder, form), "ajuste-fecundidad", sheet=sheet)
    assert found.columns["tasas"] == approx([row[f"ajuste_{best}"] for row in rows])


def test_rates_per_thousand_become_rates_per_woman(folder):
    back = pandem.process(saved(run("CL2018.AFD"), folder), routine="gompertz")
    assert data(back)["tasas"] == approx(column(run("CL2018.AFD"), "grupos", "tasa") / 1000)
    assert warns(back, "por mil") and warns(back, "nacimientos_segun", "registro")


@pytest.mark.parametrize("routine", ["sexo-edad", "suavizado"])
def test_an_export_gives_its_women_to_another_table(folder, routine):
    first = pandem.process(table(folder, [HEADER, *ROWS]), routine=routine)
    women = column(first, "grupos", "arriaga")[17:34] if routine == "suavizado" else WOMEN
    given = example("PF.FAD")["datos"]
    rows = rows_of(LABELS[3:10], given["hijos_tenidos"], given["nacimientos"])
    births = table(folder, [["Edad", "hijos_tenidos", "nacimientos"], *rows], "n.csv")
    found = extract(births, "pf", joined={"mujeres": saved(first, folder)})
    assert found.columns["mujeres"] == approx(women[3:10])


@pytest.mark.parametrize("is_second", [True, False])
def test_a_smoothed_population_meets_deaths_from_another_table(folder, is_second):
    smoothed = pandem.process(table(folder, [HEADER, *ROWS]), routine="suavizado")
    path = saved(smoothed, folder)
    deaths = table(folder, [["Edad", "Defunciones"], *rows_of(LABELS, [90] * 17)], "d.csv")
    main, joined = (deaths, {"poblacion": path}) if is_second else (path, {"defunciones": deaths})
    found = extract(main, "distribucion-muertes", joined=joined).columns
    assert found["poblacion"] == approx(column(smoothed, "grupos", "arriaga")[34:])


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    ("name", "routine", "choices"),
    [
        ("RETRO.RPD", "sexo-edad", {}),  # its women go by their children's ages
        ("NINEZ.MOD", "tabla-mortalidad", {}),  # its q(x) run from birth
        ("CHILE.TMD", "sexo-edad", {}),
        ("CHILE.TMD", "ajuste-fecundidad", {}),
        ("GRUPOS.AND", "gompertz", {}),
        ("GRUPOS.AND", "sexo-edad", {"sheet": "informe"}),
        ("CENSOS.DCD", "distribucion-muertes", {}),
        ("SUAVIZAR.SUD", "sexo-edad", {"columns": {"poblacion": "*"}}),
    ],
)
def test_figures_of_another_kind_are_refused(folder, form, name, routine, choices):
    with pytest.raises(pandem.InputError, match="exportación de PANDEM"):
        pandem.process(saved(run(name), folder, form), routine=routine, **choices)


def test_compared_runs_are_read_only_by_naming_a_column(folder):
    path = saved(pandem.compare(run("CHILE.TMD"), run("FAMILIA.MTD")), folder)
    with pytest.raises(pandem.InputError, match="--columna"):
        extract(path, "tabla-mortalidad")
    found = extract(path, "tabla-mortalidad", columns={"mx": "mx_b"})
    assert found.columns["mx"] == approx(column(run("FAMILIA.MTD"), "tabla_mortalidad", "mx"))


def test_a_sheet_saved_by_itself_is_still_ours(folder):
    rows = run("SUAVIZAR.SUD").table("grupos")
    with (folder / "t.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["Suavizado"], [], rows[0], *(row.values() for row in rows)])
    back = pandem.process("t.csv", routine="sexo-edad")
    assert sexes(back)[0] == approx([row["arriaga"] for row in rows[:17]])


def test_a_change_of_letter_case_loses_no_rows(folder):
    path = saved(run("SUAVIZAR.SUD"), folder)
    header, _, rows = path.read_text("utf-8").partition("\n")
    path.write_text(f"{header.upper()}\n{rows.replace('grupos,', 'Grupos ,', 20)}", "utf-8")
    back = pandem.process(path, routine="sexo-edad")
    assert sexes(back)[0] == approx(column(run("SUAVIZAR.SUD"), "grupos", "arriaga")[:17])


def test_rows_and_columns_are_told_as_the_file_has_them(folder):
    path = saved(run("SUAVIZAR.SUD"), folder)
    with path.open(encoding="utf-8-sig") as file:
        rows = list(csv.reader(file))
    first = [row[0] for row in rows].index("grupos") + 1
    letter = chr(ord("A") + rows[0].index("arriaga"))
    account = " ".join(extract(path, "sexo-edad").account)
    assert f"filas {first} a {first + 16}, columna {letter} («arriaga»)" in account


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("name", ["SUAVIZAR.SUD", "GRUPOS.AND", "PF.FAD"])
def test_ver_prints_commands_that_work(folder, capsys, name, form):
    sheets = pandem.describe(saved(run(name), folder, form).name)
    commands = [line for sheet in sheets for line in sheet["rutinas"].values()]
    ready = [line.split()[1:] for line in commands if "VALOR" not in line]
    statuses = [command(capsys, *arguments)[0] for arguments in ready]
    assert statuses and not any(statuses), ready


def test_any_other_table_is_left_as_it_is():
    book = Book([formats.from_text("tabla,edad,declarada,arriaga\ngrupos,0,1,2\n")])
    layout = CATALOGUE.named("sexo-edad").routine.layout
    assert as_plain_table(book, layout, Choices()) == (book, Choices(), [])
