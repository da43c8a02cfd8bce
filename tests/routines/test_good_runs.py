"""What holds for the listing of every example."""

import pytest

from tests.support import EXAMPLES, compute, example


@pytest.mark.parametrize("name", [n for n in EXAMPLES if n[-3:] not in ("DAT", "RSD")])
def test_a_good_run_has_no_warning_no_nan_and_fits_the_page(name):
    result = compute(example(name))
    # These two invented populations take the standard method past its tables, and say so.
    outdated = name in ("URBANO.PGD", "CLASES.PGD")
    assert ["nivel 21" in warning for warning in result.warnings] == [True] * outdated
    assert not {"nan", "inf", "none"} & set(result.listing().lower().split())
    assert max(map(len, result.listing().replace("\f", "").splitlines())) <= 132
    assert "CONVENCIONES" in result.listing()
