"""Two processes must write what one writes."""

import pytest

from datafiles.exports.csv_form import Body
from pandem import many_areas
from tests.support import command


def life_tables(area):
    ages = [0, 1, *range(5, 81, 5)]
    return [f"{area},{age},{0 if area in (2, 8) else 900},{1 + age // 4 + area}" for age in ages]


def censuses(area):
    """The later areas have single years, and so more tables and columns."""
    return [f"{area},{age},{900 - age}" for age in range(0, 90, 5 if area < 7 else 1)]


@pytest.mark.parametrize("joins", [True, False])
@pytest.mark.parametrize(
    ("routine", "header", "rows"),
    [
        ("tabla-mortalidad", "area,edad,poblacion,defunciones", life_tables),
        ("sexo-edad", "area,edad,ambos", censuses),
    ],
)
def test_halves_give_the_same_file_and_messages(
    tmp_path, capsys, monkeypatch, routine, header, rows, joins
):
    table, target = tmp_path / "t.csv", tmp_path / "out.csv"
    table.write_text("\n".join([header, *(row for area in range(10) for row in rows(area))]))
    words = ["procesar", table, "--rutina", routine, "--por", "area", "--salida", target]
    alone = command(capsys, *words), target.read_bytes()
    target.unlink()
    asked, real = [], Body.joins
    monkeypatch.setattr(many_areas, "is_worth_halving", lambda paths: True)
    monkeypatch.setattr(Body, "joins", lambda *both: asked.append(1) or (joins and real(*both)))
    assert (command(capsys, *words), target.read_bytes()) == alone and asked
