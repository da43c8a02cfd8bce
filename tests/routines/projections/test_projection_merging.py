"""What a group ends up with, from its scenario, the shared section, named files and tables."""

import pytest
from pytest import approx

import pandem
from datafiles import shipped
from tests.routines.projections.group_parts import BASES, LEVELS, MX, RATES, SEXES, TOTALS, for_both
from tests.support import column, compute, outcome, refusal

RATIOS = for_both("relaciones_{}", [0.9] * 20 + [0.3])
POPULATIONS = [
    {"poblacion": 500, "masculinidad": 0.9},
    TOTALS,
    for_both("{}_por_edad", [10] * 18) | {"edad_abierta": 85},
]


def projection(*groups, **keys):
    named = [{"nombre": name, **group} for name, group in zip("AB", groups, strict=False)]
    dates = {"anio_inicial": 2020, "anio_final": 2025}
    return {"rutina": "proyeccion", "metodo": "actual", **dates, "grupos": named, **keys}


def people(*groups, **keys):
    return outcome(projection(*groups, **keys)).result[-1].population


@pytest.mark.parametrize(
    ("kept", "old", "new"),
    [
        *((LEVELS, old, new) for old in POPULATIONS for new in POPULATIONS if old != new),
        (TOTALS | {"esperanza_vida": 60}, {"tgf": 2}, {"tasas_fecundidad": RATES}),
        (TOTALS | {"esperanza_vida": 60}, {"tgf": 2}, {"tasas_fecundidad": RATES, "tgf": 3}),
        (TOTALS | {"tgf": 2}, BASES, {"mortalidad_infantil": 0.05}),
        (TOTALS | {"tgf": 2}, BASES, {"sobrevivencia_1": 0.95}),
        (TOTALS | {"tgf": 2}, BASES, RATIOS),
        (TOTALS | {"tgf": 2} | BASES, {}, {"esperanza_vida": 70}),
    ],
)
def test_a_new_way_to_say_a_thing_replaces_the_old_and_leaves_the_rest(kept, old, new):
    wanted = people(kept | new)
    scenario = {"nombre": "X", "grupos": [{"nombre": "a", **new}]}
    assert people(kept | old, escenarios=[scenario]) == approx(wanted)
    assert people(new, comun=kept | old) == approx(wanted)


def test_a_groups_own_migration_replaces_all_the_shared_migration():
    shared = TOTALS | LEVELS | {"migracion_neta": 40}
    result = compute(projection({}, {"migracion_mujeres": [1] * 17}, comun=shared))
    assert column(result, "componentes", "migracion_neta") == approx([57, 40, 17])


def test_a_groups_own_ratios_win_over_a_shared_mortality_file():
    shared = TOTALS | {"tgf": 2, "archivo_mortalidad": str(shipped.example("CR2050.PMD"))}
    both = people(RATIOS, {}, comun=shared)
    assert both[:, :1] == approx(people(TOTALS | {"tgf": 2} | RATIOS))
    assert both[:, 1:] == approx(people(shared))


def test_a_scenario_may_name_a_file():
    named = {"archivo_fecundidad": str(shipped.example("CR1950.AFD"))}
    scenario = {"nombre": "X", "grupos": [{"nombre": "A", **named}]}
    wanted = people(TOTALS | {"esperanza_vida": 60} | named)
    assert people(TOTALS | LEVELS, escenarios=[scenario]) == approx(wanted)


def test_a_move_reads_the_indicators_of_its_origin():
    group, route = TOTALS | LEVELS, {"origen": "A", "destino": "B"}
    driven = route | {"tasa": {"constante": 0, "coeficientes": {"x": 0.1}}}
    found = people(group | {"indicadores": {"x": 2}}, group, movimientos=[driven])
    assert found == approx(people(group, group, movimientos=[route | {"tasa": 0.2}]))


def test_the_nearest_indicator_wins():
    tgf = {"constante": 1, "coeficientes": {"x": 1, "y": 0.1, "z": 0.01}}
    group = TOTALS | LEVELS | {"tgf": tgf, "indicadores": {"y": 2, "z": 2}}
    changed = [{"nombre": "A", "indicadores": {"z": 4}}]
    scenario = {"nombre": "X", "indicadores": {"x": 3, "y": 3}, "grupos": changed}
    document = projection(group, indicadores=dict.fromkeys("xyz", 1), escenarios=[scenario])
    assert column(compute(document), "tasas", "tgf") == approx([2.22, 4.24])


@pytest.mark.parametrize(
    ("scenarios", "names"),
    [
        ([], ["Base"]),
        ([{"nombre": "X", "indicadores": {"x": 1}}], ["Base", "X"]),
        ([{"nombre": "X", "indicadores": {"x": 1}}, {"nombre": "Igual"}], ["X", "Igual"]),
        ([{"nombre": n, "indicadores": {"x": 1}} for n in ("X", "base")], ["X", "base"]),
    ],
)
def test_the_base_runs_unless_a_scenario_stands_for_it(scenarios, names):
    found = outcome(projection(TOTALS | LEVELS, escenarios=scenarios))
    assert [run.name for run in found.result] == names
    assert any(table.key == "comparacion" for table in found.report.tables) == (len(names) > 1)


