"""A dialog's questions, and the walk through them, forwards and back."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Any

from datafiles import disk
from routines.core.problems import Document, InputError, KeyPath, Problem, lookup, store
from routines.core.text import plain_choice, shown
from screens.forms.asking import ask_among
from screens.forms.filling import Filling
from screens.forms.filling import Step as Step
from screens.forms.wording import FormVoice, in_words
from screens.forms.wording import closeness as closeness
from screens.voice import SCREEN
from screens.widgets.base import BACK, Command, Flow, Screen, Signal
from screens.widgets.menu import Menu, Option, numbered
from screens.widgets.question import Question
from screens.widgets.values import NUMBER, Kind


@dataclass
class Implied(Step):
    """What follows from other answers. It changes the file, and never the form."""

    is_silent = True

    value: Any
    """None leaves the key out. A function makes the value from the one that the form has."""
    _: KW_ONLY
    shared: bool = False
    """Whether the key is other steps', and so stays when this one does not apply."""

    def paths(self) -> list[KeyPath]:
        return [] if self.shared else [self.path]

    def settle(self, document: Document) -> None:
        value = self.value(lookup(document, self.path)) if callable(self.value) else self.value
        store(document, self.path, value)


def add_hurry(screen: Screen, form: Filling, accept: Callable[[], object]) -> None:
    def hurry() -> None:
        accept()
        form.hurrying = screen.answer is not Signal.PENDING

    screen.extra_commands = [*screen.extra_commands, Command(("f2",), "F2 terminar", hurry)]


def notice_of(form: Filling, problem: Problem | None) -> str:
    return in_words(form, problem) if problem else ""


@dataclass
class Choice(Step):
    prompt: str
    options: Mapping[Any, str]
    help: str
    _: KW_ONLY
    default: Any = None
    heading: str = "Para"
    refusals: Mapping[Any, str] = field(default_factory=dict)
    """Options that the earlier answers rule out, each with the reason. They are not offered."""
    waits: bool = False
    """Whether a digit only marks its option, and Enter accepts it."""
    then: Callable[[Any], object] | None = None
    """Called with a new answer, before it is stored."""

    def listed(self) -> Sequence[Option]:
        """An option keeps its number when others are left out."""
        return [o for o in numbered(self.options.items()) if o.value not in self.refusals]

    def _current(self, document: Document) -> Any:
        stored = lookup(document, self.path)
        wanted = plain_choice(self.default if stored is None else stored)
        return next((o.value for o in self.listed() if plain_choice(o.value) == wanted), None)

    def is_answered(self, form: Filling) -> bool:
        return self._current(form.document) is not None

    def said(self, value: Any) -> str:
        """An option as the answer sheet shows it."""
        return self.options.get(value, "")

    def worded(self, value: Any) -> str:
        same = (key for key in self.options if plain_choice(key) == plain_choice(value))
        return next(map(self.said, same), "")

    def summary(self, form: Filling) -> str:
        current = self._current(form.document)
        return next((self.said(o.value) for o in self.listed() if o.value == current), "")

    def _refusal(self, form: Filling) -> str:
        """Why the stored answer is no longer offered."""
        stored = plain_choice(lookup(form.document, self.path))
        reasons = (why for key, why in self.refusals.items() if plain_choice(key) == stored)
        return FormVoice(form, self).say(next(reasons, ""))

    def ask(self, form: Filling, problem: Problem | None) -> Flow[bool]:
        current = self._current(form.document)
        menu = Menu(self.prompt, self.listed(), self.help, current=current, heading=self.heading)
        menu.waits, menu.notice = self.waits, notice_of(form, problem) or self._refusal(form)
        add_hurry(menu, form, lambda: menu.finish(menu.value))
        if (answer := (yield menu)) is BACK:
            return False
        if answer != lookup(form.document, self.path):
            if self.then:
                self.then(answer)
            form.put(self.path, answer)
        return True


