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
