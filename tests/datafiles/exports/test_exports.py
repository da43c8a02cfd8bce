import csv
import json
import sys

import pytest

import pandem
from tests.support import ONE_OF_EACH, compute, example
from tests.support.workbooks import openpyxl

FORMULA = "=HYPERLINK(1) $x$\x1b[2J"


def result_of(name):
    return compute(example(name, titulo=[FORMULA], **({"mujeres": 50} if "RSD" in name else {})))


def numbers_in(rows):
    return [v for row in rows for v in row if isinstance(v, int | float)]


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_every_export_holds_the_same_numbers_at_full_precision(tmp_path, name):
    result = result_of(name)
    for extension in ("csv", "json", "xlsx"):
        result.save(tmp_path / f"r.{extension}")
    whole = json.loads((tmp_path / "r.json").read_text("utf-8"))
    assert whole == result.to_dict() and whole["opciones"]["rutina"] == whole["rutina"]
    with (tmp_path / "r.csv").open(encoding="utf-8-sig", newline="") as file:
        lines = list(csv.DictReader(file))
    assert lines[0]["titulo"].startswith("'=HYPERLINK") and "rutina=" in lines[0]["opciones"]
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    for key in {table["nombre"] for table in whole["tablas"]}:
        rows = result.table(key)
        for row, line in zip(rows, [x for x in lines if x["tabla"] == key], strict=True):
            assert all(float(line[k]) == v for k, v in row.items() if isinstance(v, int | float))
        in_book = numbers_in(book[key].iter_rows(values_only=True))
        assert in_book == numbers_in(row.values() for row in rows)
    cells = [cell for row in book["opciones y avisos"] for cell in row]
    assert [cell.data_type for cell in cells if "HYPERLINK" in str(cell.value)] == ["s"]
    assert "\x1b" not in result.listing()


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_every_routine_has_a_picture(tmp_path, name):
    result_of(name).save(tmp_path / "g.svg")
    assert "=HYPERLINK(1) $x$" in (tmp_path / "g.svg").read_text("utf-8")


def test_warnings_travel_with_an_export(tmp_path):
    compute(example("RD8025.DAT")).save(tmp_path / "r.csv")
    assert "se usó como sustituta" in (tmp_path / "r.csv").read_text("utf-8")


def test_without_matplotlib_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(pandem.InputError, match="graficos"):
        result_of("PF.FAD").save(tmp_path / "g.png")
