"""Stored files with the options of menus 3 and 5. Each is held to what it states itself."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pandem
from tests.support import column, worked

FORMAT_1 = Path(__file__).parents[1] / "format_1"


def rows(result, table, **where):
    found = [row for row in result.table(table) if where.items() <= row.items()]
    assert found
    return found


def test_model_tables_return_their_indices():
    result = pandem.process(FORMAT_1 / "tabla-modelo-log-cuadratico.MTD")
    (indices,) = result.table("indices")
    assert (indices["q5"], indices["q45_15"]) == approx((0.03, 0.18), rel=3e-4)
    assert column(result, "tabla_mortalidad", "edad")[-101:].tolist() == list(range(101))
    assert column(pandem.process(FORMAT_1 / "tabla-modelo-e0.MTD"), "indices", "e0") == approx([71])
    every = pandem.process(FORMAT_1 / "tabla-modelo-todos.MTD")
    assert column(every, "indices", "q35_15") == approx([0.08] * 9, rel=3e-4)


def test_one_smoother_keeps_its_decades():
    result = pandem.process(FORMAT_1 / "suavizado-arriaga.SUD")
    decade = column(result, "grupos", "declarada")[:2].sum()
    assert column(result, "edades_simples", "arriaga")[:10].sum() == approx(decade)


def test_two_censuses_take_their_ages_and_open_group():
    result = pandem.process(FORMAT_1 / "dos-censos-migracion.DCD")
    (extinct,) = rows(result, "resumen", metodo="extintas")
    assert [extinct[k] for k in ("edad_inicial", "edad_final", "esperanza_abierta")] == [30, 65, 8]
    assert column(result, "censos", "migracion").sum() == -5000


def test_reverse_survival_takes_each_periods_mortality():
    result = pandem.process(FORMAT_1 / "retroproyeccion-patron.RPD")
    assert column(result, "quinquenios", "q5") == approx([0.015, 0.018, 0.022])
    assert column(result, "quinquenios", "q45_15") == approx([0.09, 0.1, 0.11])


def test_gompertz_halves_two_years_of_births():
    result = pandem.process(FORMAT_1 / "gompertz-el-badry.GRD")
    assert rows(result, "estimaciones", edad=15)[0]["tasa"] == approx(222 / 2 / 1000)
    assert len(result.table("el_badry")) == 7


def test_shared_keys_yield_to_a_groups_own_and_a_scenarios():
    result = pandem.process(FORMAT_1 / "proyeccion-comun.PGD")
    for scenario, group, figures in (
        ("Base", "Norte", (1.8, 81)),
        ("Base", "Sur", (2.4, 81)),
        ("Longeva", "Norte", (1.8, 86)),
    ):
        rates = rows(result, "tasas", escenario=scenario, grupo=group)[0]
        assert (rates["tgf"], rates["e0_mujeres"]) == approx(figures, rel=3e-4)
    assert rows(result, "componentes", grupo="Sur")[0]["migracion_neta"] == approx(200)
    assert set(column(result, "totales_anuales", "anio")) == set(range(2020, 2031))


def test_named_files_give_their_results():
    result = pandem.process(FORMAT_1 / "proyeccion-archivos.PGD")
    rates = rows(result, "tasas", grupo="Tablas")[0]
    fitted = column(pandem.process(FORMAT_1 / "gompertz.GRD"), "estimaciones", "tasa_corregida")
    assert (rates["tgf"], rates["e0_hombres"]) == approx((5 * fitted.sum(), 71), rel=3e-4)
    smoothed = column(pandem.process(FORMAT_1 / "suavizado-arriaga.SUD"), "grupos", "arriaga")
    assert rows(result, "poblacion", grupo="Tablas")[0]["hombres"] == approx(smoothed[0])
    assert max(row["edad"] for row in rows(result, "poblacion", grupo="Relaciones")) == 100


def test_sterilisation_by_age_ends_childbearing():
    result = pandem.process(FORMAT_1 / "repsim-tarjetas.RSD")
    assert rows(result, "fecundidad", edad=25)[0]["tasa"] > 0
    assert rows(result, "fecundidad", edad=40)[0]["tasa"] == 0


def test_reverse_survival_takes_its_own_standards():
    case = worked("reverse_survival_cambodia")
    found = column(pandem.process(FORMAT_1 / "retroproyeccion-estandar.RPD"), "anual", "tgf")
    assert found == approx(case["expected"]["tfr"], abs=case["tolerance"]["tfr"])


def test_later_childbearing_falls_to_fewer_women_of_a_young_population():
    path = FORMAT_1 / "retroproyeccion-edad-media.RPD"
    late, usual = (
        column(pandem.process(path, options=options), "quinquenios", "tgf")
        for options in ({}, {"edad_media": 28})
    )
    assert (late > usual).all()


def test_a_model_table_of_both_sexes_by_q1_and_one_by_its_q():
    by_index = pandem.process(FORMAT_1 / "tabla-modelo-q1.MTD")
    assert column(by_index, "tabla_mortalidad", "qx")[0] == approx(0.035, rel=3e-4)
    fitted = pandem.process(FORMAT_1 / "tabla-modelo-qx.MTD")
    assert column(fitted, "e0_implicita", "qx")[:2] == approx([0.006532, 0.001669])
    assert [row["modelo"] for row in fitted.table("indices")] == ["general"]


def test_two_censuses_close_with_their_model():
    north, west = (
        column(pandem.process(FORMAT_1 / name), "resumen", "esperanza_abierta")[1]
        for name in ("dos-censos-modelo.DCD", "dos-censos.DCD")
    )
    assert north != approx(west, abs=0.01)


def test_el_badrys_line_is_fitted_to_its_groups():
    line = pandem.process(FORMAT_1 / "gompertz-registro.GRD").table("el_badry")[0]
    assert line["pendiente"] == approx(np.polyfit([620, 140, 55], [150, 58, 42], 1)[0])


@pytest.mark.parametrize(
    ("smoother", "groups", "people"),
    [
        ("carrier-farrag", slice(2, 3), 1520 / (1 + (1240 / 1900) ** 0.25)),
        ("karup-king-newton", slice(2, 3), 1520 / 2 + (1900 - 1240) / 16),
        ("onu", slice(2, 3), (-1000 + 4 * 900 + 10 * 820 + 4 * 700 - 640) / 16),
        ("fuerte", slice(2, 14), 5100),
    ],
)
def test_each_smoother_follows_its_formula(smoother, groups, people):
    result = pandem.process(FORMAT_1 / f"suavizado-{smoother}.SUD")
    assert column(result, "grupos", smoother.replace("-", "_"))[groups].sum() == approx(people)


def test_splitting_alone_keeps_each_group():
    result = pandem.process(FORMAT_1 / "suavizado-ninguno.SUD")
    assert column(result, "edades_simples", "sin_suavizar")[10:15].sum() == approx(820)


def test_each_sexs_e0_and_the_mean_age_follow_their_paths():
    result = pandem.process(FORMAT_1 / "proyeccion-trayectorias.PGD")
    rates = rows(result, "tasas", grupo="Norte")[0]
    assert (rates["e0_hombres"], rates["e0_mujeres"]) == approx((74, 80), rel=3e-4)
    for year, mean_age in ((2020, 27), (2025, 29)):
        own = rows(result, "fecundidad", grupo="Norte", anio=year)
        assert sum((r["edad"] + 2.5) * r["tasa"] for r in own) * 5 / 2 == approx(mean_age, abs=0.05)


def test_projected_mortality_reaches_its_e0_in_a_un_family():
    result = pandem.process(FORMAT_1 / "proyeccion-mortalidad-actual.PMD")
    assert column(result, "resumen", "e0")[-1] == approx(83.14, abs=0.001)
