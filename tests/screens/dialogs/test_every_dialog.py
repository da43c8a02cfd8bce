"""Each routine's dialog, typed key by key into the real application, as its manual says."""

import pytest

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from screens.forms.answers import Answers
from screens.forms.dialog import dialog_of
from screens.forms.filling import every_step
from tests.screens.dialogs.keystrokes import cells, grid, start_new, tables, typed
from tests.support import EXAMPLES, example
from tests.support.terminal import ENTER, ESC, F1, running

# fmt: off
SCRIPTS = {
    "GRUPOS.AND": "2112" + typed(0, 80) + grid("GRUPOS.AND", "hombres", "mujeres"),
    "SIMPLES.AND": "2121" + typed(0, 98) + grid("SIMPLES.AND", "hombres"),
    "LIMITE.TMD": "31" + typed(95) + "21" + typed(".1") + "7" + typed(100) + grid("LIMITE.TMD", "qx"),
    "CR1950.AFD": "1" + grid("CR1950.AFD", "tasas"),
    "PF.FAD": "13" + grid("PF.FAD", "mujeres", "hijos_tenidos", "nacimientos"),
    "PRIMEROS.FBD": "14" + grid("PRIMEROS.FBD", "mujeres", "madres", "nacimientos", "primeros_nacimientos"),
    "NINEZ.MOD": "3" + typed(1, 7) + "22" + grid("NINEZ.MOD", "nacidos_vivos", "sobrevivientes")
    + grid("NINEZ.MOD", "mujeres", "nacidos_vivos", section="paridez") + typed(2, 1983.75),
    "EDENH.OMD": "1" + grid("EDENH.OMD", "no_huerfanos", "huerfanos") + typed(26.48, 1983.75, 2),
    "PADRES.OPD": grid("PADRES.OPD", "no_huerfanos", "huerfanos") + typed(30.6, 1976.5, 2),
    "VIUDAS.VFD": "1\r" + typed(*cells("VIUDAS.VFD", "no_viudas"), "") + grid("VIUDAS.VFD", "viudas")
    + typed(23.539, 26.143, 1976.5, 2),
    "VIUDOS.VMD": "1" + typed(0, 0, *cells("VIUDOS.VMD", "no_viudos"), 0, 0) + grid("VIUDOS.VMD", "viudos")
    + typed(23.539, 26.143, 1976.5, 2),
    "MUERTES.BRD": grid("MUERTES.BRD", "poblacion", "defunciones"),
}
# fmt: on


@pytest.mark.parametrize("name", SCRIPTS)
def test_typing_the_manuals_example_gives_its_results(terminal, folder, name):
    start_new(terminal, name[-3:]).keys(SCRIPTS[name]).shows("Título, línea 1")
    terminal.type("Mi título", "").keys("2", ENTER).shows("Mi título", "I índice")
    result = pandem.process(f"Año.{name[-3:]}")
    assert tables(result) == tables(pandem.process(name))
    (listing,) = (path for path in folder.glob("Año.*") if path.suffix != name[-4:])
    assert listing.read_text("utf-8") == result.listing()
    terminal.keys("q").shows("ingresar datos nuevos").keys("0", "0")
    terminal.close()
    assert terminal.parting == ""


@pytest.mark.parametrize("name", [n for n in EXAMPLES if n[-3:] != "AFD" or "CR" in n])
def test_modify_shows_every_stored_answer_so_that_enter_alone_changes_nothing(folder, name):
    few = {"mujeres": 40} if name.endswith("RSD") else {}
    if few:
        documents.save(folder / name, CATALOGUE.named("repsim"), example(name, **few))
    before = tables(pandem.process(name))
    with running(folder, folder / name) as terminal:
        terminal.keys("2")
        for _ in range(150):
            if "I índice" not in terminal.keys(ENTER).text:
                continue
            break
        terminal.shows("I índice")
    assert tables(pandem.process(name.replace(".DAT", ".PMD"))) == before


@pytest.mark.parametrize("entry", CATALOGUE.entries, ids=lambda entry: entry.name)
def test_f1_explains_the_routine_and_every_question_has_help(terminal, entry):
    terminal.keys(entry.keys, F1).shows("QUÉ ESTIMA", "DATOS").keys(ESC).shows("datos nuevos")
    dialog = dialog_of(entry)
    assert all(part in dialog.help for part in ("SUPUESTOS", "CÓMO SE LEE", "REFERENCIA"))
    name = next(name for name in EXAMPLES if name[-3:] in entry.extensions)
    steps = every_step(dialog.steps(Answers(example(name))), active=True)
    assert all(step.help for step, _ in steps if hasattr(step, "prompt"))
