import pytest
from pytest import approx

import pandem
from tests.routines.fertility.test_reproduction import RATES, summary
from tests.support import column, example, outcome

GROUPS = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
ALL_AGES = [*(f"{age}-{age + 4}" for age in range(0, 85, 5)), "85 y más"]


def written(path, heading, labels, cells):
    lines = [heading, *(f"{label};{cells}" for label in labels)]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("labels", "first"), [(GROUPS, 15), (["Menores de 15", *GROUPS, "50 y más"], 10)]
)
def test_births_cover_only_the_mothers_ages(tmp_path, labels, first):
    births = written(tmp_path / "n.csv", "Edad;Nacimientos", labels, 50)
    women = written(tmp_path / "m.csv", "Edad;Mujeres", ALL_AGES, 1000)
    both = written(tmp_path / "a.csv", "Edad;Mujeres;Nacimientos", labels, "1000;50")
    for result in (
        pandem.process(births, routine="reproduccion", with_tables={"mujeres": women}),
        pandem.process(both, routine="reproduccion"),
    ):
        assert column(result, "tasas", "edad")[0] == first and not result.warnings
        assert column(result, "tasas", "tasa") == approx([50] * len(labels))


@pytest.mark.parametrize(
    ("heading", "cells", "years"), [("Mujeres;Nacimientos", "1000;50", 45), ("Tasa", "50", 37)]
)
def test_the_ends_of_single_years(tmp_path, heading, cells, years):
    labels = ["Menos de 15", *range(15, 50), "50 y más"]
    path = written(tmp_path / "t.csv", f"Edad;{heading}", labels, cells)
    result = pandem.process(path, routine="reproduccion")
    assert result.table("resumen")[0]["tgf"] == approx(0.05 * years)


def test_rates_take_their_years_lived_from_a_life_table(tmp_path):
    rates = written(tmp_path / "f.csv", "Edad;Tasa de fecundidad", GROUPS, 60)
    table = written(tmp_path / "l.csv", "Edad;lx;nLx;ex", ALL_AGES, "90000;450000;40")
    result = pandem.process(rates, routine="reproduccion", with_tables={"nlx": table})
    assert result.table("resumen")[0]["tnr"] == approx(7 * 4.5 * 0.06 / 2.05)
    assert len(result.table("estable")) == len(ALL_AGES)


@pytest.mark.parametrize("name", ["CHILE.TMD", "MODELO.MTD"])
def test_a_women_s_life_table_leaves_only_the_rates_to_type(name):
    run = outcome(example(name, sexo="mujeres"))
    chain = next(chain for chain in run.entry.routine.chains if chain.target == "reproduccion")
    datos = next(iter(chain.starts(run.data, run.result).values()))["datos"]
    assert datos["tasas"][2:11] == [0, *[None] * 7, 0]
    datos["tasas"][3:10] = RATES
    found = summary({"rutina": "reproduccion", "datos": datos})
    assert 0.5 * found["tbr"] < found["tnr"] < found["tbr"]
    assert sum(datos["nlx"]) == approx(1e5 * run.entry.routine.headlines[0].value_in(run.report))
    men = outcome(example(name, sexo="hombres"))
    with pytest.raises(pandem.InputError, match="tabla de las mujeres"):
        chain.starts(men.data, men.result)
