"""Life tables by the present-day method, and the warnings of both methods."""

import numpy as np
import pytest
from pytest import approx

from routines.core.problems import InputError
from routines.core.routine import Compared
from routines.core.validation import validate
from routines.models import kannisto
from routines.models.expectancy import arriaga, standard_errors
from routines.models.life_tables import LifeTable, abridged_figures, survivors_from
from routines.models.un_life_tables import from_rates, infant_years
from routines.mortality.life_table import ROUTINE, Input, compute, report
from tests.support import worked

BRAZIL = worked("life_table_wpp")
AGES, RATES = BRAZIL["inputs"]["ages"], BRAZIL["inputs"]["m"]
TABLE = from_rates(AGES, np.array(RATES), "mujeres")
SEXES = {"male": "hombres", "female": "mujeres"}


def run(datos, **keys):
    data = validate(Input, {"sexo": "mujeres", "datos": datos, **keys})
    result = compute(data)
    return result[0], report(data, result)


def said(datos, **keys):
    return " ".join(run(datos, **keys)[1].warnings)


def expectancies(table):
    return table.years_left / table.survivors


def town(people, rng, groups=22):
    """A population that grew 1.5% a year under Brazil's mortality, and a year's deaths."""
    shares = TABLE.years_lived * np.exp(-0.015 * np.array(AGES))
    alive = rng.multinomial(people, shares / shares.sum())
    dead = rng.poisson(alive * np.array(RATES))
    alive, dead = (np.add.reduceat(n, range(groups)).tolist() for n in (alive, dead))
    return {"edad": AGES[:groups], "poblacion": alive, "defunciones": dead}


@pytest.mark.parametrize("name", ["life_table_mortpak", "life_table_single"])
def test_published_expectancies(name):
    case = worked(name)
    given = case["inputs"]
    datos = {"edad": given.get("ages", list(range(100))), "mx": given["m"]}
    rule = given["a0_rule"].replace("_", "-")
    built, _ = run(datos, sexo=SEXES[given["sex"]], a0=rule)
    assert expectancies(built.table) == approx(case["expected"]["e"], abs=case["tolerance"]["e"])


def test_wpp_2024_brazil():
    expected, within = BRAZIL["expected"], BRAZIL["tolerance"]
    assert infant_years(RATES[0], "mujeres") == approx(expected["a0"], abs=within["a0"])
    assert TABLE.e0 == approx(expected["e0"], abs=within["e0"])
    assert TABLE.survivors == approx(expected["l"], abs=within["l"])


def test_kannisto_as_mortcast():
    case = worked("kannisto")
    ages, closed = [*case["inputs"]["ages"], 100], case["inputs"]["m"]
    _, rates = kannisto.extend(ages, closed)
    assert rates[-7:] == approx(case["expected"]["new_m"], abs=case["tolerance"]["new_m"])
    built, _ = run({"edad": ages, "mx": [*closed, 9]}, cierre="kannisto")
    assert built.table.ages[-1] == 100
    assert built.table.e0 == approx(case["expected"]["e0"], abs=case["tolerance"]["e0"])


def test_standard_errors_as_public_health_england():
    case = worked("chiang")
    given = case["inputs"]
    m = np.array(given["deaths"]) / given["exposure"]
    n, a = np.diff(given["ages"]), np.array(given["a_closed_groups"])
    q = np.append(n * m[:-1] / (1 + (n - a) * m[:-1]), 1)
    alive = survivors_from(q[:-1])
    table = LifeTable(given["ages"], q, alive, alive * q / m)
    errors = standard_errors(table, given["deaths"])
    assert errors == approx(case["expected"]["se"], abs=case["tolerance"]["se"])


def test_arriaga_as_ledecomp():
    case = worked("arriaga")
    given = {key: np.array(values) for key, values in case["inputs"].items()}
    base, other = (LifeTable(AGES, TABLE.q, given[f"l{n}"], given[f"L{n}"]) for n in (1, 2))
    expected, within = case["expected"]["contribution"], case["tolerance"]["contribution"]
    assert arriaga(base, other) == approx(expected, abs=within)


def test_tables_of_different_ages_are_decomposed_on_their_common_ones():
    rates = {"edad": AGES, "mx": RATES}
    keys = [{"metodo": "1985"}, {"edades_simples": True, "factor_correccion": 1.3}]
    inputs = [validate(Input, {"datos": rates, **own}) for own in keys]
    runs = [Compared("tabla", data, compute(data)) for data in inputs]
    gap = runs[1].result[0].table.e0 - runs[0].result[0].table.e0
    assert ROUTINE.compare(runs).tables[0].columns[1].values.sum() == approx(gap)


@pytest.mark.parametrize("key", ["qx", "lx"])
def test_probabilities_and_survivors_give_back_the_rates(key):
    values = TABLE.q if key == "qx" else TABLE.survivors / 1e5
    built, listing = run({"edad": AGES, key: values.tolist()})
    assert built.table.years_lived[:-1] == approx(TABLE.years_lived[:-1])
    assert "método actual" in listing.conventions[0]


