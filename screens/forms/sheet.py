"""Changing one answer from the sheet, and then only those that the change calls for."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from routines.core.problems import Problem
from screens.forms.asking import MORE_OPTIONS, MOST_EXTRAS, ask_among, questions
from screens.forms.filling import Filling, Step
from screens.forms.steps import walk
from screens.forms.wording import closeness, name_of, names_of
from screens.widgets.base import BACK, Flow
from screens.widgets.sheet import AnswerSheet, Item

Steps = Callable[[], Sequence[Step]]
_COMPUTE, _WALK = "compute", "walk"


class _Question(NamedTuple):
    steps: Steps
    """It and its neighbours."""
    identity: object


class _Page(NamedTuple):
    title: str
    steps: Steps
    of_extras: bool = False


def _identity(step: Step) -> object:
    """The same for a step and its remade self, unless it now asks for other things."""
    return type(step), step.path, step.paths() or name_of(step)


def _items_of(form: Filling, steps: Steps, step: Step, name: str) -> Iterator[Item]:
    """A step, and under it its groups, segments or cards."""
    help = getattr(step, "help", "")
    yield Item(name, step.summary(form), help, _Question(steps, _identity(step)))
    indent = " " * (2 + len(name) - len(name.lstrip()))
    for part in step.parts():
        inner = questions(part.steps())
        if len(inner) == 1:
            yield from _items_of(form, part.steps, inner[0], indent + part.label)
        elif inner:
            yield Item(f"{indent}{part.label}...", "", help, _Page(part.label, part.steps))


def _items(form: Filling, page: _Page) -> list[Item]:
    asked = questions(page.steps())
    extras = [step for step in asked if step.extra]
    folded = len(extras) > MOST_EXTRAS and not page.of_extras
    usual = [] if page.of_extras else [step for step in asked if not step.extra]
    listed = usual if folded else usual + extras
    named = zip(listed, names_of(listed), strict=True)
    items = [item for step, name in named for item in _items_of(form, page.steps, step, name)]
    if folded:
        help = f"{', '.join(map(name_of, extras))}."
        items.append(Item(MORE_OPTIONS, "", help, _Page("Más opciones", page.steps, True)))
    return items


def _step_of(question: _Question, listed: Sequence[Step]) -> Step:
    return next(step for step in questions(listed) if _identity(step) == question.identity)


def _ask(form: Filling, question: _Question, problem: Problem | None = None) -> Flow[bool]:
    listed = question.steps()
    form.hurrying = False
    return (yield from ask_among(form, listed, _step_of(question, listed), problem))


def _change(form: Filling, question: _Question) -> Flow[bool]:
    """The question, and the neighbours that its answer brings into play."""
    known = [_identity(step) for step in questions(question.steps())]
    changed, hurried = _step_of(question, question.steps()), False
    # A method brings in a page of options, which wait on the sheet with their usual answers.
    among_extras = changed.extra and changed.path != ("metodo",)
    while (yield from _ask(form, question)):
        hurried, form.hurrying = hurried or form.hurrying, False
        now = questions(question.steps())
        new = [step for step in now if _identity(step) not in known]
        if question.identity not in map(_identity, now):
            return True  # a pasted table reshaped the grid; `complete` asks for what it lacks
        if hurried:
            new = [step for step in new if not (step.extra or step.is_answered(form))]
        if not (new := [step for step in new if among_extras or not step.extra]):
            return True
        question = _Question(question.steps, _identity(new[0]))
        known.append(question.identity)
    form.hurrying = False
    return False


def _unanswered(form: Filling, steps: Steps) -> Iterator[_Question]:
    for step in questions(steps()):
        if not step.extra and not step.is_answered(form):
            inner = [q for part in step.parts() for q in _unanswered(form, part.steps)]
            yield from inner if step.parts() else [_Question(steps, _identity(step))]


def complete(form: Filling) -> Flow[bool]:
    """Asks what lacks a good answer, each thing once. False if the user goes back."""
    asked: list[object] = []
    while lacking := [q for q in _unanswered(form, form.steps) if q.identity not in asked]:
        asked.append(lacking[0].identity)
        if not (yield from _change(form, lacking[0])):
            return False
    return True


def _nearest(steps: Steps, problem: Problem) -> _Question | None:
    step = max(questions(steps()), key=lambda s: closeness([s], problem.path), default=None)
    if step is None or not closeness([step], problem.path):
        return None
    near = partial(closeness, path=problem.path)
    part = max(step.parts(), key=lambda part: near(part.steps()), default=None)
    inner = _nearest(part.steps, problem) if part and near(part.steps()) > len(step.path) else None
    return inner or _Question(steps, _identity(step))


def mend(form: Filling, problem: Problem) -> Flow[bool | None]:
    """Asks the one question that a problem is about; None if there is none."""
    question = _nearest(form.steps, problem)
    done = (yield from _ask(form, question, problem)) if question else None
    form.hurrying = False
    return done


def _show(form: Filling, page: _Page) -> Flow[bool]:
    selected = 0
    while items := _items(form, page):
        sheet = AnswerSheet(page.title, items, selected)
        sheet.offer(["f2"], "F2 calcular", _COMPUTE)
        sheet.offer(["f3"], "F3 recorrer", _WALK)
        answer = yield sheet
        selected = sheet.selected
        if answer is BACK or answer == _COMPUTE:
            return answer is not BACK
        if isinstance(answer, _Page):
            done = yield from _show(form, answer)
        elif answer == _WALK:
            done = yield from walk(form, page.steps)
            form.hurrying = False
        else:
            done = (yield from _change(form, answer)) and not sheet.stays
        if done:
            return True
    return False


def open_sheet(form: Filling) -> Flow[bool]:
    """True once the user has changed something and wants the result."""
    return (yield from _show(form, _Page("Respuestas", form.steps)))
