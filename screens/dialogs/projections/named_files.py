"""Questions that name another data file. As in every file prompt, the extension is optional."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from datafiles import disk
from routines.core.problems import Problem
from screens.forms.filling import Filling
from screens.forms.steps import Ask, Load
from screens.widgets.base import Flow
from screens.widgets.values import Kind


@dataclass
class _FileName(Kind):
    listed: list[Path]

    def _matches(self, name: object) -> list[str]:
        return [path.name for path in self.listed if path.stem.lower() == str(name).lower()]

    def read(self, text: str) -> Any:
        matches = self._matches(text.strip())
        return matches[0] if len(matches) == 1 else super().read(text)

    def complaint(self, value: Any) -> str | None:
        matches = self._matches(value)
        return f"Escriba la extensión: {' o '.join(matches)}." if len(matches) > 1 else None


class AskFile(Ask):
    def ask(self, form: Filling, problem: Problem | None) -> Flow[bool]:
        self.kind = _FileName(disk.files_in(form.path.parent, self.files))
        return (yield from super().ask(form, problem))


class LoadFile(Load, AskFile):
    pass
