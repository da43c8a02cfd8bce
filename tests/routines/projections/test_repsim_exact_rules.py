"""Each rule of the report's chapter III, and of docs/repsim.md, in a life worked out by hand."""

import pytest

from tests.support import exact_repsim as x
from tests.support.exact_repsim import (
    ABORTION,
    BEGINS,
    BIRTH,
    CHILD_DEATH,
    CHILDHOOD,
    CONCEPTION,
    DEATH,
    DIVORCE,
    ENDS,
    FIFTY,
    FIVES,
    LIFE,
    LOSS,
    STERILISATION,
    STERILITY,
    UNION,
    WIDOWHOOD,
    YEARS,
    at,
    by,
    every,
    flat,
    lasting,
    practice,
    spacing,
    unions_at,
    wanting,
)  # fmt: skip

DIES_AT_20, MEN_DIE_AT_25 = {"c400": at(LIFE, 20)}, {"c500": at(LIFE, 25)}
STERILE_AT_20, INFANTS_DIE = {"c800": at(YEARS, 20)}, {"c2600": at(CHILDHOOD, 0)}
MARRIED_AT_19 = {"cohorte": "matrimonios", "edad_matrimonio": 19}
PARTS_AT_20_FOR_5_YEARS = {"c1000": unions_at(20), "c1500": unions_at(25)}
ALWAYS, FAILING = by("paridez", {0: 1}), by("gap", {0: 0}, "efectividad")


def older_by(months):
    return {"c700": {"edad": [15], "meses": [months]}}


