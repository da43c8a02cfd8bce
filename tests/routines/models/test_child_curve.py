"""Ages 1 to 4 lie on the UN's curve, ln q(x) = ln q(0) · ((x + u)/u)^v, whenever one fits."""

import numpy as np
import pytest

from routines.models import single_years
from routines.models.life_tables import LifeTable

AGES = [0, 1, 5, 10]


def expanded(alive):
    """l(0) to l(5) from l at AGES, and whether a constant hazard is warned of."""
    q = np.append(1 - alive[1:] / alive[:-1], 1)
    table, warnings = single_years.expand(LifeTable(AGES, q, alive, alive), "mujeres")
    return table.survivors[:6], any("riesgo constante" in line for line in warnings)


@pytest.mark.parametrize("q0", [0.004, 0.15])
@pytest.mark.parametrize("log_u", [-5000, -300, -70, -40, -2, 3, 9])
@pytest.mark.parametrize("power_at_one", [1.05, 1.2])
@pytest.mark.parametrize("newton_fails", [False, True])
def test_a_curve_is_recovered_however_flat_or_steep(
    q0, log_u, power_at_one, newton_fails, monkeypatch
):
    if newton_fails:
        monkeypatch.setattr(single_years, "_by_newton", lambda *_: None)
    logs = np.logaddexp(0, np.log(np.arange(1, 10)) - log_u)
    q = q0 ** (power_at_one ** (logs / logs[0]))
    alive = np.cumprod([1, 1 - q0, *(1 - q)])
    found, is_warned = expanded(alive[AGES])
    assert not is_warned
    assert np.diff(found) == pytest.approx(np.diff(alive[:6]), rel=1e-6)


@pytest.mark.parametrize(
    "hazards",
    [(0.05, 0.02, 0.0251), (0.05, 0.02, 1e-9), (0.005, 0.021, 0.025), (0.05, 0.02, 0)],
    ids=["rises after 5", "falls too fast", "rises after 1", "no deaths"],
)
def test_where_no_curve_fits_the_hazard_is_constant_and_warned_of(hazards):
    found, is_warned = expanded(np.exp(-np.cumsum([0, *hazards])))
    assert is_warned
    assert -np.diff(np.log(found))[1:] == pytest.approx([hazards[1] / 4] * 4)
