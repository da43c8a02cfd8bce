"""Data that only the present-day method takes can be typed from nothing."""

from pytest import approx

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.support.terminal import ENTER, ESC, F2, running


def new_table(terminal, kind):
    return terminal.keys("1", "2", "1").type("NUEVA").keys(kind)


def finish(terminal, folder, values):
    terminal.shows("Datos básicos").type(*values).keys("2", F2, "9").shows("I índice")
    return pandem.process(folder / "NUEVA.TMD").table("tabla_mortalidad")


def test_survivors(folder):
    alive = [100_000 - 9 * age**2 for age in (0, 1, *range(5, 81, 5))]
    with running(folder) as terminal:
        rows = finish(new_table(terminal, "7").keys(F2), folder, alive)
    assert [row["lx"] for row in rows] == approx(alive)


def test_single_years(folder):
    rates = [round(0.0001 * 1.08**age, 6) for age in range(83)]
    with running(folder) as terminal:
        new_table(terminal, "5").keys("2", "4").type(82)
        rows = finish(terminal.keys(F2), folder, rates)
    assert [row["mx"] for row in rows] == approx(rates)


def test_single_years_can_be_taken_back(folder):
    with running(folder) as terminal:
        new_table(terminal, "5").keys("2", "4", ESC, "2", F2).shows("1-4", "5-9")
        terminal.keys(ESC).shows("Para calcular L(x+)", "Método el origin")


def test_kannistos_closure(folder):
    rates = [round(0.0001 * 1.08**age, 6) for age in (0, 1, *range(5, 81, 5))]
    with running(folder) as terminal:
        new_table(terminal, "5").keys(*[ENTER] * 8).shows("Kannisto").keys("a")
        rows = finish(terminal, folder, rates)
    assert rows[-1]["edad"] == 100


def test_a_file_that_names_the_original_method_is_not_offered_them(folder):
    ages = [0, 1, *range(5, 81, 5)]
    data = {"edad": ages, "mx": [0.0001 * 1.08**age for age in ages]}
    document = {"rutina": "tabla-mortalidad", "metodo": "1985", "datos": data}
    documents.save(folder / "T.TMD", CATALOGUE.named("tabla-mortalidad"), document)
    with running(folder, folder / "T.TMD") as terminal:
        seen = terminal.keys("2").text + "".join(terminal.keys(ENTER).text for _ in range(9))
    assert "Cierre de la tabla" in seen and "(método" not in seen and "Kannisto" not in seen
