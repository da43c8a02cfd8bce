"""Files for the present-day method go through the life table's dialog unchanged."""

import tomllib

import pytest

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.screens.dialogs.keystrokes import tables
from tests.support import example
from tests.support.terminal import ENTER, running

CHILE = example("CHILE.TMD")["datos"]
FIVES = CHILE["edad"]


def rates(ages):
    return {"edad": list(ages), "mx": [round(0.0001 * 1.08**age, 6) for age in ages]}


FILES = {
    "single": {"datos": rates(range(91))},
    "tens": {"datos": rates([0, 1, *range(5, 86, 10)])},
    "even tens": {"datos": rates(range(0, 81, 10))},
    "from 5": {"datos": rates(range(5, 81, 5))},
    "from 20": {"datos": rates(range(20, 81, 5))},
    "lx": {"datos": {"edad": FIVES, "lx": [100_000 - 9 * age**2 for age in FIVES]}},
    "q to 100": {"datos": {"edad": FIVES, "qx": [*(0.001 * 1.07**x for x in FIVES[:-1]), 1]}},
    "options": {
        "datos": CHILE,
        "cierre": "kannisto",
        "a0": "coale-demeny",
        "anios_defunciones": 2,
        "edades_simples": True,
        "modelo": "chileno",
    },
    "growth": {"datos": CHILE, "edad_abierta": 80, "cierre": "crecimiento"},
    "growth by default": {"datos": CHILE, "edad_abierta": 80, "metodo": "actual"},
    "l/m": {"datos": CHILE, "edad_abierta": 80, "metodo": "actual", "cierre": "tasa"},
    "topals": {"datos": CHILE, "suavizar": "topals", "estandar": rates(FIVES)},
    "model": {"datos": CHILE, "suavizar": "topals", "estandar": {"modelo": "sur", "e0": 70}},
}


@pytest.mark.parametrize("name", FILES)
def test_enter_alone_changes_nothing(folder, name):
    path = folder / "HOY.TMD"
    document = {"rutina": "tabla-mortalidad", **FILES[name]}
    documents.save(path, CATALOGUE.named("tabla-mortalidad"), document)
    before = tables(pandem.process(path))
    with running(folder, path) as terminal:
        terminal.keys("2")
        for _ in range(150):
            if "I índice" in terminal.keys(ENTER).text:
                break
        terminal.shows("I índice")
    assert tables(pandem.process(path)) == before


def test_the_advice_key_adds_up_the_old_ages(folder):
    path, entry = folder / "HOY.TMD", CATALOGUE.named("tabla-mortalidad")
    counts = CHILE | {"defunciones": [*CHILE["defunciones"][:-1], 1]}
    document = {"rutina": "tabla-mortalidad", "metodo": "actual", "datos": counts}
    documents.save(path, entry, document)
    with running(folder, path) as terminal:
        terminal.keys("1", ENTER, ENTER)
        terminal.shows("A usar edad abierta 85")
        terminal.keys("a")
        terminal.shows("Ya existe HOY.TMD")
        terminal.keys(ENTER)
    stored = tomllib.loads(path.read_text(encoding="utf-8"))
    assert (stored["edad_abierta"], stored["datos"]) == (85, counts)
    assert "cierre" not in stored
