"""`edad_abierta` gives what adding up by hand gives, and refusals propose it."""

from pathlib import Path

import pytest

from datafiles.stored import documents
from tests.support import compute, example, refusal

FORMAT_1 = Path(__file__).parents[2] / "datafiles" / "format_1"
TABLES = {
    "dos-censos-edad-abierta.DCD": "resumen",
    "distribucion-muertes-edad-abierta.BRD": "distribucion",
    "sexo-edad-edad-abierta.AND": "estructura",
    "suavizado-edad-abierta.SUD": "grupos",
}


@pytest.mark.parametrize("name", TABLES)
def test_a_stored_key_equals_adding_up_by_hand(name):
    document = documents.read(FORMAT_1 / name)[0]
    found = compute(document)
    row = document["datos"]["edad"].index(document.pop("edad_abierta"))
    document["datos"] = {
        key: [*values[:row], values[row] if key == "edad" else sum(values[row:])]
        for key, values in document["datos"].items()
    }
    assert found.table(TABLES[name]) == compute(document).table(TABLES[name])
    assert "se sumaron desde los 70 años" in found.listing()


@pytest.mark.parametrize(
    ("name", "key"), [("CENSOS.DCD", "poblacion_2"), ("MUERTES.BRD", "poblacion")]
)
@pytest.mark.parametrize(("empty", "proposed"), [(80, 75), (75, 75), (70, 70), (30, None)])
def test_an_empty_old_group_is_refused_with_an_age_that_works(name, key, empty, proposed):
    document = example(name)
    document["datos"][key][document["datos"]["edad"].index(empty)] = 0
    message = str(refusal(document))
    if proposed:
        assert f"edad_abierta = {proposed}" in message
        assert f"{proposed} años" in compute(document | {"edad_abierta": proposed}).listing()
    else:
        assert "corrija la cifra." in message and "edad_abierta" not in message


@pytest.mark.parametrize(
    ("name", "age", "lowest"),
    [
        ("CENSOS.DCD", 65, 70),
        ("MUERTES.BRD", 15, 20),
        ("GRUPOS.AND", 0, 5),
        ("SUAVIZAR.SUD", 25, 30),
    ],
)
def test_each_routine_has_its_lowest_age(name, age, lowest):
    message = str(refusal(example(name, edad_abierta=age)))
    assert f"{age} es muy baja para esta rutina; use {lowest} o más" in message


def test_net_emigrants_are_added_with_their_sign():
    document = example("CENSOS.DCD", edad_abierta=75)
    document["datos"]["migracion"] = [0] * 15 + [10, -30]
    assert compute(document).table("censos")[-1]["migracion"] == -20
