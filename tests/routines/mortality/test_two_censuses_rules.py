"""Two censuses: the charts, the life tables handed on, the limits and each warning's threshold."""

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.core.inputs import OLDEST_AGE
from routines.mortality.two_censuses import ROUTINE
from tests.support import column, compute, example, outcome, refusal

EXAMPLE = "CENSOS.DCD"
MEXICO = example(EXAMPLE)["datos"]
COUNTS = ("poblacion_1", "poblacion_2", "defunciones")
METHODS = ("balance", "extintas", "combinado")


def coverage(document):
    return column(compute(document), "resumen", "cobertura")


def with_deaths(factor):
    """With e(80) given, every completeness is in proportion to the deaths."""
    deaths = [float(factor) * count for count in MEXICO["defunciones"]]
    return example(EXAMPLE, esperanza_abierta=9, datos__defunciones=deaths)


def stationary(hazard, first_coverage=1, **options):
    """A constant hazard up to 60, and then 0.1, with every death registered."""
    hazards = np.array([hazard] * 12 + [0.1] * 5)
    alive = 1e6 * np.exp(-5 * np.cumsum([0, *hazards[:-1]]))
    deaths = -np.diff(alive, append=0)
    counts = first_coverage * deaths / hazards, deaths / hazards, deaths
    changes = {f"datos__{key}": own.tolist() for key, own in zip(COUNTS, counts, strict=True)}
    return example(EXAMPLE, **changes, **options)


def in_single_years(open_age=80):
    """Each group in equal parts; the open one as well, if it is to start later."""
    parts = [5] * 16 + [open_age - 79]
    counts = {key: np.repeat(np.divide(MEXICO[key], parts), parts).tolist() for key in COUNTS}
    return {"edad": list(range(open_age + 1)), **counts}


def with_infants():
    counts = {key: [MEXICO[key][0] / 4, MEXICO[key][0] * 3 / 4, *MEXICO[key][1:]] for key in COUNTS}
    return {"edad": [0, 1, *range(5, 85, 5)], **counts}


def starts(document):
    run = outcome(document)
    return ROUTINE.chains[0].starts(run.data, run.result)


def warned(document, words):
    return [line for line in compute(document).warnings if words in line]


def test_the_charts_draw_the_listed_points_line_and_coverages():
    document = example(EXAMPLE, ajuste_edades=[20, 40])
    result, charts = compute(document), outcome(document).report.charts()
    ages, d, y, extinct, combined = (
        column(result, "puntos", key) for key in ("edad", "d", "y", "c_extintas", "c_combinado")
    )
    used, ends = np.isin(ages, [20, 25, 30, 35, 40]), np.array([0, d.max()])
    expected = [
        (ends, y[used].mean() + y[used].std() / d[used].std() * (ends - d[used].mean())),
        (d[used], y[used]),
        (d[~used], y[~used]),
        (range(0, 85, 5), [np.nan, *extinct, np.nan]),
        (range(0, 85, 5), [np.nan, *combined, np.nan]),
        ([20, 40], [combined[used].mean()] * 2),
    ]
    for own, (x, y) in zip([*charts[0].series, *charts[1].series], expected, strict=True):
        assert [*own.x, *own.y] == approx([*x, *y], nan_ok=True)
    titles = charts[0].title + charts[1].title
    assert all(f" {own:.1f}%" in titles for own in coverage(document))


@pytest.mark.parametrize(
    ("data", "has_infants", "years"),
    [(MEXICO, False, 1), (with_infants(), True, 2), (in_single_years(), True, 5)],
)
def test_a_life_table_gets_the_infants_and_the_years_of_deaths(data, has_infants, years):
    data = data | {"defunciones": [years * count for count in data["defunciones"]]}
    document = example(EXAMPLE, datos=data, anios_defunciones=years)
    result, found = compute(document), starts(document)
    for (name, start), key, own in zip(found.items(), METHODS, coverage(document), strict=True):
        assert name.endswith(f" {own:.1f}%")
        assert start["datos"]["edad"] == [0, *[1] * has_infants, *range(5, 85, 5)]
        assert start.get("anios_defunciones") == (None if years == 1 else years)
        rates = column(compute(start | {"rutina": "tabla-mortalidad"}), "tabla_mortalidad", "mx")
        assert rates[-16:] == approx(column(result, "tasas", f"mx_{key}")[1:])
    notes = " ".join(outcome(document).report.conventions)
    assert (f"anual de {years} años" in notes) == (years > 1)
    assert ("se reunieron" in notes) == has_infants


