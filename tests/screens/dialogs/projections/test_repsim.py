"""REPSIM's dialog, typed key by key."""

import pandem
from routines.projections.repsim.inputs import CARD_NAMES
from tests.screens.dialogs.keystrokes import start_new, tables
from tests.support import compute, example
from tests.support.terminal import DOWN, F5, F8, TAB


def test_a_repsim_experiment_changes_a_card_and_reads_a_history(terminal):
    start_new(terminal, "RSD").keys("2").type(300, 7).keys("1", "5").shows("TARJETA 700")
    terminal.keys(f"{TAB}60\r2", "1", "2").type("Menos").shows("Parámetro Base Propio")
    terminal.keys(DOWN * list(CARD_NAMES).index(2300), F5, "1", F8, F8, "0\r2").type(1)
    terminal.keys(DOWN * len(CARD_NAMES), "\r2", "1").type("", "").keys("9").shows(
        "Menos Dif. EE", "Paridez final media"
    )
    card = {"paridez": [0, 3, 4, 5], "probabilidad": [0.18, 0.22, 0.22, 0.25], "mes_disponible": 1}
    changes = {"tarjeta_700__meses": [60], "variantes": [{"nombre": "Menos", "tarjeta_2300": card}]}
    expected = compute(example("COHORTPF.RSD", mujeres=300, semilla=7, **changes))
    assert tables(pandem.process("Año.RSD")) == tables(expected)
    terminal.keys("h", "2").type(12).shows("HISTORIA DE LA MUJER 12")
