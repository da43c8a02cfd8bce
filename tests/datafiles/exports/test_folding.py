"""Many areas' warnings are told once for each kind."""

import random

from datafiles.exports.folding import folded
from routines.core.messages import Message


def low(value):
    return Message("baja", "La tasa {value} es baja.", value=value)


def lines(*warned):
    return [kind.line() for kind in folded(warned)]


def test_a_kind_is_one_line_and_its_figures_are_said_to_be_the_first_areas():
    assert lines(*((f"A{n}", [low(n)]) for n in range(420))) == [
        "aviso en 420 áreas («A0», «A1», «A2» y 417 más); por ejemplo, en «A0»: La tasa 0 es baja."
    ]


def test_the_commonest_kind_comes_first_and_texts_without_a_code_stay_apart():
    assert lines(("A", ["Uno.", low(1)]), ("B", [low(1), "Dos."])) == [
        "aviso en «A» y «B»: La tasa 1 es baja.",
        "aviso en «A»: Uno.",
        "aviso en «B»: Dos.",
    ]


def test_one_result_keeps_all_its_warnings_of_a_kind():
    assert lines(("", [low(1), low(2)])) == ["aviso: La tasa 1 es baja. La tasa 2 es baja."]


def test_each_area_is_under_each_of_its_kinds_once():
    chance = random.Random(1)
    codes = {str(area): chance.choices("abcd", k=chance.randrange(5)) for area in range(200)}
    warned = [(a, [Message(code, "{a}", a=a) for code in given]) for a, given in codes.items()]
    assert {kind.code: kind.areas for kind in folded(warned)} == {
        code: [area for area in codes if code in codes[area]] for code in "abcd"
    }
