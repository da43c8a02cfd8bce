"""A table's areas as the groups of one projection."""

import openpyxl
import pytest
from pytest import approx

import pandem

OPTIONS = {"anio_inicial": 2020, "anio_final": 2030, "tgf": 1.8}
OPTIONS |= {"esperanza_vida_hombres": 75, "esperanza_vida_mujeres": 81}
SIZES = {"Norte": 3, "Sur": 5, "Isla": 1}


def write_areas(folder, sizes, years=(2020,), open_age=85):
    lines = ["provincia,año,edad,hombres,mujeres"]
    for year in years:
        for name, size in sizes.items():
            for age in range(0, open_age + 1, 5):
                label = f"{age}+" if age == open_age else f"{age}-{age + 4}"
                lines.append(f"{name},{year},{label},{size * (110 - age)},{size * (120 - age)}")
    (folder / "areas.csv").write_text("\n".join(lines), "utf-8")
    return folder / "areas.csv"


@pytest.mark.parametrize("total", ["Total", "República"])
def test_each_area_is_a_group_and_a_total_is_not(tmp_path, total):
    path = write_areas(tmp_path, {total: 9} | SIZES)
    result = pandem.process(path, routine="proyeccion", options=OPTIONS)
    first = {r["grupo"]: r["poblacion"] for r in result.table("totales") if r["anio"] == 2020}
    unit = sum(230 - 2 * age for age in range(0, 86, 5))
    assert first == approx({name: size * unit for name, size in ({"Total": 9} | SIZES).items()})
    assert [row["tgf"] for row in result.table("tasas")] == approx([1.8] * 8)


def test_two_years_are_never_added_up_as_groups(tmp_path):
    path = write_areas(tmp_path, SIZES, years=(2010, 2020))
    with pytest.raises(pandem.InputError, match="2 valores de «año»"):
        pandem.process(path, routine="proyeccion", options=OPTIONS)


def test_a_bad_count_names_its_area(tmp_path):
    path = write_areas(tmp_path, SIZES | {"Mala": -1})
    with pytest.raises(pandem.InputError, match=r"Mala.*hombres de edad 0"):
        pandem.process(path, routine="proyeccion", options=OPTIONS)


def test_a_column_of_both_sexes_is_only_checked(tmp_path):
    lines = ["provincia,edad,ambos,hombres,mujeres"]
    for name, size in ({"Total": 9} | SIZES).items():
        lines += [f"{name},{age},{size * 30},{size * 10},{size * 20}" for age in range(0, 81, 5)]
    (tmp_path / "areas.csv").write_text("\n".join(lines), "utf-8")
    result = pandem.process(tmp_path / "areas.csv", routine="proyeccion", options=OPTIONS)
    assert result.table("totales")[0]["poblacion"] == approx(9 * 30 * 17)


def write_sheets(folder, sizes):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, size in sizes.items():
        sheet = book.create_sheet(name)
        sheet.append(["edad", "hombres", "mujeres"])
        for age in range(0, 86, 5):
            sheet.append([age, size * (110 - age), size * (120 - age)])
    book.save(folder / "areas.xlsx")
    return folder / "areas.xlsx"


def first_populations(path, **choices):
    result = pandem.process(path, routine="proyeccion", options=OPTIONS, **choices)
    unit = sum(230 - 2 * age for age in range(0, 86, 5))
    return {r["grupo"]: r["poblacion"] / unit for r in result.table("totales") if r["anio"] == 2020}


def test_each_sheet_is_a_group(tmp_path):
    path = write_sheets(tmp_path, {"República": 9} | SIZES)
    assert first_populations(path) == approx({"Total": 9} | SIZES)


@pytest.mark.parametrize("names", [("2010", "2020"), ("Cuadro 1", "Cuadro 2")])
def test_sheets_of_years_or_numbered_tables_are_not_groups(tmp_path, names):
    path = write_sheets(tmp_path, dict(zip(names, (3, 5), strict=True)))
    assert max(first_populations(path).values()) == approx(3)


def test_sheets_are_grouped_like_any_dimension(tmp_path):
    path = write_sheets(tmp_path, {"0101": 3, "0102": 5, "0201": 1})
    assert first_populations(path, group={"hoja": 2}) == approx({"Total": 9, "01": 8, "02": 1})


def test_an_unknown_dimension_points_to_the_sheets(tmp_path):
    with pytest.raises(pandem.InputError, match="son la dimensión «hoja»"):
        pandem.process(write_sheets(tmp_path, SIZES), routine="sexo-edad", where={"zona x": "Sur"})
