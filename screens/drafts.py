"""Keeps what was typed and not yet saved, so that no crash or closed terminal loses it."""

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Protocol

from datafiles import disk
from datafiles.entries import Entry
from routines.core.problems import Document, InputError

_PREFIX = ".pandem-borrador-"


class Draft(NamedTuple):
    file: Path
    routine: str
    path: Path
    source: Path | None
    document: Document


class Unsaved(Protocol):
    """What a draft keeps of a form."""

    entry: Entry
    path: Path
    source: Path | None
    document: Document


def _code(path: Path) -> str:
    return f"{zlib.crc32(os.fsencode(str(path.absolute()).casefold())):08x}"


class Drafts:
    """In the working folder or, if that cannot be written, in the user's own or a temporary one."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._unsaved: list[Unsaved] = []

    def _places(self) -> Iterator[tuple[Path, str]]:
        yield self.folder, _PREFIX
        elsewhere = f"{_PREFIX}{_code(self.folder)}."
        with suppress(RuntimeError):
            yield Path.home(), elsewhere
        for name in ("TEMP", "TMPDIR"):
            if os.environ.get(name):
                yield Path(os.environ[name]), elsewhere

    def _files(self, path: Path) -> list[Path]:
        return [folder / f"{prefix}{_code(path)}.json" for folder, prefix in self._places()]

    def changed(self, form: Unsaved) -> None:
        if form not in self._unsaved:
            self._unsaved.append(form)

    def _write(self, form: Unsaved) -> bool:
        source = form.source and str(form.source.absolute())
        content = [form.entry.name, str(form.path.absolute()), source, form.document]
        files = self._files(form.path)
        for file in files:
            with suppress(InputError):
                disk.write_text(file, json.dumps(content, default=str))
                self.delete(*(other for other in files if other != file))
                return True
        return False

    def flush(self) -> list[Unsaved]:
        """Returns the forms that could be written nowhere."""
        self._unsaved = [form for form in self._unsaved if not self._write(form)]
        return self._unsaved

    def delete(self, *files: Path) -> None:
        for file in files:
            with suppress(OSError):
                file.unlink()

    def discard(self, form: Unsaved) -> None:
        self._unsaved = [other for other in self._unsaved if other is not form]
        self.delete(*self._files(form.path))

    def found(self) -> list[Draft]:
        self.flush()
        drafts = []
        for folder, prefix in dict.fromkeys(self._places()):
            for file in sorted(folder.glob(f"{prefix}{'?' * 8}.json")):
                with suppress(OSError, ValueError, TypeError):
                    routine, path, source, document = json.loads(file.read_bytes())
                    drafts.append(
                        Draft(file, routine, Path(path), source and Path(source), dict(document))
                    )
        return drafts

    def of(self, path: Path) -> Draft | None:
        return next((d for d in self.found() if _code(d.path) == _code(path)), None)