def test_a_table_from_age_20_has_the_same_expectancies():
    built, _ = run({"edad": AGES[5:], "mx": RATES[5:]})
    assert expectancies(built.table)[1:] == approx(expectancies(TABLE)[6:])


def test_an_undivided_first_group_keeps_its_rate():
    m5 = (TABLE.survivors[0] - TABLE.survivors[2]) / TABLE.years_lived[:2].sum()
    table = run({"edad": [0, *AGES[2:]], "mx": [m5, *RATES[2:]]}, metodo="actual")[0].table
    assert table.ages == AGES
    assert (1e5 - table.survivors[2]) / table.years_lived[:2].sum() == approx(m5, rel=1e-4)


def test_single_years_start_the_same_projection():
    built, _ = run({"edad": AGES, "mx": RATES}, edades_simples=True)
    assert list(built.table.ages) == list(range(101))
    assert abridged_figures(built.table)["qx"] == approx(TABLE.q[:17].tolist())


def test_years_of_deaths_narrow_the_interval_and_a_correction_does_not():
    one = town(500_000, np.random.default_rng(1), 18)
    four = {**one, "defunciones": [4 * deaths for deaths in one["defunciones"]]}
    base, _ = run(one, metodo="actual")
    longer, _ = run(four, metodo="actual", anios_defunciones=4)
    corrected, _ = run(four, metodo="actual", factor_correccion=0.25)
    assert longer.table.e0 == approx(base.table.e0)
    assert longer.ex_se == approx(base.ex_se / 2)
    assert corrected.ex_se == approx(longer.ex_se)


def test_intervals_cover_the_truth_and_chance_raises_no_alarm():
    rng, covered, alarms = np.random.default_rng(13), 0, 0
    for _ in range(1000):
        built, listing = run(town(50_000, rng, 19), metodo="actual")
        covered += abs(built.table.e0 - TABLE.e0) <= 1.96 * built.ex_se[0]
        alarms += any("No hay defunciones" not in line for line in listing.warnings)
    assert 930 <= covered <= 970
    assert alarms <= 5


def test_no_town_with_deaths_is_refused():
    rng = np.random.default_rng(13)
    for datos in (town(1000, rng) for _ in range(300)):
        if any(datos["defunciones"]):
            built, listing = run(datos, metodo="actual")
            assert np.isfinite([built.table.e0, *built.ex_se]).all()
            assert any("años-persona" in line for line in listing.warnings)


@pytest.mark.parametrize("row", range(22))
def test_one_death_at_any_age_is_enough(row):
    datos = {"edad": AGES, "poblacion": [50] * 22, "defunciones": [0] * 22}
    datos["defunciones"][row] = 1
    built, listing = run(datos, metodo="actual")
    assert built.table.e0 == approx(AGES[row] + 50 * (22 - row))
    assert "no es creíble" in " ".join(listing.warnings)
    assert listing.charts()


@pytest.mark.parametrize(
    ("datos", "keys", "words"),
    [
        ({"edad": AGES, "poblacion": [0] + [9] * 21, "defunciones": [1] * 22}, {}, "actual"),
        ({"edad": AGES, "poblacion": [9] * 22, "defunciones": [1] * 21 + [0]}, {}, "actual"),
        ({"edad": AGES[5:], "mx": RATES[5:]}, {"metodo": "1985"}, "empieza en 20"),
        ({"edad": [*AGES[:-2], 100], "mx": RATES[:-1]}, {"metodo": "actual"}, "se esperaba 95"),
        ({"edad": AGES, "lx": TABLE.years_lived.tolist()}, {}, "no puede subir"),
        ({"edad": AGES, "mx": sorted(RATES, reverse=True)}, {"cierre": "kannisto"}, "no suben"),
    ],
)
def test_refusals(datos, keys, words):
    with pytest.raises(InputError, match=words):
        run(datos, **keys)


@pytest.mark.parametrize("method", ["1985", "actual"])
def test_unbelievable_data(method):
    def with_rate(row, rate):
        rates = [*RATES[:17], 0.11]
        rates[row] = rate
        return said({"edad": AGES[:18], "mx": rates}, metodo=method)

    assert with_rate(0, RATES[0]) == ""
    assert "edad 50 es más del triple" in with_rate(11, 0.1)
    assert "baja después de los 70" in with_rate(16, RATES[14])
    assert "e(80) = 20.00 años, que no es creíble" in with_rate(17, 0.05)


def test_the_old_closure_says_how_far_it_falls_short():
    datos = {"edad": AGES[:18], "qx": [*TABLE.q[:17].tolist(), 1]}
    old, listing = run(datos)
    new, advised = run(datos, **listing.advice)
    assert f"{new.table.e0 - old.table.e0:+.2f} años" in listing.warnings[0]
    assert abs(new.table.e0 - TABLE.e0) < abs(old.table.e0 - TABLE.e0)
    assert not advised.warnings
