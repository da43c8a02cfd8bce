"""Each figure that REPSIM-B prints, for cohorts whose lives are worked out by hand."""

from math import nan, sqrt

import pytest
from pytest import approx

from routines.projections.repsim import ROUTINE, runs
from routines.projections.repsim.tallies import Ratios
from tests.support import exact_repsim as x
from tests.support.exact_repsim import CHILDHOOD, LIFE, YEARS, at, by, flat, lasting, unions_at

ALL, NONE, HALF_MONTH = [100] * 7, [0] * 7, 1 / 24
BARREN = flat(0, "grupo_1")


def exactly(expected):
    return approx(expected, abs=1e-5, nan_ok=True)


def standing(using=NONE, planners=NONE, ex_users=NONE, not_yet=NONE):
    shares = {"usan": using, "planificadoras": planners, "ex_usuarias": ex_users, "aun_no": not_yet}
    return {f"anticoncepcion.{key}": column for key, column in shares.items()}


def developing(method, **cards):
    return x.planning("en-desarrollo", method, **cards)


# fmt: off
COHORTS = {
    # Births in months 57, 69, ..., 417.
    "a birth a year from 19": ({"c600": at(YEARS, 19)}, {
        "paridez_final": 31, "sobrevivientes": 100, "tgf": 31, "hijos_vivos": 31, "sin_hijos": 0,
        "alguna_vez_unidas": 100, "embarazadas": 0, "edad_union": 19 + HALF_MONTH,
        "edad_esterilidad": nan, "embarazos": 31, "nacidos_vivos": 100, "muertes_fetales": 0,
        "abortos": 0, "intervalo_cerrado": 12, "intervalo_abierto": 3,
        "fecundidad.edad": list(range(15, 50, 5)), "fecundidad.tasa": [200] + [1000] * 6,
        "fecundidad.tasa_marital": [1000] * 7,
        "paridez.paridez": list(range(16)), "paridez.porcentaje": [0] * 15 + [100],
        "paridez.progresion": [100] * 15 + [nan],
        "intervalos_cerrados.orden": list(range(1, 9)), "intervalos_cerrados.meses": [9] + [12] * 7,
        "intervalos_abiertos.paridez": list(range(9)), "intervalos_abiertos.meses": [nan] * 8 + [3],
        "embarazos.edad": list(range(15, 50, 5)), "embarazos.nacido_vivo": ALL,
        "embarazos.muerte_fetal": NONE, "embarazos.aborto": NONE,
        "estado_civil.edad": list(range(20, 55, 5)), "estado_civil.solteras": NONE,
        "estado_civil.unidas": ALL, "estado_civil.viudas": NONE, "estado_civil.divorciadas": NONE,
        "sobrevivencia.edad": list(range(20, 55, 5)), "sobrevivencia.vivas": ALL,
        "sobrevivencia.esteriles": NONE, "sobrevivencia.esterilizadas": NONE,
    }),
    "a marriage cohort at 19": ({"cohorte": "matrimonios", "edad_matrimonio": 19}, {"tgf": 31, "fecundidad.tasa": [1000] * 7}),
    "a marriage cohort at 25": ({"cohorte": "matrimonios", "edad_matrimonio": 25}, {
        "tgf": 25, "fecundidad.tasa": [nan] * 2 + [1000] * 5, "sobrevivencia.vivas": [nan] * 2 + [100] * 5,
        "estado_civil.solteras": [nan] * 2 + [0] * 5, "edad_union": 25 + HALF_MONTH,
    }),
    # Births in months 9, 21 and 33; then an abortion every 3 months from 38: 8 by 59, 128 by 419.
    "three births, then abortions": ({"c2300": by("paridez", {0: 0, 3: 1})}, {
        "tgf": 3, "embarazos": 131, "nacidos_vivos": 300 / 131, "abortos": 12800 / 131, "embarazadas": 0,
        "intervalo_abierto": 420 - 33, "fecundidad.tasa": [600] + [0] * 6,
        "paridez.porcentaje": [0] * 3 + [100] + [0] * 12, "paridez.progresion": [100] * 3 + [0] + [nan] * 12,
        "intervalos_cerrados.meses": [9, 12, 12] + [nan] * 5,
        "intervalos_abiertos.meses": [nan] * 3 + [387] + [nan] * 5,
        "embarazos.nacido_vivo": [300 / 11] + [0] * 6, "embarazos.aborto": [800 / 11] + [100] * 6,
    }),
    # Conceptions in months 0, 11, ..., 418; the last is still going on.
    "only losses": ({"c2200": flat(1), "c2400": lasting(7)}, {
        "embarazos": 38, "embarazadas": 100, "muertes_fetales": 100, "sin_hijos": 100, "tgf": 0,
        "intervalo_cerrado": nan, "embarazos.muerte_fetal": ALL, "intervalos_abiertos.meses": [420] + [nan] * 8,
    }),
    "single and sterilised at 25": ({"c600": at(YEARS), "c900": by("paridez", {0: 1}, mes_disponible=121)}, {
        "alguna_vez_unidas": 0, "edad_union": nan, "intervalo_abierto": nan, "estado_civil.solteras": ALL,
        "fecundidad.tasa_marital": [nan] * 7, "sobrevivencia.esterilizadas": [0, 0] + [100] * 5,
        "intervalos_abiertos.meses": [nan] * 9,
    }),
    # In union in months 0-59 and 120-239. Births in 9, 23, 37, 51, 65 (divorced), and 129, ..., 241 (widowed).
    "divorced at 20, wed at 25, widowed at 35": ({"c1000": unions_at(20), "c1500": unions_at(25), "c500": at(LIFE, 35), "c2500": lasting(5)}, {
        "estado_civil.unidas": [100, 0, 100, 100, 0, 0, 0], "estado_civil.divorciadas": [0, 100] + [0] * 5,
        "estado_civil.viudas": [0] * 4 + [100] * 3, "edad_union": 15 + HALF_MONTH, "tgf": 14,
        "fecundidad.tasa": [800, 200, 800, 800, 200, 0, 0], "fecundidad.tasa_marital": [800, nan, 800, 800, nan, nan, nan],
        "intervalos_cerrados.meses": [9, 14, 14, 14, 14, 64, 14, 14], "intervalo_cerrado": (241 - 9) / 13,
        "paridez.porcentaje": [0] * 14 + [100, 0],
    }),
    "dead at 25": ({"c400": at(LIFE, 25)}, {
        "sobrevivientes": 0, "paridez_final": nan, "tgf": 10, "embarazos": 10,
        "sobrevivencia.vivas": [100, 100] + [0] * 5, "fecundidad.tasa": [1000] * 2 + [nan] * 5,
        "estado_civil.unidas": [100, 100] + [nan] * 5,
    }),
    # Five births; each child dies on turning 30, the last in month 418.
    "sterile at 20": ({"c800": at(YEARS, 20), "c2600": at(CHILDHOOD, 30)}, {
        "edad_esterilidad": 20 + HALF_MONTH, "sobrevivencia.esteriles": [0] + [100] * 6, "paridez_final": 5, "hijos_vivos": 0,
    }),
    "using from 20 to 30": (developing(1, available=61, c3900=x.practice(120)), standing(not_yet=[100] + [0] * 6, using=[0, 100, 100, 0, 0, 0, 0], ex_users=[0] * 3 + [100] * 4)),
    "a planner short of her size": (developing(2, c4200=x.spacing(30), c2800=BARREN), standing(planners=ALL)),
    # Births from month 27, yearly: 3 by age 20, and her fifth before 25.
    "a planner until she has her size": (developing(2, c4200=x.spacing(30), c3400=x.wanting(4)), standing(planners=[100] + [0] * 6, ex_users=[0] + [100] * 6)),
    "a planner no more at exactly her size": (developing(2, c4200=x.spacing(30), c3400=x.wanting(3)), standing(ex_users=ALL)),
    "an immediate loss makes an ex-user": (developing(1, c3900=x.practice(0), c2800=BARREN), standing(ex_users=ALL)),
    "developed: never an ex-user": (x.planning("desarrollado", 3, c2800=BARREN, c3400=x.wanting(0)), standing(planners=ALL)),
    "out of a union, no standing": (developing(1, c1000=unions_at(20)), {"anticoncepcion.ex_usuarias": [100] + [nan] * 6}),
}
# fmt: on


