"""What a table means to a routine whose layout says nothing else."""

import pytest

import pandem
from tests.support import column

PROJECTION = {"anio_inicial": 2020, "anio_final": 2025, "tgf": 2}
PROJECTION |= {"esperanza_vida_hombres": 70, "esperanza_vida_mujeres": 75}


def census(folder, *last_rows):
    rows = [f"{age}-{age + 4},100,200" for age in range(0, 80, 5)]
    (folder / "t.csv").write_text("\n".join(["edad,hombres,mujeres", *rows, *last_rows]))
    return folder / "t.csv"


@pytest.mark.parametrize(("label", "warns"), [("80-84", True), ("80+", False)])
def test_a_closed_last_group_is_taken_as_open_with_a_warning(tmp_path, label, warns):
    result = pandem.process(census(tmp_path, f"{label},100,200"), routine="sexo-edad")
    assert any("como abierto" in warning for warning in result.warnings) == warns


def test_people_of_unknown_age_are_left_out_with_a_warning(tmp_path):
    path = census(tmp_path, "80+,100,200", "Ignorada,30,40")
    result = pandem.process(path, routine="proyeccion", options=PROJECTION)
    assert column(result, "totales", "poblacion")[0] == pytest.approx(17 * 300)
    assert any("quedó fuera" in warning for warning in result.warnings)