# fmt: off
LIVES = {
    "a birth a year": ({}, {UNION: [0], CONCEPTION: every(12, 0), BIRTH: every(12, 9), FIFTY: [420], DEATH: [], STERILITY: [], CHILD_DEATH: []}),
    "card 600": ({"c600": at(YEARS, 19)}, {UNION: [48], BIRTH: every(12, 57)}),
    "the single never conceive": ({"c600": at(YEARS)}, {UNION: [], CONCEPTION: []}),
    "marriage cohort by card 600": ({"cohorte": "matrimonios", "c600": at(YEARS, 22), "c400": at(LIFE, 15, 30)}, {UNION: [84], DEATH: [180]}),
    "a bride lives through her wedding month": (MARRIED_AT_19 | {"c400": at(LIFE, 15)}, {UNION: [48], DEATH: [49], LOSS: [49]}),
    "the dead do nothing": (DIES_AT_20 | {"c1000": unions_at(20), "c800": at(YEARS, 20), "c900": ALWAYS | {"mes_disponible": 61}}, {DEATH: [60], CONCEPTION: every(12, 0, 60), DIVORCE: [], STERILITY: [], STERILISATION: [], FIFTY: []}),
    "dying 7 months pregnant is a loss": (DIES_AT_20 | {"c2500": lasting(44)}, {CONCEPTION: [0, 53], BIRTH: [9], LOSS: [60]}),
    "dying 8 months pregnant is a birth": (DIES_AT_20 | {"c2500": lasting(43)}, {CONCEPTION: [0, 52], BIRTH: [9, 60], LOSS: []}),
    # He is 25 in her month 120, less his lead.
    "an older husband": (MEN_DIE_AT_25 | older_by(36), {WIDOWHOOD: [84], UNION: [0], BIRTH: every(12, 9, 84)}),
    "a younger husband": (MEN_DIE_AT_25 | older_by(-24), {WIDOWHOOD: [144]}),
    "card 700 goes by her age at each union": ({"c500": at(LIFE, 35), "c700": {"edad": [15, 25, 26], "meses": [0, 36, 12]}} | PARTS_AT_20_FOR_5_YEARS, {UNION: [0, 120], WIDOWHOOD: [240 - 36]}),
    "card 500's last row holds": ({"c500": at(LIFE, 45), "c600": at(YEARS, 49)} | older_by(600), {WIDOWHOOD: [409]}),
    "widowhood wins a tie with divorce": (MEN_DIE_AT_25 | older_by(60) | {"c1000": unions_at(20)}, {WIDOWHOOD: [60], DIVORCE: []}),
    "divorce a month before widowhood": (MEN_DIE_AT_25 | older_by(59) | {"c1000": unions_at(20)}, {WIDOWHOOD: [], DIVORCE: [60]}),
    "widows remarry by card 1400": (MEN_DIE_AT_25 | {"c1400": at(FIVES, 35), "c1500": unions_at(30)}, {WIDOWHOOD: [120], UNION: [0, 240]}),
    "the divorced remarry by card 1500": ({"c1000": unions_at(20), "c1400": at(FIVES, 25), "c1500": unions_at(30)}, {DIVORCE: [60], UNION: [0, 180], CONCEPTION: every(12, 0, 60) + every(12, 180)}),
    "a column for each union": ({"c1000": unions_at(20) | at(FIVES, 30, 40, key="union_2"), "c1500": unions_at(25) | at(FIVES, 35, key="union_2") | at(FIVES, 45, key="union_3")}, {UNION: [0, 120, 240, 360], DIVORCE: [60, 180, 300]}),
    "ten unions, one change a month": ({"c1000": unions_at(*FIVES), "c1500": unions_at(*FIVES) | at(FIVES, *FIVES, key="union_2")}, {UNION: every(2, 0, 20), DIVORCE: every(2, 1, 20)}),
    "a pregnancy outlasts the union": ({"c1000": unions_at(15)}, {DIVORCE: [1], BIRTH: [9]}),
    "card 800": (STERILE_AT_20, {STERILITY: [60], CONCEPTION: every(12, 0, 60)}),
    "sterile before 15": ({"c800": at(YEARS) | {"antes_de_15": 1}}, {STERILITY: [0], CONCEPTION: []}),
    "24 months from sterility, factor 0": (STERILE_AT_20 | {"c3300": by("meses", {24: 0, 25: 1}, "factor")}, {CONCEPTION: [0, 12, 24]}),
    "24 months from sterility, factor 1": (STERILE_AT_20 | {"c3300": by("meses", {23: 0, 24: 1}, "factor")}, {CONCEPTION: [0, 12, 24, 36]}),
    "never sterile, so far from it": ({"c3300": by("meses", {419: 0, 420: 1}, "factor")}, {CONCEPTION: every(12, 0)}),
    "her group's fecundability": ({"c2800": flat(1, "grupo_1") | flat(0, "grupo_2") | {"porcentajes": [0, 100]}}, {CONCEPTION: []}),
    "losses, by cards 2000 and 2400": ({"c2200": flat(1)}, {LOSS: every(4 + 1, 4), BIRTH: []}),
    "abortions, by cards 2100 and 2400": ({"c2300": ALWAYS, "c2100": lasting(6)}, {ABORTION: every(6 + 1, 6), LOSS: [], BIRTH: []}),
    "an abortion before a loss": ({"c2300": ALWAYS, "c2200": flat(1)}, {ABORTION: every(3, 2), LOSS: []}),
    "a tie with an abortion is a loss": ({"c2300": ALWAYS, "c2200": flat(1), "c2100": lasting(4)}, {LOSS: every(5, 4), ABORTION: []}),
    "conceiving in abortion's first month": ({"c2300": ALWAYS | {"mes_disponible": 13}}, {BIRTH: [9], ABORTION: every(3, 14)}),
    "conceiving a month before it": ({"c2300": ALWAYS | {"mes_disponible": 14}}, {BIRTH: [9, 21], ABORTION: every(3, 26)}),
    "availability counts from a cohort's wedding": (MARRIED_AT_19 | {"c2300": ALWAYS | {"mes_disponible": 13}}, {BIRTH: [57]}),
    "abortion by parity, whoever lives": (INFANTS_DIE | {"c2300": by("paridez", {1: 0, 3: 1})}, {BIRTH: [9, 21, 33]}),
    "abortion by GAP": ({"c3400": wanting(2), "c2300": by("gap", {-1: 1, 0: 0})}, {BIRTH: [9, 21, 33]}),
    "GAP counts the living": (INFANTS_DIE | {"c2700": lasting(2), "c3400": wanting(1), "c2300": by("gap", {0: 1, 1: 0})}, {BIRTH: every(12, 9), CHILD_DEATH: every(12, 11)}),
    "post-partum ends a month after the child": (INFANTS_DIE | {"c2500": lasting(20)}, {BIRTH: every(9 + 5 + 1, 9), CHILD_DEATH: every(15, 14)}),
    "a later death does not lengthen it": (INFANTS_DIE, {BIRTH: every(12, 9), CHILD_DEATH: every(12, 14)}),
    "card 2600 at 1": ({"c2600": at(CHILDHOOD, 1)}, {CHILD_DEATH: every(12, 9 + 13)}),
    "card 2600 at 5": ({"c2600": at(CHILDHOOD, 5)}, {CHILD_DEATH: every(12, 9 + 61)}),
    "card 2600 at 30": ({"c2600": at(CHILDHOOD, 30)}, {CHILD_DEATH: every(12, 9 + 361)}),
    "a child dies in its mother's last month": (DIES_AT_20 | INFANTS_DIE | {"c2700": lasting(3)}, {CHILD_DEATH: every(12, 12, 61)}),
    "but is not followed after it": (DIES_AT_20 | INFANTS_DIE | {"c2700": lasting(4)}, {CHILD_DEATH: every(12, 13, 60)}),
    "sterilisation by parity": ({"c900": by("paridez", {0: 0, 2: 1})}, {STERILISATION: [21], BIRTH: [9, 21]}),
    "sterilisation by GAP": ({"c3400": wanting(3), "c900": by("gap", {0: 1, 1: 0})}, {STERILISATION: [33]}),
    "sterilisation by age": ({"c900": at(FIVES, 25)}, {STERILISATION: [120], CONCEPTION: every(12, 0, 120)}),
    "the single are sterilised, for good": ({"c900": ALWAYS, "c600": at(YEARS, 19)}, {STERILISATION: [0], UNION: [48], CONCEPTION: []}),
    "the pregnant are sterilised": ({"c900": ALWAYS | {"mes_disponible": 5}}, {STERILISATION: [4], BIRTH: [9]}),
    "the divorced and sterile are sterilised": (STERILE_AT_20 | PARTS_AT_20_FOR_5_YEARS | {"c900": ALWAYS | {"mes_disponible": 71}}, {STERILISATION: [70]}),
    "but nobody before she joins the cohort": (MARRIED_AT_19 | STERILE_AT_20 | {"c900": ALWAYS}, {STERILISATION: [48], STERILITY: [60]}),
}


