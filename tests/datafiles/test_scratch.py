import os
import subprocess
import tempfile
import threading
from pathlib import Path

import pytest

from datafiles import disk, file_names, scratch
from datafiles.exports import printer


@pytest.fixture(autouse=True)
def own_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def later_run(folder):
    for path in folder.rglob("*"):
        os.utime(path, (0, 0))
    scratch._clear_once.cache_clear()
    disk.write_text(folder / "a.txt", "a")


def test_only_what_no_process_holds_is_cleared(tmp_path):
    users = tmp_path / "pandem-ejemplos"
    users.mkdir()
    folder, mark = scratch.lasting_folder()
    file = scratch.name_beside(tmp_path / "b")
    with mark, scratch.held(file):
        later_run(tmp_path)
        assert folder.exists() and file.exists()
    later_run(tmp_path)
    assert set(tmp_path.iterdir()) == {users, tmp_path / "a.txt"}


def test_a_slow_printer_is_not_waited_for_and_keeps_its_file(monkeypatch):
    started, release, sent = threading.Event(), threading.Event(), []

    def slow(command, **_):
        sent.extend([Path(command[-1]), threading.current_thread()])
        started.set()
        release.wait(60)

    monkeypatch.setattr(subprocess, "run", slow)
    monkeypatch.setattr(printer, "_PATIENCE_SECONDS", 0)
    monkeypatch.setattr(file_names, "ON_WINDOWS", True)
    printer.print_text("un año")
    assert started.wait(60) and sent[1].is_alive()
    release.set()
    sent[1].join()
    assert sent[0].read_text("utf-8-sig") == "un año"
