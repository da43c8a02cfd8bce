"""The portable folder, built from a fake embeddable package and fake wheels, with no network."""

import importlib.util
import os
import re
import runpy
import subprocess
import sys
from io import BytesIO
from zipfile import ZipFile

import pytest

from datafiles import shipped
from tests.support import ROOT

portable = runpy.run_path(str(ROOT / ".ci/portable.py"))
MINOR = sys.version_info.minor
WHEELS = {
    "pandem_demografia": ["charts; extra == 'graficos'", "linter; extra == 'dev'", "on_unix; os_name != 'nt'"],
    "charts": ["on_windows; sys_platform == 'win32'"],
    "on_windows": ["below_windows; platform_system == 'Windows'"],
    "below_windows": [], "on_unix": [], "linter": [], "asked_for": [],
}  # fmt: skip


def embeddable(folder, minor=MINOR, machine=0x8664, magic=importlib.util.MAGIC_NUMBER):
    library = BytesIO()
    with ZipFile(library, "w") as archive:
        archive.writestr("encodings/__init__.pyc", magic)
    header = b"MZ".ljust(60) + b"\x40\0\0\0PE\0\0" + machine.to_bytes(2, "little")
    with ZipFile(folder / "python.zip", "w") as archive:
        archive.writestr("python.exe", header)
        archive.writestr(f"python3{minor}.zip", library.getvalue())
        archive.writestr(f"python3{minor}._pth", "#import site")
    return folder / "python.zip"


def write_wheel(folder, name, needs):
    lines = ["Metadata-Version: 2.1", f"Name: {name}", "Version: 1.0"]
    lines += ["Provides-Extra: graficos", *(f"Requires-Dist: {need}" for need in needs)]
    with ZipFile(folder / f"{name}-1.0-py3-none-any.whl", "w") as archive:
        archive.writestr(f"{name}/__init__.py", "")
        archive.writestr(f"{name}-1.0.dist-info/METADATA", "\n".join(lines))
        archive.writestr(f"{name}-1.0.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        archive.writestr(f"{name}-1.0.dist-info/RECORD", "")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("portable")
    for name, needs in WHEELS.items():
        write_wheel(folder, name, needs)
    wheel = folder / "pandem_demografia-1.0-py3-none-any.whl"
    options = [embeddable(folder), "--wheel", wheel, "--output", folder, "--require", "asked_for"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PIP_CONFIG_FILE", os.devnull)
        patch.setenv("PIP_NO_INDEX", "1")
        patch.setenv("PIP_FIND_LINKS", folder.as_uri())
        assert portable["main"](list(map(str, options))) == 0
    with ZipFile(folder / "PANDEM-1.0-win_amd64.zip") as archive:
        archive.extractall(folder)
    return folder / "PANDEM"


def test_it_holds_what_windows_needs_and_no_more(built):
    packages = {path.parent.name for path in built.glob("programa/lib/*/__init__.py")}
    assert packages == set(WHEELS) - {"on_unix", "linter"}
    paths = (built / f"programa/python3{MINOR}._pth").read_text().splitlines()
    assert paths == [f"python3{MINOR}.zip", ".", "lib"]
    assert not list(built.rglob("direct_url.json"))


def test_bytecode_does_not_depend_on_file_times(built):
    [compiled] = built.glob("programa/lib/charts/__pycache__/*.pyc")
    assert compiled.read_bytes()[:8] == importlib.util.MAGIC_NUMBER + b"\1\0\0\0"  # PEP 552


def test_launcher_examples_and_guide(built):
    launcher = (built / "PANDEM.cmd").read_bytes()
    assert launcher.isascii() and launcher.count(b"\n") == launcher.count(b"\r\n") > 0
    assert (built / "ejemplos/PF.FAD").read_bytes() == shipped.example("PF.FAD").read_bytes()
    guide = (built / "GUIA.html").read_text("utf-8")
    links = re.findall(r'(?:href|src)="([^":#]+)["#]', guide)
    assert "<table>" in guide and links
    assert [link for link in links if not (built / link).exists()] == []


def test_version_and_processor_come_from_the_zip(tmp_path):
    target = portable["target_of"](embeddable(tmp_path, minor=13, machine=0xAA64))
    assert (target.version, target.platform) == ("3.13", "win_arm64")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"minor": 10}, "3.11 or later"),
        ({"minor": "x"}, "not python.org's"),
        ({"machine": 1}, "unknown processor"),
        ({"magic": b"none"}, "--python"),
    ],
)
def test_refusals(tmp_path, capsys, fault, message):
    assert portable["main"]([str(embeddable(tmp_path, **fault)), "--python", sys.executable]) == 1
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("inside", [True, False])
def test_files_are_written_outside_its_own_folder(built, tmp_path, inside):
    code = (
        "import pathlib, platformdirs, runpy, sys; documents = pathlib.Path(sys.argv.pop(1));"
        "platformdirs.user_documents_path = lambda: documents;"
        "runpy.run_path(sys.argv.pop(1), run_name='__main__')"
    )
    before = set(built.rglob("*"))
    words = ["procesar", shipped.example("PF.FAD"), "--salida", "pf.csv"]
    subprocess.run(
        [sys.executable, "-c", code, tmp_path, built / "programa/start.py", *words],
        cwd=built if inside else tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        check=True,
    )
    assert ((tmp_path / "Datos de PANDEM" if inside else tmp_path) / "pf.csv").exists()
    assert (tmp_path / "Datos de PANDEM/ejemplos/PF.FAD").exists() == inside
    assert set(built.rglob("*")) == before
