"""The limit `onu`, paths that fall, and ratios to 100 and over."""

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.core.problems import InputError
from routines.core.validation import validate
from routines.models.model_tables import FAMILIES
from routines.projections.mortality_projection import ROUTINE, Input, ratios
from tests.support import compute, example


def costa_rica(**men):
    document = example("CR2050.PMD")
    segment = document["tramos"][0] | men
    return document | {"tramos": [{k: v for k, v in segment.items() if v is not None}]}


def solved(document):
    return ROUTINE.compute(validate(Input, document))


def test_costa_rican_men_in_2045_have_the_specified_mortality():
    table = solved(costa_rica())[0].table(5)
    assert table.q[0] == approx(0.0049, abs=5e-5)
    assert 1 - table.survivors[13] / table.survivors[4] == approx(0.067, abs=5e-4)


@pytest.mark.parametrize("family", FAMILIES)
def test_any_family_follows_a_path_up_and_down(family):
    path = [78, 70, 95]
    result = compute(costa_rica(esperanzas=path, limite={"tipo": "onu", "modelo": family}))
    assert [row["e0"] for row in result.table("resumen")] == approx(path)
    assert ["baja de 78 a 70" in warning for warning in result.warnings] == [True]


def test_a_fixed_infant_mortality_is_kept():
    tables = solved(costa_rica(esperanzas=[79, 82], mortalidad_infantil=[0.006, 0.003]))[0].tables
    assert tables.q[:, 0] == approx([0.006, 0.003])
    assert tables.e0 == approx([79, 82], abs=0.001)


def test_an_old_limit_allows_a_fall_and_says_that_it_extrapolates():
    result = compute(costa_rica(esperanzas=[78, 77], limite={"tipo": "coale-demeny", "e0": 83}))
    assert [row["e0"] for row in result.table("resumen")] == approx([78, 77], abs=0.001)
    limit, fall = result.warnings
    assert '"onu"' in limit
    assert "en 2025-2030, e0 es menor" in fall


def test_the_present_method_needs_no_limit():
    implied = compute(costa_rica(limite=None) | {"metodo": "actual"})
    assert implied.table("relaciones") == compute(costa_rica()).table("relaciones")


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (costa_rica(limite=None), "falta el dato.*onu"),
        (costa_rica() | {"metodo": "1985"}, "1985 no admite"),
        (costa_rica(limite={"tipo": "bp-2"}), "sustituta.*onu"),
        (costa_rica(limite={"tipo": "onu", "e0": 90}), "sobra"),
        (costa_rica(limite={"tipo": "coale-demeny", "e0": 83, "modelo": "chileno"}), "onu"),
        (costa_rica(esperanzas=[80, 108]), "2025-2030.*108 queda fuera"),
        (costa_rica(esperanzas=[30], limite={"tipo": "coale-demeny", "e0": 83}), "no se alcanza"),
    ],
)
def test_refusals(document, message):
    with pytest.raises(InputError, match=message):
        compute(document)


@pytest.mark.parametrize("name", ["CR2050.PMD", "RD8025.DAT"])
@pytest.mark.parametrize(("open_age", "count"), [(80, 17), (100, 21)])
def test_the_ratios_at_either_open_age_rebuild_e0(name, open_age, count):
    row = ratios.rows_of(solved(example(name)))[0]
    (found,) = ratios.by_period([row], row["sexo"], [row["anio"]], open_age)
    lived = 5 * np.cumprod(found[:-1])
    assert len(found) == count
    assert lived[:-1].sum() + lived[-1] / (1 - found[-1]) == approx(row["e0"])


def test_a_model_table_file_serves_as_the_initial_table(tmp_path):
    (tmp_path / "M.MTD").write_text(
        'formato = 1\nrutina = "tabla-modelo"\nsexo = "hombres"\nmodelo = "sur"\ne0 = 85\n'
    )
    (tmp_path / "P.PMD").write_text(
        'formato = 1\nrutina = "proyeccion-mortalidad"\n[[tramos]]\nsexo = "hombres"\n'
        'anio_inicial = 2020\nesperanzas = [85]\ninicial = {archivo = "M.MTD"}\n'
        'limite = {tipo = "onu", modelo = "sur"}\n'
    )
    found, model = (pandem.process(tmp_path / name) for name in ("P.PMD", "M.MTD"))
    expected = [row["qx"] for row in model.table("tabla_mortalidad")]
    assert [row["qx"] for row in found.table("tabla_mortalidad")] == approx(expected, rel=0.01)
