"""Where a projection stops taking its input, and which key and period it blames."""

import pytest

import pandem
from routines.projections.projection import ROUTINE
from tests.routines.projections.group_parts import NUPTIALITY, RATES, for_both
from tests.support import compute, outcome, refusal

PEOPLE = for_both("{}_por_edad", [100] * 17)
RATIOS = for_both("relaciones_{}", [0.5] * 17)
GROUP = PEOPLE | RATIOS | {"tasas_fecundidad": RATES}
MODELLED = PEOPLE | NUPTIALITY | {"esperanza_vida": 60}


def projection(*groups, **keys):
    named = [{"nombre": name, **group} for name, group in zip("ABC", groups, strict=False)]
    dates = {"anio_inicial": 2020, "anio_final": 2035}
    return {"rutina": "proyeccion", **dates, "grupos": named, **keys}


def problem(document):
    with pytest.raises(pandem.InputError) as caught:
        compute(document)
    return caught.value.problems[0]


def move(destination="B", **keys):
    return {"origen": "A", "destino": destination, **keys}


@pytest.mark.parametrize(
    ("year", "period"), [(2021, "2020-2025"), (2026, "2025-2030"), (2034, "2030-2035")]
)
@pytest.mark.parametrize(("value", "rate"), [(-0.1, -0.1), (15.1, 1.1)])
def test_a_path_is_checked_wherever_it_turns(year, period, value, rate):
    def spike(top):
        return {"anios": [year - 0.5, year, year + 0.5], "valores": [0.5, top, 0.5]}

    found = problem(projection(MODELLED | {"tgf": spike(value)}))
    assert found.path == ("grupos", 0, "tgf") and period in found.message
    found = problem(projection(GROUP, GROUP, movimientos=[move(tasa=spike(rate))]))
    assert found.path == ("movimientos", 0, "tasa") and period in found.message


def test_a_path_is_free_outside_the_projection():
    path = {"anios": [2000, 2019, 2036, 2050], "valores": [30, 3, 3, 30]}
    result = compute(projection(MODELLED | {"tgf": path}))
    assert [row["tgf"] for row in result.table("tasas")] == pytest.approx([3] * 3)


@pytest.mark.parametrize(
    ("document", "place", "words"),
    [
        (
            projection(GROUP, GROUP, GROUP, movimientos=[move(tasa=0.6), move("C", tasa=0.41)]),
            ("grupos", 0),
            "1.01 en la edad 0-4",
        ),
        (
            projection(GROUP | {"migracion_mujeres": [0, -50.26] + [0] * 15}),
            ("grupos", 0, "migracion_mujeres"),
            "emigran 50.3 mujeres de 5-9 años y solo hay 50.0; reduzca la salida.",
        ),
        (
            projection(GROUP | {"migracion_hombres": [0, -51] + [0] * 15}, metodo="actual"),
            ("grupos", 0, "migracion_hombres"),
            "51 hombres de 5-9 años y solo hay 50.0; reduzca la salida.",
        ),
        (
            projection(GROUP | {"migracion_neta": -900}, metodo="actual"),
            ("grupos", 0, "migracion_neta"),
            "residentes",
        ),
        (
            projection(GROUP | {"migracion_neta": -5000}),
            ("grupos", 0, "migracion_neta"),
            "la migración neta es",
        ),
        (
            projection(GROUP | for_both("{}_por_edad", [0] * 17) | {"migracion_neta": 1}),
            ("grupos", 0, "migracion_neta"),
            "tiene 0.0 personas",
        ),
        (
            projection(GROUP | {"tasas_fecundidad": [0] * 8, "tgf": 0.5}),
            ("grupos", 0, "tgf"),
            "en cero",
        ),
        (
            projection(MODELLED | {"tgf": {"anios": [2020, 2020], "valores": [2, 3]}}),
            ("grupos", 0, "tgf", "anios", 1),
            "ordénelos",
        ),
        (
            projection(MODELLED | {"tgf": {"anios": [2020, 2030], "valores": [2]}}),
            ("grupos", 0, "tgf", "valores"),
            "iguálelos",
        ),
        (
            projection(GROUP | {"tasas_fecundidad": [RATES] * 2}),
            ("grupos", 0, "tasas_fecundidad"),
            "2 filas y hay 3",
        ),
        (
            projection(
                MODELLED, escenarios=[{"nombre": "Alta", "grupos": [{"nombre": "A", "tgf": 16}]}]
            ),
            ("escenarios", 0, "grupos", 0, "tgf"),
            "«Alta»",
        ),
        (projection(GROUP, anio_final=2175), ("anio_final",), "150 años"),
        (projection(GROUP, anio_final=2020), ("anio_final",), "múltiplo de 5"),
        (projection(GROUP, anio_final=2031), ("anio_final",), "múltiplo de 5"),
        (projection(GROUP, GROUP | {"nombre": "total"}), ("grupos", 1, "nombre"), "la suma"),
        (projection(GROUP, GROUP, movimientos=[move()]), ("movimientos", 0, "tasa"), "falta"),
        (
            projection(GROUP, GROUP, movimientos=[move(tasa=0.1)] * 2),
            ("movimientos", 1),
            "ya están",
        ),
    ],
)
def test_what_cannot_be_projected_is_refused_at_its_key(document, place, words):
    found = problem(document)
    assert found.path == place and words in found.message


