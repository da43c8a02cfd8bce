"""Standardised rates. Kazakhstan and Sweden are Preston, Heuveline and Guillot's table 2.1."""

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.models.standard_populations import STANDARDS, direct_rate, published
from tests.support import compute, example, outcome, refusal, towns

ROUTINE = "estandarizacion"


def kazakhstan(**changes):
    return example("KAZAJ.ETD", **changes)


def alone(**changes):
    gone = {"datos__poblacion_referencia": None, "datos__defunciones_referencia": None}
    return kazakhstan(**gone | {"estandar": "oms"} | changes)


def sweden(**changes):
    given = kazakhstan()["datos"]
    columns = {f"datos__{key}": given[f"{key}_referencia"] for key in ("poblacion", "defunciones")}
    return alone(**columns | changes)


def small(ages, people, deaths, **options):
    columns = {"edad": ages, "poblacion": people, "defunciones": deaths}
    return {"rutina": ROUTINE, "datos": columns, **options}


def figures_of(report):
    return {key: value for table in report.tables for key, value in table.scalars().items()}


def figures(document):
    return figures_of(outcome(document).report)


def codes(messages):
    return [message.code for message in messages]


def areas(path, **choices):
    found = pandem.process_areas(path, routine=ROUTINE, by="codigo", **choices)
    return {result.labels["codigo"]: figures_of(result._outcome.report) for result in found}


def compared(*documents):
    return pandem.compare(*map(compute, documents), names=list("abc"[: len(documents)]))._outcome


def test_kazakhstan_against_sweden():
    """As Rodríguez's course prints them; expected deaths by epitools, limits by R."""
    expected = {
        "tasa_estandarizada": 11.882,
        "tasa_estandarizada_referencia": 7.3741,
        "razon_tasas": 1.611,
        "rme": 1.76713,
        "rme_inferior": 1.75352,
        "rme_superior": 1.78081,
        "tasa_indirecta": 18.639,
        "total_efecto_tasas": 4.5079,
        "total_efecto_estructura": -7.6324,
    }
    report = outcome(kazakhstan()).report
    assert {key: figures_of(report)[key] for key in expected} == approx(expected, abs=5e-4)
    assert not report.warnings and not report.remarks


@pytest.mark.parametrize("name", list(STANDARDS)[:4])
def test_each_standard_is_a_round_number_of_people(name):
    assert published(name).people.sum() == (100_000 if name == "europa" else 1_000_000)


@pytest.mark.parametrize(("deaths", "low", "high"), [(0, 0, 3.688879), (13, 6.921952, 22.230396)])
def test_on_its_own_ages_the_limits_are_poissons(deaths, low, high):
    """The printed exact limits of a count."""
    ages, people = published("segi")
    events = np.zeros(len(ages))
    events[7] = deaths
    found = direct_rate(ages, events, people, published("segi"))
    assert np.array(found) * 1e6 == approx([deaths, low, high], abs=1e-5)


@pytest.mark.parametrize("seed", range(20))
def test_identities(seed):
    chance = np.random.default_rng(seed)
    ages = list(range(int(chance.integers(70, 106))))
    people, others = chance.integers(50, 9000, (2, len(ages)))
    rates = chance.uniform(0.001, 0.05, len(ages))
    document = small(ages, people.tolist(), (1.3 * rates * people).tolist())
    document["datos"] |= {"poblacion_referencia": others.tolist(), "mx_referencia": rates.tolist()}
    found = figures(document | {"estandar": list(STANDARDS)[seed % 5]})
    assert found["rme"] == approx(1.3)
    assert found["diferencia"] == approx(found["tasa_bruta"] - 1000 * rates @ others / others.sum())
    limits = [found[f"tasa_estandarizada{end}"] for end in ("_inferior", "", "_superior")]
    assert limits == sorted(set(limits))
    document["datos"]["poblacion_estandar"] = people.tolist()
    assert figures(document)["tasa_estandarizada"] == approx(found["tasa_bruta"])


def test_groups_are_added_up_to_the_limits_that_both_have():
    """Segi has 56% under 30, 33% to 59 and 11% over."""
    document = small([0, 30, 42, 60], [1000, 300, 100, 100], [10, 2, 10, 20], estandar="segi")
    assert figures(document)["tasa_estandarizada"] == approx(0.56 * 10 + 0.33 * 30 + 0.11 * 200)


def test_years_count_for_the_reference_too_and_unknown_ages_are_shared_out():
    once, total = figures(kazakhstan()), 64572
    found = figures(kazakhstan(anios_registro=2, defunciones_ignoradas=total))
    assert found["tasa_estandarizada"] == approx(once["tasa_estandarizada"])
    assert found["rme"] == approx(2 * once["rme"])


