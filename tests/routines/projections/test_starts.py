"""Other routines' results in a projection: named as files, or chained in."""

import pytest
from pytest import approx

import pandem
from datafiles import shipped
from datafiles.stored import documents
from routines.chains import projection_starts
from routines.projections import mortality_projection
from tests.support import column

BASE = {"metodo": "actual", "anio_inicial": 2020, "anio_final": 2025}
GROUP = {"nombre": "A", "hombres": 100, "mujeres": 100}


def project(group, **more):
    return pandem.compute("proyeccion", BASE | {"grupos": [group]} | more)


def model_table(folder, sex, e0):
    path = folder / f"{sex}.MTD"
    keys = f'formato = 1\nrutina = "tabla-modelo"\nsexo = "{sex}"\nmodelo = "sur"\ne0 = {e0}\n'
    path.write_text(keys, "utf-8")
    return str(path)


def test_named_life_tables_keep_their_life_expectancy(tmp_path):
    files = {"hombres": model_table(tmp_path, "hombres", 71)}
    files["mujeres"] = model_table(tmp_path, "mujeres", 79)
    (rates,) = project(GROUP | {"tgf": 2, "archivo_mortalidad": files}).table("tasas")
    assert (rates["e0_hombres"], rates["e0_mujeres"]) == approx((71, 79), abs=0.02)
    with pytest.raises(pandem.InputError, match="es una tabla de hombres; use una de mujeres"):
        project(GROUP | {"tgf": 2, "archivo_mortalidad": files | {"mujeres": files["hombres"]}})


def test_a_named_population_keeps_its_people():
    path = shipped.example("GRUPOS.AND")
    group = {"nombre": "A", "archivo_poblacion": str(path), "tgf": 2, "esperanza_vida": 70}
    men = sum(documents.read(path)[0]["datos"]["hombres"])
    assert column(project(group), "totales", "hombres")[0] == approx(men)


def test_named_fertility_keeps_its_total():
    path = shipped.example("CR1950.AFD")
    group = GROUP | {"archivo_fecundidad": str(path), "esperanza_vida": 70}
    total = 5 * sum(documents.read(path)[0]["datos"]["tasas"]) / 1000
    assert column(project(group), "tasas", "tgf") == approx([total], rel=0.001)


def test_a_named_files_warnings_reach_the_projection(folder):
    table = (folder / "CHILE.TMD").read_text("utf-8")
    files = {"hombres": "H.MTD", "mujeres": "X.TMD"}
    (folder / "H.MTD").write_text('formato = 1\nsexo = "hombres"\ne0 = 70\n')
    (folder / "X.TMD").write_text("factor_correccion = 0.3\n" + table, "utf-8")
    own = pandem.process("X.TMD").warnings
    result = project(GROUP | {"tgf": 2, "esperanza_vida": 75, "archivo_mortalidad": files})
    assert own and f"En «X.TMD»: {own[0]}" in result.warnings


def test_a_groups_own_way_wins_over_the_shared_one():
    own = GROUP | {"nombre": "B", "esperanza_vida_hombres": 60, "esperanza_vida_mujeres": 66}
    result = project(GROUP, grupos=[GROUP, own], comun={"tgf": 3, "esperanza_vida": 80})
    last = result.table("tasas")[-1]
    assert (last["tgf"], last["e0_hombres"]) == approx((3, 60), abs=0.001)


def test_rates_go_into_one_group_and_keep_its_path():
    chain = projection_starts.fertility_chain(lambda *_: (15, [0.1] * 8))
    path = {"anios": [2020, 2050], "valores": [3, 2]}
    document = BASE | {"grupos": [GROUP, GROUP | {"tgf": path, "edad_media_fecundidad": 30}]}
    first, second = chain.into_group(document, 1, chain.starts(None, None)[""])["grupos"]
    assert first == GROUP
    assert second == GROUP | {"tgf": path, "tasas_fecundidad": [0, *[0.1] * 6, 0.2]}


@pytest.mark.parametrize(
    ("method", "fertility", "open_age"),
    [
        ({"metodo": "actual"}, {"tgf": 2}, 100),
        ({}, {"tgf": 2, "edad_media_fecundidad": 28}, 100),
        ({"metodo": "estandar"}, {"tasas_fecundidad": [0.06] * 7}, 80),
        ({}, {"tasas_fecundidad": [0.06] * 7}, 80),
    ],
)
def test_named_ratios_reach_the_methods_open_age(method, fertility, open_age):
    shared = fertility | {"archivo_mortalidad": str(shipped.example("CR2050.PMD"))}
    keys = {"anio_inicial": 2020, "anio_final": 2025, "comun": shared, "grupos": [GROUP]}
    assert (
        column(pandem.compute("proyeccion", method | keys), "poblacion", "edad").max() == open_age
    )


@pytest.mark.parametrize("open_age", [80, 85, 100])
def test_base_rates_with_an_undivided_first_group_are_warned_of(open_age):
    rates = [0.012, 0.0006, 0.0003, 0.0003, 0.0009]
    rates += [0.0012 * 1.08**years for years in range(0, open_age - 19, 5)]

    def warned(mx):
        result = project(GROUP | {"tgf": 2, "mx_hombres": mx, "mx_mujeres": mx})
        return any("0-4 sin dividir" in warning for warning in result.warnings)

    assert warned([0.003, *rates[2:]]) and not warned(rates)


def test_ratios_to_100_start_a_present_day_projection():
    keys = documents.read(shipped.example("CR2050.PMD"))[0]
    routine = mortality_projection.ROUTINE
    data = mortality_projection.Input.model_validate(
        {k: keys[k] for k in ("metodo", "tramos") if k in keys}
    )
    (start,) = routine.chains[0].starts(data, routine.compute(data)).values()
    assert start["metodo"] == "actual" and len(start["grupos"][0]["relaciones_mujeres"][0]) == 21
