"""A data file being filled in, and what any step does to it."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Any, ClassVar, Protocol

from datafiles.entries import Entry
from datafiles.tables.words import numbers
from routines.core.problems import Document, InputError, KeyPath, Problem, lookup, store
from routines.core.validation import validate
from screens.context import Context
from screens.forms.answers import Answers, remove
from screens.widgets.base import Flow

_FIRST_KEYS = ("formato", "rutina", "titulo", "nombre", "edad")
_TEXT_LINES = ("titulo", "comentarios")


def _stored_form(node: Any) -> Any:
    """Without the dialog's own answers, or keys and sections that hold nothing."""
    if isinstance(node, list):
        return [_stored_form(item) for item in node]
    if not isinstance(node, dict):
        return numbers.tidy(node)
    keys = sorted(node, key=lambda key: key not in _FIRST_KEYS)
    kept = {key: _stored_form(node[key]) for key in keys if not key.startswith("_")}
    for key in _TEXT_LINES:
        if isinstance(lines := kept.get(key), list):
            last = max((row for row, line in enumerate(lines) if line), default=-1)
            kept[key] = [line or "" for line in lines[: last + 1]]
    return {key: value for key, value in kept.items() if value not in (None, {}, [])}


class NamedSteps(Protocol):
    @property
    def label(self) -> str: ...
    @property
    def steps(self) -> Callable[[], Sequence["Step"]]: ...


@dataclass
class Step:
    is_silent: ClassVar[bool] = False
    """Whether it is never asked."""

    key: str | KeyPath
    _: KW_ONLY
    when: bool = True
    label: str = ""
    """Its short name on the answer sheet; if empty, one is made from its prompt or key."""
    extra: bool = False
    """An option that no manual has: it is on the sheet, and only a problem makes a walk ask it."""

    @property
    def path(self) -> KeyPath:
        return (self.key,) if isinstance(self.key, str) else self.key

    def paths(self) -> list[KeyPath]:
        """The keys of the document that it fills."""
        return [self.path]

    def parts(self) -> Sequence[NamedSteps]:
        """The smaller dialogs that it holds: groups, segments or cards."""
        return ()

    def children(self) -> Sequence["Step"]:
        return ()

    def settle(self, document: Document) -> None:
        """Puts in the document what the step implies without being asked."""

    def summary(self, form: "Filling") -> str:
        """Its answer in a few words."""
        if self.parts():
            return ""
        values = [lookup(form.document, path) for path in self.paths()]
        rows = max((len(value) for value in values if isinstance(value, list)), default=0)
        return f"{rows} fila{'s' * (rows > 1)}" if rows else ""

    def worded(self, value: Any) -> str:
        """A possible answer, as a message names it; empty if the step has no words for it."""
        return ""

    def is_answered(self, form: "Filling") -> bool:
        return True

    def ask(self, form: "Filling", problem: Problem | None) -> Flow[bool]:
        """False to go back. A problem is one that brought the user here."""
        raise NotImplementedError


class Filling:
    """A document, as the steps that fill it see it."""

    def __init__(
        self, context: Context, entry: Entry, path: Path, document: Document, source: Path | None
    ) -> None:
        self.context, self.entry, self.document = context, entry, document
        self.path = path
        self.source = source
        """The file that it was read from or last saved to."""
        self.may_replace = False
        """Whether the user has already agreed to replace the file at `path`."""
        self.hurrying = False
        """Set by F2: steps that already have a good answer are skipped."""
        self._problems: list[Problem] | None = None

    @property
    def answers(self) -> Answers:
        return Answers(self.document)

    def steps(self) -> Sequence[Step]:
        raise NotImplementedError

    def touch(self) -> None:
        """Call after the user changes the document."""
        self.forget_problems()
        self.context.drafts.changed(self)

    def forget_problems(self) -> None:
        self._problems = None

    def put(self, path: KeyPath, value: object) -> None:
        store(self.document, path, value)
        self.touch()

    def finished(self) -> Document:
        """The data file. Answers to steps that no longer apply stay only in the form."""
        steps = list(every_step(self.steps(), active=True))
        document = deepcopy(self.document)
        needed = {path for step, active in steps if active for path in step.paths()}
        for step, active in steps:
            for path in () if active else step.paths():
                if path not in needed:
                    remove(document, path)
        for step, active in steps:
            if active:
                step.settle(document)
        return _stored_form(document)

    def problems(self) -> list[Problem]:
        if self._problems is None:
            try:
                validate(self.entry.routine.input, self.finished())
                self._problems = []
            except InputError as error:
                self._problems = error.problems
        return self._problems


def every_step(steps: Sequence[Step], active: bool) -> Iterator[tuple[Step, bool]]:
    for step in steps:
        yield step, active and step.when
        yield from every_step(step.children(), active and step.when)
