"""Which method runs a social group, what each one takes, and when it warns."""

import pytest
from pytest import approx

from tests.routines.projections.test_social_group_figures import NO_TOTALS, document
from tests.support import column, compute, example, outcome, refusal

NO_NUPTIALITY = dict.fromkeys(
    ("edad_inicio_union", "proporcion_ultima_casadas", "anios_mitad_casadas")
)


def mortality(**given):
    return {"mortalidad_infantil": None} | given


def by_age(count, **more):
    return NO_TOTALS | {"hombres_por_edad": [9] * count, "mujeres_por_edad": [8] * count} | more


@pytest.mark.parametrize(
    ("group", "method"),
    [
        (mortality(esperanza_vida=70), "estandar"),
        (mortality(esperanza_vida=90), "actual"),
        (mortality(esperanza_vida=98), "actual"),
        ({"tgf": 3}, "estandar"),
        (NO_NUPTIALITY | {"tgf": 3}, "actual"),
        (by_age(18), "estandar"),
        (by_age(21), "actual"),
    ],
)
def test_the_present_method_is_chosen_only_for_what_the_standard_cannot_take(group, method):
    given = document("estandar", group)
    if method == "actual":
        assert 'metodo = "actual"' in refusal(given)
    chosen = outcome({key: value for key, value in given.items() if key != "metodo"})
    assert chosen.data.metodo == method
    assert any("Se usó el método" in note for note in chosen.report.conventions) == (
        method == "actual"
    )


@pytest.mark.parametrize("family", ["norte", "sur", "este"])
def test_a_groups_own_family_decides_where_the_standard_tables_end(family):
    def method(e0, shared, own):
        given = document("", mortality(esperanza_vida=e0, modelo=own)) | {"modelo": shared}
        del given["metodo"]
        return outcome(given).data.metodo

    levels = (81, 82, 83, 84, 85, 86)
    assert [method(e0, "oeste", family) for e0 in levels] == [
        method(e0, family, None) for e0 in levels
    ]


@pytest.mark.parametrize(
    ("method", "infant"),
    [("estandar", 0.008), ("estandar", 0.35), ("actual", 0.004), ("actual", 0.3)],
)
@pytest.mark.parametrize("key", ["mortalidad_infantil", "sobrevivencia_1"])
def test_infant_mortality_or_its_complement_is_that_of_both_sexes(method, infant, key):
    value = infant if key == "mortalidad_infantil" else 1 - infant
    result = compute(document(method, mortality(**{key: value})))
    women, men = column(result, "sobrevivencia", "qx").reshape(2, -1)[:, 0]
    assert (1.05 * men + women) / 2.05 == approx(infant, rel=1e-4)


@pytest.mark.parametrize(
    ("method", "group", "words"),
    [
        ("1985", {"mortalidad_infantil": 0.011}, "fuera del rango"),
        ("1985", {"control_natal": 1.1}, "fuera del rango"),
        ("actual", mortality(sobrevivencia_1=0.1), "fuera del rango"),
        ("actual", mortality(sobrevivencia_1=1), "fuera del rango"),
        ("estandar", mortality(esperanza_vida=70, modelo="chileno"), "no admite"),
        ("estandar", {"proporcion_ultima_casadas": 1.01}, "fuera del rango"),
        ("estandar", by_age(16), "tiene 16 valores"),
        ("actual", by_age(19), "tiene 19 valores"),
        ("estandar", {"proporcion_ultima_casadas": 0}, "sin nacimientos"),
        ("estandar", {"proporcion_ultima_casadas": 0, "tgf": 2}, "nadie se casa"),
    ],
)
def test_refusals(method, group, words):
    assert words in refusal(document(method, group))


def test_the_stationary_population_of_1985_needs_no_births():
    result = compute(document("1985", {"control_natal": 1}))
    assert column(result, "sobrevivencia", "poblacion").sum() == approx(2000)


