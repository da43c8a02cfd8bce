"""Net migration reaches a projection's groups, in a study and by key C."""

import shutil

import pytest

import pandem
from datafiles import shipped
from datafiles.stored import documents
from tests.support.terminal import F2, running

STUDY = """formato = 1
rutina = "estudio"
[[paso]]
nombre = "saldos"
archivo = "SALDOS.MND"
[[paso]]
nombre = "futuro"
rutina = "proyeccion"
desde = "saldos"
opciones = { anio_final = 2020, comun = { tgf = 1.8, esperanza_vida = 75 } }
"""
TWO_REGIONS = """formato = 1
rutina = "proyeccion"
metodo = "actual"
anio_inicial = 2010
anio_final = 2015
""" + "".join(
    f'[[grupos]]\nnombre = "{name}"\ntgf = 2\nesperanza_vida = 75\nmigracion_neta = 7\n'
    f"hombres_por_edad = {[900000] * 17}\nmujeres_por_edad = {[900000] * 17}\n"
    for name in ("Sul", "Norte")
)


@pytest.fixture(autouse=True)
def _example(folder):
    (folder / "tablas").mkdir(exist_ok=True)
    for name in ("SALDOS.MND", "tablas/DOSCENSOS.csv"):
        shutil.copy(shipped.example(name), folder / name)


def test_a_study_repeats_half_of_the_decade_in_each_period(folder):
    (folder / "x.EST").write_text(STUDY, "utf-8")
    migration, projection = pandem.process_study(folder / "x.EST")
    for area in migration.table("resumen"):
        rows = [row for row in projection.table("componentes") if row["grupo"] == area["area"]]
        half = area["neta"] / 2
        assert [row["migracion_neta"] for row in rows] == pytest.approx([half, half], abs=0.2)


def test_key_c_gives_every_group_of_a_file_the_migrants_of_its_area(folder):
    (folder / "A.PGD").write_text(TWO_REGIONS, "utf-8")
    with running(folder, folder / "SALDOS.MND") as terminal:
        terminal.keys("39", "c2").type("A").shows("a todos, cada uno").keys("1")
        terminal.keys(F2).shows("Ya existe A.PGD").keys("1")
    groups = {group["nombre"]: group for group in documents.read(folder / "A.PGD")[0]["grupos"]}
    net = {row["area"]: row["neta"] for row in pandem.process("SALDOS.MND").table("resumen")}
    for name in ("Sul", "Norte"):
        group = groups[name]
        migrants = sum(group["migracion_hombres"] + group["migracion_mujeres"])
        assert migrants == pytest.approx(net[name] / 2, abs=0.2)
        assert "migracion_neta" not in group
