"""Ranges of values, areas added up in groups, and years of deaths against one population."""

import random

import openpyxl
import pytest
from pytest import approx

import pandem
from datafiles.tables.choices import Choices, choices_of
from datafiles.tables.extract.reader import Reader
from datafiles.tables.series.survey import Survey
from datafiles.tables.shapes.books import Book
from datafiles.tables.words.matching import Range
from pandem.catalogue import CATALOGUE
from tests.support.towns import (
    AGES,
    CODES,
    OPTIONS,
    added,
    counts,
    each,
    rates,
    rates_of,
    sum_of,
    towns,
    whole,
    write,
)

PROVINCES = {"01": CODES[:2], "02": CODES[2:3], "10": CODES[3:]}
ZONES = {"Costa": CODES[::2], "Sierra": CODES[1::2]}
ZONES_CSV = "codigo,zona\n01001,Costa\n01002,Sierra\n02001,Costa\n10001,Sierra\n10002,Costa\n"
YEARS = (2018, 2019, 2020)


def assert_sums(results, groups):
    assert set(results) == set(groups)
    for name, codes in groups.items():
        assert rates_of(results[name]) == approx(rates(sum_of(*codes)))
        # Rates alone would not show a group that was counted twice.
        listing = " ".join(results[name].listing().split())
        assert f"total {sum(sum_of(*codes)[0])}." in listing


def zones(folder, text=ZONES_CSV, encoding="utf-8"):
    (folder / "z.csv").write_text(text, encoding)
    return {"codigo": folder / "z.csv"}


@pytest.mark.parametrize(
    ("typed", "inside", "outside"),
    [
        ("2018..2020", ["2018", "2020", "2018-2020", "2018-19"], ["2021", "2015-2019", "Total"]),
        ("9..15", ["09", "15 Pará", "9,5"], ["100", "15a", ""]),
        ("2019..", ["2019", "2100"], ["2018"]),
    ],
)
def test_a_range_holds_numbers_codes_and_whole_periods(typed, inside, outside):
    assert list(filter(Range.of(typed).holds, inside + outside)) == inside


@pytest.mark.parametrize(("typed", "said"), [("9..3", "al revés"), ("3..9", "ningún valor.*01001")])
def test_a_range_with_nothing_in_it_is_refused(tmp_path, typed, said):
    with pytest.raises(pandem.InputError, match=said):
        whole(towns(tmp_path), where={"codigo": typed})


def test_a_range_keeps_its_rows_when_a_large_table_is_sifted(tmp_path):
    codes = [f"{n:05}" for n in range(1, 601)]
    path = towns(tmp_path, codes)
    result = whole(path, where={"codigo": "500..502"}, sum_over=["codigo"])
    assert rates_of(result) == approx(rates(sum_of(*codes[499:502])))
    book = Book.open(path, [("codigo", "500..502")])
    assert len(book.grid(book.sheets[0], Choices().hints).codes) < 6000


def test_a_group_is_chosen_whole_from_a_large_table(tmp_path):
    codes = [f"{n:05}" for n in range(1, 601)]
    result = whole(towns(tmp_path, codes), where={"codigo": "0050"}, group={"codigo": 4})
    assert rates_of(result) == approx(rates(sum_of(*codes[499:509])))


def test_codes_that_share_their_start_are_added_up(tmp_path):
    assert_sums(each(towns(tmp_path), ["codigo"], group={"codigo": 2}), PROVINCES)


def test_groups_are_not_added_together_unasked(tmp_path):
    with pytest.raises(pandem.InputError, match="3 valores de «codigo»"):
        whole(towns(tmp_path), group={"codigo": 2})


def test_codes_get_back_the_zero_that_they_lost(tmp_path):
    path = write(tmp_path / "t.csv", {int(code): counts(code) for code in CODES})
    results = each(path, ["codigo"], group={"codigo": 2})
    assert_sums(results, PROVINCES)
    assert any("0 inicial" in warning for warning in results["01"].warnings)


def test_codes_of_many_lengths_are_refused(tmp_path):
    with pytest.raises(pandem.InputError, match="distinto largo"):
        each(towns(tmp_path, ["101", "1001", "10001"]), ["codigo"], group={"codigo": 2})


