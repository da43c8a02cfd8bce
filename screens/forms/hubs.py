"""Steps that are menus of smaller dialogs: a cohort's cards, a list of groups."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from typing import NamedTuple

from routines.core.problems import Document, KeyPath, Problem, lookup, store
from screens.forms.answers import Answers
from screens.forms.filling import Filling
from screens.forms.grid_step import counted
from screens.forms.steps import Step, add_hurry, closeness, notice_of, walk
from screens.widgets.base import BACK, Command, Flow
from screens.widgets.menu import Menu, numbered

_GO_ON, _ADD, _REMOVE = "go on", "add", "remove"


class Part(NamedTuple):
    label: str
    steps: Callable[[], Sequence[Step]]


def _is_answered(steps: Sequence[Step], form: Filling) -> bool:
    return all(step.is_answered(form) for step in steps if step.when)


@dataclass
class _Menu(Step):
    prompt: str
    help: str

    def parts(self) -> Sequence[Part]:
        raise NotImplementedError

    def children(self) -> Sequence[Step]:
        return [step for part in self.parts() for step in part.steps()]

    def is_answered(self, form: Filling) -> bool:
        return _is_answered(self.children(), form)

    def _open_at(self, form: Filling, problem: Problem | None) -> Flow[Problem | None]:
        """Opens the part that needs the user, and returns the problem if it is in none."""
        lacking = (part for part in self.parts() if not _is_answered(part.steps(), form))
        if not problem and (form.hurrying or len(self.parts()) == 1):
            for part in lacking:
                if not (yield from walk(form, part.steps)) or not form.hurrying:
                    break
        scores = [closeness(part.steps(), problem.path) for part in self.parts()] if problem else []
        if max(scores, default=0) <= len(self.path):
            return problem
        yield from walk(form, self.parts()[scores.index(max(scores))].steps, problem)
        return None

    def _menu(self, form: Filling, first: dict[str, str], current: object) -> Menu:
        labels = [*first.items(), *enumerate(part.label for part in self.parts())]
        menu = Menu(self.prompt, numbered(labels), self.help, current=current)
        add_hurry(menu, form, lambda: menu.finish(_GO_ON))
        return menu


@dataclass
class Hub(_Menu):
    """Fixed parts, to visit in any order. Its key only says where in the document they are."""

    make_parts: Callable[[], Sequence[Part]]
    _: KW_ONLY
    contents: Callable[[], str]
    """What the parts hold, in a few words."""

    def summary(self, form: Filling) -> str:
        return self.contents()

    def parts(self) -> Sequence[Part]:
        return self.make_parts()

    def paths(self) -> list[KeyPath]:
        return []

    def ask(self, form: Filling, problem: Problem | None) -> Flow[bool]:
        problem, answer = (yield from self._open_at(form, problem)), None
        while not form.hurrying:
            menu = self._menu(form, {_GO_ON: "continuar"}, answer)
            menu.notice, problem = notice_of(form, problem), None
            if (answer := (yield menu)) in (BACK, _GO_ON):
                return answer is not BACK
            yield from walk(form, self.parts()[answer].steps)
        return True


@dataclass
class Collection(_Menu):
    """A list of sections that the user adds to, changes and removes."""

    answers: Answers
    noun: str
    name_of: Callable[[Answers], str]
    steps: Callable[[Answers], Sequence[Step]]
    _: KW_ONLY
    required: bool = False
    new: Callable[[], Document] = field(default=dict)

    def summary(self, form: Filling) -> str:
        noun = self.noun.split()[-1]
        return counted(len(self._entries()), noun, f"{noun}s")

    def _entries(self) -> list[Document]:
        listed = lookup(self.answers.document, self.path)
        return listed if isinstance(listed, list) else []

    def parts(self) -> Sequence[Part]:
        scopes = [
            Answers(self.answers.document, (*self.path, n)) for n in range(len(self._entries()))
        ]
        return [Part(self.name_of(scope), partial(self.steps, scope)) for scope in scopes]

    def is_answered(self, form: Filling) -> bool:
        return bool(self._entries() or not self.required) and super().is_answered(form)

    def _add(self, form: Filling) -> Flow[bool]:
        store(form.document, (*self.path, len(self._entries())), self.new())
        part = self.parts()[-1]
        part.steps()
        untouched = deepcopy(self._entries()[-1])
        done = yield from walk(form, part.steps)
        if not done and self._entries()[-1] == untouched:
            self._entries().pop()
        return done

    def _remove(self, form: Filling, position: int) -> Flow[None]:
        options = numbered([(False, "no, dejarlo"), (True, "sí, quitarlo")])
        prompt = f"¿Quitar {self.parts()[position].label}?"
        if (yield Menu(prompt, options, "Se quita con todos sus datos.")) is True:
            del self._entries()[position]
            form.touch()

    def ask(self, form: Filling, problem: Problem | None) -> Flow[bool]:
        if self.required and not self._entries():
            problem = None
            if not (yield from self._add(form)):
                return False
        problem, answer = (yield from self._open_at(form, problem)), None
        while not form.hurrying:
            menu = self._menu(form, {_GO_ON: "continuar", _ADD: f"agregar {self.noun}"}, answer)
            remove = Command(("delete",), "Supr quitar", partial(menu.finish, _REMOVE))
            menu.extra_commands = [remove, *menu.extra_commands]
            menu.notice, problem = notice_of(form, problem), None
            if (answer := (yield menu)) in (BACK, _GO_ON):
                return answer is not BACK
            if answer == _ADD:
                yield from self._add(form)
                answer = None
            elif answer != _REMOVE:
                yield from walk(form, self.parts()[answer].steps)
            elif isinstance(menu.value, int):
                yield from self._remove(form, menu.value)
        return True