def test_a_table_in_single_years_gives_what_its_groups_give(tmp_path):
    data = in_single_years()
    rows = [data, *zip(*data.values(), strict=True)]
    (path := tmp_path / "c.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    options = {"anio_1": 2015.5, "anio_2": 2020.5, "sexo": "mujeres"}
    result = pandem.process(path, routine="dos-censos", options=options)
    assert column(result, "resumen", "cobertura") == approx(coverage(example(EXAMPLE)))


@pytest.mark.parametrize(
    "change",
    [
        {"datos__poblacion_2__16": 3 * MEXICO["poblacion_2"][16]},  # y(x+) falls with age.
        {"datos__defunciones": [40000] * 10 + [500] * 7},  # d(x+) does.
    ],
)
def test_falling_points_give_no_balance_and_leave_the_extinct_generations(change):
    document = example(EXAMPLE, **change)
    assert np.isnan(coverage(document)).tolist() == [True, False, True]
    (name,) = starts(document)
    assert "extintas" in name
    assert "nan" not in outcome(document).report.charts()[0].title


@pytest.mark.parametrize(
    "change",
    [{"datos__defunciones": [1000] + [0] * 16}, {"datos__migracion": [0] * 16 + [-1e12]}],
)
def test_generations_that_are_empty_or_endless_give_no_coverage(change):
    (warning,) = warned(example(EXAMPLE, esperanza_abierta=9, **change), "No hay cobertura")
    assert "extintas" in warning


def test_a_rate_that_empties_a_group_makes_45q15_one_and_no_more():
    document = example(EXAMPLE, datos__defunciones__8=MEXICO["poblacion_1"][8])
    assert compute(document).table("resumen")[0]["q45_15_registrada"] == 1


@pytest.mark.parametrize(
    ("pick", "percent", "warns"),
    [(min, 59.9, True), (min, 60.1, False), (max, 114.9, False), (max, 115.1, True)],
)
def test_a_coverage_under_60_or_over_115_percent_is_warned_of(pick, percent, warns):
    document = with_deaths(percent / pick(coverage(with_deaths(1))))
    assert len(warned(document, "Cobertura m")) == warns


@pytest.mark.parametrize("points", [9.9, 10.1])
def test_methods_more_than_ten_points_apart_are_warned_of(points):
    found = coverage(with_deaths(1))
    factor = points / np.ptp(found)
    span = f"discrepan, de {factor * found.min():.1f}% a {factor * found.max():.1f}%"
    warnings = warned(with_deaths(factor), "discrepan")
    assert [span in line for line in warnings] == [True] * (points > 10)


@pytest.mark.parametrize(
    ("hazard", "options", "warns"),
    [
        (0.005, {}, False),
        (0.00002, {}, True),
        (0.08, {}, True),
        (0.08, {"esperanza_abierta": 10}, False),
        (0.02, {"first_coverage": 1.5}, True),  # The extinct generations alone fall outside.
    ],
)
def test_a_45q15_beyond_the_model_tables_is_warned_of(hazard, options, warns):
    warnings = warned(stationary(hazard, **options), "fuera de las tablas")
    assert ["e(80)" in line for line in warnings] == [True] * warns


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({}, ["no hubo migración", "e(80) viene de", "e(80) es la del modelo"]),
        ({"esperanza_abierta": 9, "anio_1": 2015}, ["no hubo migración", "e(80) la dio"]),
        (
            {"esperanza_abierta": 9, "datos__migracion": [9] * 17, "anio_1": 2011, "anio_2": 2017},
            ["e(80) la dio", "años enteros"],
        ),
    ],
)
def test_each_assumption_is_stated_only_when_it_was_made(change, said):
    every = ["no hubo migración", "e(80) viene de", "e(80) es la del modelo", "e(80) la dio"]
    report = outcome(example(EXAMPLE, **change)).report
    notes = " ".join([*report.conventions, *report.remarks])
    assert [words for words in [*every, "años enteros"] if words in notes] == said
    assert "e(80)" in [own.heading for own in report.tables[0].columns]


@pytest.mark.parametrize("years", [1, 30])
def test_the_censuses_may_be_1_to_30_years_apart(years):
    result = compute(example(EXAMPLE, anio_1=1990, anio_2=1990 + years))
    growth = np.log(np.divide(MEXICO["poblacion_2"], MEXICO["poblacion_1"])) / years
    assert column(result, "censos", "r") == approx(growth)
    assert "de 1 a 30" in refusal(example(EXAMPLE, anio_1=1990, anio_2=2020.5))


def test_the_open_group_may_start_from_70_to_the_oldest_age_and_needs_people():
    short = {key: [*MEXICO[key][:14], sum(MEXICO[key][14:])] for key in COUNTS}
    for data in ({"edad": MEXICO["edad"][:15], **short}, in_single_years(OLDEST_AGE)):
        balance = coverage(example(EXAMPLE, datos=data, esperanza_abierta=5))[0]
        assert balance == approx(coverage(example(EXAMPLE))[0])
    assert "necesita población" in refusal(example(EXAMPLE, datos__poblacion_1__16=0))
