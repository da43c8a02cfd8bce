"""No output replaces an input or another output, or has the name of another format."""

import csv
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pandem
from datafiles.jobs import outputs
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.support import command, example

ROWS = [f"{age},{9000 - 90 * age},{9100 - 80 * age}" for age in range(0, 85, 5)]
CENSUS = "\n".join(["edad,hombres,mujeres", *ROWS])
TABLE = "--rutina sexo-edad"
needs_links = pytest.mark.skipif(os.name == "nt", reason="links need privileges")


@pytest.fixture
def office(folder):
    for name in ("a", "b", "out"):
        (folder / name).mkdir()
    for name in ("censo", "censo.csv", "comparacion.csv", "a/censo.csv", "a/otro.csv"):
        (folder / name).write_text(CENSUS)
    shutil.copy("PF.FAD", "a/PF.FAD")
    documents.save(Path("b/PF.FAD"), CATALOGUE.named("pf"), example("PF.FAD", titulo=["Otro"]))
    shutil.copy("PF.FAD", "PF.FAD.txt")
    # It need not be computable for the file that it names to be kept.
    linking = 'formato = 1\n[[grupos]]\narchivo_mortalidad = "RD5025.csv"\n'
    (folder / "P.PGD").write_text(linking)
    (folder / "RD5025.csv").write_text("relaciones")
    return folder


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_refused(folder, capsys, arguments, words):
    before = contents(folder)
    status, listing, error = command(capsys, *arguments.split())
    assert (status, listing) == (2, "") and words in error and contents(folder) == before


@pytest.mark.parametrize(
    "arguments",
    [
        f"procesar censo censo.csv {TABLE} --formato csv --salida .",
        f"comparar censo.csv comparacion.csv {TABLE} --formato csv --salida .",
        f"procesar censo.csv {TABLE} --salida a/../CENSO.CSV",
        f"procesar a/censo.csv {TABLE} --con mujeres=otro.csv --salida a/otro.csv",
        "procesar PF.FAD.txt --salida PF.FAD.txt",
        "procesar PF.FAD --salida RD5025.DAT",
        "procesar P.PGD --salida RD5025.csv",
        "procesar RD5025.DAT P.PGD --formato csv --salida .",
        "procesar PF.FAD --opcion archivo_grupos=censo --salida censo",
        "procesar COHORTE.RSD --opcion mujeres=5 --historias r.csv --salida r.csv",
        "procesar COHORTE.RSD --opcion mujeres=5 --historias a/../R.csv --salida r.csv",
        "procesar COHORTE.RSD --opcion mujeres=5 --historias COHORTE.csv --formato csv --salida .",
        "procesar RD5025.DAT --relaciones out/RD5025.LST --salida out",
    ],
)
def test_nothing_is_written_if_something_would_be_lost(office, capsys, arguments):
    assert_refused(office, capsys, arguments, "se perdería")


@needs_links
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_nor_through_a_link(office, capsys, link):
    link(office / "censo.csv", "out/censo.csv.csv")
    link(office / "PF.FAD", "g.svg")
    arguments = f"procesar censo.csv {TABLE} --formato csv --salida out"
    assert_refused(office, capsys, arguments, "(censo.csv) y se perdería")
    assert_refused(office, capsys, "procesar PF.FAD --grafico g.svg", "se perdería")


@needs_links
def test_nor_two_new_files_through_a_linked_folder(office, capsys):
    Path("atajo").symlink_to("out")
    arguments = "procesar RD5025.DAT --relaciones atajo/r.txt --salida out/r.txt"
    assert_refused(office, capsys, arguments, "--salida y --relaciones irían al mismo archivo")


def test_a_bad_name_is_told_before_any_other_output_is_written(office, capsys):
    assert_refused(
        office, capsys, "procesar RD5025.DAT --relaciones r.REL --salida no/x", "no existe"
    )


def test_outputs_may_share_a_device(office, capsys):
    arguments = ["procesar", "RD5025.DAT", "--relaciones", os.devnull, "--salida", os.devnull]
    assert command(capsys, *arguments)[0] == 0


def test_namesakes_keep_both_results(office, capsys):
    status, _, told = command(
        capsys, "procesar", "a/PF.FAD", "b/PF.FAD", "a/PF.FAD", "--salida", "out"
    )
    found = {path.name: path.read_text("utf-8") for path in Path("out").iterdir()}
    assert found == {f"{own}-PF.FAL": pandem.process(f"{own}/PF.FAD").listing() for own in "ab"}
    assert status == 0 and "b-PF.FAL" in told and len(set(found.values())) == 2


