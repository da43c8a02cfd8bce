"""A table with a row for each group, and today's figures."""

import pytest
from pytest import approx

import pandem


@pytest.mark.parametrize(
    "headings",
    [
        "e0 hombres;e0 mujeres;Edad media fecund.",
        "Esperanza de vida hombres;Esperanza de vida mujeres;Edad media de la fecundidad",
        "esperanza_vida_hombres;esperanza_vida_mujeres;edad_media_fecundidad",
    ],
)
def test_each_sex_has_its_life_expectancy(tmp_path, headings):
    path = tmp_path / "grupos.csv"
    rows = "Norte;1000;1100;2,1;74;80;29\nSur;500;520;2,8;70;76;26\n"
    path.write_text(f"Grupo;Hombres;Mujeres;TGF;{headings}\n{rows}", "utf-8")
    result = pandem.process(path, routine="grupos-sociales")
    found = [(r["poblacion"], r["e0_hombres"], r["e0_mujeres"]) for r in result.table("resumen")]
    assert found == [approx((2100, 74, 80), abs=0.01), approx((1020, 70, 76), abs=0.01)]
    assert not any("No se us" in line for line in result.warnings)
