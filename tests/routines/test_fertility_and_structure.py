"""Headline figures, meanings and message codes of the fertility and age structure routines."""

import math

import pytest

from routines.core.headlines import headline_columns
from routines.core.messages import Voice, code_of
from routines.core.remedies import USE_PRESENT
from tests.support import EXAMPLES, example, outcome

NAMES = [name for name in EXAMPLES if name[-3:] in ("FAD", "FBD", "AFD", "AND")]


def headlines(document):
    run = outcome(document)
    columns = headline_columns(run.entry.routine.headlines, run.report)
    return {column.key: column.values[0] for column in columns}


@pytest.mark.parametrize("name", NAMES)
def test_every_headline_is_a_number(name):
    found = headlines(example(name))
    needs_both_sexes = ["masculinidad", "onu"] if name == "SIMPLES.AND" else []
    assert len(found) >= 2
    assert [key for key, value in found.items() if not math.isfinite(value)] == needs_both_sexes


@pytest.mark.parametrize("method", ["1985", "actual"])
@pytest.mark.parametrize(("unit", "rate"), [("por-mil", 100), ("por-mujer", 0.1)])
def test_graduated_total_is_children_per_woman(method, unit, rate):
    document = example("CR1950.AFD", metodo=method, unidad=unit, datos__tasas=[rate] * 7)
    assert headlines(document) == pytest.approx({"tgf": 3.5, "edad_media": 32.5})


@pytest.mark.parametrize("source", ["censo", "registro"])
@pytest.mark.parametrize("name", ["PF.FAD", "PRIMEROS.FBD"])
def test_a_ratio_method_leads_with_the_corrected_total(name, source):
    found = headlines(example(name, nacimientos_segun=source))
    assert next(iter(found)) == "tgf" and found["factor"] != pytest.approx(1)
    assert found["tgf"] == pytest.approx(found["factor"] * found["tgf_declarada"])


@pytest.mark.parametrize("name", [*NAMES, "MALAWI.GRD", "RETRO.RPD", "SUAVIZAR.SUD"])
def test_columns_have_meanings_and_remarks_have_codes(name):
    report = outcome(example(name)).report
    listed = [c for table in report.tables for c in table.columns if c.heading is not None]
    assert [column.key for column in listed if not column.meaning] == []
    assert [remark for remark in report.remarks if not code_of(remark)] == []


def test_a_negative_fitted_rate_keeps_its_key_and_remedy_apart_from_its_words():
    class Labels(Voice):
        def key(self, key):
            return "«pregunta»"

    report = outcome(example("CL2018.AFD", metodo="1985", k_minimo=45, k_maximo=46)).report
    (warning,) = report.warnings
    assert (warning.code, warning.remedy) == ("tasa-ajustada-negativa", USE_PRESENT)
    (edge,) = (remark for remark in report.remarks if remark.code == "k-en-el-borde")
    assert "k_minimo" in edge and "k_minimo" not in Labels().say(edge)
