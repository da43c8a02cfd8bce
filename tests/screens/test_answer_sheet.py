"""The answers beside a question, and changing one of them from a result."""

import random
from dataclasses import replace

import pytest

import pandem
from datafiles import running as runs
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from screens.flows import results
from screens.forms import form
from screens.forms.dialog import dialog_of
from screens.forms.steps import Ask
from screens.session import Session
from screens.widgets.sheet import AnswerSheet
from screens.widgets.viewer import Viewer
from tests.support import EXAMPLES, example
from tests.support.terminal import running

ARROWS = ("up", "down", "left", "right")


class User:
    """Presses keys one at a time, and counts them."""

    def __init__(self, folder, name):
        self.path = folder / name
        self.session, self.pressed = Session(CATALOGUE, folder, self.path), []

    def press(self, *keys):
        for key in keys:
            self.pressed.append(key)
            self.session.press(key)
            self.session.advance(None)
        return self

    def to_result(self):
        self.press("3", "1" if self.path.suffix == ".GSD" else "9").pressed.clear()
        assert self.sees_result
        return self

    def choose(self, words):
        """By its own key, the item or option whose label has these words."""
        options = self.session.screen.options
        return self.press(next(o.key for o in options if words.lower() in o.label.lower()))

    def pick(self, words):
        menu = self.session.screen
        self.choose(words)
        return self.press("enter") if menu.waits else self

    @property
    def sees_result(self):
        return isinstance(self.session.screen, Viewer)

    @property
    def stored(self):
        return documents.read(self.path)[0]

    def text(self, width=80, height=24):
        lines = self.session.lines(width, height)
        return "\n".join("".join(text for _, text in line) for line in lines)


@pytest.fixture
def shown(monkeypatch):
    """The outcomes that reach the viewer."""
    outcomes, viewer = [], results._viewer
    monkeypatch.setattr(results, "_viewer", lambda f, o: outcomes.append(o) or viewer(f, o))
    return outcomes


def test_an_option_changes_in_six_keys_saving_included(folder, shown):
    user = User(folder, "NINEZ.MOD").to_result()
    user.press("m").choose("modelo").pick("Norte").press("1")
    assert user.sees_result and len(user.pressed) <= 6
    assert user.stored["modelo"] == "norte"
    assert [outcome.data.modelo for outcome in shown] == ["sur", "norte"]


def test_a_cell_is_fixed_in_six_keys_besides_arrows_and_digits(folder, shown):
    user = User(folder, "PF.FAD").to_result()
    user.press("m").choose("datos").press("down", "right", *"4000", "enter", "2", "1")
    assert user.sees_result and len([k for k in user.pressed if k not in ARROWS]) - 4 <= 6
    expected = example("PF.FAD")["datos"]
    expected["hijos_tenidos"][1] = 4000
    assert user.stored["datos"] == expected
    assert shown[-1].data.datos.hijos_tenidos[1] == 4000


def test_an_answer_inside_a_group_is_changed_alone(folder):
    user = User(folder, "CLASES.PGD").to_result()
    before = user.stored["grupos"]
    user.press("m").choose("Jornaleros").press("4")  # the sex ratio
    assert "> Jornaleros" in user.text().splitlines()[0]
    user.press(*"1.1", "enter", "1")
    assert user.sees_result and user.stored["grupos"][1]["masculinidad"] == 1.1
    assert user.stored["grupos"][0]["poblacion"] == before[0]["poblacion"]


def test_only_the_answers_that_a_change_calls_for_are_asked(folder):
    user = User(folder, "NINEZ.MOD").to_result()
    user.press("m").choose("parideces").pick("p1/p2")
    user.press(*"0.2", "enter", *"0.5", "enter", "1")
    assert user.sees_result and (user.stored["p1_p2"], user.stored["p2_p3"]) == (0.2, 0.5)
    assert "paridez" not in user.stored


def test_space_changes_several_answers_before_one_run(folder, shown):
    user = User(folder, "NINEZ.MOD").to_result()
    user.press("m", " ").pick("Hombres").choose("modelo").pick("Norte").press("1")
    assert (user.stored["sexo"], user.stored["modelo"], len(shown)) == ("hombres", "norte", 2)


def test_leaving_with_changes_asks_and_discarding_leaves_no_trace(folder):
    user = User(folder, "NINEZ.MOD").to_result()
    before = user.path.read_bytes()
    user.press("m", " ").pick("Hombres").press("escape")
    assert user.session.screen.is_decisive
    user.choose("descartar").session.context.drafts.flush()
    assert user.sees_result and user.path.read_bytes() == before
    assert not list(folder.glob(".pandem*"))
    assert "Ambos sexos" in user.press("m").text()


