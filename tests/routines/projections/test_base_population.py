"""A census corrected for omission, for its children and for its date."""

import math

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.chains.projection_starts import figures_of
from routines.core.area_tables import population_of
from routines.core.validation import validate
from routines.projections.base_population import ROUTINE
from tests.support import column, compute, example, outcome, refusal

FLAT = [[100] * 17, [200] * 17]


def basepop(**changes):
    return example("BASEPOP.PBD") | changes


def run(areas, **keys):
    data = validate(ROUTINE.input, {"censo": population_of({2010: areas}), "anio": 2010.5} | keys)
    return data, ROUTINE.compute(data)


def start(areas, **keys):
    return ROUTINE.chains[0].starts(*run(areas, **keys))[""]


def test_the_workbooks_children():
    result = compute(basepop())
    assert column(result, "poblacion", "hombres")[:3] == approx([61646, 55721, 37514], abs=1)
    assert column(result, "poblacion", "mujeres")[:3] == approx([61688, 55882, 35268], abs=1)
    assert not result.warnings


def test_each_area_has_its_own_omission_and_growth():
    keys = {"omision": {"PERU": 20, "b": -10, "otra": 1}, "crecimiento": {"Perú": 2, "b": 0}}
    _, result = run({"Perú": FLAT, "b": FLAT}, anio_base=2012, **keys)
    assert result.base[:, 0, 0] == approx([125 * math.exp(0.03), 100 / 1.1])


def test_omission_by_age_and_the_middle_of_the_year():
    keys = {"omision_hombres": [50] + [0] * 16, "omision_mujeres": [0] * 16 + [20]}
    _, result = run({"a": FLAT}, anio=2010.9, crecimiento=10, **keys)
    expected = np.array([[200] + [100] * 16, [200] * 16 + [250]]) * math.exp(-0.04)
    assert result.base[0] == approx(expected)


@pytest.mark.parametrize("seed", range(5))
def test_a_stationary_population_keeps_its_children(seed):
    draw = np.random.default_rng(seed)
    lived = 5e5 * np.cumprod(draw.uniform(0.95, 0.99, (2, 17)), axis=1)
    rates = draw.uniform(0.02, 0.1, 7)
    rates *= 2.05e5 / (rates @ lived[1, 3:10])
    children = {"anios_fecundidad": [2003, 2008], "anios_mortalidad": [2000, 2010]}
    children["tasas_fecundidad"] = [rates.tolist()] * 2
    for sex, years, groups in (("hombres", lived[0], 2), ("mujeres", lived[1], 12)):
        children[f"nlx_{sex}"] = [[years[0] / 5, years[0] * 4 / 5, *years[1:groups]]] * 2
    people = lived * [[1.05], [1]]
    undercounted = people * ([0.9, 0.95] + [1] * 15)
    assert run({"a": undercounted}, ninos=children)[1].base[0] == approx(people)


def test_children_changed_by_over_a_fifth_are_warned_of():
    document = basepop()
    for factor, codes in ((1.15, []), (1.18, ["ninos-muy-distintos"])):
        rates = factor * np.array(basepop()["ninos"]["tasas_fecundidad"])
        document["ninos"]["tasas_fecundidad"] = rates.tolist()
        assert [warning.code for warning in outcome(document).report.warnings] == codes


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (basepop(omision=51), "omision: 51 es mayor que 50"),
        (basepop(omision={"a": -21}), "omision.a: -21 es menor que -20"),
        (basepop(omision={"a": 2}), "no distingue áreas"),
        (basepop(omision=2, omision_mujeres=[1] * 17), "omision y omision_mujeres a la vez"),
        (basepop(omision_hombres=[1] * 17), "omision_mujeres: falta"),
        (basepop(omision_hombres=[1] * 17, omision_mujeres=[1]), "1 valores; escriba 17"),
        (basepop(anio_base=1986.5), "crecimiento: falta"),
        (basepop(anio_base=1989.5, crecimiento=1), "más de 3 años"),
        (basepop(anio=1993.5), "extrapolar 5.3 años"),
        (example("BASEPOP.PBD", ninos__anios_fecundidad=[1980, 1980]), "dos distintas"),
        (example("BASEPOP.PBD", ninos__nlx_hombres__0=[0.9, 3.5, 4]), "raíz 100 000"),
        (example("BASEPOP.PBD", ninos__tasas_fecundidad__1=[0.1]), "los 7 de 15-19"),
    ],
)
def test_refusals(document, words):
    assert words in refusal(document)


def test_an_area_missing_from_a_section_is_named():
    with pytest.raises(pandem.InputError, match="omision: no trae la cifra de «b»"):
        run({"a": FLAT, "b": FLAT}, omision={"a": 1})


def test_its_areas_start_a_projection_as_groups():
    document = start({"a": FLAT, "b": FLAT}, omision={"a": 0, "b": 50})
    shared = {"tgf": 2, "esperanza_vida": 75}
    result = pandem.compute("proyeccion", document | {"anio_final": 2015, "comun": shared})
    first = {r["grupo"]: r["poblacion"] for r in result.table("totales") if r["anio"] == 2010}
    assert first == approx({"a": 5100, "b": 10200, "Total": 15300})


def test_a_group_takes_the_area_of_its_name_and_never_another():
    document = start({"a": FLAT, "b": FLAT}, omision={"a": 0, "b": 50})
    target = {"metodo": "actual", "grupos": [{"nombre": "B"}, {"nombre": "c"}]}
    into_group = ROUTINE.chains[0].into_group
    assert into_group(target, 0, document)["grupos"][0]["hombres_por_edad"] == [200] * 17
    with pytest.raises(pandem.InputError, match="Ninguna área se llama «c»"):
        into_group(target, 1, document)
    with pytest.raises(pandem.InputError, match="varias áreas"):
        figures_of(document)
