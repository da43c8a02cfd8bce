"""The present-day routines against identities, and against tables made to a known measure."""

import numpy as np
import pytest
from pytest import approx

from routines.models import model_tables
from routines.mortality.model_table.fitting import Observed, fits
from tests.support import example, outcome


def model(**keys):
    return outcome({"rutina": "tabla-modelo", "sexo": "hombres", **keys}).result


def test_only_the_log_quadratic_model_has_a_k_and_it_starts_at_zero():
    assert model(modelo="log-cuadratico", q5=0.03).k == 0
    assert model(modelo="chileno", q5=0.03).k is None


@pytest.mark.parametrize(("keys", "listed"), [({}, "este"), ({"modelo": "sur"}, "sur")])
def test_a_table_is_fitted_up_to_85_and_gets_the_best_family_or_the_one_asked_for(keys, listed):
    table = model_tables.row_table("este", "hombres", 16)
    result = model(datos={"edad": table.ages[:21], "qx": [*table.q[:20].tolist(), 1]}, **keys)
    assert [name for name, *_ in result.models] == [listed]
    assert result.observed.bounds[-1] == 85


def test_children_are_those_under_ten_in_the_spreads_of_a_fit():
    e0 = np.array([50, 55, 60, 70, 70, 70, 70, 80])
    q = [
        model_tables.row_table("norte", "hombres", (e - 20) * 2 // 5).q[i] for i, e in enumerate(e0)
    ]
    fit = fits(Observed(model_tables.AGES[:9], np.array(q)), "hombres")[0]
    assert (fit.child_spread, fit.adult_spread) == approx((10 / 3, 2))


def test_reverse_survival_starts_from_the_children_of_both_sexes():
    document = example("RETRO.RPD")
    both = np.add(document["datos"]["hombres"], document["datos"]["mujeres"])
    assert outcome(document).result.children == approx(both[:15])


def test_the_latest_births_depend_on_the_latest_mortality_alone():
    one, other = (outcome(example("RETRO.RPD", e0_anteriores=[e0, 60])).result for e0 in (75, 65))
    assert one.births[:3] == approx(other.births[:3], rel=1e-9)


def test_single_years_of_both_sexes_add_up_to_their_groups():
    for by_sex in outcome(example("SUAVIZAR.SUD")).result.versions.values():
        both = by_sex["ambos"]
        assert both.singles[:-1].reshape(-1, 5).sum(axis=1) == approx(both.groups[:-1])
