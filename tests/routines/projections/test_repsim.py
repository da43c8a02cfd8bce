import csv
from itertools import groupby

import numpy as np
import pytest
from pytest import approx

from routines.core.problems import InputError
from routines.projections.repsim import runs
from tests.support import column, command, compute, example, outcome, plain_repsim

SIGMAS = 4
CONTROLS = {
    "tarjeta_900": {"gap": [0, 1], "probabilidad": [0.004, 0], "mes_disponible": 61},
    "tarjeta_3600": {"gap": [0, 1], "probabilidad": [0.5, 0.3]},
    "tarjeta_3800": {"gap": [0, 1], "efectividad": [0.9, 0.7]},
    "tarjeta_4100": {"gap": [0, 1], "probabilidad": [0.2, 0.9]},
    "tarjeta_4200": {"meses": [10, 24, 48], "porcentaje": [10, 40, 50]},
}
DEVELOPED = CONTROLS | {"tarjeta_4000": None}
BY_PARITY = {
    "tarjeta_900": {"paridez": [0, 4], "probabilidad": [0, 0.01], "mes_disponible": 1},
    "tarjeta_3600": {"paridez": [0, 2], "probabilidad": [0.1, 0.6]},
    "tarjeta_3800": {"paridez": [0, 3], "efectividad": [0.6, 0.95]},
    "tarjeta_3900__segun": "paridez",
    "tarjeta_3900__clases": [0, 1, 2, 4],
    "tarjeta_4000": None,
}


def planning(pattern, method, month=1, **cards):
    settings = {"patron": pattern, "metodo": method, "mes_disponible": month}
    return example("COHORTPF.RSD", tarjeta_3500=settings, **cards)


COHORTS = {
    "basic": example(
        "COHORTE.RSD",
        tarjeta_900={"edad": [15, 30], "probabilidad": [0.001, 0.004], "mes_disponible": 1},
        tarjeta_2600={"edad": [0, 1, 5], "probabilidad": [0.2, 0.15, 0.1]},
        tarjeta_3300={"meses": [0, 96], "factor": [0, 1]},
    ),
    "developing, spacing": planning(
        "en-desarrollo", 2, 37, tarjeta_4000__probabilidad=[0.1, 0.2], **CONTROLS
    ),
    "developing, by time": planning(
        "en-desarrollo",
        1,
        13,
        cohorte="matrimonios",
        tarjeta_3600={"meses": [0, 24], "probabilidad": [0.002, 0.01]},
        tarjeta_4000={"intervalo": [0, 12], "probabilidad": [0.1, 0.01]},
    ),
    "developed, from marriage": planning("desarrollado", 1, **DEVELOPED),
    "developed, from last birth": planning("desarrollado", 2, 61, **DEVELOPED),
    "developed, by parity": planning("desarrollado", 3, **BY_PARITY),
}


def summary(document):
    return {
        row["indicador"]: (row["valor"], row["valor_ee"])
        for row in compute(document).table("resumen")
    }


def is_near(estimate, exact):
    return abs(estimate[0] - exact) < SIGMAS * estimate[1]


@pytest.mark.parametrize("name", COHORTS)
def test_the_engine_agrees_with_the_plain_implementation(name):
    tallies = outcome(COHORTS[name] | {"mujeres": 40_000}).result[0].tallies
    women = plain_repsim.simulate(COHORTS[name], 3000, seed=1)
    reached, at_35 = [w for w in women if w.alive], [w.at_35 for w in women if w.at_35]
    uses = [standing for state, _, standing in at_35 if state == "married"]
    samples = {
        ("parity", 0): [len(w.births) for w in reached],
        ("living", 0): [w.living for w in reached],
        ("childless", 0): [not w.births for w in reached],
        ("survivors", 0): [w.alive for w in women],
        ("pregnancies", 0): [len(w.births) + w.losses + w.abortions for w in women],
        ("closed_intervals", 1): [w.births[1] - w.births[0] for w in women if w.births[1:]],
        ("open_interval", 0): [
            420 - max([w.first_marriage, *w.births]) for w in reached if w.unions
        ],
        ("WIDOWED", 3): [state == "widowed" for state, *_ in at_35],
        ("DIVORCED", 3): [state == "divorced" for state, *_ in at_35],
        ("sterilised", 3): [sterilised for _, sterilised, _ in at_35],
        ("using", 3): [standing == "using" for standing in uses],
        ("PLANNER", 3): [standing == "planner" for standing in uses],
        ("EX_USER", 3): [standing == "ex-user" for standing in uses],
    }
    for (key, row), sample in samples.items():
        error = np.hypot(np.std(sample) / np.sqrt(len(sample)), tallies[key].errors[row])
        assert abs(tallies[key].values[row] - np.mean(sample)) <= SIGMAS * error, key


