"""On screen a message names a question or a key, and never a flag or a data file's key."""

import re

import pytest

from datafiles.running import run
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from routines.core.messages import Keys, Message, Remedy, code_of
from routines.core.problems import InputError, problem
from routines.core.remedies import CHOOSE_SHEET, give_option, set_key, set_scale
from routines.core.report import Report
from routines.core.validation import validate
from screens.context import Context
from screens.drafts import Drafts
from screens.flows.opening import load_form
from screens.forms.wording import FormVoice, for_the_screen, in_words
from screens.voice import SCREEN, HeadingsVoice
from tests.support import EXAMPLES, example
from tests.support.terminal import END, ENTER, F2, running

AGES = [0, 1, *range(5, 81, 5)]
NOT_FOR_A_SCREEN = re.compile(r'(?<!-)--[a-z]+|\b[a-z]\w*_\w+|\b[a-z]+ = (?:"|true|false)|\banio\b')


def form_of(folder, name):
    return load_form(Context(CATALOGUE, folder, Drafts(folder)), None, folder / name)


def saved(folder, name, document):
    documents.save(folder / name, CATALOGUE.by_extension(folder / name), document)
    return folder / name


def life_table(folder, people, **options):
    counts = {"edad": AGES, "poblacion": people, "defunciones": [*[1] * 17, 9]}
    return saved(folder, "T.TMD", {**options, "datos": counts})


def says(terminal, *texts):
    assert not NOT_FOR_A_SCREEN.findall(terminal.shows(*texts).text), terminal.text


def test_keys_become_headings_and_labels_and_the_users_text_stays(folder):
    message = Message(
        "x", "{typed} supera a {key:nacidos_vivos}; vea {key:modelo}.", typed="«nacidos_vivos»"
    )
    voice = FormVoice(form_of(folder, "NINEZ.MOD"))
    assert voice.say(message) == "«nacidos_vivos» supera a «nac. vivos»; vea «Modelo»."
    assert voice.say("nacidos_vivos --por") == "nacidos_vivos --por"


def test_a_place_is_told_by_its_question_heading_and_row(folder):
    fault = problem(("datos", "nacidos_vivos", 2), "x", "está mal.")
    said = in_words(form_of(folder, "NINEZ.MOD"), fault)
    assert said == "Datos, nac. vivos, fila 3 (edad 25): está mal."


@pytest.mark.parametrize(
    ("remedy", "advice", "said"),
    [
        (set_key("modelo", "norte"), {"modelo": "norte"}, "Elija «Norte» en «Modelo» (tecla A)."),
        (set_key("modelo", "norte"), {"modelo": "sur"}, "Elija «Norte» en «Modelo» (tecla M)."),
        (Remedy("x", "", "", "Vea {key:modelo}."), {}, "Vea «Modelo» (tecla M)."),
        (give_option("modelo"), {}, "Responda la pregunta «Modelo» (tecla M)."),
    ],
)
def test_the_viewer_names_the_key_that_applies_a_remedy(folder, remedy, advice, said):
    notes = [Message("x", "No ajusta.", remedy)]
    report = Report("", [], [], notes, notes, notes, advice=advice)
    shown = for_the_screen(form_of(folder, "NINEZ.MOD"), report)
    assert shown.warnings == shown.remarks == shown.conventions == [f"No ajusta. {said}"]


def test_a_table_s_messages_name_its_headings_and_the_preview_s_keys():
    keys = Keys(["poblacion", "paridez", "hijos_tenidos"], "o")
    message = Message("x", "Falta {keys}.", set_scale("paridez", 1), keys=keys)
    assert HeadingsVoice({"poblacion": "Población", "paridez": "P(i)"}).say(message) == (
        "Falta población, «P(i)» o «hijos tenidos». Si no es así, ponga a «P(i)» la escala 1 con "
        "la tecla E de la vista previa."
    )


def test_a_file_that_no_dialog_can_open_is_told_by_its_own_keys():
    error = InputError(problem(("anio_1",), "x", "falta {key:anio_2}.", CHOOSE_SHEET))
    assert SCREEN.error(error) == "anio_1: falta anio_2. Elija la hoja con F3 en la vista previa."


def test_an_unknown_key_is_told_by_its_code(folder):
    with pytest.raises(InputError) as raised:
        validate(CATALOGUE.named("pf").routine.input, example("PF.FAD", titulos=["x"]))
    assert [code_of(p.message) for p in raised.value.problems] == ["clave-desconocida"]
    with pytest.raises(InputError, match="Quiso decir «titulo»"):
        form_of(folder, saved(folder, "X.FAD", example("PF.FAD", titulos=["x"])).name)


def test_a_population_of_0_in_a_life_table(folder):
    with running(folder, life_table(folder, [*[9000] * 8, 0, *[9000] * 9])) as terminal:
        says(terminal.keys("3"), "Población N(x,n), fila 9", "«Método»")
        says(terminal.keys("m"), "edad 35", "«Método»")


def test_a_life_table_under_5000_person_years(folder):
    with running(folder, life_table(folder, [100] * 18, metodo="actual")) as terminal:
        says(terminal.keys("3", "9", END), "1800 años-persona", "TOPALS", "«Suavizado»", "(tecla ")


def test_survivors_imported_open_at_80(folder, terminal):
    rows = (f"{age},{100_000 - 9 * age**2}" for age in AGES)
    (folder / "l.csv").write_text("\n".join(["edad,lx", *rows]))
    says(terminal.keys("124").type("l"), "Se leyó «l(x)»")
    says(terminal.keys(ENTER, ENTER, F2, "9", END), "T(80)", "«Cierre»")


def test_a_life_expectancy_above_the_limit_table_s(folder):
    with running(folder, folder / "RD8025.DAT") as terminal:
        says(terminal.keys("3", "9", "m", "2", "f").type(80).keys("2"), "tabla límite", "80")


def test_more_emigrants_than_people(folder):
    document = example("MEXICO.PGD")
    document["grupos"][0]["migracion_neta"] = -40_000_000
    with running(folder, saved(folder, "M.PGD", document)) as terminal:
        says(terminal.keys("3", "9"), "emigran", "«las de la población» en «Patrón por edad»")


def test_501_areas_imported_as_groups(folder, terminal):
    rows = (f"Z{n},{a},{900 + n - a},{950 + n - a}" for n in range(501) for a in range(0, 81, 5))
    (folder / "g.csv").write_text("\n".join(["area,edad,hombres,mujeres", *rows]))
    says(terminal.keys("324").type("g").keys(ENTER, ENTER), "501 áreas")


@pytest.mark.parametrize("name", [name for name in EXAMPLES if not name.endswith("RSD")])
def test_the_notes_of_the_examples(folder, name):
    form = form_of(folder, name)
    report = for_the_screen(form, run(form.entry, form.document, folder).report)
    notes = [*report.warnings, *report.remarks, *report.conventions]
    notes = [re.sub(r"«[\w/]+\.csv»", "", note) for note in notes]  # a file's name is no key
    assert [note for note in notes if NOT_FOR_A_SCREEN.search(note)] == []
