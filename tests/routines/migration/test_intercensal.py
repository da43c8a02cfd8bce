import numpy as np
import pytest

from routines.core.area_tables import SEXES, Rows, named, population_of
from routines.core.problems import InputError
from routines.core.validation import validate
from routines.migration.intercensal import ROUTINE
from routines.models.net_migration import per_five_years
from routines.projections import projection

FLAT = np.full((2, 17), 1000.0)


def run(first, second, years=10, sexes=SEXES, **keys):
    tables = {"censo_1": population_of({None: first}, sexes)}
    tables["censo_2"] = population_of({None: second}, sexes)
    data = validate(ROUTINE.input, {"anio_1": 2000, "anio_2": 2000 + years, **tables, **keys})
    return data, ROUTINE.compute(data)


def warned(data, result):
    return [warning.code for warning in ROUTINE.report(data, result).warnings]


def moved(count=100):
    """Half of each cohort survives, and then women of 20-24 go from b to a."""
    a, b = FLAT / 2, FLAT / 2
    a[:, -1] = b[:, -1] = 1500
    a[1, 4] += count
    b[1, 4] -= count
    return {"a": FLAT, "b": FLAT}, {"a": a, "b": b}


def test_a_known_move_is_recovered_with_its_children():
    data, result = run(*moved())
    assert result.estimates[:, 0, 1, 4] == pytest.approx([100, 200, 150])
    assert result.estimates[0, 0, 0, :3] == pytest.approx(
        [0.25 * 500 * 100 / 3100, 0.75 * 500 * 100 / 3100, 0]
    )
    summary = {c.key: c.values for c in ROUTINE.report(data, result).tables[0].columns}
    net = 150 + 2 * 500 * 150 / 3100
    assert summary["neta"][0] == pytest.approx(net)
    assert summary["tasa"][0] == pytest.approx(1000 * net / 10 / ((34000 + 19100) / 2))
    assert not warned(data, result)


@pytest.mark.parametrize("years", range(5, 16))
def test_the_areas_cancel_out_in_every_cohort(years):
    counts = np.random.default_rng(years).integers(1, 9000, (2, 4, 2, 17))
    _data, result = run(*(dict(zip("abcd", c, strict=True)) for c in counts), years)
    assert result.estimates.sum(axis=1)[..., -(-years // 5) :] == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize(("years", "open_age"), [(9, 70), (10, 75), (15, 80)])
def test_the_open_age_follows_the_first_census(years, open_age):
    first = dict.fromkeys("ab", FLAT[:, :14])
    assert run(first, dict.fromkeys("ab", FLAT), years)[1].ages[-1] == open_age


def test_a_linked_split_is_no_migration_and_an_unlinked_one_is_warned_of():
    first, second = moved(0)
    second |= {"a": second["a"] / 2, "c": second["a"] / 2}
    changes = named(Rows(["anterior", "actual"], [["a", "c"]]))
    _data, result = run(first, second, cambios=changes)
    assert result.pair.areas == ["a+c", "b"]
    assert result.net == pytest.approx([0, 0])
    data, result = run(first, second)
    assert warned(data, result) == ["areas-nuevas"]
    assert result.ratios[0, 2] == 0.5


def test_men_alone_have_no_children():
    data, result = run(*({k: v[:1] for k, v in c.items()} for c in moved()), sexes=["hombres"])
    assert np.isnan(result.mean[..., :2]).all()
    assert warned(data, result) == ["sin-mujeres"]


def test_given_ratios_replace_those_of_the_censuses():
    ratios = {"relaciones_hombres": [0.9] * 15, "relaciones_mujeres": [0.8] * 15}
    _data, result = run({"a": FLAT}, {"a": FLAT}, **ratios)
    assert result.estimates[0, 0, :, 5] == pytest.approx([100, 200])


@pytest.mark.parametrize(
    ("first", "keys", "said"),
    [
        ({"a": FLAT}, {}, "una sola área"),
        ({"a": FLAT}, {"relaciones_hombres": [0.9] * 14}, "ponga 15"),
        ({"a": FLAT}, {"years": 16}, "de 5 a 15"),
        ({"a": FLAT}, {"years": 4}, "de 5 a 15"),
        ({"a": FLAT[:, :13]}, {}, "empieza en 60"),
        ({"z": FLAT}, {}, "en los dos censos"),
    ],
)
def test_refusals(first, keys, said):
    with pytest.raises(InputError, match=said):
        run(first, {"a": FLAT}, **keys)


@pytest.mark.parametrize("years", [5, 10, 15])
def test_a_steady_flow_keeps_its_size_and_mean_age(years):
    flow = np.zeros(17)
    flow[3:7] = [30, 90, 50, 10]
    counted = sum(np.roll(flow, periods) for periods in range(years // 5))
    found = per_five_years(counted, years, years)
    assert found.sum() == pytest.approx(flow.sum())
    assert found @ np.arange(17) == pytest.approx(flow @ np.arange(17))


@pytest.mark.parametrize("groups", [14, 17, 21])
def test_the_projection_gets_half_of_ten_years(groups):
    people = np.random.default_rng(groups).integers(950, 1050, (2, 2, 2, groups))
    data, result = run(*(dict(zip("ab", c, strict=True)) for c in people))
    start = ROUTINE.chains[0].starts(data, result)[""]
    groups = [group | {"tgf": 2, "esperanza_vida": 80} for group in start["grupos"]]
    target = validate(projection.ROUTINE.input, start | {"grupos": groups, "anio_final": 2015})
    report = projection.ROUTINE.report(target, projection.ROUTINE.compute(target))
    table = next(t for t in report.tables if t.key == "componentes" and t.scope["grupo"] == "a")
    [net] = next(c.values for c in table.columns if c.key == "migracion_neta")
    assert net == pytest.approx(result.net[0] / 2, abs=0.2)


def test_existing_groups_take_the_migrants_of_their_names():
    chain = ROUTINE.chains[0]
    start = chain.starts(*run(*moved()))[""]
    file = {"grupos": [{"nombre": "B", "migracion_neta": 5, "tgf": 2}, {"nombre": "x"}]}
    b, x = chain.into_group(file, 0, start)["grupos"]
    assert set(b) == {"nombre", "tgf", "migracion_hombres", "migracion_mujeres"}
    assert b["migracion_mujeres"][3:5] == [-37.5, -37.5]
    assert x == {"nombre": "x"}
    with pytest.raises(InputError, match="Ningún área se llama"):
        chain.into_group(file, 1, start)
