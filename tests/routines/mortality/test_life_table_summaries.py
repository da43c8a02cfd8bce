"""Areas summed up together get what they would alone, and no warning is lost."""

import numpy as np
import pytest

from routines.core.validation import validate
from routines.mortality.life_table import Input, compute, report
from routines.mortality.life_table.summaries import row, summaries
from tests.routines.mortality.test_many_life_tables import ABRIDGED, SHAPES


def areas(ages, seed, as_rates):
    """Sound ones, and others with each kind of fault, from slight to gross."""
    chance, x = np.random.default_rng(seed), np.array(ages)
    for area in range(160):
        shape = np.exp(-((x / 70) ** 4) - chance.uniform(0, 0.035) * x)
        people = np.diff([*ages, ages[-1] + 5]) * shape * 10 ** chance.uniform(4, 6)
        rates = np.where(x == 0, 0.03, 0.001 + 0.00005 * np.exp(0.09 * (x + 2)))
        at, factor = chance.integers(1, len(ages)), np.exp(chance.normal(0, 1.5))
        faulty = [slice(0), slice(0), at, slice(at, at + len(ages) // 5), slice(None), -1, -2]
        rates[faulty[area % 7]] *= factor**2 if area % 7 == 3 else factor
        rates = np.minimum(rates, 0.9)
        people *= 1e-4 if area % 20 == 0 else 1
        columns = (
            {"mx": rates} if as_rates else {"poblacion": people, "defunciones": people * rates}
        )
        yield {"edad": ages} | {key: values.tolist() for key, values in columns.items()}


@pytest.mark.parametrize("as_rates", [False, True])
@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ("abridged", {}),
        ("abridged", {"metodo": "actual", "sexo": "mujeres", "factor_correccion": 1.2}),
        ("to 100", {"sexo": "hombres", "modelo": "sur"}),
        ("0-4 whole", {"factor_correccion": 1.1}),
        ("0-4 whole", {"metodo": "actual"}),
        ("0 to 4 apart", {"f0": 0.2}),
        ("single years", {}),
        ("tens", {}),
        ("from 60", {}),
    ],
)
def test_an_area_summed_up_with_others_is_as_alone(shape, options, as_rates):
    documents = [options | {"datos": datos} for datos in areas(SHAPES[shape], 3, as_rates)]
    quiet = together = 0
    for document, summed in zip(documents, summaries(documents), strict=True):
        data = validate(Input, document)
        alone = report(data, compute(data))
        quiet += not (
            alone.warnings or {r.code for r in alone.remarks} - {"desigualdad-aproximada"}
        )
        if summed:
            together += 1
            assert (alone.warnings, alone.remarks) == ([], summed.report.remarks)
            assert summed.report.conventions == alone.conventions
            assert summed.data.model_dump() == data.model_dump()
            for ours, theirs in zip(summed.row, row(alone), strict=True):
                assert ours._replace(values=0) == theirs._replace(values=0)
                np.testing.assert_allclose(ours.values, theirs.values, 1e-12)
    assert 0.7 * quiet < together < len(documents)


@pytest.mark.parametrize("cell", ["12", None, -1.0, 0.0, float("nan"), True])
def test_a_faulty_cell_leaves_only_its_area_to_the_usual_path(cell):
    sound = list(areas(ABRIDGED, 3, False))[1]
    faulty = sound | {"defunciones": [cell, *sound["defunciones"][1:]]}
    documents = [{"metodo": "actual", "datos": datos} for datos in [faulty, *[sound] * 20]]
    assert [summed is None for summed in summaries(documents)] == [True] + [False] * 20
