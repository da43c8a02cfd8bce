"""Options that differ by area."""

import pytest
from pytest import approx

import pandem
from tests.support.towns import CODES, counts, each, rates, rates_of, sum_of, towns, whole, write

FACTORS = dict(zip(CODES, (1.125, 1.25, 1.375, 1.5, 1.625), strict=True))
TEXT = "codigo,factor_correccion\n" + "".join(f"{c},{f:.3f}\n" for c, f in FACTORS.items())


def table(folder, text=TEXT, encoding="utf-8"):
    (folder / "p.csv").write_text(text, encoding)
    return folder / "p.csv"


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        "Cobertura del país\n\n" + TEXT.replace(",", ";").replace(".", ",").replace("\n0", "\n"),
        TEXT.replace("codigo,factor_correccion", "Código,Factor corrección") + "99,x\nFuente: x\n",
    ],
)
def test_each_area_takes_its_own_row(tmp_path, text):
    results = each(towns(tmp_path), ["codigo"], parameters=table(tmp_path, text, "cp1252"))
    for code, factor in FACTORS.items():
        assert rates_of(results[code]) == approx(rates(counts(code), factor))
    assert "factor_correccion = 1.25" in results["01002"].listing()


def test_one_chosen_area_takes_its_row(tmp_path):
    result = whole(towns(tmp_path), where={"codigo": "10001"}, parameters=table(tmp_path))
    assert rates_of(result) == approx(rates(counts("10001"), 1.5))


def test_groups_take_theirs_and_a_blank_is_warned_of(tmp_path):
    path = table(tmp_path, "codigo,factor_correccion\n1,1.5\n2,\n10,2\n")
    results = each(towns(tmp_path), ["codigo"], group={"codigo": 2}, parameters=path)
    assert rates_of(results["01"]) == approx(rates(sum_of(*CODES[:2]), 1.5))
    assert rates_of(results["02"]) == approx(rates(counts("02001")))
    assert [name for name, r in results.items() if any("vacía" in w for w in r.warnings)] == ["02"]


def test_any_dimension_of_an_area_may_be_matched(tmp_path):
    areas = {f"{c},P{c[:2]},{s}": counts(c + s) for c in CODES[1:3] for s in ("Hombres", "Mujeres")}
    path = write(tmp_path / "t.csv", areas, "codigo,provincia,sexo,edad,poblacion,defunciones")
    text = "provincia,sexo,factor_correccion\nP01,varones,2\nP01,mujer,3\nP02,mujeres,1.5\n"
    results = each(path, ["codigo"], where={"sexo": "Mujeres"}, parameters=table(tmp_path, text))
    assert rates_of(results["01002"]) == approx(rates(counts("01002Mujeres"), 3))
    assert rates_of(results["02001"]) == approx(rates(counts("02001Mujeres"), 1.5))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            TEXT.replace("correccion", "corecion"),
            "factor_corecion.*Quiso decir «factor_correccion»",
        ),
        (TEXT.replace("codigo", "codgo"), "codgo.*Quiso decir «codigo»"),
        (TEXT.replace("10002", "10020"), "falta la fila de «10002».*«10020»"),
        (TEXT + "1001,2\n", "filas 2 y 7"),
        (TEXT.replace(",", ";"), "«1.125» es ambiguo"),
        (TEXT.replace(".", ","), "fila 2: «125» queda en una columna sin encabezado"),
        (TEXT.replace("factor_correccion", "metodo"), "uno solo para todas"),
    ],
)
def test_a_faulty_table_is_refused_before_any_area_is_computed(tmp_path, text, said):
    with pytest.raises(pandem.InputError, match=said):
        next(
            pandem.process_areas(
                towns(tmp_path),
                routine="tabla-mortalidad",
                by=["codigo"],
                parameters=table(tmp_path, text),
            )
        )


def test_areas_that_are_added_up_have_no_row(tmp_path):
    with pytest.raises(pandem.InputError, match="un mismo cálculo reúne"):
        whole(towns(tmp_path), sum_over=["codigo"], parameters=table(tmp_path))