def test_survival_marriage_and_sterility_follow_the_cards():
    document = example("COHORTE.RSD", mujeres=100_000)
    result, found = compute(document), summary(document)
    assert is_near(found["sobrevivientes"], 87.19)
    assert is_near(found["alguna_vez_unidas"], 97.0)
    fertile = 0.995 * np.cumprod(1 - np.array(document["tarjeta_800"]["probabilidad"]))[4::5]
    sterile, errors = (
        column(result, "sobrevivencia", key) for key in ("esteriles", "esteriles_ee")
    )
    assert (np.abs(sterile - 100 * (1 - fertile)) <= SIGMAS * errors + 1e-9).all()
    assert "\nParidez final media " in result.listing()
    assert "\nSobrevivientes a los 50 " in result.listing()


def constant(fecundability, loss=0.0, **changes):
    """Everyone marries at 15, and nobody dies, parts or becomes sterile."""
    nothing = {"edad": list(range(0, 50, 5)), "probabilidad": [0] * 10}
    cards = {
        "tarjeta_400": nothing,
        "tarjeta_500": nothing,
        "tarjeta_800": {"edad": list(range(15, 50)), "probabilidad": [0] * 35},
        "tarjeta_1000": None,
        "tarjeta_2200": {"edad": [15, 50], "probabilidad": [loss, loss]},
        "tarjeta_2300": None,
        "tarjeta_2600__probabilidad": [0],
        "tarjeta_2800": {"edad": [15, 50], "grupo_1": [fecundability] * 2},
    }
    return example("COHORTE.RSD", cohorte="matrimonios", edad_matrimonio=15, **cards | changes)


def test_the_mean_birth_interval_is_the_renewal_formulas():
    document = constant(0.2, loss=0.25)

    def mean(number):
        card = document[f"tarjeta_{number}"]
        return np.diff(card["acumulada"], prepend=0) @ card["mes"]

    wait = 1 / 0.2 - 1
    exact = mean(2500) + wait + mean(1900) + 0.25 / 0.75 * (wait + mean(2000) + mean(2400))
    second = compute(document).table("intervalos_cerrados")[1]
    assert is_near((second["meses"], second["meses_ee"]), exact)


def test_an_infants_death_cuts_the_post_partum_short():
    cards = {
        f"tarjeta_{n}": {"mes": [m], "acumulada": [1]}
        for n, m in ((1900, 9), (2500, 12), (2700, 3))
    }
    dying = {"edad": list(range(0, 50, 5)), "probabilidad": [1] + [0] * 9}
    deaths = {"tarjeta_400": dying, "tarjeta_500": dying, "tarjeta_2600__probabilidad": [1]}
    for changes, months in (({}, 12 + 9), (deaths, 3 + 1 + 9)):
        assert summary(constant(1, mujeres=50, **cards | changes))["intervalo_cerrado"] == approx(
            (months, 0), abs=1e-6
        )


def test_a_tie_between_loss_and_abortion_is_a_loss():
    cards = {f"tarjeta_{n}": {"mes": [2], "acumulada": [1]} for n in (2000, 2100)}
    everyone = {"paridez": [0], "probabilidad": [1]}
    found = summary(constant(0.2, loss=0.4, mujeres=500, tarjeta_2300=everyone, **cards))
    assert is_near(found["muertes_fetales"], 40) and found["nacidos_vivos"][0] == 0


YEARLY = {f"tarjeta_{n}": {"mes": [m], "acumulada": [1]} for n, m in ((1900, 9), (2500, 3))}


