"""What goes into and out of a mortality projection: linked tables, ratios and the chained start."""

import shutil

import numpy as np
import pytest
from pytest import approx

import pandem
from datafiles import running, shipped
from pandem.catalogue import CATALOGUE
from routines.projections.mortality_projection.ratios import projection_starts, ratios_file
from routines.projections.mortality_projection.shifting import with_old_ages
from tests.support import column, compute, example, outcome
from tests.support.workbooks import openpyxl

SEXES = ("hombres", "mujeres")
TO_80 = ["pb", *(f"p{age}" for age in range(0, 80, 5))]
OLD = ["p75_79", "p80", "p85", "p90", "p95"]
RATIOS = [round(0.99 - 0.013 * n, 3) for n in range(22)]
BLEND = example("RD5070.DAT")["tramos"][0]
ONU = {"limite": {"tipo": "onu"}}


def document(*changes, **keys):
    return {"rutina": "proyeccion-mortalidad", "tramos": [BLEND | c for c in changes], **keys}


@pytest.mark.parametrize(
    ("men", "keys", "to_100"), [({}, {}, False), (ONU, {}, True), ({}, {"metodo": "actual"}, True)]
)
def test_a_chained_projection_spans_every_period_and_closes_where_the_tables_do(men, keys, to_100):
    given = document({"sexo": "mujeres", "esperanzas": [46, 49, 53, 56]}, men, **keys)
    run, rows = outcome(given), compute(given).table("relaciones")
    assert [(r["sexo"], r["anio"]) for r in rows] == [
        (sex, year) for sex in SEXES for year in (1950, 1955, 1960, 1965)
    ]
    start = projection_starts(run.data, run.result)[""]
    assert (start["anio_inicial"], start["anio_final"]) == (1950, 1970)
    assert start.get("metodo") == ("actual" if to_100 else None)
    wanted = TO_80[:-1] + OLD if to_100 else TO_80
    for sex in SEXES:
        expected = [[row[key] for key in wanted] for row in rows if row["sexo"] == sex]
        assert start["grupos"][0][f"relaciones_{sex}"] == expected


def test_old_ages_added_to_a_table_continue_its_survivors_and_share_out_its_t80():
    short = outcome(document({})).result[0].table(0)
    long = with_old_ages(short, "hombres")
    assert long.survivors == approx(1e5 * np.cumprod([1, *(1 - long.q[:-1])]))
    assert long.years_lived[17:].sum() == approx(short.years_lived[17])


def read(path, **keys):
    """The men's ratios that a projection takes from the file."""
    group = {"nombre": "A", "hombres": 9, "mujeres": 9, "tgf": 2, "archivo_mortalidad": path.name}
    given = {"anio_inicial": 2020, "anio_final": 2025, "grupos": [group], **keys}
    linked = running.resolved(CATALOGUE.named("proyeccion"), given, path.parent)
    return linked["grupos"][0]["relaciones_hombres"][0]


def written(folder, rows, mark="."):
    lines = (";".join(str(cell) for cell in row) for row in rows)
    path = folder / "R.REL"
    path.write_text("\n".join(line.replace(".", mark) for line in lines) + "\n", "utf-8")
    return path


def table(count=22, year=2020):
    return [["sexo", "anio", *(TO_80 + OLD)[:count]], *([s, year, *RATIOS[:count]] for s in SEXES)]


@pytest.mark.parametrize(
    ("year", "mark"), [(2020, "."), (2020, ","), ("2,020", "."), ("2.020", ".")]
)
def test_ratios_are_read_with_either_decimal_mark_and_a_grouped_year(tmp_path, year, mark):
    assert read(written(tmp_path, table(17, year), mark=mark), metodo="estandar") == RATIOS[:17]