@pytest.mark.parametrize("name", COHORTS)
def test_the_figures_of_women_who_are_all_alike(name):
    cards, expected = COHORTS[name]
    found = x.figures(x.report_of(**cards))
    for key, value in expected.items():
        assert found[key] == exactly(value), key
    for key in (key for key in found if key.endswith("_ee") and "." in key):
        assert found[key] == exactly([0 * value for value in found[key[:-3]]]), key


def test_every_printed_figure_has_an_exact_answer_above():
    printed = {key for key in x.figures(x.report_of(**developing(1))) if not key.endswith("_ee")}
    checked = {key for _, expected in COHORTS.values() for key in expected}
    assert printed - checked == {"resumen.indicador", "resumen.valor", "anticoncepcion.edad"}


def test_figures_at_50_leave_out_the_dead():
    cards = {"c800": at(YEARS, 20), "c400": at(LIFE, 30, chance=0.5)}
    found = x.figures(x.report_of(mujeres=20, **cards))
    assert 0 < found["sobrevivientes"] < 100
    expected = {
        "paridez_final": 5,
        "hijos_vivos": 5,
        "tgf": 5,
        "embarazos": 5,
        "alguna_vez_unidas": 100,
        "intervalo_abierto": 420 - 57,
        "paridez.porcentaje": [0] * 5 + [100] + [0] * 10,
        "estado_civil.unidas": ALL,
        "sobrevivencia.esteriles": [0] + [100] * 6,
    }
    for key, value in expected.items():
        assert found[key] == exactly(value), key