@pytest.mark.parametrize("ending", ["", "000", " Total"])
@pytest.mark.parametrize("are_first", [False, True])
def test_totals_are_never_added_with_their_parts(tmp_path, ending, are_first):
    areas = {"Total": sum_of(*CODES)}
    areas |= {p + ending: sum_of(*codes) for p, codes in PROVINCES.items() if are_first}
    for province, codes in PROVINCES.items():
        areas |= {province + ending: sum_of(*codes)} | {code: counts(code) for code in codes}
    path = write(tmp_path / "t.csv", areas)
    assert_sums(each(path, ["codigo"], group={"codigo": 2}), PROVINCES)
    assert_sums(each(path, ["zona"], group=zones(tmp_path)), ZONES)


def test_a_subtotal_that_does_not_add_up_is_left_out_with_a_warning(tmp_path):
    people, deaths = sum_of(*CODES[:2])
    areas = {"01000": ([n + 50 for n in people], deaths)} | {code: counts(code) for code in CODES}
    results = each(write(tmp_path / "t.csv", areas), ["codigo"], group={"codigo": 2})
    assert_sums(results, PROVINCES)
    assert any("01000" in warning for warning in results["01"].warnings)
    assert not any("01000" in warning for warning in results["02"].warnings)


@pytest.mark.parametrize("seed", range(5))
def test_any_correspondence_adds_each_area_once(tmp_path, seed):
    draw = random.Random(seed)
    codes = [f"{n:05}" for n in draw.sample(range(1, 30000), 12)]
    zone = {code: draw.choice("ABC") for code in codes}
    text = "codigo,region\n" + "".join(f"{int(code)},{zone[code]}\n" for code in sorted(codes))
    results = each(towns(tmp_path, codes), ["region"], group=zones(tmp_path, text))
    assert_sums(results, {z: [c for c in codes if zone[c] == z] for z in zone.values()})


@pytest.mark.parametrize(
    "text",
    [
        "Zonas del país\n\n" + ZONES_CSV.replace(",", ";").replace("\n0", "\n") + "\nFuente: x\n",
        ZONES_CSV.replace("codigo", "Código").replace("02001,Costa", "2001.0, COSTA"),
        "\n".join(",".join(line.split(",")[::-1]) for line in ZONES_CSV.splitlines()),
        ZONES_CSV.replace(",", ",x,"),
    ],
)
def test_a_correspondence_is_read_as_people_save_it(tmp_path, text):
    assert_sums(each(towns(tmp_path), ["zona"], group=zones(tmp_path, text, "cp1252")), ZONES)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (ZONES_CSV.replace("10002", "10020"), "z.csv: falta la fila de «10002».*«10020»"),
        (ZONES_CSV + "1001,Sierra\n", "filas 2 y 7 .* «01001»"),
        (ZONES_CSV.partition("\n")[2], "falta el encabezado"),
    ],
)
def test_a_faulty_correspondence_is_refused(tmp_path, text, said):
    with pytest.raises(pandem.InputError, match=said):
        whole(towns(tmp_path), group=zones(tmp_path, text))


def test_only_the_chosen_areas_need_a_group(tmp_path):
    group = zones(tmp_path, ZONES_CSV.replace("10002,Costa\n", ""))
    result = whole(towns(tmp_path), group=group, where={"codigo": "1..9999", "zona": "costa"})
    assert rates_of(result) == approx(rates(sum_of("01001", "02001")))


def test_rates_are_not_grouped(tmp_path):
    areas = {code: [[0.01 + n / 100] * 18] for n, code in enumerate(CODES)}
    with pytest.raises(pandem.InputError, match="mx no es un recuento"):
        each(write(tmp_path / "t.csv", areas, "codigo,edad,mx"), ["codigo"], group={"codigo": 2})


@pytest.mark.parametrize("rule", [0, -2, "2.5", "", True])
def test_a_grouping_is_a_length_or_a_table(rule):
    with pytest.raises(pandem.InputError, match="no sirve para agrupar"):
        choices_of(grouped={"codigo": rule})


def two_tables(folder, people, heading="codigo"):
    deaths = {code: counts(code)[1:] for code in CODES}
    second = write(folder / "p.csv", people, f"{heading},edad,poblacion")
    return write(folder / "d.csv", deaths, "codigo,edad,defunciones"), {"poblacion": second}


def test_both_tables_are_grouped(tmp_path):
    path, second = two_tables(tmp_path, {int(code): counts(code)[:1] for code in CODES})
    assert_sums(each(path, ["codigo"], group={"codigo": 2}, with_tables=second), PROVINCES)
    assert_sums(each(path, ["zona"], group=zones(tmp_path), with_tables=second), ZONES)


