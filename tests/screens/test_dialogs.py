"""Each routine's dialog, typed key by key into the real application, as its manual says."""

import pytest
from pytest import approx

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from screens.forms.answers import Answers
from screens.forms.form import dialog_of, every_step
from tests.support import EXAMPLES, column, compute, example
from tests.support.terminal import ENTER, ESC, F1, F2, F8, TAB, running


def cells(name, *keys, section="datos"):
    return [str(value).replace(".", ",") for key in keys for value in example(name)[section][key]]


def typed(*answers):
    return "".join(f"{answer}\r" for answer in answers)


def grid(name, *keys, **where):
    return typed(*cells(name, *keys, **where)) + "2"


# fmt: off
SCRIPTS = {
    "GRUPOS.AND": "2112" + typed(0, 80) + grid("GRUPOS.AND", "hombres", "mujeres"),
    "SIMPLES.AND": "2121" + typed(0, 98) + grid("SIMPLES.AND", "hombres"),
    "LIMITE.TMD": "31" + typed(95) + "21" + typed(".1") + "7" + typed(100) + grid("LIMITE.TMD", "qx"),
    "CR1950.AFD": "1" + grid("CR1950.AFD", "tasas") + typed("", "", ""),
    "PF.FAD": "13" + grid("PF.FAD", "mujeres", "hijos_tenidos", "nacimientos"),
    "PRIMEROS.FBD": "14" + grid("PRIMEROS.FBD", "mujeres", "madres", "nacimientos", "primeros_nacimientos"),
    "NINEZ.MOD": "3" + typed(1, 7) + "22" + grid("NINEZ.MOD", "nacidos_vivos", "sobrevivientes")
    + grid("NINEZ.MOD", "mujeres", "nacidos_vivos", section="paridez") + "2" + typed(1983.75),
    "EDENH.OMD": "1" + grid("EDENH.OMD", "no_huerfanos", "huerfanos") + typed(26.48, 1983.75) + "2",
    "PADRES.OPD": grid("PADRES.OPD", "no_huerfanos", "huerfanos") + typed(30.6, 1976.5) + "2",
    "VIUDAS.VFD": "1\r" + typed(*cells("VIUDAS.VFD", "no_viudas"), "") + grid("VIUDAS.VFD", "viudas")
    + typed(23.539, 26.143, 1976.5) + "2",
    "VIUDOS.VMD": "1" + typed(0, 0, *cells("VIUDOS.VMD", "no_viudos"), 0, 0) + grid("VIUDOS.VMD", "viudos")
    + typed(23.539, 26.143, 1976.5) + "2",
    "MUERTES.BRD": "1" + grid("MUERTES.BRD", "poblacion", "defunciones"),
}
# fmt: on


def tables(result):
    return result.to_dict()["tablas"]


def start_new(terminal, extension):
    entry = next(entry for entry in CATALOGUE.entries if entry.data_extension == extension)
    return terminal.keys(entry.keys + "1").type("Año")


@pytest.mark.parametrize("name", SCRIPTS)
def test_typing_the_manuals_example_gives_its_results(terminal, folder, name):
    start_new(terminal, name[-3:]).keys(SCRIPTS[name]).shows("Título, línea 1")
    terminal.type("Mi título", "").keys("2", ENTER).shows("Mi título", "Otra tecla: continuar")
    result = pandem.process(f"Año.{name[-3:]}")
    assert tables(result) == tables(pandem.process(name))
    (listing,) = (path for path in folder.glob("Año.*") if path.suffix != name[-4:])
    assert listing.read_text("utf-8") == result.listing()
    terminal.keys("x").shows("ingresar datos nuevos").keys("0", "0")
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
            if "Otra tecla" not in terminal.keys(ENTER).text:
                continue
            break
        terminal.shows("Otra tecla")
    assert tables(pandem.process(name.replace(".DAT", ".PMD"))) == before


def test_a_life_table_from_counts_with_the_under_fives_apart(terminal):
    start_new(terminal, "TMD").keys("21").type(1.1).keys("2").type(15).keys("3", "2", "1").type(1.4)
    terminal.keys("4", "2", "3").shows("pide abrir en 80").keys("8").type(0.05, 0.01).keys("2")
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


