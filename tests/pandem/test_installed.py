"""The package as users get it: outside the checkout, and in a real terminal."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pyte
import pytest

from tests.support import EXAMPLES, ROOT

PARTS = ["pandem", "routines", "screens", "datafiles", "pyproject.toml", "README.md", ".gitignore"]


def call(*arguments, **settings):
    return subprocess.run(list(map(str, arguments)), check=True, capture_output=True, **settings)


def copy_of_the_project(folder):
    folder.mkdir()
    for name in PARTS:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    return folder


def install(requirement, target):
    """Dependencies come from the environment of the tests, so nothing is downloaded."""
    flags = ["--no-deps", "--no-index", "--no-build-isolation", "--target", target]
    call(sys.executable, "-m", "pip", "install", *flags, requirement)
    script = next(target.glob("*/pandem.exe" if os.name == "nt" else "bin/pandem"))
    return script, os.environ | {"PYTHONPATH": str(target), "PYTHONIOENCODING": "utf-8"}


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    source = copy_of_the_project(folder / "source")
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, source)
    return install(next(folder.glob("*.whl")), folder / "site")


def runs_the_examples(script, env, folder):
    where = call(
        sys.executable, "-c", "import routines; print(routines.__file__)", env=env, cwd=folder
    )
    assert env["PYTHONPATH"] in where.stdout.decode()
    call(script, "ejemplos", "ej", env=env, cwd=folder)
    listings = call(script, "procesar", *EXAMPLES, env=env, cwd=folder / "ej").stdout.decode()
    assert "1.0907" in listings and "Paridez final media" in listings
    assert (
        call(script, "verificar", env=env, cwd=folder).stdout.strip().endswith(b" 0 sin explicar.")
    )


def test_from_a_wheel(from_wheel, tmp_path):
    runs_the_examples(*from_wheel, tmp_path)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_from_a_git_url(tmp_path):
    source = copy_of_the_project(tmp_path / "source")
    for words in ("init", "add .", "-c user.name=test -c user.email=test@localhost commit -m test"):
        call("git", *words.split(), cwd=source)
    runs_the_examples(*install(f"git+{source.as_uri()}", tmp_path / "site"), tmp_path)


class Console:
    def __init__(self, script, env, folder):
        self.pexpect = pytest.importorskip("pexpect")
        env = env | {"TERM": "xterm", "HOME": str(folder), "PROMPT_TOOLKIT_NO_CPR": "1"}
        self.child = self.pexpect.spawn(
            str(script), env=env, cwd=folder, dimensions=(24, 80), timeout=60
        )
        self.screen = pyte.Screen(80, 24)
        self.stream = pyte.ByteStream(self.screen)

    def until(self, text, keys=""):
        self.child.send(keys)
        while text not in "\n".join(self.screen.display):
            self.stream.feed(self.child.read_nonblocking(10_000, 60))

    def slowly(self, keys):
        """Like a person: a burst of keys neither recovers a draft nor saves."""
        for key in keys:
            time.sleep(0.4)
            self.child.send(key)

    def ends(self):
        self.child.expect(self.pexpect.EOF)
        self.child.close()
        return self.child.exitstatus


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_the_installed_command_in_a_pseudo_terminal_survives_a_hang_up(from_wheel, tmp_path):
    first = Console(*from_wheel, tmp_path)
    first.until("MENÚ PRINCIPAL")
    first.until("sin extensión", "241")
    first.until("6259", "XX85\r16259")
    first.child.kill(signal.SIGHUP)
    assert first.ends() == 0

    second = Console(*from_wheel, tmp_path)
    second.until("borrador de XX85.OMD")
    second.slowly("1\r")
    second.until("6259")
    second.slowly("\r")
    for column in ("5005 3564 2744 1928 1315 901", "368 467 594 707 824 981 1069"):
        second.slowly([column.replace(" ", "\r") + "\r"])  # an unmarked paste
    second.slowly(["2", "26,48\r", "1983,75\r", "2", *"\r\r\r9"])
    second.until("46.90")
    second.slowly("\x1b00")
    assert second.ends() == 0
    assert [path.name for path in tmp_path.iterdir() if path.is_file()] == ["XX85.OMD"]