def test_a_second_table_may_already_go_by_groups(tmp_path):
    path, second = two_tables(tmp_path, {p: sum_of(*c)[:1] for p, c in PROVINCES.items()})
    assert_sums(each(path, ["codigo"], group={"codigo": 2}, with_tables=second), PROVINCES)
    path, second = two_tables(tmp_path, {z: sum_of(*c)[:1] for z, c in ZONES.items()}, "zona")
    assert_sums(each(path, ["zona"], group=zones(tmp_path), with_tables=second), ZONES)


def test_an_area_that_one_table_lacks_is_told(tmp_path):
    path, second = two_tables(tmp_path, {code: counts(code)[:1] for code in CODES[:-1]})
    results = each(path, ["codigo"], group={"codigo": 2}, with_tables=second)
    told = [name for name, r in results.items() if any("En el grupo" in w for w in r.warnings)]
    assert told == ["10"]


def three_years():
    return counts("a", 2019)[0], added(*(counts("a", year) for year in YEARS))[1]


@pytest.mark.parametrize("census", [2019, 2022])
def test_years_of_deaths_meet_one_census(tmp_path, census):
    deaths = {year: counts("a", year)[1:] for year in (2017, *YEARS)}
    path = write(tmp_path / "d.csv", deaths, "año,edad,defunciones")
    second = write(tmp_path / "p.csv", {census: three_years()[:1]}, "año,edad,poblacion")
    result = whole(
        path, where={"año": "2018..2020"}, sum_over=["año"], with_tables={"poblacion": second}
    )
    assert rates_of(result) == approx(rates(three_years(), 1 / 3))
    assert "suma de 3 años" in result.listing()


def with_one_population(folder, label="{}", heading="año"):
    years = {
        label.format(y): (counts("a", y)[0] if y == 2019 else [""] * 18, counts("a", y)[1])
        for y in YEARS
    }
    return write(folder / "t.csv", years, f"{heading},edad,poblacion,defunciones")


def test_a_population_left_blank_in_other_years_is_of_one_year(tmp_path):
    result = whole(with_one_population(tmp_path), sum_over=["año"])
    assert rates_of(result) == approx(rates(three_years(), 1 / 3))


def test_years_count_when_they_go_with_what_is_added_up(tmp_path):
    path = with_one_population(tmp_path, "lote {0}x,{0}", "lote,año")
    assert rates_of(whole(path, sum_over=["lote"])) == approx(rates(three_years(), 1 / 3))


def test_a_routine_with_no_option_for_years_gets_their_mean(tmp_path):
    entry = next(entry for entry in CATALOGUE.entries if entry.name == "tabla-mortalidad")
    layout = entry.routine.layout_for({"metodo": "actual"})._replace(years_option="")
    book = Book.open(with_one_population(tmp_path))
    extract = Reader(Survey(book, layout, Choices(summed=["año"]))).extract()
    assert extract.columns["defunciones"] == approx([n / 3 for n in three_years()[1]])


def test_years_of_deaths_may_be_on_sheets(tmp_path):
    book = openpyxl.Workbook()
    for year in YEARS:
        sheet = book.create_sheet(str(year))
        for row in [("edad", "defunciones"), *zip(AGES, counts("a", year)[1], strict=True)]:
            sheet.append(row)
    book.save(tmp_path / "d.xlsx")
    second = write(tmp_path / "p.csv", {2019: three_years()[:1]}, "año,edad,poblacion")
    result = whole(tmp_path / "d.xlsx", sum_over=["hoja"], with_tables={"poblacion": second})
    assert rates_of(result) == approx(rates(three_years(), 1 / 3))


@pytest.mark.parametrize(
    ("heading", "options", "is_told"),
    [
        ("Defunciones 2018-2020", {}, True),
        ("Defunciones 2018-2020", {"anios_defunciones": 3}, False),
        ("Defunciones 2018-2019", {}, False),
    ],
)
def test_deaths_of_one_period_may_be_a_total(tmp_path, heading, options, is_told):
    path = write(tmp_path / "t.csv", {"a": three_years()}, f"area,edad,Población 2019,{heading}")
    warnings = whole(path, options=OPTIONS | options).warnings
    assert any("3 veces más altas" in warning for warning in warnings) == is_told
