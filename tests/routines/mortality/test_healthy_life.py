"""Sullivan's method."""

import random

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.mortality import healthy_life, life_table
from tests.support import column, compute, example, outcome, refusal, worked

EXAMPLE = "BELGICA.SAD"


def sullivan(key, **changes):
    return column(compute(example(EXAMPLE, **changes)), "sullivan", key)


def of_table(**changes):
    data = healthy_life.Input(datos=worked("sullivan")["inputs"] | changes)
    return healthy_life.compute(data), healthy_life.report(data, healthy_life.compute(data))


def test_the_guides_own_life_table():
    result, report = of_table()
    assert result.healthy[0] == approx(66.5423, abs=1e-3)
    assert result.error[0] == approx(0.35517, abs=2e-4)
    assert not report.warnings


def test_the_guides_counts_and_percentages():
    assert sullivan("ex_saludable")[0] == approx(12.269, abs=0.05)
    assert sullivan("ex_saludable_inferior")[0] == approx(11.84, abs=0.05)
    assert not outcome(example(EXAMPLE)).report.warnings


@pytest.mark.parametrize(
    "options", [{}, {"cierre": "kannisto"}, {"edad_abierta": 80}, {"defunciones_ignoradas": 900}]
)
def test_a_flat_prevalence_takes_its_share_of_the_life_tables_ex(options):
    unwell = random.Random(str(options)).random()
    counts = example(EXAMPLE, datos__prevalencia=None, datos__encuestados=None, **options)
    table = compute(counts | {"rutina": "tabla-mortalidad", "metodo": "actual"})
    healthy = sullivan("ex_saludable", datos__prevalencia=[unwell] * 5, **options)
    assert healthy == approx((1 - unwell) * column(table, "tabla_mortalidad", "ex")[: len(healthy)])


def test_joined_groups_weigh_their_prevalence_by_people():
    unwell = (159424 * 43.1 + 125152 * 51.3) / (159424 + 125152)
    assert sullivan("porcentaje_saludable", edad_abierta=80)[-1] == approx(100 - unwell)


def test_without_a_sample_there_is_no_interval():
    result, report = of_table(encuestados=None)
    assert np.isnan(result.error).all()
    assert [remark.code for remark in report.remarks] == ["sin-encuestados"]


def test_slips_that_change_every_figure_are_warned_of():
    given = worked("sullivan")["inputs"]
    for changes, code in [
        ({"prevalencia": [*given["prevalencia"][:-1], 5.13]}, "prevalencia-aislada"),
        ({"nlx": [*given["nlx"][:-1], 2792051]}, "cierre-increible"),
    ]:
        assert [warning.code for warning in of_table(**changes)[1].warnings] == [code]
    with pytest.raises(ValueError, match="misma raíz"):
        of_table(lx=[alive / 100 for alive in given["lx"]])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"datos__prevalencia": [25, 34, 431, 43, 51]}, "prevalencia, fila 3 (edad 75)"),
        ({"datos__encuestados": [398, 0, 310, 300, 647]}, "encuestados, fila 2 (edad 70)"),
        ({"datos__poblacion": [9000, 0, 9000, 9000, 9000]}, "defunciones, fila 2 (edad 70)"),
        ({"datos__defunciones": None}, "defunciones"),
        ({"datos__mx": [0.1] * 5}, "a la vez"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(example(EXAMPLE, **changes))


def test_a_life_table_starts_it():
    done = outcome(example("CHILE.TMD"))
    chain = next(c for c in life_table.ROUTINE.chains if c.target == "vida-saludable")
    (start,) = chain.starts(done.data, done.result).values()
    start["datos"]["prevalencia"] = [0.25] * len(start["datos"]["edad"])
    healthy = healthy_life.compute(healthy_life.Input(**start)).healthy
    assert healthy[0] == approx(0.75 * done.result[0].table.e0)


def test_a_published_life_table_with_a_column_of_prevalence(tmp_path):
    given = worked("sullivan")["inputs"]
    rows = zip(*(given[key] for key in ("edad", "lx", "nlx", "prevalencia")), strict=True)
    lines = ["Edad,l(x),L(x),Prevalencia", *(",".join(map(str, row)) for row in rows)]
    (path := tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
    result = pandem.process(path, routine="vida-saludable")
    assert column(result, "sullivan", "ex_saludable")[0] == approx(66.5423, abs=1e-3)

    (wider := tmp_path / "p.csv").write_text("Edad,Prevalencia\n0-64,0\n65+,1\n", encoding="utf-8")
    result = pandem.process(path, routine="vida-saludable", with_tables={"prevalencia": wider})
    assert column(result, "sullivan", "ex_saludable") == approx([sum(given["nlx"][:14]) / 1e5, 0])
