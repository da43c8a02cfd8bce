"""What the life table and the graduation list, against the definitions."""

import numpy as np
import pytest
from pytest import approx

from routines.fertility import graduation
from routines.models.life_tables import LifeTable
from routines.mortality.life_table.report import life_table_report
from tests.support import column, compute, example, outcome

AGES = [0, 1, *range(5, 81, 5)]


def test_a_projection_gets_the_fitted_rates_from_age_15():
    document = example("CR1950.AFD")
    run, x = outcome(document), np.arange(5, 36, 5)
    parabola = x * (run.result.chosen.k - x)
    y = np.cumsum(document["datos"]["tasas"]) / 1000 / parabola
    fitted = np.diff(np.polyval(np.polyfit(x, y, 3), x) * parabola, prepend=0)
    (group,) = graduation.ROUTINE.chains[0].starts(run.data, run.result)[""]["grupos"]
    assert group["tasas_fecundidad"] == approx([0, *fitted])


def test_fertility_distributions_add_up_to_a_thousand():
    (best,) = (t for t in outcome(example("CR1950.AFD")).report.tables if t.key == "mejores")
    shares = [share for share in best.columns if share.key.endswith("_distribucion")]
    assert [share.values.sum() for share in shares] == approx([1000] * 4)
    assert [best.scalars()[f"total_{share.key}"] for share in shares] == [1000] * 4


def test_the_original_table_lives_by_trapezoids_unless_asked_otherwise():
    datos = {"edad": AGES, "mx": [0.05, 0.005, *np.geomspace(0.002, 0.15, 16).tolist()]}
    result = compute({"rutina": "tabla-mortalidad", "sexo": "mujeres", "datos": datos})
    alive, lived = (column(result, "tabla_mortalidad", key) for key in ("lx", "nLx"))
    assert lived[2:-1] == approx(2.5 * (alive[2:-1] + alive[3:]))


def test_life_expectancy_is_in_the_middle_of_its_interval():
    deaths = [50, 20, *np.geomspace(10, 750, 16).round().tolist()]
    datos = {"edad": AGES, "poblacion": [1000, 4000, *[5000] * 16], "defunciones": deaths}
    document = {"rutina": "tabla-mortalidad", "metodo": "actual", "sexo": "mujeres", "datos": datos}
    life, listed = outcome(document).report.tables[:2]
    by_key = {column.key: column.values for column in life.columns}
    margin = 1.96 * by_key["ex_ee"][:-1]
    assert by_key["ex"][:-1] - by_key["ex_inferior"][:-1] == approx(margin, rel=1e-4)
    assert by_key["ex_superior"][:-1] - by_key["ex"][:-1] == approx(margin, rel=1e-4)
    assert [column.key for column in listed.columns[:2]] == ["edad", "ex"]


@pytest.mark.parametrize(
    ("ages", "by_row", "of_births"),
    [
        ([0, 10, 20, 30, 50], [0.9, 0.8, np.nan], 0.95),
        ([10, 20, 40, 60, 80], [np.nan, 0.8, 0.5], np.nan),
    ],
)
def test_survival_ratios_join_groups_of_the_same_width(ages, by_row, of_births):
    alive, lived = np.array([100.0, 90, 80, 50, 20]), np.array([950, 855, 684, 342, 114])
    table = life_table_report(
        LifeTable(ages, 1 - np.append(alive[1:], 0) / alive, alive, lived), []
    )
    assert table.columns[-1].values == approx([*by_row, np.nan, np.nan], nan_ok=True)
    assert table.scalars() == approx({"pb": of_births, "p_abierto": 0.25}, nan_ok=True)
    assert any(row.label == "P(b):" for row in table.summaries) == (ages[0] == 0)
