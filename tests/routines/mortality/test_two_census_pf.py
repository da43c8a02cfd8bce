"""P/F from two censuses: the hypothetical cohort, its refusals and its tables."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.models.parity_ratios import intercensal_parities
from tests.support import column, compute, outcome, refusal, worked

STORED = Path(__file__).parents[2] / "datafiles" / "format_1" / "pf-dos-censos.FAD"
BASIC = ("mujeres", "hijos_tenidos", "nacimientos")
# Ten years apart: 1.3 + (0.1 - 0.2), 1.9 + (0.6 - 0.8), 2.4 + (1.2 - 1.6), and so on.
COHORT = [0.1, 0.6, 1.2, 1.7, 2.0, 2.1, 2.1]


def stored(columns=None, **keys):
    document = tomllib.loads(STORED.read_text(encoding="utf-8")) | keys
    document["datos"] = {k: v for k, v in (document["datos"] | (columns or {})).items() if v}
    return {key: value for key, value in document.items() if value is not None}


def test_the_stored_file_gives_the_cohort_worked_by_hand():
    rows = pandem.process(STORED).table("estimaciones")
    assert [row["paridez"] for row in rows] == approx(COHORT)
    assert rows[0]["tasa"] == approx((40 / 1010 + 48 / 805) / 2)
    assert rows[0]["factor"] == approx(np.mean([row["razon"] for row in rows[2:5]]))


def test_chosen_groups_win_over_the_usual_ones():
    rows = compute(stored(factor_grupos=[20])).table("estimaciones")
    assert rows[0]["factor"] == approx(rows[1]["razon"])


@pytest.mark.parametrize("seed", range(10))
def test_unchanged_parities_are_their_own_cohort_and_five_years_add_up_the_increments(seed):
    random = np.random.default_rng(seed)
    earlier, later = random.random((2, 7)).cumsum(axis=1)
    assert intercensal_parities(later, later, random.uniform(4, 15)) == approx(later)
    increments = later - np.append(0, earlier[:-1])
    for years in (4, 5):
        assert intercensal_parities(earlier, later, years) == approx(increments.cumsum())


def test_an_interval_between_multiples_of_five_interpolates():
    found = intercensal_parities(np.arange(1.0, 8), np.arange(1.0, 8) + 1, 7.5)
    assert found[:3] == approx([2, 3 + 0.5, 4 + (1 + 1.5) / 2])


def test_it_is_dated_midway_and_says_nothing_of_falling_fertility():
    report = outcome(stored({"hijos_tenidos": [100, 600, 1400, 2200, 3000, 3600, 4000]})).report
    assert [list(each.dates) for each in report.dated()] == [[2015.5]] * 2
    assert report.warnings == []
    assert ["migración" in remark for remark in report.remarks] == [True]


def test_el_badry_corrects_its_own_census():
    kenya = tomllib.loads(STORED.with_name("pf-el-badry.FAD").read_text(encoding="utf-8"))["datos"]
    result = compute(stored({f"{k}_anterior": v for k, v in kenya.items() if k != "edad"}))
    expected = worked("el_badry_kenya")["expected"]["mean_parity"]
    assert column(result, "el_badry_anterior", "paridez") == approx(expected, abs=1e-4)
    assert result.table("estimaciones")[2]["paridez"] == approx(1.4 - expected[0], abs=1e-4)


def test_a_slip_in_the_earlier_census_is_placed_there():
    slipped = {"hijos_tenidos_anterior": [160, 640, 1280, 1840, 2240, 248, 2640]}
    assert "La paridez del censo anterior baja" in compute(stored(slipped)).warnings[0]


@pytest.mark.parametrize(
    ("columns", "keys", "words"),
    [
        ({}, {"anio_anterior": 2016.6}, "2016.6 no sirve"),
        ({}, {"anio_anterior": 2005.4}, "de 4 a 15 años"),
        ({}, {"anio_anterior": 2030}, "2030 no sirve"),
        ({}, {"anio": None}, "la fecha de ambos"),
        ({}, {"anio_anterior": None}, "la fecha de ambos"),
        ({}, {"metodo": "1985"}, "no admite dos censos"),
        ({"nacimientos_anterior": None}, {}, "falta la columna"),
        ({"nacimientos_anterior": [0] * 7}, {}, "toda la columna vale 0"),
        ({"paridez_ignorada_anterior": [805] * 7}, {}, "menos que mujeres_anterior"),
        ({f"{k}_anterior": None for k in (*BASIC, "sin_hijos", "paridez_ignorada")}, {}, "quite"),
    ],
)
def test_refusals(columns, keys, words):
    assert words in str(refusal(stored(columns, **keys)))


@pytest.mark.parametrize("earlier", [2016.5, 2005.5])
def test_four_and_fifteen_years_are_taken(earlier):
    assert ("como de 5" in compute(stored(anio_anterior=earlier)).listing()) == (earlier > 2015)


def table(path, headings):
    columns = stored()["datos"]
    rows = zip(columns["edad"], *(columns[key] for key in headings), strict=True)
    lines = [["edad", *headings.values()], *([f"{a}-{a + 4}", *map(str, r)] for a, *r in rows)]
    path.write_text("\n".join(map(",".join, lines)), encoding="utf-8")
    return path


@pytest.mark.parametrize("when", ["anterior", "(censo anterior)", "del primer censo"])
@pytest.mark.parametrize("births", ["Nacimientos", "Nacimientos del año anterior"])
def test_a_table_gives_the_same_as_the_file(tmp_path, when, births):
    names = {key: key.replace("_", " ") for key in (*BASIC, "sin_hijos", "paridez_ignorada")}
    headings = {f"{key}_anterior": f"{name} {when}" for key, name in names.items()}
    path = table(tmp_path / "t.csv", headings | names | {"nacimientos": births})
    result = pandem.process(path, routine="pf", options={"anio": 2020.5, "anio_anterior": 2010.5})
    assert result.table("estimaciones") == pandem.process(STORED).table("estimaciones")


def test_last_years_births_of_one_census_are_not_an_earlier_census(tmp_path):
    headings = dict(zip(BASIC, ("Mujeres", "Hijos tenidos", "Nacimientos anterior"), strict=True))
    result = pandem.process(table(tmp_path / "t.csv", headings), routine="pf")
    assert result.table("estimaciones")[0]["tasa"] == approx(40 / 1010)


def test_the_earlier_census_may_come_in_its_own_table(tmp_path):
    later = table(tmp_path / "a.csv", {key: key for key in BASIC})
    earlier = table(tmp_path / "b.csv", {f"{key}_anterior": key for key in BASIC})
    result = pandem.process(
        later,
        routine="pf",
        options={"anio": 2020.5, "anio_anterior": 2010.5},
        with_tables={f"{key}_anterior": earlier for key in BASIC},
    )
    expected = 1300 / 1010 + 100 / 1010 - 160 / 805
    assert result.table("estimaciones")[2]["paridez"] == approx(expected)
