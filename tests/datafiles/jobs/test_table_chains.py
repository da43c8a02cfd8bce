"""A result named as the table of the next routine, by a study's `desde`."""

from pytest import approx

import pandem

STUDY = """formato = 1
rutina = "estudio"

[[paso]]
nombre = "base"
archivo = "BASEPOP.PBD"

[[paso]]
nombre = "futuro"
rutina = "proyeccion"
desde = "base"
opciones = { anio_final = 1996, comun = { tgf = 5, esperanza_vida = 60 } }

[[paso]]
nombre = "escuela"
rutina = "derivadas"
desde = "futuro"
opciones = { escolar = { "Educación inicial" = [0, 4] } }
"""


def test_a_study_goes_from_a_census_to_school_ages(folder):
    (folder / "E.EST").write_text(STUDY, "utf-8")
    *_, last = pandem.process_study("E.EST")
    rows = last.table("escolar")
    assert [row["anio"] for row in rows] == [1986, 1991, 1996]
    assert rows[0]["poblacion"] == approx(61646 + 61688, abs=2)
    assert rows[0]["nivel"] == "Educación inicial"