@pytest.mark.parametrize("age", [15, 19, 33, 49])
def test_total_fertility_counts_only_the_years_lived(age):
    document = constant(1, mujeres=5, **YEARLY) | {"edad_matrimonio": age}
    assert summary(document)["tgf"] == approx((50 - age, 0), abs=1e-6)


def test_children_die_by_a_whole_life_table():
    # Births fall at 15 years and 9 months, and yearly: the last ten are under 10 when she is 50.
    table = {"edad": [0, 1, 5, 10], "probabilidad": [0, 0, 0, 1]}
    document = constant(1, mujeres=200, **YEARLY) | {"tarjeta_2600": table}
    assert summary(document)["hijos_vivos"][0] == 10
    with pytest.raises(InputError, match="dice 5 y se esperaba 1"):
        compute(document | {"tarjeta_2600": {"edad": [0, 5], "probabilidad": [0, 0]}})


def test_a_variants_1q0_leaves_4q1_alone_and_its_unused_5q0_is_warned_of():
    women = example("COHORTE.RSD")["tarjeta_400"]["probabilidad"]
    variants = [
        {"nombre": "Cero", "tarjeta_2600": {"probabilidad": [0]}},
        {"nombre": "Alta", "tarjeta_2600": {"probabilidad": [0.3]}},
        {"nombre": "Niñas", "tarjeta_400": {"probabilidad": [0.08, *women[1:]]}},
    ]
    done = outcome(example("COHORTE.RSD", mujeres=5, variantes=variants))
    one_to_four = 1 - (1 - (0.10279 + 0.11909) / 2) / (1 - 0.085)
    for deck, infant in zip(done.data.decks().values(), (0.085, 0, 0.3, 0.085), strict=True):
        assert deck[2600].probabilidad[:3] == approx([infant, one_to_four, (0.0108 + 0.01211) / 2])
    assert [warning.split(":")[0] for warning in done.report.warnings] == ["Niñas"]


def test_sterilisation_by_age_reaches_every_woman():
    card = {"edad": [15, 24], "probabilidad": [0, 1]}
    result = compute(example("COHORTE.RSD", mujeres=300, tarjeta_900=card))
    assert list(column(result, "sobrevivencia", "esterilizadas")) == [0] + [100] * 6


def wanting(children, method, months):
    return constant(
        1,
        mujeres=5,
        tarjeta_3400={"hijos": [children], "porcentaje": [100]},
        tarjeta_3500={"patron": "en-desarrollo", "metodo": method},
        tarjeta_3600={"gap": [0], "probabilidad": [1]},
        tarjeta_3800={"gap": [0], "efectividad": [1]},
        tarjeta_3900={"mes": [months], "clase_1": [1]},
        tarjeta_4200={"meses": [24], "porcentaje": [100]},
        historia=1,
        **YEARLY,
    )


def test_a_planner_is_an_ex_user_once_she_has_the_children_she_wants():
    # She has 4 children at 20, and 9 at 25.
    result = compute(wanting(9, 2, 999))
    assert list(column(result, "anticoncepcion", "planificadoras")) == [100] + [0] * 6
    assert list(column(result, "anticoncepcion", "ex_usuarias")) == [0] + [100] * 6


@pytest.mark.parametrize("months", [0, 1])
def test_immediate_loss_gives_no_month_of_protection(months):
    result = compute(wanting(9, 1, months))
    conceived = next(row for row in result.table("historia") if row["evento"] == "concepción")
    assert conceived["mes"] == 1 + months
    assert column(result, "anticoncepcion", "ex_usuarias")[0] == 100


def test_zero_fecundability_gives_no_births():
    assert summary(constant(0, mujeres=500))["embarazos"] == (0, 0)
    assert "nan" not in compute(constant(0, mujeres=1)).listing().split()


def test_the_seed_decides_the_result():
    first, again, other = (
        compute(example("COHORTE.RSD", mujeres=300, semilla=s)).listing() for s in (1, 1, 2)
    )
    assert first == again and first.split("CONV")[0] != other.split("CONV")[0]


