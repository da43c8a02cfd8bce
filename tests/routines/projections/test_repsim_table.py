"""A table of REPSIM-B cards replaces those cards of a shipped cohort, and no others."""

import pytest

from routines.core.layouts import Aids
from routines.core.problems import InputError
from routines.projections.repsim import ROUTINE
from tests.support import example

AIDS = Aids(example, lambda cell: cell)


def cards_of(document):
    return {key: card for key, card in document.items() if key.startswith("tarjeta")}


def read(columns, **options):
    return ROUTINE.table().aided_document(columns, options, AIDS)


def test_cards_up_to_3400_go_over_the_basic_cohort_and_keep_their_settings():
    columns = {
        "tarjeta": [2300, None, 3400],
        "paridez": [0, 4, None],
        "probabilidad": [0.1, 0.3, None],
        "hijos": [None, None, 3],
        "porcentaje": [None, None, 100],
    }
    basic = example("COHORTE.RSD")
    available = {"mes_disponible": basic["tarjeta_2300"]["mes_disponible"]}
    document = read(columns, mujeres=7)
    assert document["mujeres"] == 7
    assert cards_of(document) == cards_of(basic) | {
        "tarjeta_2300": {"paridez": [0, 4], "probabilidad": [0.1, 0.3], **available},
        "tarjeta_3400": {"hijos": [3], "porcentaje": [100]},
    }


def test_a_family_planning_card_goes_over_the_planning_cohort():
    card = {"intervalo": [0, 12], "probabilidad": [0.1, 0.3]}
    expected = cards_of(example("COHORTPF.RSD", tarjeta_3600=card))
    assert cards_of(read(card, tarjeta=3600)) == expected
    assert "PLANIFICACIÓN" in read(card, tarjeta=3600)["titulo"][0]
    assert cards_of(read(card | {"tarjeta": [3600, None], "gap": [None, None]})) == expected
    mixed = {"tarjeta": [3600, 3600, 3300], "meses": [None, None, 0], "factor": [None, None, 1]}
    both = read(mixed | {key: [*column, None] for key, column in card.items()})
    assert cards_of(both) == expected | {"tarjeta_3300": {"meses": [0], "factor": [1]}}


@pytest.mark.parametrize(("number", "words"), [(None, "falta"), (450, "450 no existe")])
def test_rows_of_no_known_card_are_refused(number, words):
    with pytest.raises(InputError, match=words):
        read({"tarjeta": [number], "edad": [15], "probabilidad": [0]})


def test_the_template_is_card_400_from_0_to_45():
    template = ROUTINE.table().template
    assert (template["tarjeta"], template["edad"]) == ([400] * 10, list(range(0, 50, 5)))
