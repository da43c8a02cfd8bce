"""The mortality projection's dialog, typed key by key."""

import pandem
from tests.screens.dialogs.keystrokes import start_new, tables, typed
from tests.support import example
from tests.support.terminal import ENTER


def test_the_mortality_projection_typed_in_and_its_two_outputs(terminal, folder):
    segment = example("RD5070.DAT")["tramos"][0]

    def table(own):
        return typed(*own["qx"]) + "2" + typed(*(own[key] for key in ("e0", "e80", "f0", "k1")))

    start_new(terminal, "PMD").keys("1").type("RD", "", "", "").keys("1", table(segment["inicial"]))
    terminal.type(4, 1950).keys("1").type(*segment["esperanzas"]).keys(
        "2", "3", table(segment["limite"])
    )
    terminal.keys("1").type("", "").keys("2", ENTER).shows("Año.REL")
    assert tables(pandem.process("Año.PMD")) == tables(pandem.process("RD5070.DAT"))
    assert "RD HOMBRES 1965-1970" in (folder / "Año.LST").read_text("utf-8")
    assert len((folder / "Año.REL").read_text().splitlines()) == 5


def test_the_un_limit_typed_in(terminal, folder):
    segment = example("CR2050.PMD")["tramos"][0]
    initial = typed(*segment["inicial"]["qx"]) + "2" + typed("", segment["inicial"]["e80"], "", "")
    start_new(terminal, "PMD").keys("1").type("COSTA RICA", "", "", "").keys("1", initial)
    terminal.type(6, 2020).keys("1").type(*segment["esperanzas"]).keys("2", "7", "4")
    terminal.keys("1").type("", "").keys("2", ENTER).shows("Año.REL")
    ratios = pandem.process("CR2050.PMD").table("relaciones")
    assert pandem.process("Año.PMD").table("relaciones") == ratios[:6]