def developed(method, available=1, **cards):
    return x.planning("desarrollado", method, available, **cards)


def developing(method, available=1, **cards):
    return x.planning("en-desarrollo", method, available, **cards)


def classes(measure, second):
    """10 months in the first class, and 30 in the second."""
    return {"mes": [10, 30], "clase_1": [1, 1], "clase_2": [0, 1], "segun": measure, "clases": [0, second]}


RETURNS, NOBODY = by("gap", {0: 1}), by("gap", {0: 0})
ONE_CHILD_DIES = INFANTS_DIE | {"c3400": wanting(1), "c4100": by("gap", {0: 0, 1: 1}), "c3600": by("gap", {0: 1, 1: 0})}
PLANS = {
    "developed: at marriage and each birth": (developed(3), {BEGINS: every(33, 0), ENDS: every(33, 24), BIRTH: every(33, 33)}),
    "developed: only then": (developed(3, 2), {BEGINS: every(33, 9)}),
    "developed: once a planner, always": (developed(3, c3600=by("gap", {0: 0, 1: 1, 2: 0})), {BEGINS: every(33, 9)}),
    # The report's examples: a preference of 24 months and an accidental birth at 12.
    "developed 1: the printed example": (developed(1, c4200=spacing(24), c1900=lasting(12), c3800=by("gap", {1: 1, 2: 0}, "efectividad")) | DIES_AT_20, {BEGINS: [0, 12, 48], ENDS: [0, 12 + 24, 60], BIRTH: [12, 48]}),
    "developed 2: the printed example": (developed(2, c4200=spacing(24), c1900=lasting(12), c3800=by("gap", {1: 1, 2: 0}, "efectividad")) | DIES_AT_20, {BEGINS: [0, 12, 36], ENDS: [0, 12 + 12, 60], BIRTH: [12, 36]}),
    # She stops 12 months before each multiple of 30 from her wedding in month 48.
    "developed 1: from the wedding": (developed(1, c4200=spacing(30), c3400=wanting(20), c600=at(YEARS, 19)), {ENDS: every(30, 48 + 18)}),
    "developed 1: a negative duration is none": (developed(1, c4200=spacing(10), c3400=wanting(50)), {BEGINS: [], BIRTH: every(12, 9)}),
    "developed 2: method 3 at GAP 0": (developed(2, c4200=spacing(30)), {BIRTH: [27, *every(33, 54)]}),
    "developed 2: by parity, GAP is nothing": (developed(2, c4200=spacing(30), c3600=ALWAYS, c3800=by("paridez", {0: 1}, "efectividad")), {BIRTH: every(27, 27)}),
    "developed 2: method 3 on remarrying": (developed(2, c4200=spacing(30), c3400=wanting(20)) | PARTS_AT_20_FOR_5_YEARS, {BEGINS: [0, 27, 54, *every(33, 120)], ENDS: [18, 45, 60, *every(33, 144)]}),
    "developed 3: by parity": (developed(3, c3600=ALWAYS, c3800=by("paridez", {0: 1}, "efectividad"), c3900=classes("paridez", 2)), {BIRTH: [19, *every(39, 38)]}),
    "developed 3: by GAP": (developed(3, c3900=classes("gap", 1)), {BIRTH: [39, *every(19, 78)]}),
    "developed: resumes after a loss": (developed(3, c3800=FAILING, c2200=flat(1), c3900=practice(14)), {BEGINS: [0, 4, 9], ENDS: [0, 5, 10]}),
    "developed: a child's death stops her": (developed(3, **ONE_CHILD_DIES), {BEGINS: every(14, 9), ENDS: every(14, 14)}),
    "developed: not without card 4100": (developed(3) | INFANTS_DIE, {ENDS: every(33, 24)}),
    "developed: not after a birth out of union": (developed(3, c3800=FAILING, c1000=unions_at(15)), {BEGINS: [0], BIRTH: [9]}),
    "developed: not a pregnant bride": (developed(3, 2, c1000=unions_at(15) | at(FIVES, key="union_2"), c1500=unions_at(15)), {UNION: [0, 2], BEGINS: every(33, 9)}),
    "developed: not the sterilised": (developed(3, c900=by("paridez", {0: 0, 1: 1})), {BEGINS: [0], STERILISATION: [33]}),
    "developing: one spell without card 4000": (developing(1), {BEGINS: [0], ENDS: [24], BIRTH: every(12, 33)}),
    "developing: in any month, post-partum too": (developing(1, 11), {BEGINS: [10], ENDS: [34]}),
    "developing: not while pregnant": (developing(1, 3), {BEGINS: [9]}),
    "developing: the sterile too": (developing(1, 71) | STERILE_AT_20, {BEGINS: [70]}),
    "developing: not the single": (developing(1, c600=at(YEARS, 19)), {BEGINS: [48]}),
    "developing: entry by GAP": (developing(1, c3600=by("gap", {0: 1, 1: 0})), {BEGINS: [21]}),
    "developing: entry by open interval": (developing(1, c3600=by("intervalo", {0: 0, 15: 1}), c600=at(YEARS, 16)) | STERILE_AT_20, {BEGINS: [57 + 15]}),
    "developing: entry by months available": (developing(1, 5, c3600=by("meses", {0: 0, 7: 1}), c2800=flat(0, "grupo_1")) | MARRIED_AT_19, {BEGINS: [48 + 4 + 7]}),
    "developing: an ex-user returns next month": (developing(1, c4000=RETURNS, c2800=flat(0, "grupo_1")), {BEGINS: every(25, 0), ENDS: every(25, 24)}),
    "developing: or a month after a birth": (developing(1, c4000=RETURNS, c3800=FAILING), {BEGINS: [0, *every(12, 10)], ENDS: every(12, 0)}),
    "developing: or a month after a loss": (developing(1, c4000=RETURNS, c2200=flat(1), c2400=lasting(2), c3800=FAILING, c3900=practice(2)), {BEGINS: [0, *every(6, 5)]}),
    "developing: resumes after an abortion": (developing(1, c3800=FAILING, c2300=ALWAYS, c3900=practice(6)), {BEGINS: [0, 2, 5], ENDS: [0, 3, 6]}),
    "developing: card 4000 rules the return": (developing(1, c4000=NOBODY), {BEGINS: [0]}),
    "developing: card 3900 by age": (developing(1, c4000=RETURNS, c2800=flat(0, "grupo_1"), c3900=classes("edad", 16)), {BEGINS: [0, 11, *every(31, 22)]}),
    "developing: sterilisation ends it": (developing(1, c4000=RETURNS, c900=ALWAYS | {"mes_disponible": 6}), {BEGINS: [0], ENDS: [5]}),
    "developing: a divorce ends it for good": (developing(1, c3900=practice(99), c3800=FAILING, c2200=flat(1), c1000=unions_at(15)), {BEGINS: [0], LOSS: [4]}),
    # Barren, so that a planner waits for ever and an ex-user returns.
    "developing 2: a tie goes to spacing": (developing(2, c4000=RETURNS, c4200=spacing(24 + 12), c2800=flat(0, "grupo_1")), {BEGINS: [0], ENDS: [24]}),
    "developing 2: the shorter draw wins": (developing(2, c4000=RETURNS, c4200=spacing(25 + 12), c2800=flat(0, "grupo_1")), {BEGINS: every(25, 0), ENDS: every(25, 24)}),
    "developing 2: no wait by open interval": (developing(2, c4000=by("intervalo", {0: 1}), c4200=spacing(30), c2800=flat(0, "grupo_1")), {BEGINS: every(19, 0)}),
    "developing 2: spaces until GAP 0": (developing(2, c4000=RETURNS, c4200=spacing(30)), {BEGINS: [0, 28, *every(34, 56)], ENDS: [18, 46, *every(34, 80)]}),
    "developing 2: waits for the last child too": (developing(2, c4000=RETURNS, c4200=spacing(30), c3400=wanting(1), c2200=flat(1)), {BEGINS: [0]}),
    "developing 2: nothing to space": (developing(2, c4000=RETURNS, c4200=spacing(12), c3400=wanting(1)), {BEGINS: every(34, 10)}),
    "developing: an immediate loss protects no month": (developing(1, c3900=practice(0)), {BEGINS: [], BIRTH: every(12, 9)}),
    "developing: one month protects one": (developing(1, c3900=practice(1)), {ENDS: [1], BIRTH: every(12, 10)}),
    "developed: an immediate loss protects no month": (developed(3, c3900=practice(0)), {BEGINS: [], BIRTH: every(12, 9)}),
    "developing 1: no spacing": (developing(1, c4200=spacing(30)), {ENDS: [24]}),
    "developing: a child's death makes her wait": (developing(1, c4000=RETURNS, c2800=flat(1, "grupo_1"), c800=at(YEARS, 16), **ONE_CHILD_DIES), {BEGINS: [9], ENDS: [14]}),
    "developing: unless card 4100 spares her": (developing(1, **ONE_CHILD_DIES | {"c4100": NOBODY}), {ENDS: [33]}),
}

