"""Spreadsheets into the grid, many areas, charts, exports and chains."""

import csv

import pytest
from pytest import approx

import pandem
from datafiles.stored import documents
from screens.widgets.values import PATH
from tests.support import column, example
from tests.support.terminal import CTRL_Z, DOWN, ENTER, ESC, F2, F3, F4, LEFT, RIGHT, UP, running
from tests.support.workbooks import openpyxl

PF = example("PF.FAD")["datos"]
PF_ROWS = list(zip(*PF.values(), strict=True))


def sheet(rows, separator="\t"):
    return "".join(separator.join(map(str, row)) + "\r\n" for row in rows)


def new_pf_grid(terminal):
    return terminal.keys("211").type("N").keys("13")


def test_a_pasted_block_goes_where_the_cursor_is_and_one_undo_removes_it(terminal):
    new_pf_grid(terminal).keys(RIGHT).paste(sheet(row[2:] for row in PF_ROWS)).shows(
        "Total 42708 2471"
    )
    terminal.keys(CTRL_Z)
    assert "811" not in terminal.text


def test_a_table_pasted_in_a_terminal_that_does_not_mark_pastes(terminal):
    new_pf_grid(terminal).burst(sheet([list(PF), *PF_ROWS])).keys(F2, "9").shows("1.0907")


def test_groups_that_the_routine_does_not_take_are_refused_and_not_relabelled(terminal):
    new_pf_grid(terminal).paste("Edad\tMujeres\n15-24\t70\n25-34\t60\n35-49\t99\n")
    terminal.shows("no forma el grupo 15-19").keys(ESC).shows("15-19")
    assert "70" not in terminal.text


def test_pasted_thousands_are_asked_about(terminal):
    new_pf_grid(terminal).paste("3.487\n2.960\n").shows("«3.487» es ambiguo").keys("1").shows(
        "Total 6447"
    )


def test_a_pasted_table_with_headings_reshapes_the_grid(terminal):
    terminal.keys("111").type("N").keys("1222").type(0, 80, 5)
    rows = [
        ["Edad", "Hombres", "Mujeres"],
        *([age, 10, 11] for age in range(20)),
        ["20 y más", 1, 2],
    ]
    terminal.paste(sheet(rows)).shows("[Hombres: 201] Mujeres: 222")
    terminal.keys(CTRL_Z).shows("Ambos sexos", "Total 5")


def test_pasted_rows_without_headings_get_a_preview(terminal):
    new_pf_grid(terminal).paste(sheet([f"{a}-{a + 4}", *rest] for a, *rest in PF_ROWS))
    terminal.shows("Vista previa", "[Hijos tenidos]").keys(ENTER, F2, "9").shows("1.0907")


def test_an_import_whose_mapping_is_corrected(terminal, folder):
    (folder / "censo.csv").write_text(
        sheet([["Edad", "Mujeres", "P25", "Nacimientos"], *PF_ROWS], ";")
    )
    terminal.keys("214").type("censo").shows("Hijos tenidos (ninguna)").keys(ENTER)
    terminal.shows("falta la columna «Hijos tenidos»").keys(DOWN * 2, LEFT * 2, ENTER, ENTER, F2)
    assert documents.read(folder / "censo.FAD")[0]["datos"] == PF


def test_a_grids_template_is_filled_and_imported(terminal, folder):
    new_pf_grid(terminal).keys(F4).type("p.csv")
    lines = (folder / "p.csv").read_text("utf-8-sig").splitlines()
    filled = [
        line.rstrip(",") + "," + ",".join(map(str, row[1:]))
        for line, row in zip(lines[1:], PF_ROWS, strict=True)
    ]
    (folder / "p.csv").write_text("\n".join([lines[0], *filled]))
    terminal.keys(F3).type("p").keys(ENTER, F2, "9").shows("1.0907")


def test_single_years_are_grouped_for_a_projections_grid(terminal):
    terminal.keys("311").type("N").keys("1").type("").keys("13")
    terminal.paste(sheet([["edad", "hombres", "mujeres"], *([age, 1, 2] for age in range(100))]))
    terminal.shows("0-4 [ 5] 10", "Total 100 200")


