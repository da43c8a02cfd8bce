"""A link takes a choice in any spelling that a data file may use."""

from datafiles import running, shipped
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE

ENTRY = CATALOGUE.named("proyeccion-mortalidad")


def limit_table(folder, limit, routine="tabla-mortalidad"):
    source = sorted(shipped.FOLDER.glob("*.TMD"))[0]
    text = source.read_text("utf-8").replace('"tabla-mortalidad"', f'"{routine}"')
    assert documents.parse(text)["rutina"] == routine
    sex = "mujeres" if documents.parse(text).get("sexo") == "mujeres" else "hombres"
    for name in ("SANJOSE-H.TMD", "SANJOSE-M.TMD"):
        (folder / name).write_text(text, "utf-8")
    document = {"tramos": [{"sexo": sex, "limite": limit}]}
    return running.resolved(ENTRY, document, folder)["tramos"][0]["limite"]


def test_a_hand_written_kind_finds_the_users_copy(tmp_path):
    table = limit_table(tmp_path, {"tipo": "San José"})
    assert table["archivo"].startswith("SANJOSE-") and len(table["qx"]) == 17


def test_a_linked_file_may_spell_its_routine_as_it_could_alone(tmp_path):
    link = {"archivo": "SANJOSE-H.TMD"}
    assert limit_table(tmp_path, link, "tabla_mortalidad") == limit_table(tmp_path, link)
