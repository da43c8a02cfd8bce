"""Studies that are saved, changed and exported on screen give what they give outside."""

import json
import shutil
import tomllib

import pytest

import pandem
from datafiles import shipped
from datafiles.jobs.studies import Study
from pandem.catalogue import CATALOGUE
from screens.session import Session
from screens.widgets import working
from tests.screens.dialogs.keystrokes import choose
from tests.support.terminal import DELETE, DOWN, ENTER, ESC, F1, F2, running

FIRST = """# mi nota
[[paso]]
nombre = "cobertura"
rutina = "dos-censos"
archivo = "brasil.csv"
por = ["region", "sexo"]
opciones = { anio_1 = 2000.58, anio_2 = 2010.58 }
"""
SECOND = """[[paso]]
nombre = "tablas"
rutina = "tabla-mortalidad"
desde = "cobertura"
elegir = "combinado"
"""


def steps_in(path):
    return tomllib.loads(path.read_text("utf-8"))["paso"]


def tables(results):
    return [result.to_dict()["tablas"] for result in results]


@pytest.fixture
def study(folder):
    shutil.copy(shipped.WORKSHOPS / "brasil.csv", folder)
    (folder / "x.EST").write_text(f'formato = 1\nrutina = "estudio"\n{FIRST}{SECOND}', "utf-8")
    return folder / "x.EST"


def test_a_chain_in_the_viewer_is_saved_as_a_chain_and_only_once(folder):
    shutil.copy(shipped.example("PF.FAD"), folder)
    with running(folder, folder / "PF.FAD") as terminal:
        terminal.keys("39", "c1", ENTER, F2, "9", "s1").type("x", "Prueba").shows("Se grabó x.EST")
        terminal.keys("s2", ENTER).shows("ya tiene este cálculo")
    first, second = steps_in(folder / "x.EST")
    assert (first["archivo"], second["desde"]) == ("PF.FAD", first["nombre"])
    assert tables(pandem.process_study("x.EST")) == tables(
        map(pandem.process, ["PF.FAD", "PF.AFD"])
    )
    with running(folder, folder / "x.EST") as terminal:
        terminal.shows("Prueba", "Sin calcular").keys("2").shows("G gráfico")
        terminal.keys(ESC).shows("Calculado")


def test_a_changed_option_alone_is_saved_and_the_export_has_it(study, folder):
    with running(folder, study) as terminal:
        choose(choose(terminal.keys("m"), "Más opciones"), "Primera edad").type(15)
        terminal.keys("1").shows("Se grabó x.EST", "Áreas calculadas: 10")
        terminal.keys("e4", ENTER).shows("Se grabó x-resultados.json")
    options = steps_in(study)[0]["opciones"]
    assert options == {"anio_1": 2000.58, "anio_2": 2010.58, "ajuste_edades": [15, 65]}
    assert "# mi nota" in study.read_text("utf-8")
    exported = json.loads((folder / "x-resultados.json").read_text("utf-8"))
    assert [each["tablas"] for each in exported] == tables(pandem.process_study(study))


def test_a_chain_over_areas_does_not_ask_whether_to_use_what_it_brings(study, folder):
    expected = tables(pandem.process_study(study))
    with running(folder, study) as terminal:
        terminal.keys(DELETE, "1").shows("cobertura: con brasil.csv", "no hay un paso anterior")
        terminal.keys(DOWN, DELETE, "11", "c").shows("aquí se ve la de Norte Hombres").keys("3")
        assert "Corrección" not in terminal.text
        terminal.keys(F2, "1").shows("tabla-mortalidad: desde cobertura")
    assert tables(pandem.process_study(study)) == expected


def test_a_correction_that_comes_with_the_data_cannot_be_dropped_in_silence(study, folder):
    one = 'donde = { region = "Sur", sexo = "Mujeres" }'
    study.write_text(study.read_text("utf-8").replace('por = ["region", "sexo"]', one), "utf-8")
    before = study.read_bytes()
    with running(folder, study) as terminal:
        choose(terminal.keys(DOWN, "m"), "Corrección").keys("2").shows("una opción no lo quita")
    assert study.read_bytes() == before


def test_what_differs_by_area_is_not_offered_as_an_option_of_them_all(study, folder):
    with running(folder, study) as terminal:
        terminal.keys(DOWN, "m").shows("Cierre")
        assert "Sexo" not in terminal.text and "1.2307" not in terminal.text


def test_changed_data_are_noticed_and_a_refused_area_is_counted(study, folder):
    table = folder / "brasil.csv"
    with running(folder, study) as terminal:
        terminal.keys("r")
        table.write_text(table.read_text("utf-8").replace(",163059,", ",-1630,"), "utf-8")
        terminal.keys(F1).shows("R lee de nuevo").keys(ESC, "t", ESC).shows("Los datos cambiaron")
        terminal.keys("r").shows("Áreas calculadas: 9. Con avisos: 4. Con error: 1.")


def test_leaving_asks_about_changes_that_were_not_saved(study, folder):
    with running(folder, study) as terminal:
        terminal.keys("t").type("Otro").keys("3").shows("Hay cambios sin grabar")
        terminal.keys(ESC).shows("¿Grabar los cambios").keys("1")
    assert tomllib.loads(study.read_text("utf-8"))["titulo"] == ["Otro"]


def test_a_cancelled_export_leaves_the_earlier_file(study, folder, monkeypatch):
    whole = Study.outcomes

    def cancelled_late(*arguments):
        yield from whole(*arguments)
        raise working._Cancelled

    monkeypatch.setattr(Study, "outcomes", cancelled_late)
    (folder / "r.json").write_text("antes")
    before = set(folder.iterdir())
    with running(folder, study) as terminal:
        terminal.keys("e4").type("r").keys("1").shows("Se canceló", "Sin calcular")
    assert (folder / "r.json").read_text() == "antes" and set(folder.iterdir()) == before


def test_the_viewer_exports_the_report(folder):
    shutil.copy(shipped.example("PF.FAD"), folder)
    with running(folder, folder / "PF.FAD") as terminal:
        terminal.keys("39e").click("informe para leer").type("r.html")
    assert "PF.FAD" in (folder / "r.html").read_text("utf-8")


def test_the_main_menu_fits_with_every_digit_taken(folder):
    sections = CATALOGUE.sections | {"6": "Sexta", "7": "Séptima"}
    lines = Session(CATALOGUE._replace(sections=sections), folder).lines(80, 24)
    firsts = ["".join(text for _, text in line).lstrip(" >")[:2] for line in lines]
    assert {f"{digit} " for digit in range(10)} <= set(firsts)
