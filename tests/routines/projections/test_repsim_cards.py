"""Which of REPSIM-B's cards are valid, what their omitted keys mean, and what a variant inherits."""

import pytest
from pydantic import ValidationError
from pytest import approx

from tests.support import exact_repsim as x
from tests.support.exact_repsim import LIFE, YEARS, at, by, lasting

BY_GAP, BY_PARITY = by("gap", {0: 1}), by("paridez", {0: 1})
EFFECTIVE_BY_PARITY = by("paridez", {0: 1}, "efectividad")
MARRIAGES = {"cohorte": "matrimonios"}


def developed(method=3, **cards):
    return x.planning("desarrollado", method, **cards)


def developing(method=1, **cards):
    return x.planning("en-desarrollo", method, **cards)


def practice_by(measure):
    return x.practice(24) | {"segun": measure}


def variants(count):
    return [{"nombre": f"V{n}"} for n in range(count)]


def refused_at(cards):
    """The keys that lead to each fault, joined by dots."""
    try:
        x.cohort(**cards)
    except ValidationError as error:
        places = []
        for found in error.errors():
            problems = getattr(found.get("ctx", {}).get("error"), "problems", None)
            paths = [problem.path for problem in problems] if problems else [()]
            places += [".".join(map(str, (*found["loc"], *path))) for path in paths]
        return " ".join(places).replace("tarjeta_", "")
    return ""


# fmt: off
FAULTS = [
    ({"c3300": {"meses": [0, 9, 9], "factor": [1, 1, 1]}}, "3300.meses.2"),
    ({"c3400": {"hijos": [1, 2], "porcentaje": [50, 49.9]}}, "3400.porcentaje.1"),
    ({"c1000": x.unions_at() | at(x.FIVES, key="union_3")}, "1000.union_3"),
    ({"c400": at([0, 5, 11, *range(15, 50, 5)])}, "400.edad.2"),
    ({"c700": {"edad": [15, 30], "meses": [0, 12]}}, ""),
    ({"c2500": {"mes": [1, 2], "acumulada": [0.5, 0.9]}}, "2500.acumulada.1"),
    ({"c2500": {"mes": [1, 2, 3], "acumulada": [0.5, 0.4, 1]}}, "2500.acumulada.1"),
    ({"c1900": lasting(12)}, ""), ({"c1900": lasting(13)}, "1900.mes.0"),
    ({"c900": at([15])}, ""), ({"c900": at([16])}, "900.edad.0"),
    ({"c2000": None}, "2000"),
    ({"c2100": None}, ""), ({"c2100": None, "c2300": BY_PARITY}, "2100"),
    ({"c2300": BY_GAP}, "3400"),
    (MARRIAGES | {"c600": at(YEARS, 49)}, ""), (MARRIAGES | {"c600": at(range(15, 51), 50)}, "600"),
    (MARRIAGES | {"c600": at(YEARS), "edad_matrimonio": 20}, ""), ({"c600": at(YEARS)}, ""),
    ({"edad_matrimonio": 20}, "edad_matrimonio"),
    ({"c2600": at([0], 0, chance=0.25), "c400": at(LIFE, 0, chance=0.5)}, ""),
    ({"c2600": at([0], 0, chance=0.26), "c400": at(LIFE, 0, chance=0.5)}, "2600.probabilidad.0"),
    ({"mujeres": 10**7}, ""), ({"mujeres": 10**7 + 1}, "mujeres"),
    ({"historia": 2}, ""), ({"historia": 3}, "historia"),
    ({"variantes": variants(8)}, ""), ({"variantes": variants(9)}, "variantes"),
    ({"variantes": [{"nombre": "base"}]}, "variantes.0.nombre"),
    ({"variantes": [{"nombre": "V", "sin": [900, 400, 450]}]}, "variantes.0.sin.1 variantes.0.sin.2"),
    ({"variantes": [{"nombre": "V", "tarjeta_2300": BY_GAP}]}, "variantes.0.3400"),
    ({"variantes": [3]}, "variantes.0"),
    ({"variantes": [{"nombre": "V", **{f"tarjeta_{key[1:]}": card for key, card in developing().items()}}]}, ""),
    ({"c4200": x.spacing(24)}, "3500"),
    (developing(c3600=None, c3800=None, c3900=None), "3600 3800 3900"),
    (developed(1), "4200"), (developed(2), "4200"), (developed(3), ""),
    (developing(1), ""), (developing(2), "4200"), (developing(3), "3500.metodo"),
    (developing(c3600=BY_PARITY, c3800=EFFECTIVE_BY_PARITY, c3900=practice_by("paridez"), c4000=BY_PARITY, c4100=BY_PARITY), "3600 3800 3900 4000 4100"),
    (developed(c3600=by("meses", {0: 1}), c4100=by("intervalo", {0: 1})), "3600 4100"),
    (developed(c4000=BY_GAP), "4000"),
    (developed(c3900=practice_by("paridez"), c4100=BY_GAP), "3600 3800 4100"),
    (developed(c3600=BY_PARITY, c3800=EFFECTIVE_BY_PARITY, c3900=practice_by("gap")), "3900"),
]
# fmt: on