def test_morfe2_in_the_original_order_appends_to_the_operators_listing(terminal, folder):
    (folder / "Ana.LST").write_text("antes\n")
    start_new(terminal, "GSD").keys("1").shows("DEME SU NOMBRE").type("Ana").keys("2").type(2).keys(
        "1"
    )
    terminal.type(1000, 1, 10).shows("entre 11 y 40").type(
        11, ".9", 10, 0, 1500, 1, 17, ".9", 10, 0
    )
    terminal.keys("2").type(".39278", ".01119").shows("1 NO GRABO 2 GRABO").keys("2")
    terminal.shows("TODOS LOS GRUPOS").keys(ENTER, "2").type("", "")
    assert tables(pandem.process("Año.GSD")) == tables(pandem.process("MORFE2.GSD"))
    listing = (folder / "Ana.LST").read_text("utf-8")
    assert listing.startswith("antes\n\f") and "197288.5" in listing


def test_morfe2_urban_and_rural_by_age_with_the_standard_method(terminal):
    start_new(terminal, "GSD").keys("22").type("").keys("1", "3", "2")
    for total_fertility in (2, 4):
        terminal.type(*[100] * 34).keys("2").type(15, 0.9, 8, 1, total_fertility)
    terminal.keys("3").type(75, 70).keys("1", F2)
    rows = pandem.process("Año.GSD").table("resumen")
    assert [(row["grupo"], row["poblacion"], row["tgf"]) for row in rows] == [
        ("Urbano", 3400, approx(2)),
        ("Rural", 3400, approx(4)),
    ]


def test_a_projection_with_paths_an_indicator_a_move_and_a_scenario(terminal):
    start_new(terminal, "PGD").keys("1").type(2000, 2020).keys("2", "4")
    terminal.type("A").keys("2").type(500, 500).keys("1").type(15, 0.9, 8, 1, "2000: 4; 2020: 2")
    terminal.keys("1").type(70).keys("1", "2").type("B").keys("2").type(500, 500).keys("1")
    terminal.type(15, 0.9, 8, 1, "5 - 0,5 ingreso").keys("4").type("RD5025.DAT").keys("2").type(-10)
    terminal.keys(f"Ingreso{TAB}4\r2", "1", "2", "2", "1", "2").type(0.1).keys("1", "1")
    terminal.keys("4", "2").type("Baja").keys("2", "2", "1", "1", "2").type("", "", "", "", 1.5)
    terminal.keys("1", "1", F2).keys("9").shows("ESCENARIOS")
    result = pandem.process("Año.PGD")
    first = {
        (r["escenario"], r["grupo"]): r["tgf"] for r in result.table("tasas") if r["anio"] == 2000
    }
    assert [first["Base", "A"], first["Base", "B"], first["Baja", "A"]] == approx([3.75, 3, 1.5])
    flows = next(r for r in result.table("componentes") if r["grupo"] == "B")
    assert flows["entradas"] > 100 and flows["migracion_neta"] == approx(-10)


def test_a_projection_from_a_morfe2_file(terminal):
    start_new(terminal, "PGD").keys("2").type("MORFE2.GSD", 1985, 1995).keys(F2, "9")
    assert column(pandem.process("Año.PGD"), "totales", "poblacion")[0] == approx(2500)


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


def test_a_repsim_experiment_changes_a_card_and_reads_a_history(terminal):
    start_new(terminal, "RSD").keys("2").type(300, 7).keys("1", "5").shows("TARJETA 700")
    terminal.keys(f"{TAB}60\r2", "1", "2").type("Menos").keys("f1", "1", F8, F8, "0\r2").type(1)
    terminal.keys("1", "1").type("", "").keys("9").shows("Menos Dif. EE", "Paridez final media")
    card = {"paridez": [0, 3, 4, 5], "probabilidad": [0.18, 0.22, 0.22, 0.25], "mes_disponible": 1}
    changes = {"tarjeta_700__meses": [60], "variantes": [{"nombre": "Menos", "tarjeta_2300": card}]}
    expected = compute(example("COHORTPF.RSD", mujeres=300, semilla=7, **changes))
    assert tables(pandem.process("Año.RSD")) == tables(expected)
    terminal.keys("h", "2").type(12).shows("HISTORIA DE LA MUJER 12")


@pytest.mark.parametrize("entry", CATALOGUE.entries, ids=lambda entry: entry.name)
def test_f1_explains_the_routine_and_every_question_has_help(terminal, entry):
    terminal.keys(entry.keys, F1).shows("QUÉ ESTIMA", "DATOS").keys(ESC).shows("datos nuevos")
    dialog = dialog_of(entry)
    assert all(part in dialog.HELP for part in ("SUPUESTOS", "CÓMO SE LEE", "REFERENCIA"))
    name = next(name for name in EXAMPLES if name[-3:] in entry.extensions)
    steps = every_step(dialog.steps(Answers(example(name))), active=True)
    assert all(step.help for step, _ in steps if hasattr(step, "prompt"))
