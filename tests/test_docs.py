"""The docs' commands, code, files, screen and workshop do what the docs say."""

import re
import shlex
import shutil

import pytest

import pandem
from datafiles.verification import verify_all
from datafiles.verification.comparing import Verdict
from pandem import arguments
from pandem.catalogue import CATALOGUE
from routines.core.validation import section_at
from tests.support import ROOT, command
from tests.support import terminal as keys

PAGES = {
    path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}
NAMED_KEYS = {
    "Enter": keys.ENTER,
    "Esc": keys.ESC,
    "F2": keys.F2,
    "Izquierda": keys.LEFT,
    "Arriba": keys.UP,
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
    shutil.copytree(ROOT / "docs/taller", folder, dirs_exist_ok=True)
    for line in block.splitlines():
        program, *words = shlex.split(line)
        assert program == "pandem" and command(capsys, *words)[0] == 0


@pytest.mark.parametrize("block", blocks("python"), ids=["api"])
def test_code(folder, block):
    exec(block, {})
    assert (folder / "pf.xlsx").exists()


@pytest.mark.parametrize("block", blocks("toml"), ids=lambda block: block.split('"')[1])
def test_data_files(folder, block):
    (folder / "doc.toml").write_text(block, "utf-8")
    assert pandem.process("doc.toml").warnings == []


def test_the_workshop(tmp_path):
    shutil.copytree(ROOT / "docs/taller", tmp_path, dirs_exist_ok=True)
    with keys.running(tmp_path) as terminal:
        for kind, line in re.findall(r"^- (Teclas|Verá): (.*)", PAGES["guia.md"], re.M):
            pieces = re.findall("`(.*?)`", line)
            if kind == "Verá":
                terminal.shows(*pieces)
            else:
                terminal.keys(*(NAMED_KEYS.get(piece, piece) for piece in pieces))
    assert pandem.process(tmp_path / "censo.PGD").warnings == []


def test_every_link_leads_to_a_file():
    for name, text in PAGES.items():
        folder = ROOT if name == "README.md" else ROOT / "docs"
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert (folder / target).exists(), f"{name}: {target}"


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
    pages = PAGES["formats.md"] + PAGES["repsim.md"] + PAGES["present-day.md"]
    known = set(re.findall(r"`\[?(\w+?)(?:_\d+)?[]` ]", pages))
    assert {key for entry in CATALOGUE.entries for key in keys_of(entry.routine.input)} <= known
    flags = set(vars(arguments.parse(["procesar", "x"]))) - {"command", "archivos"}
    assert all(f"`--{flag}" in PAGES["commands.md"] for flag in flags)
    assert all(
        f"`{path.stem}`" in PAGES["methods.md"] for path in ROOT.glob("routines/models/tables/*")
    )
