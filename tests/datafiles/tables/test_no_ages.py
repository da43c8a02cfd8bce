"""Tables of totals, with invented figures laid out as offices lay theirs out."""

import pytest
from pytest import approx

import pandem
from datafiles.jobs.overview import overview
from pandem.catalogue import CATALOGUE

YEARBOOK = """Cuadro 3. Estadísticas vitales por provincia, 2019

Código;Provincia;Población;Nacidos vivos;Defunciones;;;Nacimientos por mil
;;;;Total;Menores de 1 año;Fetales;
;Total país;600000;9000;3600;90;40;15,0
11;Norte;100000;2000;700;25;10;20,0
12;Centro;200000;3000;1100;-;10;15,0
21;Sur;300000;4000;1800;65;20;13,3
Fuente: inventado"""
BY_YEAR = "Área;Población 2019;Nacimientos 2018;Nacimientos 2019;Nacimientos 2020\nNorte;100000;1900;2000;2400\nSur;300000;1;2;3"
CENSUSES = "Población\nCódigo;Área;2001;2011;2022\n11;A;100;150;170\n12;B;-;20;30\n21;C;5;6;7"


@pytest.fixture
def read(tmp_path):
    def read(text, routine="tasas", **choices):
        (path := tmp_path / "t.csv").write_text(text, encoding="utf-8")
        if "by" in choices:
            return [r._outcome for r in pandem.process_areas(path, routine=routine, **choices)]
        return pandem.process(path, routine=routine, **choices)._outcome

    return read


@pytest.mark.parametrize(
    "text",
    [
        YEARBOOK,
        "provincia,nacimientos,poblacion\nNorte,2000,100000\nSur,1,50",
        "Provincia;Indicador;2019\nNorte;Población;100000\n;Nacimientos;2000\nSur;Población;50\n;Nacimientos;1",
        "Provincia;Población (miles);Nacimientos\nRegión 1\nNorte;100;2000\nRegión 2\nSur;5;1",
        "Indicador;Norte;Sur\nPoblación;100000;50\nNacimientos;2000;1",
    ],
)
def test_one_area_in_several_layouts(read, text):
    data = read(text, where={"provincia" if "rovincia" in text[:90] else "area": "Norte"}).data
    assert (data.poblacion, data.nacimientos, data.datos) == (100000, 2000, None)


def test_the_total_is_taken_or_left_out_but_never_added(read):
    for outcome in (read(YEARBOOK), read(YEARBOOK, sum_over=["provincia"])):
        assert (outcome.data.defunciones, outcome.data.defunciones_infantiles) == (3600, 90)
    groups = read(YEARBOOK, by="código", group={"código": 1})
    assert [outcome.data.nacimientos for outcome in groups] == [5000, 4000]


def test_codes_that_run_like_ages_are_areas(read):
    rows = [f"{code};{1000 * code};{code}" for code in range(1, 33)]
    found = read("\n".join(["Entidad;Población;Defunciones", *rows]), by="entidad")
    assert [outcome.data.defunciones for outcome in found] == list(range(1, 33))


def test_years_of_births_add_up_against_one_population(read):
    outcome = read(BY_YEAR, where={"área": "Norte"}, sum_over=["año"])
    assert (outcome.data.anios_registro, outcome.result.rates["natalidad"][0]) == (3, approx(21))


def test_fetal_deaths_are_not_deaths(read):
    assert read("Población;Nacimientos;Defunciones fetales\n900;9;1").data.defunciones is None


@pytest.mark.parametrize("cell", ["", "..."])
def test_a_total_that_is_not_printed_is_not_zero(read, cell):
    found = read(f"Área;Población;Defunciones;Nacimientos\nA;900;{cell};9\nB;800;7;8", by="área")
    assert [outcome.data.defunciones for outcome in found] == [None, 7]
    assert "fila 2" in found[0].report.warnings[0]


def test_a_bad_total_is_refused_by_its_place(read):
    with pytest.raises(pandem.InputError, match="fila 3, columna «Defunciones»: -7"):
        read("Área;Población;Defunciones\nA;900;9\nB;800;-7", by="área")


def test_births_of_unknown_age_join_their_total(read):
    rows = "0-14;300;0;1\n15-49;500;18;2\n50 y más;200;0;9\nIgnorada;0;2;0"
    data = read(f"Edad;Población;Nacimientos;Defunciones\n{rows}").data
    assert (data.nacimientos, data.datos.defunciones, data.defunciones_infantiles) == (20, [1, 2, 9], None)  # fmt: skip


@pytest.mark.parametrize(
    "text",
    [
        "Censo;Población\n2001;1950\n2011;2000",
        "Población\nFecha;Total;Hombres;Mujeres\n01/01/2011;2000;900;1100\n01/01/2001;1950;950;1000",
        "Población\nÁrea;Censo 2001;2011 (a)\nNorte;1950;2000",
        "Área;Población;\n;2001;2011\nNorte;1950;2000",
        "Población\nÁrea;1 de enero de 2001;2011-01-01\nNorte;1950;2000",
        "Año;Tipo;Población\n2001;Censo;1950\n2011;Conteo;2000",
    ],
)
def test_dates_down_or_across(read, text):
    outcome = read(text, "crecimiento")
    assert (outcome.data.datos.anio, outcome.data.datos.poblacion) == ([2001, 2011], [1950, 2000])
    assert outcome.report.warnings == []


def test_a_town_has_only_the_dates_with_a_figure(read):
    assert read(CENSUSES, "crecimiento", where={"área": "B"}).data.datos.anio == [2011, 2022]
    first, _ = read(CENSUSES, "crecimiento", by="código", group={"código": 1})
    assert first.data.datos.poblacion == [100, 170, 200]
    assert "«2001»" in first.report.warnings[0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Año;Población\n2001;5\n2001;6\n2011;7", "anio.*«2001» está repetida"),
        ("Área;Población\nA;5\nB;6", "no se hallaron fechas"),
        ("Año;Población\n2001;5\n2011;mucha\n2021;7", "fila 3.*«mucha» no es un número"),
    ],
)
def test_dates_that_cannot_be_used(read, text, said):
    with pytest.raises(pandem.InputError, match=said):
        read(text, "crecimiento")


@pytest.mark.parametrize(("text", "routine"), [(YEARBOOK, "tasas"), (CENSUSES, "crecimiento")])
def test_the_overview_names_the_routine_and_no_ages(tmp_path, text, routine):
    (path := tmp_path / "t.csv").write_text(text, encoding="utf-8")
    (sheet,) = overview(path, CATALOGUE, None)
    assert (list(sheet["rutinas"]), sheet["edades"]) == ([routine], [])