@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
def test_a_question_shows_the_path_the_step_earlier_answers_and_help(folder, size):
    text = User(folder, "NINEZ.MOD").press("2", "1").text(*size)
    wanted = ("Estimaciones indirectas > Mortalidad", "Paso 2 de", "Hombres", "El método sirve")
    assert all(words in text for words in wanted), text


def test_a_grid_has_the_answers_beside_it_only_on_a_wide_terminal(folder):
    user = User(folder, "PF.FAD").to_result().press("m").choose("datos")
    assert "Respuestas" in user.text(160, 48)
    assert "Respuestas" not in user.text() and "Paso 3 de" in user.text()


@pytest.mark.parametrize("name", [name for name in EXAMPLES if not name.endswith("RSD")])
def test_every_item_opens_and_comes_back_without_changing_the_file(folder, name):
    user = User(folder, name).to_result().press("m")
    before = user.path.read_bytes()
    for row in range(len(user.session.screen.items)):
        sheet = user.session.screen
        assert user.press(f"click:{row}").session.screen is not sheet
        assert max(map(len, user.text(60, 16).splitlines())) <= 60
        assert isinstance(user.press("escape").session.screen, AnswerSheet)
    assert user.press("escape").sees_result and user.path.read_bytes() == before


def test_an_extra_option_is_on_the_sheet_and_not_in_the_walk(folder, monkeypatch):
    dialog = dialog_of(CATALOGUE.named("pf"))
    extras = [Ask(f"_x{n}", f"Rara {n}", "Ayuda.", extra=True) for n in range(4)]
    longer = replace(dialog, steps=lambda a: [*extras, *dialog.steps(a)])
    monkeypatch.setattr(form, "dialog_of", lambda entry: longer)
    assert "Rara" not in User(folder, "PF.FAD").press("2").text()
    assert "Rara 3" in User(folder, "PF.FAD").to_result().press("m").choose("Más opciones").text()


def test_a_follows_the_advice_and_d_gets_the_previous_result(folder, monkeypatch, shown):
    run, compared = runs.run, []

    def advising(*arguments):
        outcome = run(*arguments)
        outcome.report.advice = {"modelo": "norte"}
        return outcome

    monkeypatch.setattr(runs, "run", advising)
    monkeypatch.setattr(
        "screens.flows.compare.compare_flow", lambda form, *pair: compared.extend(pair) or ()
    )
    user = User(folder, "NINEZ.MOD").to_result()
    assert "A usar modelo norte" in user.text()
    user.press("a", "1", "d")
    assert user.stored["modelo"] == "norte"
    assert [outcome.data.modelo for outcome in compared] == ["norte", "sur"]


def test_news_beside_an_error_is_not_red(folder):
    session = User(folder, "PF.FAD").to_result().session
    session.context.news, session.context.error = "Se grabó.", "Algo falló."
    session.press("e")
    styles = {text.strip(): style for line in session.lines(80, 24) for style, text in line}
    assert "error" in styles["Algo falló."] and "error" not in styles["Se grabó."]


def test_a_cancelled_run_returns_to_the_destination_menu(folder):
    documents.save(
        folder / "L.RSD", CATALOGUE.named("repsim"), example("COHORTE.RSD", mujeres=10**7)
    )
    user = User(folder, "L.RSD").press("3")
    user.session.press("9")
    text = user.press("escape").text()
    assert "Se canceló el cálculo" in text and "solo en pantalla" in text


def test_messages_name_headings_and_not_keys(folder):
    document = example("NINEZ.MOD")
    document["datos"]["sobrevivientes"][2] = 99999
    documents.save(folder / "X.MOD", CATALOGUE.named("mortalidad-infantil"), document)
    with pytest.raises(pandem.InputError, match="nacidos_vivos"):
        pandem.process(folder / "X.MOD")
    user = User(folder, "X.MOD")
    for key in "3m":
        text = " ".join(user.press(key).text().split())
        assert "act. vivos" in text and "supera a «nac. vivos»" in text and "nacidos_" not in text


def test_clicks_open_the_sheet_an_item_and_an_option(folder):
    with running(folder, folder / "NINEZ.MOD") as terminal:
        terminal.keys("3", "9").click("M modificar").click("Ambos sexos").click("Mujeres").keys("1")
    assert documents.read(folder / "NINEZ.MOD")[0]["sexo"] == "mujeres"


@pytest.mark.parametrize(
    "name", ["NINEZ.MOD", "LIMITE.TMD", "MORFE2.GSD", "RD5070.DAT", "CLASES.PGD"]
)
def test_random_keys_on_the_sheet_always_draw_a_whole_screen(folder, name):
    keys = [*"123456789ab ", *ARROWS, "enter", "enter", "escape", "f2", "f3", "delete"]
    user, chance = User(folder, name).to_result(), random.Random(name)
    for _ in range(120):
        user.press("m" if user.sees_result else chance.choice(keys))
        assert len(user.session.lines(80, 24)) == 24
