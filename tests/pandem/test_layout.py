import ast
import subprocess
import sys

import pytest

from tests.support import ROOT

LAYERS = ["pandem", "screens", "datafiles", "routines"]


def imported_by(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module.split(".")[0]


@pytest.mark.parametrize("package", LAYERS[1:])
def test_imports_run_one_way(package):
    found = set(imported_by(package))
    assert "routines" in found and not found & set(LAYERS[: LAYERS.index(package)])


def test_routines_touch_no_terminal():
    assert not set(imported_by("routines")) & {"prompt_toolkit", "rich", "plotext", "sys", "os"}


def test_the_first_menu_needs_nothing_heavy(tmp_path):
    script = (
        "import sys, pathlib; from pandem.cli import CATALOGUE; from screens.program import Session\n"
        "Session(CATALOGUE, pathlib.Path(sys.argv[1])).lines(80, 24)\n"
        "print(*{'numpy', 'pydantic', 'rich', 'screens'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path], cwd=ROOT).split() == [
        b"screens"
    ]
