"""The third workshop is typed through, and its study's areas add up at every level."""

import csv
from collections import Counter

import pytest

from datafiles import shipped
from datafiles.exports import records
from datafiles.jobs import studies
from pandem.catalogue import CATALOGUE
from tests.test_docs import type_workshop


def test_the_third_workshop_ends_in_a_report_of_every_step(tmp_path, capsys):
    report = (type_workshop("tercero.md", tmp_path, capsys) / "AREAS-informe.html").read_text(
        "utf-8"
    )
    steps = ("base-2010", "migracion", "regiones", "estados", "municipios", "escolares")
    assert all(text in report for text in (*steps, "IBGE", "Sergipe", "2804805"))


def read(name):
    return list(csv.DictReader((shipped.WORKSHOPS / name).read_text("utf-8").splitlines()))


def test_the_regions_are_the_sums_of_the_published_states():
    def sums(name):
        found = Counter()
        for row in read(name):
            for age in (key for key in row if key[0].isdecimal()):
                found[row["region"], row["año"], row["sexo"], age] += int(row[age])
        return found

    assert sums("regiones.csv") == sums("estados.csv")


def test_municipalities_add_up_to_their_state_and_states_to_the_nation():
    def fail(name, error):
        raise error

    study = studies.load(shipped.WORKSHOPS / "AREAS.EST", CATALOGUE)
    steps = {each.labels["paso"]: each for each in study.outcomes(lambda _share: None, fail)}
    assert [name for name, step in steps.items() if step.report.warnings] == ["municipios"]

    def totals(step):
        (table,) = (t for t in records.exported_tables(steps[step]) if t.key == "totales")
        return {r["area"]: r["poblacion"] for r in records.flat_rows(table) if r["anio"] == 2030}

    nation = sum(
        float(row["hombres"]) + float(row["mujeres"])
        for row in read("pais.csv")
        if row["año"] == "2030"
    )
    rounded_cells = 5 * 2 * 17
    assert sum(totals("estados").values()) == pytest.approx(nation, abs=rounded_cells / 2)
    assert sum(totals("municipios").values()) == totals("estados")["Sergipe"]