def test_many_areas_in_the_dialog(terminal, folder):
    rows = [[area, *row] for area in ("01", "02") for row in PF_ROWS]
    rows[-1][2] = 0
    (folder / "t.csv").write_text(sheet([["comuna", *PF], *rows], ","), newline="")
    terminal.keys("216").type("t").shows("Área columna «comuna»").keys(ENTER, "1", "3").type(
        "", "", ""
    )
    terminal.shows("Áreas calculadas: 1", "Con error: 1")
    terminal.keys("f").shows("comuna «02»: fila 15").keys("e2", ENTER)
    with (folder / "t-resultados.csv").open(encoding="utf-8-sig") as file:
        found = {(row["comuna"], round(float(row["factor"]), 4)) for row in csv.DictReader(file)}
    assert found == {("01", 1.0907)}


@pytest.mark.parametrize(
    ("name", "titles"),
    [
        ("SIMPLES.AND", ["Pirámide", "Preferencia de dígitos"]),
        ("LIMITE.TMD", ["Sobrevivientes", "escala logarítmica"]),
        ("PF.FAD", ["Razones P/F", "Corregidas"]),
        ("NINEZ.MOD", ["Mortalidad infantil equivalente"]),
        ("VIUDOS.VMD", ["a los 25 años"]),
        ("CR1950.AFD", ["observada y ajustada"]),
        ("RD5070.DAT", ["1965-1970", "Esperanza de vida"]),
        ("CLASES.PGD", ["Equidad", "Tasa global", "Campesinos"]),
        ("COHORTE.RSD", ["Fecundidad por edad", "Paridez a los 50"]),
    ],
)
def test_one_key_shows_the_charts(folder, name, titles):
    with running(folder, folder / name) as terminal:
        terminal.keys("3", "9", "g")
        for title in titles:
            terminal.shows(title).keys(RIGHT)


def test_the_fit_follows_the_keys_and_can_be_kept(folder):
    factor = pandem.process("MUERTES.BRD", options={"ajuste_edades": [10, 55]}).table("ajuste")[0][
        "f"
    ]
    with running(folder, folder / "MUERTES.BRD") as terminal:
        terminal.keys("3", "3", "g", LEFT * 2, UP).shows("Edades 10 a 55", f"f = {factor:.4f}")
        terminal.keys(ENTER, "1")
    assert pandem.process("MUERTES.BRD").table("ajuste")[0]["f"] == factor


def test_exports_from_the_viewer(folder):
    with running(folder, folder / "PF.FAD") as terminal:
        terminal.keys("3", "9", "e", "1", ENTER, "g", "t", ENTER).shows("Se grabó PF.png").keys(ESC)
    assert (folder / "PF.png").read_bytes()[1:4] == b"PNG" and (
        folder / "PF-resultados.xlsx"
    ).exists()


def test_deaths_to_life_table_to_mortality_projection(folder):
    with running(folder, folder / "MUERTES.BRD") as terminal:
        terminal.keys("3", "9", "c", ENTER, F2, "9", "c", "1", ENTER, "1", F2).type(2, 1980)
        terminal.keys("1").type(55, 58).keys("2", "6", F2, "9").shows("QUINQUENIOS PROYECTADOS")
    table = pandem.process("MUERTES.TMD")
    assert (
        table.to_dict()["opciones"]["factor_correccion"]
        == pandem.process("MUERTES.BRD").table("ajuste")[0]["f"]
    )
    initial = documents.read(folder / "MUERTES.PMD")[0]["tramos"][0]["inicial"]
    assert initial["qx"] == approx(column(table, "tabla_mortalidad", "qx")[:17])


def test_pf_to_graduation(folder):
    with running(folder, folder / "PF.FAD") as terminal:
        terminal.keys("3", "9", "c", "1", ENTER, F2, "9").shows("AJUSTE E INTERPOLACIÓN")
    assert column(pandem.process("PF.AFD"), "mejores", "observadas")[1] == approx(0.2966, abs=1e-4)


