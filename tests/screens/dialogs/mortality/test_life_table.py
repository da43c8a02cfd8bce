"""The life table's dialog, typed key by key."""

from datafiles.stored import documents
from tests.screens.dialogs.keystrokes import start_new


def test_a_life_table_from_counts_with_the_under_fives_apart(terminal):
    start_new(terminal, "TMD").keys("21").type(1.1).keys("2").type(15).keys("3", "2", "1").type(1.4)
    terminal.keys("4", "2", "3").shows("8 L(x+) = l(x)")
    assert "Ortega" not in terminal.text
    terminal.keys("8").type(0.05, 0.01).keys("2")
    terminal.type(1000, 900, 5000, 2, 1, 90).keys("2").type("", "").keys("9").shows("K= 1.4000")
    assert documents.read(terminal.program.session.context.folder / "Año.TMD")[0] == {
        "formato": 1,
        "rutina": "tabla-mortalidad",
        "factor_correccion": 1.1,
        "sexo": "mujeres",
        "k1": 1.4,
        "modelo": "sur",
        "tiempo_vivido": "tasas",
        "cierre": "tasa",
        "menores": {"edad": [0, 1], "qx": [0.05, 0.01]},
        "datos": {"edad": [5, 10, 15], "poblacion": [1000, 900, 5000], "defunciones": [2, 1, 90]},
    }
