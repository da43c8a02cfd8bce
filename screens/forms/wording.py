"""Steps and problems in the words that the user sees, rather than the file's keys."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import takewhile

from routines.core.language import _
from routines.core.messages import Keys, Remedy, Setting
from routines.core.problems import KeyPath, Problem
from routines.core.report import Report
from routines.core.spelling import spelled
from screens.forms.answers import SHAPE
from screens.forms.filling import Filling, Step, every_step
from screens.voice import HeadingsVoice, spelled_value

_LONGEST_NAME = 28
_NOT_THE_NAME = re.compile(
    r"\s\([^)]*\)|^(Ingrese|Entregue|¿Qué|¿Cuál es)( el| la| los| las)? |( utiliza)?\?$|^¿"
    r"|^(GRUPO|TRAMO) [^:]*: "
)


def name_of(step: Step) -> str:
    """Its label; or else its prompt, if that is short; or else its key."""
    if step.label:
        return step.label
    lines = getattr(step, "prompt", "").split("\n")
    under_heading = lines[1:] and lines[1] and lines[0].startswith(("GRUPO ", "TRAMO "))
    text = _NOT_THE_NAME.sub("", lines[1] if under_heading else lines[0])
    keys = [key for key in step.path if isinstance(key, str)]
    if keys and not 0 < len(text) <= _LONGEST_NAME and step.paths():
        text = spelled(keys[-1].removeprefix(SHAPE))
    text = text.lower() if text.isupper() and re.search(r"[^\W\d]{5}", text) else text
    return text[:1].upper() + text[1:]


def names_of(steps: Sequence[Step]) -> list[str]:
    """A name that several share also tells its group, as G2, or its section."""
    names = [name_of(step) for step in steps]

    def told_apart(step: Step, name: str) -> str:
        if names.count(name) == 1 or len(step.path) < 2:
            return name
        part = step.path[-2]
        return f"{name} ({spelled(part)})" if isinstance(part, str) else f"G{part + 1} {name}"

    return list(map(told_apart, steps, names))


def closeness(steps: Sequence[Step], path: KeyPath) -> int:
    """How many keys the path shares with the nearest one that these steps fill."""
    filled = (p for step, active in every_step(steps, True) if active for p in step.paths())
    pairs = (zip(mine, path, strict=False) for mine in filled)
    return max((len(list(takewhile(lambda p: p[0] == p[1], pair))) for pair in pairs), default=0)


def locate(steps: Sequence[Step], path: KeyPath) -> tuple[list[str], Step | None]:
    """The question nearest to a key of the file, after the labels of the parts that hold it."""
    asked = [step for step in steps if step.when and hasattr(step, "prompt")]
    step = max(asked, key=lambda step: closeness([step], path), default=None)
    if step is None or not closeness([step], path):
        return [], None
    part = max(step.parts(), key=lambda part: closeness(part.steps(), path), default=None)
    if part and closeness(part.steps(), path) > len(step.path):
        labels, inner = locate(part.steps(), path)
        if inner:
            return [part.label, *labels], inner
    return [], step


def headings_of(step: Step | None) -> dict[str, str]:
    return {c.key: " ".join(c.heading.split()) for c in getattr(step, "columns", ())}


class FormVoice(HeadingsVoice):
    """A key is the label of its question or the heading of its column; those of `step` first."""

    def __init__(self, form: Filling, step: Step | None = None) -> None:
        super().__init__(headings_of(step))
        self.form, self.step = form, step

    @cached_property
    def _questions(self) -> list[Step]:
        found = sorted(every_step(self.form.steps(), True), key=lambda pair: not pair[1])
        steps = [self.step, *(step for step, _active in found)]
        return [step for step in steps if step and hasattr(step, "prompt")]

    def _question(self, key: str) -> Step | None:
        return next((s for s in self._questions if key in (*headings_of(s), *s.path[-1:])), None)

    def key(self, key: str) -> str:
        key = key.rpartition(".")[2]
        if step := self._question(key):
            return f"«{headings_of(step).get(key) or name_of(step)}»"
        return super().key(key)

    def setting(self, setting: Setting) -> str:
        step = self._question(setting.key.rpartition(".")[2])
        label = step and step.worded(setting.value)
        answer = f"«{label}»" if label else spelled_value(setting.value)
        return _("{answer} en {question}").format(answer=answer, question=self.key(setting.key))

    def place(self, path: KeyPath, document: object) -> str:
        """'Rural, Datos básicos, nac. vivos, fila 3 (edad 25)'."""
        names, step = locate(self.form.steps(), path)
        if not step or path[: len(step.path)] != step.path:
            return super().place(path, self.form.document)
        inner = HeadingsVoice(headings_of(step)).words(path, self.form.document, len(step.path))
        return ", ".join([*names, name_of(step), *inner])


class _ViewerVoice(FormVoice):
    """A remedy that changes an answer also names the viewer's key for it."""

    def __init__(self, form: Filling, advice: Mapping[str, object]) -> None:
        super().__init__(form)
        self._advised = [Setting(*item) for item in advice.items()]

    def remedy(self, remedy: Remedy) -> str:
        text = super().remedy(remedy)
        named = [value for value in remedy.values.values() if isinstance(value, Setting | Keys)]
        if not text or not (named or "{key:" in remedy.screen):
            return text
        letter = "A" if any(value in self._advised for value in named) else "M"
        return _("{remedy} (tecla {letter}).").format(remedy=text.rstrip("."), letter=letter)


def for_the_screen(form: Filling, report: Report, *, can_modify: bool = True) -> Report:
    """The report with its notes in the dialog's words."""
    say = (_ViewerVoice(form, report.advice) if can_modify else FormVoice(form)).say
    return replace(
        report,
        warnings=list(map(say, report.warnings)),
        remarks=list(map(say, report.remarks)),
        conventions=list(map(say, report.conventions)),
    )


def in_words(form: Filling, problem: Problem) -> str:
    """The problem after its place, in the words of the question that it is about."""
    return FormVoice(form, locate(form.steps(), problem.path)[1]).problem(problem, form.document)
