"""Keeps what was typed and not yet saved, so that no crash or closed terminal loses it."""

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from datafiles import disk
from datafiles.entries import Entry
from routines.core.problems import Document, InputError

if TYPE_CHECKING:
    from filelock import BaseFileLock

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
    """In the working folder or, if that cannot be written, in the user's own or a temporary one.

    A window locks each draft of its own. The system frees the lock however the window ends.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._unsaved: list[Unsaved] = []
        self._locks: dict[Path, BaseFileLock] = {}
        self._held: dict[str, Path] = {}
        """This window's draft of each data file, by the file's code."""

    def _places(self) -> Iterator[tuple[Path, str]]:
        yield self.folder, _PREFIX
        elsewhere = f"{_PREFIX}{_code(self.folder)}."
        with suppress(RuntimeError):
            yield Path.home(), elsewhere
        for name in ("TEMP", "TMPDIR"):
            if os.environ.get(name):
                yield Path(os.environ[name]), elsewhere

    def _lock(self, file: Path) -> bool:
        """False if another window holds it."""
        from filelock import FileLock, Timeout  # here, because most starts find no draft

        if file not in self._locks:
            lock = FileLock(file.with_suffix(".lock"), thread_local=False)
            try:
                lock.acquire(timeout=0)
            except Timeout:
                return False
            except (OSError, NotImplementedError):
                return True  # a disk that takes no locks must still take drafts
            self._locks[file] = lock
        return True

    def _unlock(self, file: Path) -> None:
        if lock := self._locks.pop(file, None):
            with suppress(OSError):
                lock.release()
                file.with_suffix(".lock").unlink()

    def _is_free(self, file: Path) -> bool:
        if file in self._locks:
            return True
        is_free = self._lock(file)
        self._unlock(file)
        return is_free

    def adopt(self, draft: Draft) -> None:
        """From now on it is this window's, unless another was quicker."""
        if self._lock(draft.file):
            self._held[_code(draft.path)] = draft.file

    def release(self) -> None:
        """Leaves this window's drafts for the next one."""
        for file in list(self._locks):
            self._unlock(file)

    def changed(self, form: Unsaved) -> None:
        if form not in self._unsaved:
            self._unsaved.append(form)

    def _write(self, form: Unsaved) -> bool:
        source = form.source and str(form.source.absolute())
        content = [form.entry.name, str(form.path.absolute()), source, form.document]
        code = _code(form.path)
        held, name = self._held.get(code), f"{code}-{os.urandom(4).hex()}.json"
        fresh = (folder / f"{prefix}{name}" for folder, prefix in self._places())
        for file in filter(None, (held, *fresh)):
            self._lock(file)
            try:
                disk.write_text(file, json.dumps(content, default=str))
            except InputError:
                if file != held:
                    self._unlock(file)
                continue
            if held and held != file:
                self.delete(held)
            self._held[code] = file
            return True
        return False

    def flush(self) -> list[Unsaved]:
        """Returns the forms that could be written nowhere."""
        self._unsaved = [form for form in self._unsaved if not self._write(form)]
        return self._unsaved

    def delete(self, file: Path) -> None:
        if self._lock(file):
            with suppress(OSError):
                file.unlink()
            self._unlock(file)
            self._held = {code: held for code, held in self._held.items() if held != file}

    def discard(self, form: Unsaved) -> None:
        self._unsaved = [other for other in self._unsaved if other is not form]
        if held := self._held.get(_code(form.path)):
            self.delete(held)

    def found(self) -> list[Draft]:
        """This window's own first, then the abandoned ones; never those of a live window."""
        self.flush()
        drafts = []
        for folder, prefix in dict.fromkeys(self._places()):
            files = sorted(folder.glob(f"{prefix}{'[0-9a-f]' * 8}*.json"))
            # A further dot marks the draft of another working folder.
            ours = (file for file in files if "." not in file.stem.removeprefix(prefix))
            for file in filter(self._is_free, ours):
                with suppress(OSError, ValueError, TypeError):
                    routine, path, source, document = json.loads(file.read_bytes())
                    drafts.append(
                        Draft(file, routine, Path(path), source and Path(source), dict(document))
                    )
        return sorted(drafts, key=lambda draft: draft.file not in self._held.values())

    def of(self, path: Path) -> Draft | None:
        return next((d for d in self.found() if _code(d.path) == _code(path)), None)
