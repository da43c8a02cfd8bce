"""SMAM and celibacy."""

import random

import pytest
from pytest import approx

import pandem
from tests.support import column, compute, example, outcome, refusal

AGES = list(range(15, 55, 5))


def with_single(shares, **columns):
    singles = [1000 * share for share in shares]
    datos = {"edad": AGES, "poblacion": [1000] * 8, "solteros": singles}
    return {"rutina": "nupcialidad", "datos": datos | columns}


def summary(document):
    return outcome(document).report.tables[0].scalars()


def codes(document):
    return [warning.code for warning in outcome(document).report.warnings]


def test_prestons_example():
    document = example("TURQUIA.NUD")
    assert summary(document) == approx({"smam": 25.0039, "celibato": 2.3312}, abs=1e-4)
    assert not codes(document)


@pytest.mark.parametrize("seed", range(5))
def test_smam_is_the_mean_age_of_those_who_marry(seed):
    draw = random.Random(seed)
    married_at, never = [draw.choice(range(15, 50, 5)) for _ in range(80)], draw.randrange(40)
    shares = [(never + sum(at > age for at in married_at)) / (80 + never) for age in AGES]
    assert summary(with_single(shares))["smam"] == approx(sum(married_at) / 80)


def test_other_ages_single_years_and_the_ever_married_give_the_same():
    shares = [0.9, 0.6, 0.3, 0.2, 0.15, 0.1, 0.1, 0.08]
    singles = [50] * 3 + [200 * share for share in shares for _ in range(5)] + [1] * 5
    datos = {"edad": list(range(12, 60)), "solteros": singles}
    datos["no_solteros"] = [200 - count for count in singles]
    found = summary({"rutina": "nupcialidad", "datos": datos})
    assert found == approx(summary(with_single(shares)))


def test_a_rise_of_over_five_points_is_warned_of():
    assert not codes(with_single([0.9, 0.6, 0.3, 0.35, 0.2, 0.1, 0.1, 0.1]))
    assert codes(with_single([0.9, 0.6, 0.3, 0.36, 0.2, 0.1, 0.1, 0.1])) == ["solteria-sube"]


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (with_single([0.9, 6, 0.3, 0.2, 0.1, 0.1, 0.1, 0.1]), "solteros, fila 2 (edad 20)"),
        (with_single([1] * 8), "nadie alguna vez unido"),
        (with_single([0.5] * 8, edad=list(range(10, 50, 5))), "grupo 50-54"),
        (with_single([0.5] * 8, no_solteros=[400] * 8), "no_solteros"),
    ],
)
def test_refusals(document, words):
    assert words in refusal(document)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Total;Soltera;Casada;Viuda", "{all};{single};{married};7"),
        ("Soltera;Unión libre;Viuda o divorciada", "{single};{married};7"),
        ("Soltero;Alguna vez casado", "{single};{ever}"),
        ("Total;Solteras", "{all};{single}"),
    ],
)
def test_a_table_by_marital_status(tmp_path, heading, cells):
    given, lines = example("TURQUIA.NUD"), [f"Edad;{heading}"]
    for age, people, single in zip(*given["datos"].values(), strict=True):
        ever = people - single
        figures = cells.format(all=people, single=single, ever=ever, married=ever - 7)
        lines.append(f"{age}-{age + 4};{figures}")
    lines.append(f"55 y más;{cells.format(all=20, single=2, ever=18, married=11)}")
    (path := tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
    result = pandem.process(path, routine="nupcialidad")
    expected = column(compute(given), "solteria", "porcentaje")
    assert column(result, "solteria", "porcentaje") == approx(expected)
    assert not result.warnings


@pytest.mark.parametrize(
    "heading",
    [
        "Edad;Hombres;;Mujeres;\n;Soltero;Casado;Soltera;Casada",
        "Edad;Solteros;Casados;Solteras;Casadas",
    ],
)
def test_sexes_side_by_side_are_told_apart(tmp_path, heading):
    rows = [f"{age}-{age + 4};{90 - age};{10 + age};{60 - age};{40 + age}" for age in AGES]
    (path := tmp_path / "t.csv").write_text("\n".join([heading, *rows]), encoding="utf-8")
    result = pandem.process(path, routine="nupcialidad", where={"sexo": "mujeres"})
    assert column(result, "solteria", "porcentaje") == approx([60 - age for age in AGES])
