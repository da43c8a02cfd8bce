"""What the present-day routines list, against their inputs and the definitions."""

import numpy as np
from pytest import approx

from tests.support import example, outcome


def listed(report, key):
    (table,) = (table for table in report.tables if table.key == key)
    return {col.key: col.values for col in table.columns} | table.scalars()


def test_gompertz_lists_the_parities_beside_the_ages():
    document = example("MALAWI.GRD")
    ages, parities, *_ = outcome(document).report.tables[0].columns
    assert ages.key == "edad" and parities.values == [None, *document["datos"]["paridez"]]


def test_k_is_listed_for_the_log_quadratic_model_alone():
    assert (
        listed(outcome(example("MODELO.MTD", modelo="log-cuadratico")).report, "indices")["k"] == 0
    )
    assert "k" not in listed(outcome(example("MODELO.MTD")).report, "indices")


def test_reverse_survival_dates_each_age_at_the_middle_of_its_births():
    run = outcome(example("RETRO.RPD"))
    years, periods = listed(run.report, "anual"), listed(run.report, "quinquenios")
    assert years["anio"] == approx(range(2020, 2005, -1))
    assert periods["edad"] == [0, 5, 10] and periods["anio"] == approx([2018, 2013, 2008])
    yearly, means = run.report.charts()[0].series
    assert yearly.x == approx(range(2006, 2021)) and means.x == approx([2008, 2013, 2018])
    assert yearly.y == approx(np.flip(years["tgf"])) and means.y == approx(np.flip(periods["tgf"]))


def test_reverse_survival_counts_the_women_from_15_to_49():
    document = example("RETRO.RPD")
    women = document["datos"]["mujeres"]
    # Half a year before the census, a tenth of each group was in the one below.
    expected = sum(women[15:22]) + (women[22] - women[15]) / 10
    assert listed(outcome(document).report, "anual")["mujeres"][0] == approx(expected, rel=0.002)


def test_the_un_index_is_three_times_the_sex_score_plus_the_age_scores():
    figures = listed(outcome(example("SUAVIZAR.SUD")).report, "exactitud")
    assert figures["onu"] == approx(
        3 * figures["onu_sexo"] + figures["onu_hombres"] + figures["onu_mujeres"]
    )


def test_two_censuses_list_the_same_coverage_as_a_factor_and_among_the_ranges():
    report = outcome(example("CENSOS.DCD")).report
    figures, ranges = listed(report, "resumen"), listed(report, "tramos")
    assert figures["factor"] * figures["cobertura"] == approx([100] * 3)
    ages = ranges["edad_inicial"][0], ranges["edad_final"][0]
    again = listed(outcome(example("CENSOS.DCD", ajuste_edades=list(ages))).report, "resumen")
    assert list(zip(again["edad_inicial"], again["edad_final"], strict=True)) == [ages] * 3
    assert [ranges[f"cobertura_{key}"][0] for key in again["metodo"]] == approx(again["cobertura"])


def test_a_residual_is_the_distance_from_the_listed_line():
    report = outcome(example("CENSOS.DCD")).report
    line = listed(report, "ajuste")
    (key,) = (t.key for t in report.tables if any(col.key == "residuo" for col in t.columns))
    points = listed(report, key)
    on_line = line["intercepto"] + line["pendiente"] * points["d"]
    assert on_line + points["residuo"] == approx(points["y"])
