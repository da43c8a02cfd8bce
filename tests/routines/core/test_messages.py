"""A message keeps its parts, so that each front end can word it."""

import copy
import pickle

import pytest

from routines.core import remedies
from routines.core.messages import Keys, Message, Plural, Voice
from routines.core.problems import refusal

INNER = Message("falta", "Falta {key:anio}.", remedies.give_option("anio"))
OUTER = Message(
    "otra", "En {file}, {keys}: {inner}", file="{a}", keys=Keys(["x", "y"], "o"), inner=INNER
)


class Shouting(Voice):
    def key(self, key):
        return key.upper()

    def remedy(self, remedy):
        return self.filled(remedy.screen, remedy.values)


def test_its_text_is_the_commands_and_a_users_braces_stay_text():
    assert OUTER == "En {a}, x o y: Falta anio. Indíquelo con --opcion anio=VALOR."


@pytest.mark.parametrize("through", [copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))])
def test_another_voice_words_keys_and_remedies_at_any_depth_in_any_process(through):
    said = Shouting().say(through(OUTER))
    assert said == "En {a}, X o Y: Falta ANIO. Responda la pregunta ANIO."


def test_an_error_is_told_in_its_front_ends_voice():
    error = refusal("sin-sexo", "Falta {key:sexo}.")
    error.voice = Shouting()
    assert (str(error), error.problems[0].message.code) == ("Falta SEXO.", "sin-sexo")


def test_a_template_agrees_with_its_count():
    said = [Message("n", Plural("{n} área", "{n} áreas", n), n=n) for n in (1, 2)]
    assert said == ["1 área", "2 áreas"]