# With every draw at its median, an event of chance q in n months comes n·ln(1/2)/ln(1 − q) in.
MEDIANS = {
    "five years at 0.8: 25.8 months": ({"c400": at(LIFE, 20, chance=0.8)}, {DEATH: [60 + 25]}),
    "risks pile up: 0.7 left, then 12.5 months": ({"c400": {"edad": list(LIFE), "probabilidad": [0.9] * 3 + [0.3] + [0.8] * 6}}, {DEATH: [60 + 12]}),
    "a year at 0.8: 5.2 months": ({"c600": at(YEARS, 16, chance=0.8), "c800": at(YEARS, 20, chance=0.8)}, {UNION: [12 + 5], STERILITY: [60 + 5]}),
    # Half of the 0.4 who marry have done so at 12·ln(0.8)/ln(0.6) = 5.2 months.
    "a marriage cohort is those who marry": ({"cohorte": "matrimonios", "c600": at(YEARS, 16, chance=0.4)}, {UNION: [12 + 5]}),
    "a year at 0.52: 11.3 months, her last": ({"c600": at(YEARS, 49, chance=0.52)}, {UNION: [419]}),
    "his death, and her next union": ({"c500": at(LIFE, 25, chance=0.8), "c1400": at(FIVES, 35, chance=0.8)}, {WIDOWHOOD: [120 + 25], UNION: [0, 240 + 25]}),
    "divorce, and her next union": ({"c1000": at(FIVES, 20, key="union_1", chance=0.8), "c1500": at(FIVES, 35, key="union_1", chance=0.8)}, {DIVORCE: [60 + 25], UNION: [0, 240 + 25]}),
    "a duration's median": ({"c1900": {"mes": [8, 9, 10], "acumulada": [0.3, 0.499999, 1]}, "c2500": {"mes": [1, 2, 7], "acumulada": [0.2, 0.500001, 1]}}, {BIRTH: every(12, 10)}),
    "the median group": ({"c2800": flat(0, "grupo_1") | flat(1, "grupo_2") | flat(0, "grupo_3") | {"porcentajes": [49.9, 0.2, 49.9]}}, {BIRTH: every(12, 9)}),
    # The line passes 1/2 at 35·(1/2)/0.9 years, month 233.3; months count at their middle.
    "fecundability is a straight line": ({"c2800": {"edad": [15, 50], "grupo_1": [0, 0.9]}}, {CONCEPTION: every(12, 233)}),
    "and so is card 2200": ({"c2200": {"edad": [15, 50], "probabilidad": [0, 0.9]}}, {LOSS: every(5, 244)}),
    "0.8 × (1 − 0.37) is over a half": (developing(1, c2800=flat(0.8, "grupo_1"), c3800=by("gap", {0: 0.37}, "efectividad")), {ENDS: [0]}),
    "0.8 × (1 − 0.38) is under it": (developing(1, c2800=flat(0.8, "grupo_1"), c3800=by("gap", {0: 0.38}, "efectividad")), {ENDS: [24]}),
    "0.8 × 0.6 from card 3300 is under it": ({"c2800": flat(0.8, "grupo_1"), "c3300": by("meses", {0: 0.6}, "factor")}, {CONCEPTION: []}),
    "0.8 of infants die, 0.7 of them by month 4": ({"c2600": at(CHILDHOOD, 0, chance=0.8), "c2700": {"mes": [1, 4, 8], "acumulada": [0.6, 0.7, 1]}}, {CHILD_DEATH: every(12, 9 + 4)}),
    # 0.7 reach age 1, and 48·ln(0.5/0.7)/ln(0.2) = 10.03 months later a half are left.
    "4q1 is of those who reach 1": ({"c2600": {"edad": CHILDHOOD, "probabilidad": [0.3, 0.8] + [0] * 6}}, {CHILD_DEATH: every(12, 9 + 13 + 10)}),
    # 5q0 = 0.86 is that same 4q1: 1 − 0.7 × 0.2.
    "only 1q0: 4q1 from both sexes' 5q0": ({"c2600": at([0], 0, chance=0.3), "c400": at(LIFE, 0, chance=0.8), "c500": at(LIFE, 0, chance=0.92)}, {CHILD_DEATH: every(12, 9 + 13 + 10)}),
    "only 1q0: later ages from both sexes": ({"c2600": at([0]), "c400": at(LIFE, 10, chance=0.7), "c500": at(LIFE, 10, chance=0.9)}, {CHILD_DEATH: every(12, 9 + 121 + 25)}),
}
# fmt: on


@pytest.mark.parametrize("rule", LIVES | PLANS)
def test_a_life_with_no_chance_in_it(rule):
    cards, expected = (LIVES | PLANS)[rule]
    assert x.months_of(cards, expected) == expected


@pytest.mark.parametrize("rule", MEDIANS)
def test_the_median_life(rule, monkeypatch):
    x.load_dice(monkeypatch, 0.5)
    cards, expected = MEDIANS[rule]
    assert x.months_of(cards, expected) == expected