@pytest.mark.parametrize("method", ["estandar", "actual"])
@pytest.mark.parametrize(
    "keys", [{"tasas_fecundidad": [0] * 8}, {"relaciones_hombres": [0.5] * 16 + [1]}]
)
def test_totals_are_refused_where_no_stable_population_exists(method, keys):
    group = {"hombres": 9, "mujeres": 9, "tasas_fecundidad": RATES} | RATIOS | keys
    found = problem(projection(group, metodo=method))
    assert "2020-2025" in found.message and "población estable" in found.message


@pytest.mark.parametrize(("e0", "is_taken"), [(19.9, False), (20, True), (100, True), (100.1, False)])  # fmt: skip
def test_base_rates_must_give_an_e0_from_20_to_100(e0, is_taken):
    """Under one rate at every age, e0 is its inverse."""
    document = projection(PEOPLE | {"tgf": 2} | for_both("mx_{}", [1 / e0] * 28))
    if is_taken:
        assert compute(document).table("tasas")[0]["e0_mujeres"] == pytest.approx(e0)
    else:
        assert f"{e0} años, fuera de 20 a 100" in problem(document).message


@pytest.mark.parametrize(
    ("group", "keys", "method"),
    [
        (GROUP, {}, "estandar"),
        (GROUP | {"tasas_fecundidad": [*RATES, 0]}, {}, "actual"),
        (GROUP | {"migracion_hombres": [0] * 17}, {}, "estandar"),
        (GROUP | {"migracion_hombres": [[0] * 17, [0] * 18, [0] * 17]}, {}, "actual"),
        (GROUP | {"patron_migracion": "laboral"}, {}, "actual"),
        (GROUP | {"patron_migracion": "residentes"}, {}, "estandar"),
        (GROUP | {"tgf": 2}, {}, "actual"),
        (PEOPLE | RATIOS | {"tgf": 2}, {}, "actual"),
        (GROUP, {"patron_migracion": "laboral"}, "actual"),
        (GROUP, {"anual": True}, "actual"),
        (GROUP, {"movimientos": [move(por_edad=[0.1] * 17)]}, "estandar"),
        (GROUP, {"movimientos": [move(por_edad=[0.1] * 18)]}, "actual"),
        (GROUP, {"movimientos": [move(tasa=0.1, patron_migracion="laboral")]}, "actual"),
        (MODELLED, {"escenarios": [{"nombre": "X", "grupos": [{"nombre": "A", "tgf": 2}]}]}, "estandar"),
        (GROUP, {"escenarios": [{"nombre": "X", "grupos": [{"nombre": "A", "tgf": 2}]}]}, "actual"),
        (MODELLED | {"esperanza_vida": 95}, {}, "actual"),
        (MODELLED | {"esperanza_vida": {"anios": [2020, 2035], "valores": [60, 95]}}, {}, "actual"),
        (MODELLED | {"esperanza_vida": {"anios": [2020, 2170], "valores": [60, 95]}}, {}, "estandar"),
        (MODELLED | {"esperanza_vida": {"anios": [1900, 2025], "valores": [95, 60]}}, {}, "estandar"),
        (
            MODELLED | {"esperanza_vida": {"constante": 95, "coeficientes": {"x": -1}}},
            {"indicadores": {"x": 30}},
            "estandar",
        ),
    ],
)  # fmt: skip
def test_the_present_method_is_chosen_only_by_what_needs_it(group, keys, method):
    assert outcome(projection(group, GROUP, **keys)).data.metodo == method


UNKNOWN = {"constante": 0.1, "coeficientes": {"x": 1}}


@pytest.mark.parametrize(
    ("group", "keys", "words"),
    [
        (PEOPLE | RATIOS, {}, "edad_inicio_union"),
        (PEOPLE | NUPTIALITY | {"relaciones_hombres": [0.5] * 17}, {}, "relaciones_mujeres"),
        (GROUP | {"control_natal": 1}, {}, "control_natal"),
        (GROUP | {"esperanza_vida": 60}, {}, "relaciones_hombres"),
        (GROUP | {"esperanza_vida": 60}, {"metodo": "actual"}, "relaciones_hombres"),
        (MODELLED | {"tgf": UNKNOWN}, {}, "defínalo"),
        (GROUP, {"indicadores": {"x": 1, "y": UNKNOWN}}, "indicador «x»"),
        (GROUP, {"movimientos": [move(tasa=UNKNOWN)], "indicadores": {"y": 1}}, "use y"),
        (GROUP, {"movimientos": [move("Z", tasa=0.1)]}, "no hay un grupo «Z»"),
        (GROUP, {"escenarios": [{"nombre": f"E{n}"} for n in range(13)]}, "12"),
        (GROUP, {"comun": {"tgf": "x"}}, "comun"),
        (
            MODELLED | {"esperanza_vida": {"anios": [2020, 2035], "valores": [60, 95]}},
            {"metodo": "estandar"},
            "esperanza de vida de 95",
        ),
    ],
)
def test_a_missing_or_doubled_or_unknown_thing_is_named(group, keys, words):
    assert words in refusal(projection(group, GROUP, **keys))


def test_a_lone_group_may_be_called_total():
    assert compute(projection(GROUP | {"nombre": "Total"})).table("totales")[0]["poblacion"] == 3400


def test_a_table_may_have_500_areas():
    columns = {"edad": list(range(0, 81, 5)), **for_both("{}", [1] * 17)}
    areas = [(str(n), columns) for n in range(501)]
    assert len(ROUTINE.gathering.document(areas[:500], {})["grupos"]) == 500
    with pytest.raises(pandem.InputError, match="501 áreas"):
        ROUTINE.gathering.document(areas, {})