def test_child_mortality_to_morfe2_to_projection(folder):
    with running(folder, folder / "NINEZ.MOD") as terminal:
        terminal.keys("3", "9", "c", "3", "2").type("MORFE2").keys("2", F2, "1", "c", ENTER)
        terminal.type(1985, 2000).keys(F2, "9").shows("PROYECCIÓN POR COMPONENTES, 1985-2000")
    groups = documents.read(folder / "MORFE2.PGD")[0]["grupos"]
    assert [group["mortalidad_infantil"] for group in groups] == approx(
        [0.39278, 0.08593], abs=2e-5
    )


def test_age_and_sex_to_projection(folder):
    with running(folder, folder / "GRUPOS.AND") as terminal:
        terminal.keys("3", "9", "c", "1", ENTER).type(1980, 2000).keys("2", "4", F2)
        terminal.type(14, 0.9, 8, 0.5, 4).keys("1").type(65).keys(F2, "9")
    assert column(pandem.process("GRUPOS.PGD"), "totales", "poblacion")[0] == approx(3035350)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2,5", 2.5),
        ("2000: 5; 2050: 2,1", {"anios": [2000, 2050], "valores": [5, 2.1]}),
        ("2000=5, 2050=-2", {"anios": [2000, 2050], "valores": [5, -2]}),
        (
            "6.5 - 0,2*Años + 1e-05 pib",
            {"constante": 6.5, "coeficientes": {"anios": -0.2, "pib": 1e-5}},
        ),
        ("3 4 x", "3 4 x"),
    ],
)
def test_typed_paths(text, value):
    assert PATH.read(text) == value and PATH.read(PATH.show(value)) == value


def test_mortality_projection_to_projection(folder):
    with running(folder, folder / "RD8025.DAT") as terminal:
        terminal.keys("3", "9", "c", ENTER, F2).type(1000, 1).keys("3")
        terminal.paste("0\n0,1\n0,2\n0,2\n0,1\n0\n0\n0\n").keys(F2, "9")
    result = pandem.process("RD8025.PGD")
    assert column(result, "tasas", "e0_mujeres")[[0, -1]] == approx([66.11, 76.26], abs=1e-3)
    assert column(result, "tasas", "tgf") == approx([3] * 9)


def test_a_chain_that_the_data_cannot_feed_says_why(folder):
    with running(folder, folder / "SIMPLES.AND") as terminal:
        terminal.keys("3", "9", "c").shows("pide hombres y mujeres", "ESTRUCTURA POR SEXO")


def test_another_sheet_and_grouped_thousands_in_the_import(terminal, folder):
    book = openpyxl.Workbook()
    book.create_sheet("Rural")
    for sheet, women in zip(book, ("1", "1.200"), strict=True):
        for row in [list(PF), *([age, women, *rest] for age, _, *rest in PF_ROWS)]:
            sheet.append(row)
    book.save(folder / "libro.xlsx")
    terminal.keys("214").type("libro").keys(F3).shows("hoja Rural").keys(ENTER).shows("es ambiguo")
    terminal.keys("1", ENTER, F2)
    assert documents.read(folder / "libro.FAD")[0]["datos"]["mujeres"] == [1200] * 7


def test_a_card_is_pasted_with_its_labels_and_changes_what_it_goes_by(terminal, folder):
    terminal.keys("341").type("N").keys("3").type("COHORTE.RSD", 10, "").keys("1", "9", "1")
    terminal.paste(
        sheet([["Edad", "Probabilidad"], *([f"{a}-{a + 4}", "0,5"] for a in range(15, 50, 5))])
    )
    terminal.keys(ENTER, "2", "f", "1", "2", ENTER, "2", F2)
    stored = documents.read(folder / "N.RSD")[0]
    assert stored["tarjeta_1400"] == {"edad": list(range(15, 50, 5)), "probabilidad": [0.5] * 7}
    assert set(stored["tarjeta_2300"]) == {"gap", "probabilidad", "mes_disponible"}