def test_rates_give_no_interval_and_a_total_gives_only_the_indirect_method():
    given = kazakhstan()["datos"]
    rates = (np.array(given["defunciones"]) / given["poblacion"]).tolist()
    found = figures(kazakhstan(datos__defunciones=None, datos__mx=rates))
    assert found["rme"] == approx(1.76713, abs=1e-5)
    assert np.isnan([found["rme_inferior"], found["tasa_estandarizada_superior"]]).all()
    found = figures(kazakhstan(datos__defunciones=None, defunciones_total=64572))
    assert found["rme_inferior"] == approx(1.75352, abs=1e-5)
    assert np.isnan(found["tasa_estandarizada"])


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (alone(edades=[32, 69]), "32 corta el grupo 30-34"),
        (alone(edades=[30, 70]), "70 corta el grupo 70-74"),
        (alone(edades=[30, 89]), "89 corta el grupo 85 y más"),
        (alone(edades=[69, 30]), "escriba primero la menor"),
        (small([18, 30, 60], [9, 9, 9], [1, 1, 1]), "15-19 que tiene el estándar"),
        (alone(datos__poblacion__3=0), "(edad 10)"),
        (alone(datos__defunciones=None), "datos.defunciones"),
        (alone(datos__mx=[0.1] * 19), "a la vez"),
        (alone(defunciones_total=5), "suma 64572"),
        (alone(datos__poblacion_estandar=[0] * 19), "poblacion_estandar"),
        (kazakhstan(datos__poblacion_referencia=None), "poblacion_referencia"),
    ],
)
def test_refusals(document, words):
    assert words in refusal(document)


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (small([0, 60], [900, 90], [10, 10]), []),
        (small([0, 60], [900, 90], [10, 9]), ["pocos-hechos"]),
        (small([0, 60], [900, 0], [30, 0]), ["grupo-sin-poblacion"]),
        (small([15, 45], [900, 90], [30, 9]), ["grupo-abierto-joven"]),
        (small([15, 45, 50], [900, 90, 0], [30, 9, 0], edades=[15, 49]), []),
        (small([0, 60], [9, 9], [30, 90]), ["mas-hechos-que-personas"]),
        (alone(datos__defunciones=None, datos__mx=[7.3] * 19), ["tasa-por-mil"]),
        (alone(defunciones_total=70000), ["total-sin-usar"]),
    ],
)
def test_warnings(document, expected):
    assert codes(outcome(document).report.warnings) == expected


def expected_deaths(code):
    people, deaths = np.array(towns.sum_of(*towns.CODES))
    return towns.counts(code)[0] @ (deaths / people)


def test_the_reference_is_the_sum_of_the_areas_without_their_total(tmp_path):
    every = {code: towns.counts(code) for code in towns.CODES}
    found = areas(towns.write(tmp_path / "t.csv", every | {"Total": towns.sum_of(*every)}))
    assert found["Total"]["rme"] == approx(1)
    assert found["01002"]["esperadas"] == approx(expected_deaths("01002"))


def test_areas_given_as_rates_are_added_up_too(tmp_path):
    every = {code: np.array(towns.counts(code)) for code in towns.CODES}
    rates = {code: (people, deaths / people) for code, (people, deaths) in every.items()}
    found = areas(towns.write(tmp_path / "t.csv", rates, "codigo,edad,poblacion,mx"))
    assert found["01002"]["esperadas"] == approx(expected_deaths("01002"))


def test_the_sum_has_the_deaths_of_unknown_age(tmp_path):
    path = towns.towns(tmp_path)
    rows = path.read_text("utf-8").splitlines()
    rows.insert(1 + len(towns.AGES), "01001,Ignorada,0,500")
    path.write_text("\n".join(rows), "utf-8")
    found = areas(path).values()
    assert sum(f["esperadas"] for f in found) == approx(sum(towns.sum_of(*towns.CODES)[1]) + 500)


def test_a_tables_own_reference_stays_and_keeps_its_unknown_ages(tmp_path):
    every = {code: 2 * towns.counts(code) for code in towns.CODES}
    header = "codigo,edad,poblacion,defunciones,poblacion_referencia,defunciones_referencia"
    path = towns.write(tmp_path / "t.csv", every, header)
    total = sum(towns.counts("10002")[1])
    path.write_text(path.read_text("utf-8") + f"10002,Ignorada,0,0,0,{total}\n", "utf-8")
    found = areas(path)
    assert [found[code]["rme"] for code in ("01001", "10002")] == approx([1, 0.5])


def test_areas_are_ranked_with_their_intervals(tmp_path):
    from datafiles.exports.area_summary import AreaSummary

    summary, path = AreaSummary(), towns.towns(tmp_path)
    for result in pandem.process_areas(path, routine=ROUTINE, by="codigo"):
        summary.add(result._outcome)
    direct, indirect = (chart.series[0] for chart in summary.report().charts())
    found = areas(path).values()
    assert list(direct.low) == [f["tasa_estandarizada_inferior"] for f in found]
    assert list(indirect.high) == [f["rme_superior"] for f in found]


def test_in_a_comparison_result_a_is_the_reference():
    report = compared(sweden(), alone()).report
    (kitagawa,) = (table for table in report.tables if table.key == "kitagawa")
    assert kitagawa.scope == {"base": "a", "comparado": "b"}
    assert kitagawa.scalars()["total_efecto_tasas"] == approx(4.5079, abs=1e-4)
    assert not report.warnings and "falta-referencia" not in codes(report.remarks)


def test_result_a_may_have_other_groups_and_years():
    base = small([0, 60], [1000, 100], [20, 10], anios_registro=2)
    report = compared(base, small([0, 30, 60], [300, 200, 400], [5, 15, 30])).report
    assert figures_of(report)["esperadas"] == approx(500 * 0.01 + 400 * 0.05)


def test_a_change_of_options_keeps_the_files_reference():
    done = compared(kazakhstan(), kazakhstan(estandar="segi"))
    assert not done.report.warnings
    assert "referencia-es-a" not in [getattr(c, "code", "") for c in done.report.conventions]


def test_a_comparison_warns_of_different_standards_and_of_an_unfit_base():
    assert codes(compared(sweden(), alone(estandar="segi")).report.warnings) == ["bases-distintas"]
    means = compared(sweden(estandar="promedio"), alone(estandar="promedio"))
    assert codes(means.report.warnings) == ["estandar-distinto"]
    adults = small([30, 60], [1000, 100], [20, 10])
    assert "referencia-no-es-a" in codes(compared(adults, alone()).report.warnings)