def test_factors_by_age_alone_are_the_shares_that_move():
    group, route = TOTALS | LEVELS, {"origen": "A", "destino": "B"}
    by_age = people(group, group, movimientos=[route | {"por_edad": [0.2] * 17}])
    assert by_age == approx(people(group, group, movimientos=[route | {"tasa": 0.2}]))


@pytest.mark.parametrize(
    ("method", "open_age"), [({}, 100), ({"metodo": "actual"}, 100), ({"metodo": "estandar"}, 80)]
)
def test_a_named_population_and_a_table_keep_their_old_ages_if_the_method_can(
    tmp_path, method, open_age
):
    ages, counts = list(range(0, 101, 5)), [100 - 5 * n for n in range(21)]
    wanted = [*counts[: open_age // 5], sum(counts[open_age // 5 :])]
    keys = {"anio_final": 2025, **method}
    schedules = {"tasas_fecundidad": RATES, "esperanza_vida": 60}
    named, table = tmp_path / "P.AND", tmp_path / "p.csv"
    named.write_text(f"formato = 1\n[datos]\nedad = {ages}\nhombres = {counts}\nmujeres = {counts}")
    group = {"nombre": "A", "archivo_poblacion": str(named), **schedules}
    result = pandem.compute("proyeccion", keys | {"anio_inicial": 2020, "grupos": [group]})
    assert column(result, "poblacion", "hombres")[: len(wanted)] == approx(wanted)
    rows = [f"{age},{count},{count}" for age, count in zip(ages, counts, strict=True)]
    table.write_text("\n".join(["edad,hombres,mujeres", *rows]))
    options = keys | schedules | {"anio_inicial": 2020}
    result = pandem.process(table, routine="proyeccion", options=options)
    assert column(result, "poblacion", "hombres")[: len(wanted)] == approx(wanted)


def test_a_group_changes_its_namesake_in_the_named_file_and_the_files_options_yield(folder):
    document = projection(archivo_grupos="MORFE2.GSD", metodo="estandar")
    document["grupos"] = [{"nombre": "2", "tgf": 3, "esperanza_vida": 55, **TOTALS}]
    result = compute(document)
    assert column(result, "totales", "poblacion")[::2] == approx([3000, 1000, 2000])
    row = result.table("tasas")[-1]
    assert (row["tgf"], (1.05 * row["e0_hombres"] + row["e0_mujeres"]) / 2.05) == approx((3, 55))


def test_a_file_and_the_figures_that_it_gives_are_not_both_taken():
    both = {"tasas_fecundidad": RATES, "archivo_fecundidad": str(shipped.example("CR1950.AFD"))}
    assert "deje uno" in refusal(projection(TOTALS | LEVELS | both))
    both = BASES | {"archivo_mortalidad": {"mujeres": str(shipped.example("CHILE.TMD"))}}
    assert "deje uno" in refusal(projection(TOTALS | LEVELS | both))


def test_a_named_file_must_give_one_result(folder):
    (folder / "M.MTD").write_text('formato = 1\nsexo = "mujeres"\nmodelo = "todos"\ne0 = 70\n')
    named = {"mx_hombres": MX, "archivo_mortalidad": {"mujeres": "M.MTD"}}
    assert "resultados distintos" in refusal(projection(TOTALS | LEVELS | named))


def test_a_named_mortality_projection_may_name_its_own_tables(folder):
    lines = ["formato = 1", 'metodo = "actual"']
    for sex, e0 in zip(SEXES, (62, 67), strict=True):
        (folder / f"{sex}.MTD").write_text(f'formato = 1\nsexo = "{sex}"\nmodelo = "sur"\ne0 = 60')
        lines += ["[[tramos]]", f'sexo = "{sex}"', "anio_inicial = 2020", f"esperanzas = [{e0}]"]
        lines.append(f'inicial = {{ archivo = "{sex}.MTD" }}')
    (folder / "X.PMD").write_text("\n".join(lines))
    (row,) = compute(projection(TOTALS | {"tgf": 2, "archivo_mortalidad": "X.PMD"})).table("tasas")
    assert (row["e0_hombres"], row["e0_mujeres"]) == approx((62, 67), abs=0.01)


def test_a_tables_year_starts_the_projection(tmp_path):
    rows = [f"2015,{age},10,10" for age in range(0, 81, 5)]
    (tmp_path / "p.csv").write_text("\n".join(["anio,edad,hombres,mujeres", *rows]))
    options = LEVELS | {"anio_final": 2020}
    result = pandem.process(tmp_path / "p.csv", routine="proyeccion", options=options)
    assert list(column(result, "totales", "anio")) == [2015, 2020]