def test_ratios_are_read_from_a_workbook_with_a_title_and_a_footnote(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Relaciones"], *table(), ["Fuente", "propia", "x"]]:
        book.worksheets[0].append(row)
    book.save(tmp_path / "R.xlsx")
    assert read(tmp_path / "R.xlsx", metodo="actual") == RATIOS[:16] + RATIOS[17:]


def test_ratios_close_at_80_unless_every_row_goes_to_100(tmp_path):
    rows = table()
    rows[2][-4:] = [""] * 4
    assert read(written(tmp_path, rows), metodo="actual") == RATIOS[:17]


@pytest.mark.parametrize(
    ("blank", "key"), [(slice(4, None), "p5"), (slice(21, None), "p85"), (slice(23, None), "p95")]
)
def test_a_row_with_only_some_ratios_is_refused_at_its_first_blank(tmp_path, blank, key):
    rows = table()
    rows[2][blank] = [""] * len(rows[2][blank])
    with pytest.raises(pandem.InputError, match=f"fila 3, columna {key}:"):
        read(written(tmp_path, rows), metodo="actual")


def linked(folder, **changes):
    return running.run(CATALOGUE.named("proyeccion-mortalidad"), document(changes), folder)


def table_file(path, sex):
    text = shipped.example("LIMITE.TMD").read_text("utf-8")
    path.write_text(text.replace('"hombres"', f'"{sex}"'), "utf-8")


@pytest.mark.parametrize(
    ("sex", "kind", "name"),
    [
        ("hombres", "san-jose", "SANJOSE-H7.TMD"),
        ("mujeres", "san-jose", "SANJOSE-M.TMD"),
        ("hombres", "bp-2", "BP2-H.TMD"),
        ("mujeres", "bp-2", "BP2-M.TMD"),
    ],
)
def test_the_users_copy_of_a_limit_is_found_by_its_name(tmp_path, sex, kind, name):
    table_file(tmp_path / name, sex)
    run = linked(tmp_path, sexo=sex, limite={"tipo": kind, "numero": 7})
    assert run.data.tramos[0].limite.archivo == name
    assert not run.report.warnings


def test_a_copy_displaces_neither_a_named_file_nor_another_kind_of_limit(tmp_path):
    table_file(tmp_path / "BP2-H.TMD", "hombres")
    table_file(tmp_path / "MIA.TMD", "hombres")
    for limit in ({"tipo": "bp-2", "archivo": "MIA.TMD"}, {"tipo": "pandem"}):
        assert linked(tmp_path, limite=limit).data.tramos[0].limite.archivo == limit.get("archivo")


@pytest.mark.parametrize(("name", "sex"), [("LIMITE.TMD", "mujeres"), ("MODELO.MTD", "hombres")])
def test_a_table_of_the_other_sex_is_refused(tmp_path, name, sex):
    shutil.copy(shipped.example(name), tmp_path)
    with pytest.raises(pandem.InputError, match=f"use una de {sex}"):
        linked(tmp_path, sexo=sex, limite={"archivo": name})


@pytest.mark.parametrize("older", [[], [[80, 0.6, 0.5], [85, 1, 1]]])
def test_a_table_of_q_is_read_to_age_75_however_far_it_goes(tmp_path, older):
    rows = zip([0, 1, *range(5, 80, 5)], BLEND["inicial"]["qx"], BLEND["limite"]["qx"], strict=True)
    path = written(tmp_path, [["edad", "qx", "qx_final"], *rows, *older]).rename(tmp_path / "q.csv")
    keys = {"sexo": "hombres", "anio_inicial": 1950, "esperanzas": [50]}
    found = pandem.process(path, routine="proyeccion-mortalidad", options=keys)
    typed = document(keys | {key: {"qx": BLEND[key]["qx"]} for key in ("inicial", "limite")})
    assert column(found, "tabla_mortalidad", "qx") == approx(
        column(compute(typed), "tabla_mortalidad", "qx")
    )


def test_a_table_of_q_by_single_ages_is_abridged(tmp_path):
    single = 0.004 + 0.0001 * 1.09 ** np.arange(80)
    rows = [["edad", "qx", "qx_final"], *zip(range(80), single, single / 2, strict=True)]
    path = written(tmp_path, rows).rename(tmp_path / "q.csv")
    keys = {"sexo": "hombres", "anio_inicial": 1950, "esperanzas": [62]}
    found = pandem.process(path, routine="proyeccion-mortalidad", options=keys)
    start, end = (1 - np.prod(1 - q[1:5]) for q in (single, single / 2))
    (weight,) = column(found, "resumen", "peso")
    assert column(found, "tabla_mortalidad", "qx")[1] == approx(start + weight * (end - start))


def test_a_single_period_is_written_as_a_header_and_a_row():
    run = outcome(document({"esperanzas": [50]}))
    header, row = b"".join(ratios_file(run.data, run.result, None)).decode().splitlines()
    assert header.split(",") == ["sexo", "anio", "e0", *TO_80, *OLD]
    assert row.startswith("hombres,1950,")


def test_a_table_that_already_reaches_100_keeps_its_own_old_ages():
    own = outcome(document({"limite": {"tipo": "onu", "modelo": "sur"}})).result[0].table(0)
    assert with_old_ages(own, "hombres").years_lived.tolist() == own.years_lived.tolist()
