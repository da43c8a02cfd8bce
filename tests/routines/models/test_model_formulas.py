"""The model schedules against their formulas, worked out apart."""

import numpy as np
from pytest import approx

from routines.models import coale_demeny, equivalents, model_tables, nuptiality


def test_infant_mortality_follows_the_printed_regressions_of_the_north_model():
    def curved(index):
        return 10 ** (5.7332 - 0.05133 * index - 4)

    found = coale_demeny.death_probabilities("norte", "mujeres", [60, 68])[:, 0]
    assert found == approx([(0.47504 - 0.006923 * 60 + curved(60)) / 2, curved(68)])


def test_child_equivalents_end_with_the_last_table():
    lowest = model_tables.row_table("oeste", "mujeres", model_tables.LAST_POSITION).q[0]
    q = lowest * np.array([1.001, 0.999])
    inside, outside = equivalents.child_equivalent("oeste", "mujeres", q, [1, 1], 1)
    assert inside == approx(q[0]) and np.isnan(outside)


def test_first_marriages_are_the_integral_of_coale_and_mcneils_curve():
    h = (np.arange(150_000) + 0.5) / 1000 - 6.06
    by_year = np.exp(-0.174 * h - np.exp(-0.2881 * h)).reshape(150, -1).sum(axis=1)
    found = nuptiality.schedule(*np.array([[12.0], [1.0], [10.0], [0.0]]))
    assert found.first_marriages[0] == approx(by_year[:40] / by_year.sum(), rel=1e-5)