def test_errors_and_differences_when_some_have_35_children_and_the_rest_none(monkeypatch):
    monkeypatch.setattr(runs, "BLOCK", 7)
    mixed = BARREN | flat(1, "grupo_2") | {"porcentajes": [50, 50]}
    variants = [{"nombre": "Otra", "tarjeta_2500": lasting(51)}]  # a birth every five years
    report = x.report_of(mujeres=12, c2800=mixed, variantes=variants)
    base, other = x.figures(report), x.figures(report, "Otra")
    p, q = (1 - found["sin_hijos"] / 100 for found in (base, other))
    assert 0 < p < 1 and 0 < q < 1 and 12 * p == approx(round(12 * p))
    p_error, q_error = sqrt(p * (1 - p) / 11), sqrt(q * (1 - q) / 11)
    for key in ("tgf", "paridez_final", "embarazos"):
        assert (base[key], base[f"{key}_ee"]) == exactly((35 * p, 35 * p_error))
    assert base["fecundidad.tasa_ee"] == exactly([1000 * p_error] * 7)
    summary = [7 * q, 7 * q - 35 * p, sqrt((7 * q_error) ** 2 + (35 * p_error) ** 2)]
    rates = [200 * q, 200 * q - 1000 * p, sqrt((200 * q_error) ** 2 + (1000 * p_error) ** 2)]
    for key, first, expected in (("comparacion", 35, summary), ("comparacion_tasas", 1000, rates)):
        exported = [other[f"{key}.{c}"][0] for c in ("valor", "diferencia", "diferencia_ee")]
        (listed,) = (t for t in report.tables if t.key == key and t.use == "listing")
        assert exported == exactly(expected)
        assert [c.values[0] for c in listed.columns[1:]] == exactly([first * p, *expected])


def test_the_error_of_a_ratio():
    # 6/4 leaves residuals of -1/2, -1 and 3/2, whose squares add to 3.5.
    ratios = Ratios.of([1, 2], [1, 2]).plus(Ratios.of([3], [1]))
    assert (ratios.values[0], ratios.errors[0]) == exactly((1.5, sqrt(3.5 * 3 / 2) / 4))
    assert Ratios.of([1, 0], [1, 0]).errors == exactly([0])
    assert Ratios.of([1, 1], [1, 0]).errors == exactly([2])  # residuals of -1 and 1
    assert Ratios.of([1, 0], [1, 1]).errors == exactly([0.5])
    assert Ratios.of([1], [1]).errors == exactly([nan])


def test_lowering_infant_mortality_saves_the_children():
    """All die as infants, so the base's cards leave no deaths to ages 1 to 4."""
    dying = {"c400": at(LIFE, 0), "c500": at(LIFE, 0), "c2600": at([0], 0), "c800": at(YEARS, 20)}
    report = x.report_of(**dying, variantes=[{"nombre": "Sanos", "tarjeta_2600": at([0])}])
    assert [x.figures(report, name)["hijos_vivos"] for name in ("Base", "Sanos")] == [0, 5]