def test_urban_and_rural_are_two_groups():
    assert len(compute(document("1985", {}, {}) | {"tipo": "urbano-rural"}).table("resumen")) == 2
    assert "2 grupos" in refusal(document("1985", {}, {}, {}) | {"tipo": "urbano-rural"})


@pytest.mark.parametrize("method", ["estandar", "actual"])
def test_marital_fertility_over_one_and_a_half_times_the_natural_is_warned_of(method):
    groups = [{"nivel_fecundidad": level, "control_natal": 1} for level in (1.5, 1.52)]
    (warning,) = compute(document(method, *groups)).warnings
    assert "G1" in warning and "G0" not in warning
    assert not compute(document(method, groups[0])).warnings


@pytest.mark.parametrize(
    ("method", "infant", "extrapolated", "outdated"),
    [
        ("estandar", 0.09, False, False),
        ("estandar", 0.02, False, True),
        ("estandar", 0.004, True, True),
        ("1985", 0.02, False, False),
        ("actual", 0.004, False, False),
    ],
)
def test_low_mortality_in_the_old_tables_is_pointed_out(method, infant, extrapolated, outdated):
    report = outcome(document(method, {"mortalidad_infantil": infant})).report
    assert any("nivel 25" in remark for remark in report.remarks) == extrapolated
    assert bool(report.warnings) == bool(report.advice) == outdated


def test_the_present_method_says_what_it_assumed_about_the_ages():
    to_100, to_80 = (outcome(document("actual", by_age(count))).report for count in (21, 18))
    assert not any("se repartió" in remark for remark in to_100.remarks)
    assert any("hasta 100 y más" in remark for remark in to_80.remarks)
    assert ["parecen 0-4" in warning for warning in to_80.warnings] == [True]


@pytest.mark.parametrize(
    ("method", "words"), [("1985", "CONTROLA 30\n"), ("estandar", "M= 0.8000")]
)
def test_the_listing_states_the_control_in_each_methods_terms(method, words):
    level = {"nivel_fecundidad": 0.8} if method == "estandar" else {}
    assert words in compute(document(method, {"control_natal": 0.3} | level)).listing()


def test_the_note_names_what_made_the_method_change():
    given = document("", mortality(esperanza_vida=70), by_age(21))
    del given["metodo"]
    assert "abierta en 100 años" in outcome(given).report.conventions[0]


def test_each_sex_may_have_an_e0_from_20_to_100():
    group = mortality(esperanza_vida_hombres=20, esperanza_vida_mujeres=100)
    (row,) = compute(document("actual", group)).table("resumen")
    assert (row["e0_hombres"], row["e0_mujeres"]) == approx((20, 100), abs=0.01)


def test_base_tables_move_to_an_e0_of_both_sexes():
    mexico = example("PAISES.GSD")["grupos"][0]
    group = mortality(esperanza_vida=80, **{k: mexico[k] for k in ("mx_hombres", "mx_mujeres")})
    (row,) = compute(document("actual", group)).table("resumen")
    assert (1.05 * row["e0_hombres"] + row["e0_mujeres"]) / 2.05 == approx(80)


def test_a_projected_group_that_states_no_control_has_none():
    span = {"rutina": "proyeccion", "anio_inicial": 2000, "anio_final": 2005}
    left_out, zero = (compute(document("estandar", g) | span) for g in ({}, {"control_natal": 0}))
    assert left_out.table("totales") == zero.table("totales")


@pytest.mark.parametrize(("method", "open_age"), [("estandar", "80"), ("actual", "100")])
def test_only_the_oldest_group_of_a_life_table_is_labelled_as_open(method, open_age):
    tables = {table.key: table for table in outcome(document(method, {})).report.tables}
    oldest = tables["sobrevivencia"].columns[0].labels[-1]
    assert oldest.startswith(open_age) and "-" not in oldest
    assert all("-" in label for label in tables["tasas"].columns[0].labels)
