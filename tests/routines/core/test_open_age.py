"""`edad_abierta`, on an input made for the purpose."""

import random

import pytest

from routines.core.inputs import AgeColumns, Count, Positive
from routines.core.open_age import WithOpenAge
from routines.core.problems import InputError
from routines.core.validation import validate

AGES = [0, 5, 10, 15, 20]


class Data(AgeColumns):
    COUNTS = ("poblacion",)

    poblacion: list[Positive] | None = None
    mx: list[Count] | None = None

    def expected_ages(self):
        return range(0, 131, 5), "use grupos quinquenales"


class Input(WithOpenAge):
    LOWEST_OPEN_AGE = 10

    otra: int = 0
    datos: Data


def checked(age, **columns):
    return validate(Input, {"edad_abierta": age, "datos": {"edad": AGES, **columns}})


def test_counts_are_added_before_their_rules_and_a_dump_keeps_the_rows():
    data = checked(10, poblacion=[9, 8, 7, 0, 2])
    assert (data.datos.edad, data.datos.poblacion) == ([0, 5, 10], [9, 8, 9])
    assert data.model_dump()["datos"] == {"edad": AGES, "poblacion": [9, 8, 7, 0, 2], "mx": None}
    assert data.opened_at(15).datos.poblacion == [9, 8, 7, 2]
    assert data.opened_at(20) is None
    assert list(data.__dict__)[-1] == "edad_abierta"


def test_the_total_is_kept():
    chance = random.Random(21)
    for _ in range(30):
        people, age = [chance.randint(1, 999) for _ in AGES], chance.choice(AGES[2:])
        sums = checked(age, poblacion=people).datos
        assert (sum(sums.poblacion), sums.edad[-1]) == (sum(people), age)


@pytest.mark.parametrize(
    ("age", "columns", "message"),
    [
        (12, {"poblacion": [1] * 5}, "edad_abierta: ningún grupo empieza en 12; use 10 o 15"),
        (25, {"poblacion": [1] * 5}, "empieza en 25; use 20"),
        (5, {"poblacion": [1] * 5}, "5 es muy baja para esta rutina; use 10 o más"),
        (10, {"mx": [1] * 5}, "dice 10, pero solo se suman .* traen mx"),
        (10, {"poblacion": [1, 1, 9, -2, 1]}, r"fila 4 \(edad 15\)"),
        (10, {"poblacion": [1, 1, 9, 1, "x"]}, r"fila 5 \(edad 20\)"),
        (10, {"poblacion": [1, 1, 9, 1]}, "tiene 4 valores"),
        (10.5, {"poblacion": [1] * 5}, "edad_abierta: 10.5"),
    ],
)
def test_refusals(age, columns, message):
    with pytest.raises(InputError, match=message):
        checked(age, **columns)
