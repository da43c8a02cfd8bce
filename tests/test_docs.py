"""The docs' commands, code, files, screen and workshops do what the docs say."""

import re
import shlex
import shutil

import pytest

import pandem
from datafiles import shipped
from datafiles.verification import verify_all
from datafiles.verification.comparing import Verdict
from pandem import arguments
from pandem.catalogue import CATALOGUE
from routines.core.validation import section_at
from tests.support import ROOT, command
from tests.support import terminal as keys
from tests.support.workbooks import openpyxl

PATHS = {path.name: path for path in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]}
PAGES = {name: path.read_text("utf-8") for name, path in PATHS.items()}
NAMED_KEYS = {
    "Enter": keys.ENTER,
    "Esc": keys.ESC,
    "F2": keys.F2,
    "Izquierda": keys.LEFT,
    "Arriba": keys.UP,
    "Abajo": keys.DOWN,
}


def blocks(language):
    found = [
        block
        for text in PAGES.values()
        for block in re.findall(f"```{language}\n(.*?)```", text, re.S)
    ]
    assert found
    return sorted(found)


@pytest.mark.parametrize("block", blocks("sh"), ids=lambda block: block.split()[1])
def test_commands(folder, capsys, block):
    shutil.copytree(shipped.WORKSHOPS, folder, dirs_exist_ok=True)
    for line in block.splitlines():
        program, *words = shlex.split(line)
        assert program == "pandem" and command(capsys, *words)[0] == 0


@pytest.mark.parametrize("block", blocks("python"), ids=lambda block: block.split("\n")[2][:20])
def test_code(folder, block):
    assert "assert " in block
    exec(block, {})


@pytest.mark.parametrize("block", blocks("toml"), ids=lambda block: block.split('"')[1])
def test_data_files(folder, block):
    (folder / "doc.toml").write_text(block, "utf-8")
    assert pandem.process("doc.toml").warnings == []


def type_workshop(page, tmp_path, capsys):
    assert command(capsys, "ejemplos", tmp_path)[0] == 0
    lines = re.findall(r"^- (Teclas|Verá): (.*)", PAGES[page], re.M)
    with keys.running(tmp_path / "taller") as terminal:
        for kind, line in lines:
            pieces = re.findall("`(.*?)`", line)
            if kind == "Verá":
                terminal.shows(*pieces)
            else:
                terminal.keys(*(NAMED_KEYS.get(piece, piece) for piece in pieces))
    return tmp_path / "taller"


def test_the_first_workshop(tmp_path, capsys):
    folder = type_workshop("primero.md", tmp_path, capsys)
    assert pandem.process(folder / "censo.PGD").warnings == []


def test_the_second_workshop_finds_what_its_tables_were_made_from(tmp_path, capsys):
    """WPP 2019's Argentina, less 15% of the deaths; e0 is the mean of 2010-15 and 2015-20."""
    folder = type_workshop("segundo.md", tmp_path, capsys)
    for sex, e0 in ("hombres", 72.6), ("mujeres", 79.4):
        table = pandem.process(folder / f"{sex}.TMD")
        assert 1 / table.to_dict()["opciones"]["factor_correccion"] == pytest.approx(0.85, abs=0.01)
        assert table.table("tabla_mortalidad")[0]["ex"] == pytest.approx(e0, abs=0.2)
    assert pandem.process(folder / "provincia.PGD").warnings == []
    assert openpyxl.load_workbook(folder / "provincia-resultados.xlsx").active.title == "informe"


def test_ejemplos_keeps_a_changed_workshop_table(folder, capsys):
    assert "poblacion.xlsx" in command(capsys, "ejemplos", folder)[1]
    (folder / "taller/censo.csv").write_text("mine")
    assert "censo.csv ya existía" in command(capsys, "ejemplos", folder)[2]
    assert (folder / "taller/censo.csv").read_text() == "mine"
    assert not {".csv", ".xlsx"} & {path.suffix for path in pandem.copy_examples(folder)}


def test_the_guide_lists_every_routine():
    rows = re.findall(r"^\| \d \d \|.*", PAGES["guia.md"], re.M)
    assert len(rows) == len(CATALOGUE.entries)
    for entry in CATALOGUE.entries:
        (row,) = [row for row in rows if row.startswith(f"| {' '.join(entry.keys)} |")]
        assert f".{entry.extensions[0]}" in row


def test_every_flag_that_the_docs_name_exists():
    source = (ROOT / "pandem/arguments.py").read_text("utf-8")
    known = {*re.findall(r"--[\w-]+", source), *(f"--{flag.name}" for flag in CATALOGUE.flags)}
    pages = (text for name, text in PAGES.items() if name not in ("windows.md", "code.md"))
    assert {flag for text in pages for flag in re.findall(r"(?<![\w-])--[a-z]+", text)} <= known


def anchors(page):
    headings = re.findall("^#+ (.*)", PAGES[page], re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_heading():
    for name, text in PAGES.items():
        folder = PATHS[name].parent
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", text):
            assert (folder / target).exists(), f"{name}: {target}"
            assert not anchor or anchor in anchors(target.split("/")[-1] or name), (name, anchor)


def test_the_counts_of_the_verification_are_current():
    checks = verify_all(CATALOGUE)
    printed = [check for check in checks if not check.origin]
    counts = [sum(check.having(verdict) for check in printed) for verdict in Verdict]
    cells = [
        c for check in printed for c in check.cells if c.verdict is not Verdict.NOT_RECOMPUTABLE
    ]
    inputs = sum(cell.checks_input for cell in cells)
    for page in (" ".join(PAGES[name].split()) for name in ("README.md", "methods.md")):
        assert f"{len(cells) - inputs:,} are results" in page and f"{inputs} only check" in page
    for origin in ("published", "program"):
        sizes = [len(check.cells) for check in checks if check.origin == origin]
        assert f"| {len(sizes)} | {sum(sizes):,} |" in PAGES["methods.md"]
    assert f"{len(checks) - len(printed)} worked examples" in PAGES["README.md"]
    assert " | ".join(f"{count:,}" for count in counts) in PAGES["methods.md"]
    assert f"{sum(counts):,} printed cells" in PAGES["README.md"]


def keys_of(section):
    for key in section.model_fields:
        yield re.sub(r"_\d+$", "", key)
        if inner := section_at(section, (key,)):
            yield from keys_of(inner)


def test_every_key_flag_and_coefficient_table_is_documented():
    pages = "".join(PAGES.values())
    known = set(re.findall(r"`\[?(\w+?)(?:_\d+)?[]` ]", pages))
    assert {key for entry in CATALOGUE.entries for key in keys_of(entry.routine.input)} <= known
    flags = set(vars(arguments.parse(["procesar", "x"]))) - {"command", "archivos"}
    assert all(f"`--{flag}" in PAGES["commands.md"] for flag in flags)
    assert all(
        f"`{path.stem}`" in PAGES["coefficients.md"]
        for path in ROOT.glob("routines/models/tables/*")
    )