def test_other_names_in_a_folder_are_the_usual_ones(office, capsys):
    command(capsys, "procesar", "PF.FAD", "PF.FAD.txt", "CHILE.TMD", "--salida", "out")
    assert {p.name for p in Path("out").iterdir()} == {"PF.FAL", "PF.FAD.txt.FAL", "CHILE.TML"}


def test_namesakes_are_told_apart_in_one_file(office, capsys):
    command(capsys, "procesar", "a/PF.FAD", "b/PF.FAD", "--salida", "r.csv")
    with Path("r.csv").open(encoding="utf-8-sig") as file:
        found = {Path(row["archivo"]) for row in csv.DictReader(file)}
    assert found == {Path("a/PF.FAD"), Path("b/PF.FAD")}


@given(
    st.lists(
        st.tuples(
            st.sampled_from([".", "a", "A", "a/b", "a-b", "b", "..", "a b", "a_b"]),
            st.sampled_from(["PF.FAD", "pf.fad", "a-PF.FAD", "PF.AFD", "PF", "PF-2.FAD", "a-PF"]),
        ),
        max_size=20,
    )
)
def test_any_inputs_get_distinct_names(places):
    endings = {Path(*place): "csv" for place in places}
    names = outputs.names_in_folder(endings, CATALOGUE)
    assert len({name.lower() for name in names.values()}) == len(endings)


@pytest.mark.parametrize("name", ["x.pdf", "x.docx", "x.XLS", "x.ods", "x.AND", "x.ved", "x.xhtml"])
def test_a_listing_takes_no_name_of_another_format(office, capsys, name):
    assert_refused(office, capsys, f"procesar PF.FAD --salida {name}", "se grabaría un listado")
    assert_refused(office, capsys, f"comparar PF.FAD b/PF.FAD --salida {name}", ".txt")
    with pytest.raises(pandem.InputError, match="se grabaría un listado"):
        pandem.process("PF.FAD").save(name)
    assert not Path(name).exists()


@pytest.mark.parametrize(
    ("arguments", "mend"),
    [
        ("PF.FAD --formato csv-es --salida x.xls", "en .csv"),
        ("PF.FAD --formato json --salida x.csv", "en .json"),
        ("PF.FAD --formato listado --salida x.xlsx", "en .txt"),
        ("COHORTE.RSD --opcion mujeres=5 --historias x.xlsx", "en .csv"),
    ],
)
def test_nor_does_any_other_output(office, capsys, arguments, mend):
    assert_refused(office, capsys, f"procesar {arguments}", mend)


@pytest.mark.parametrize("name", ["x", "x.txt", "x.out", "x.dat", "x.prn", "x.FAL", "x.2020"])
def test_other_extensions_give_a_listing(office, capsys, name):
    assert command(capsys, "procesar", "PF.FAD", "--salida", name)[0] == 0
    assert "ESTIMACIÓN" in Path(name).read_text("utf-8")


def test_the_api_keeps_what_a_result_came_from(office, monkeypatch):
    areas = [f"{area},{row}" for area in ("Norte", "Sur") for row in ROWS]
    Path("areas.csv").write_text("\n".join(["area,edad,hombres,mujeres", *areas]))
    table = pandem.process("a/censo.csv", routine="sexo-edad", with_tables={"mujeres": "otro.csv"})
    results = [
        (pandem.process("PF.FAD"), "PF.FAD"),
        (table, "a/censo.csv"),
        (table, "a/otro.csv"),
        (next(pandem.process_areas("areas.csv", routine="sexo-edad")), "areas.csv"),
        (pandem.compare(table, pandem.process("censo", routine="sexo-edad")), "censo"),
    ]
    before = contents(office)
    monkeypatch.chdir("out")
    for result, name in results:
        with pytest.raises(pandem.InputError, match="se perdería"):
            result.save(Path("..", name))
    assert contents(office) == before


@pytest.mark.parametrize("factor", ["1.045", "1,045"])
def test_a_scale_has_a_decimal_mark(office, capsys, factor):
    words = ["procesar", "censo.csv", *TABLE.split(), "--formato", "json", "--escala"]
    found = command(capsys, *words, f"hombres={factor}")
    assert found[0] == 0 and found == command(capsys, *words, "hombres=1045e-3")
    assert "separador de miles" in command(capsys, *words, f"hombres={factor[:2]}000")[2]