@dataclass
class Ask(Step):
    prompt: str
    help: str
    kind: Kind = NUMBER
    _: KW_ONLY
    optional: bool = False
    default: Any = None
    valid: range | None = None
    complaint: Callable[[Any], str | None] | None = None
    files: Sequence[str] = ()
    """The extensions of the files that the answer may name."""

    def settle(self, document: Document) -> None:
        if self.default is not None and lookup(document, self.path) is None:
            store(document, self.path, self.default)

    def _complaints(self, form: Filling, value: Any) -> Iterator[str | None]:
        if value is None:
            yield None if self.optional or self.default is not None else "Escriba la respuesta."
            return
        yield self.kind.complaint(value)
        if self.valid and value not in self.valid:
            step = f", de {self.valid.step} en {self.valid.step}" if self.valid.step > 1 else ""
            yield f"{shown(value)} no sirve; use de {self.valid[0]} a {self.valid[-1]}{step}."
        if self.files and not disk.exists(disk.in_any_case(form.path.parent / str(value))):
            yield f"No existe el archivo {shown(value)}; elija uno de la lista."
        if self.complaint:
            yield self.complaint(value)
        if not str(self.path[-1]).startswith("_"):
            inside = (p for p in form.problems() if p.path[: len(self.path)] == self.path)
            # A path may name an indicator that a later step defines.
            yield from (
                p.message for p in inside if p.path != self.path or not isinstance(value, dict)
            )

    def _complaint(self, form: Filling) -> str:
        complaints = self._complaints(form, lookup(form.document, self.path))
        return FormVoice(form, self).say(next(filter(None, complaints), ""))

    def _take(self, form: Filling, text: str) -> None:
        value, other = self.kind.read(text), self.kind.other_reading(text)
        form.put(self.path, value)
        if other is not None and self._complaint(form):
            form.put(self.path, other)
            if self._complaint(form):
                form.put(self.path, value)

    def is_answered(self, form: Filling) -> bool:
        return not self._complaint(form)

    def summary(self, form: Filling) -> str:
        stored = lookup(form.document, self.path)
        return self.kind.show(self.default if stored is None else stored)

    def ask(self, form: Filling, problem: Problem | None) -> Flow[bool]:
        stored = lookup(form.document, self.path)
        question = Question(
            self.prompt,
            self.help,
            self.kind.show(self.default if stored is None else stored),
            complaint=lambda text: self._complaint(form),
            changed=lambda text: self._take(form, text),
            suggestions=[path.name for path in disk.files_in(form.path.parent, self.files)],
        )
        question.notice = notice_of(form, problem)
        add_hurry(question, form, question.accept)
        return (yield question) is not BACK


@dataclass
class Load(Ask):
    """Asks for a file, and copies something from it into the document."""

    _: KW_ONLY
    action: Callable[[Document, Path], None]

    def ask(self, form: Filling, problem: Problem | None) -> Flow[bool]:
        taken = ("_leido", *self.path)
        while (yield from super().ask(form, problem)):
            name = lookup(form.document, self.path)
            try:
                if lookup(form.document, taken) != name:
                    self.action(form.document, disk.in_any_case(form.path.parent / name))
            except InputError as error:
                form.context.error, form.hurrying = SCREEN.error(error), False
            else:
                form.put(taken, name)
                return True
        return False


def walk(
    form: Filling,
    steps: Callable[[], Sequence[Step]],
    problem: Problem | None = None,
    *,
    from_end: bool = False,
) -> Flow[bool]:
    """False if the user backs out of the first step. The list is made anew after each answer."""
    listed = steps()
    position, direction = (len(listed) - 1, -1) if from_end else (0, 1)
    if problem:
        scores = [closeness([step], problem.path) for step in listed]
        position, direction = scores.index(max(scores)), -1 if max(scores) else 1
    while 0 <= position < len(listed):
        step = listed[position]
        silent = step.is_silent or (form.hurrying and step.is_answered(form))
        if step.when and not silent and (problem or not step.extra):
            form.hurrying = form.hurrying and bool(step.children())
            direction = 1 if (yield from ask_among(form, listed, step, problem)) else -1
            listed, problem = steps(), None
        position += direction
    return position >= 0
