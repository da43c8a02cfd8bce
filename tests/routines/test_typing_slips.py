"""A slip that leaves the data valid must not leave the result without a warning."""

import pytest

import pandem
from datafiles.stored import documents


def warned(folder, name, words, **options):
    found = pandem.process(folder / name, options=options).to_dict()["avisos"]
    return [warning for warning in found if words in warning]


def with_cell(folder, name, column, age, value):
    data = documents.read(folder / name)[0]["datos"]
    data[column][data["edad"].index(age)] = value
    return data


@pytest.mark.parametrize("method", ["1985", "actual"])
@pytest.mark.parametrize("name", ["VIUDAS.VFD", "VIUDOS.VMD", "PADRES.OPD"])
def test_marriage_ages_given_the_wrong_way_round(folder, name, method):
    if name == "PADRES.OPD":
        text = (folder / name).read_text("utf-8").replace("media_padres", "media_madres")
        (folder / name).write_text(text, "utf-8")
    words = "El SMAM de las mujeres (26.10) supera al de los hombres (23.50)"
    assert warned(folder, name, words, metodo=method, smam_mujeres=26.1, smam_hombres=23.5)
    assert not warned(folder, name, "supera", metodo=method, smam_mujeres=23.5, smam_hombres=26.1)


def test_marriage_ages_that_are_not_used_are_not_doubted(folder):
    assert not warned(folder, "PADRES.OPD", "SMAM", smam_mujeres=26.1, smam_hombres=23.5)


@pytest.mark.parametrize(
    ("name", "column", "age", "value", "words"),
    [
        # 602 / 3487 and 1910 / 29600
        ("PRIMEROS.FBD", "mujeres", 20, 29600, "madres baja de 0.17 en 15-19 a 0.06 en 20-24"),
        # 1910 / 2960 and 195 / 2253
        ("PRIMEROS.FBD", "madres", 25, 195, "madres baja de 0.65 en 20-24 a 0.09 en 25-29"),
        # 4121 / 2960 and 656 / 2253
        ("PF.FAD", "hijos_tenidos", 25, 656, "paridez baja de 1.39 en 20-24 a 0.29 en 25-29"),
        # 25400 / 95026 and 2321 / 56239
        ("MUERTES.BRD", "defunciones", 60, 25400, "de 267.3 por mil en 60-64 a 41.3 en 65-69"),
        # 1931 / 14700 and 1928 / 99665
        ("MUERTES.BRD", "poblacion", 50, 14700, "de 131.4 por mil en 50-54 a 19.3 en 55-59"),
        ("MUERTES.BRD", "defunciones", 80, 33140, "hay más defunciones en un año que población"),
    ],
)
def test_a_digit_too_many_or_too_few(folder, name, column, age, value, words):
    assert not warned(folder, name, "")
    assert warned(folder, name, words, datos=with_cell(folder, name, column, age, value))


def test_a_few_deaths_may_fall_by_chance(folder):
    data = {"edad": list(range(0, 40, 5)), "poblacion": [900] * 8}
    data["defunciones"] = [9, 1, 1, 4, 0, 5, 1, 30]
    assert not warned(folder, "MUERTES.BRD", "mortalidad baja", datos=data)
