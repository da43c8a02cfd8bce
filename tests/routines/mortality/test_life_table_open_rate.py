"""A closing regression needs no rate in the open group."""

import pytest

from tests.support import column, compute, example, outcome

CHILE = example("CHILE.TMD")["datos"]
AGES = CHILE["edad"][:18]
RATES = [CHILE["defunciones"][row] / CHILE["poblacion"][row] for row in range(17)]


def closed_by_ortega(columns, **options):
    datos = {"edad": AGES, **columns}
    return example("CHILE.TMD", datos=datos, **{"cierre": "ortega", **options})


@pytest.mark.parametrize("method", ["1985", "actual"])
def test_an_open_rate_of_zero_is_compared_with_the_model_closure(method):
    given = closed_by_ortega({"mx": [*RATES, 0]}, metodo=method, factor_correccion=0.5)
    alive, e = (column(compute(given), "tabla_mortalidad", key) for key in ("lx", "ex"))
    assert e[-1] == pytest.approx(4.424 + 0.0000674 * alive[-1])  # PANDEM manual, 1986
    (warning,), advice = compute(given).warnings, outcome(given).report.advice
    advised = column(compute(given | advice), "tabla_mortalidad", "ex")[0]
    assert f"{advised:.2f}" in warning and 'cierre = "modelo"' in warning


def test_counts_without_any_death_are_warned_of_in_1985():
    given = closed_by_ortega({"poblacion": [900] * 18, "defunciones": [0] * 18}, metodo="1985")
    assert "No hay defunciones" in compute(given).warnings[0]