def test_standard_errors_match_the_spread_between_seeds():
    found = [summary(example("COHORTE.RSD", mujeres=300, semilla=seed)) for seed in range(30)]
    for key in ("paridez_final", "tgf", "intervalo_cerrado"):
        values, errors = np.array([one[key] for one in found]).T
        assert 0.6 < values.std(ddof=1) / errors.mean() < 1.5


def test_variants_are_compared_with_the_base():
    variants = [
        {"nombre": "Sin plan", "sin": [3500]},
        {"nombre": "Flojo", "tarjeta_3800": {"efectividad": [0.5, 0]}},
    ]
    result = compute(example("COHORTPF.RSD", mujeres=3000, variantes=variants))
    base, none, weak = (
        row for row in result.table("resumen") if row["indicador"] == "paridez_final"
    )
    difference = result.table("comparacion")[0]
    assert base["valor"] < weak["valor"] < none["valor"]
    assert difference["diferencia"] == approx(none["valor"] - base["valor"])
    assert difference["diferencia_ee"] == approx(np.hypot(none["valor_ee"], base["valor_ee"]))


def check_history(events):
    married = using = sterile = sterilised = False
    conceived, parity, living, unions = None, 0, 0, 0
    months = [int(row["mes"]) for row in events]
    assert months == sorted(months)
    assert [row["evento"] in ("muere", "cumple 50 años") for row in events][::-1].index(True) == 0
    for row, month in zip(events, months, strict=True):
        event = row["evento"]
        assert row is events[-1] or event not in ("muere", "cumple 50 años")
        if event == "concepción":
            assert married and conceived is None and not (sterile or sterilised)
            conceived = month
        elif event in ("nacido vivo", "muerte fetal", "aborto inducido"):
            assert not using and (8 if event == "nacido vivo" else 1) <= month - conceived <= 10
            conceived = None
        elif event in ("unión", "viudez", "divorcio"):
            assert married != (event == "unión") and not using
            married, unions = not married, unions + (event == "unión")
        elif "anticonceptivos" in event:
            assert using == event.startswith("deja") and married
            assert using or (conceived is None and not sterilised)
            using = not using
        elif event == "esterilización":
            assert not (using or sterilised)
        sterile, sterilised = (
            sterile or event == "esterilidad natural",
            sterilised or event == "esterilización",
        )
        parity += event == "nacido vivo"
        living += (event == "nacido vivo") - (event == "muerte de un hijo")
        assert (parity, living) == (int(row["paridez"]), int(row["hijos_vivos"])) and living >= 0
    assert unions <= 10
    return unions


@pytest.mark.parametrize("name", ["developing, spacing", "developed, from marriage"])
def test_no_history_is_impossible_and_they_are_the_ones_counted(tmp_path, monkeypatch, name):
    from datafiles.exports.saving import save_output

    monkeypatch.setattr(runs, "BLOCK", 700)
    restless = {"edad": list(range(15, 50, 5)), "union_1": [0.95] * 7}
    done = outcome(
        COHORTS[name]
        | {"mujeres": 2000, "historia": 1500, "tarjeta_1000": restless, "tarjeta_1500": restless}
    )
    save_output(done, done.entry.routine.outputs[0], tmp_path / "h.csv")
    with (tmp_path / "h.csv").open(encoding="utf-8-sig") as file:
        women = [list(rows) for _, rows in groupby(csv.DictReader(file), lambda row: row["mujer"])]
    assert len(women) == 2000 and max(map(check_history, women)) == 10
    parities = [int(w[-1]["paridez"]) for w in women if w[-1]["evento"] == "cumple 50 años"]
    assert np.mean(parities) == approx(done.result[0].tallies["parity"].values[0])
    assert done.report.tables[-1].columns[0].values == [row["evento"] for row in women[1499]]


def test_histories_from_the_command(folder, capsys):
    assert (
        command(capsys, "procesar", "COHORTE.RSD", "--opcion", "mujeres=5", "--historias", "h.csv")[
            0
        ]
        == 0
    )
    assert (folder / "h.csv").read_text("utf-8-sig").startswith("variante,mujer,mes,edad,evento")