def test_the_charts():
    rates, sizes = (c.series[0] for c in x.report_of(c800=at(YEARS, 20)).charts())
    assert list(rates.x) == [17.5, 22.5, 27.5, 32.5, 37.5, 42.5, 47.5]
    assert list(rates.y) == exactly([1000] + [0] * 6)
    assert (list(sizes.x), list(sizes.y)) == (list(range(16)), [0] * 5 + [100] + [0] * 10)


def test_a_history_in_the_listing_and_in_the_file(monkeypatch):
    monkeypatch.setattr(runs, "BLOCK", 2)
    cards = {"mujeres": 3, "c600": at(YEARS, 49), "c2600": at(CHILDHOOD, 0), "c2700": lasting(1)}
    life = [
        (x.UNION, 409, 49, 0, 0),
        (x.CONCEPTION, 409, 49, 0, 0),
        (x.BIRTH, 418, 49.75, 1, 1),
        (x.CHILD_DEATH, 419, 49 + 10 / 12, 1, 0),
        (x.CONCEPTION, 420, 49 + 11 / 12, 1, 0),
        (x.FIFTY, 421, 50, 1, 0),
    ]
    columns = x.report_of(historia=3, **cards).tables[-1].columns
    assert list(zip(*(c.values for c in columns), strict=True)) == [approx(row) for row in life]
    assert columns[2].labels[1:4] == ["49 a  0 m", "49 a  9 m", "49 a 10 m"]
    text = b"".join(ROUTINE.outputs[0].content(x.cohort(**cards), [], None)).decode()
    rows = [line.split(",") for line in text.splitlines()[1:]]
    assert [(v, int(w), e, int(m), float(a), int(p), int(n)) for v, w, m, a, e, p, n in rows] == [
        approx(("Base", woman, *row)) for woman in (1, 2, 3) for row in life
    ]


def test_estimates_have_a_heading_and_two_decimals_or_three_in_the_summaries():
    for table in x.report_of(**developing(1), variantes=[{"nombre": "Otra"}]).tables:
        decimals = 3 if table.key in ("resumen", "comparacion") else 2
        for column in table.columns[1:]:
            assert column.key and column.heading and column.decimals == decimals, table.key
        if table.use == "all":
            assert table.title.endswith(f": {table.scope['variante']}")


def test_a_variants_history_follows_its_own_cards():
    data = x.cohort(variantes=[{"nombre": "Tarde", "tarjeta_600": at(YEARS, 19)}])
    assert x.history_table(data, 2, 1).columns[1].values[0] == 48 + 1


def test_the_last_month_of_age_19_counts_at_exact_age_20(monkeypatch):
    x.load_dice(monkeypatch, 0.5)  # a yearly 0.52 comes 11.3 months in
    found = x.figures(x.report_of(c600=at(YEARS, 19, chance=0.52), c800=at(YEARS, 19, chance=0.52)))
    assert found["sobrevivencia.esteriles"] == found["estado_civil.unidas"] == ALL
    # And a five-yearly 0.503 comes 59.5 months in.
    assert x.figures(x.report_of(c400=at(LIFE, 15, chance=0.503)))["sobrevivencia.vivas"] == NONE
    x.load_dice(monkeypatch, 0.96)  # of a yearly 0.01, nearly even: 11.5 months in
    brides = x.report_of(cohorte="matrimonios", c600=at(YEARS, 19, chance=0.01))
    assert x.figures(brides)["sobrevivencia.vivas"] == ALL


@pytest.mark.parametrize(
    ("cards", "key"),
    [
        ({"c500": at(LIFE, 15, chance=0.5)}, "estado_civil.viudas"),
        ({"c1000": at(x.FIVES, 15, key="union_1", chance=0.5)}, "estado_civil.divorciadas"),
        ({"c2800": flat(0.1, "grupo_1")}, "intervalos_cerrados.meses_ee"),
    ],
)
def test_each_woman_has_her_own_luck(cards, key):
    assert 0.01 < x.figures(x.report_of(mujeres=30, **cards))[key][0] < 99


def test_a_cohort_too_large_for_16_bit_indices():
    found = x.figures(x.report_of(mujeres=5000, c800=at(YEARS, 25)))
    assert found["intervalos_cerrados.meses"] == exactly([9] + [12] * 7)
    assert found["intervalos_cerrados.meses_ee"] == exactly([0] * 8)