@pytest.mark.parametrize(("cards", "places"), FAULTS)
def test_cards_are_refused_at_the_value_at_fault_and_only_then(cards, places):
    assert refused_at(cards) == places


def test_omitted_keys_give_the_first_method_from_the_first_month():
    cards = developing(c3500={"patron": "en-desarrollo"}, c900=BY_GAP, c2300=BY_GAP)
    deck = x.cohort(**cards).by_number()
    assert deck[3500].metodo == 1
    assert [deck[number].mes_disponible for number in (900, 2300, 3500)] == [1, 1, 1]


def test_a_file_that_names_no_size_or_seed_has_10000_women_and_seed_1973():
    data = x.Input.model_validate(x.cohort().model_dump(exclude={"mujeres", "semilla"}))
    assert (data.mujeres, data.semilla) == (10_000, 1973)


def variants_deck(base, **variant):
    return x.cohort(**base, variantes=[{"nombre": "V", **variant}]).decks()["V"]


def test_removing_card_3500_removes_3600_to_4200_and_any_other_goes_alone():
    base = developing(c900=BY_GAP, c4000=BY_GAP, c4100=BY_GAP, c4200=x.spacing(24))
    every = set(x.cohort(**base).by_number())
    assert set(variants_deck(base, sin=[3500])) == {n for n in every if n < 3500}
    assert set(variants_deck(base, sin=[900])) == every - {900}


def test_a_variants_card_keeps_the_bases_keys_unless_it_restates_its_rows():
    base = developing(c900=by("gap", {0: 0.5}, mes_disponible=61), c2300=BY_GAP)
    deck = variants_deck(
        base,
        tarjeta_700={"meses": [36]},
        tarjeta_900={"probabilidad": [0.2]},
        tarjeta_2300=BY_PARITY,
        tarjeta_3600=by("meses", {6: 1}),
        tarjeta_3300=by("meses", {0: 0.5}, "factor"),
    )
    assert (deck[700].edad, deck[700].meses, deck[3300].factor) == ([15], [36], [0.5])
    assert (deck[900].gap, deck[900].probabilidad, deck[900].mes_disponible) == ([0], [0.2], 61)
    assert (deck[2300].by, deck[3600].by) == ("paridez", "meses")


WOMEN = {"edad": list(LIFE), "probabilidad": [0.3, 0.02, 0.03, 0.05, 0.07, 0.11, 0.13, 0, 0, 0]}
MEN = {"edad": list(LIFE), "probabilidad": [0.5, 0.04, 0.07, 0.09, 0.15, 0.21, 0.29, 0, 0, 0]}
MEANS_FROM_5 = [0.03, 0.05, 0.07, 0.11, 0.16, 0.21]


def child_card(*chances):
    return {"edad": [0, 1, *range(5, 50, 5)][: len(chances)], "probabilidad": list(chances)}


@pytest.mark.parametrize(
    ("base", "own", "expected"),
    [
        ([0.2], [0.1], [0.1, 1 - 0.6 / 0.8, *MEANS_FROM_5]),
        ([0.4], [0.1], [0.1, 0, *MEANS_FROM_5]),
        ([0.2, 0.6, 0.5], [0.1], [0.1, 0.6, 0.5, *MEANS_FROM_5[1:]]),
        ([0.2], [0.1, 0.6, 0.5], [0.1, 0.6, 0.5, *MEANS_FROM_5[1:]]),
        ([0.2] * 10, [0.1], [0.1] + [0.2] * 7),
    ],
)
def test_rows_that_card_2600_lacks_are_the_bases_or_else_the_mean_of_the_sexes(base, own, expected):
    cards = {"c400": WOMEN, "c500": MEN, "c2600": child_card(*base)}
    assert variants_deck(cards, tarjeta_2600=child_card(*own))[2600].probabilidad == approx(
        expected
    )
