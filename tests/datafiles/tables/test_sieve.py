"""The shortcut that --donde takes in a long table gives what reading it whole gives."""

import random
from itertools import product

import pytest

import pandem
from datafiles.tables import formats
from datafiles.tables.choices import Hints
from datafiles.tables.shapes import finding
from tests.support.census import LABELS, data, table

SAMPLE = 60
TOWNS = [f"Villa {letter}" for letter in "ABCDEFGHIJKL"]
QUIRKS = ["none", "notes", "label row", "header", "dittos", "late column", "decimals", "letters"]


def long_table(quirk, chance):
    """Regular in its first rows; the quirk comes later."""
    rows = [["Año", "Zona", "Distrito", "Sexo", "Edad", "Población"]]
    late = chance.choice(TOWNS[4:])
    years, sexes = (2010, 2020), {"letters": ("M", "H"), "label row": ("",)}.get(quirk, ("M", "F"))
    rows += [[*[""] * 4, "Hombres"]] * (quirk == "label row")
    for year, town, sex in product(years, TOWNS, sexes):
        is_late = town >= late or year == 2020
        if sex == "H" and (year, town) != (2010, late):
            continue
        if (year, town, sex) == (2010, late, sexes[0]):
            rows += {"label row": [[*[""] * 4, "Mujeres"]], "header": rows[:1]}.get(quirk, [])
        for label in LABELS:
            count = chance.randint(100, 999)
            if quirk == "decimals":
                proves = (year, town, label) == (2010, late, LABELS[3])
                count = "12.5" if proves else f"{chance.randint(1, 9)}.{count}"
            zone = "Alta" if quirk == "late column" and (town, label) == (late, LABELS[2]) else ""
            named = "" if quirk == "dittos" and is_late and label != LABELS[0] else town
            rows.append([year, zone, named, sex, label, count])
    return rows + [[], ["Fuente: censos."]] * (quirk == "notes")


def outcome(path, where):
    try:
        result = pandem.process(path, routine="sexo-edad", where=where)
    except pandem.InputError as error:
        return "refused", str(error)[:30]
    return data(result), result.warnings


@pytest.mark.parametrize(("quirk", "seed"), list(product(QUIRKS, range(4))))
def test_the_shortcut_gives_what_the_plain_path_gives(tmp_path, monkeypatch, quirk, seed):
    chance = random.Random(seed)
    path = table(tmp_path, long_table(quirk, chance))
    where = {"Distrito": chance.choice(TOWNS), "Año": chance.choice([2010, 2020])}
    plain = outcome(path, where)
    monkeypatch.setattr(finding, "_SAMPLE_ROWS", SAMPLE)
    assert outcome(path, where) == plain


@pytest.mark.parametrize("quirk", ["none", "notes", "late column"])
def test_the_shortcut_holds_few_rows_of_a_regular_table(tmp_path, monkeypatch, quirk):
    monkeypatch.setattr(finding, "_SAMPLE_ROWS", SAMPLE)
    rows = long_table(quirk, random.Random(0))
    (sheet,) = formats.read(table(tmp_path, rows))
    grid = finding.grid_of(sheet, Hints(("Distrito",)), [("Distrito", "Villa K")])
    assert len(grid.codes) < len(rows) / 3


def test_a_label_row_far_down_holds_for_the_rows_under_it(tmp_path, monkeypatch):
    monkeypatch.setattr(finding, "_SAMPLE_ROWS", SAMPLE)
    rows = [["Distrito", "Edad", "Población"]]
    for sex, towns, count in (("Hombres", TOWNS[:-1], 100), ("Mujeres", TOWNS, 200)):
        rows += [["", sex], *([town, label, count] for town in towns for label in LABELS)]
    found, _ = outcome(table(tmp_path, rows), {"Distrito": TOWNS[-1]})
    assert found["mujeres"] == [200] * 17 and "hombres" not in found
