"""A routine's questions, made from the fields of its Input."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple, get_args, get_origin

from routines.core.inputs import Columns, Section
from routines.core.language import _
from routines.core.problems import Document, KeyPath
from routines.core.questions import SHARED, Asked, declared, marks_of
from routines.core.text import plain_choice
from routines.core.validation import section_at
from screens.forms.answers import Answers
from screens.forms.declared_kinds import held, how_to_type, kind_of
from screens.forms.declared_tables import aside, free_column_steps, name_of, table_steps, yes_or_no
from screens.forms.grids import ColumnGrid, NamedGrid
from screens.forms.steps import Ask, Choice, Implied, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import TEXT

_LAST_KEYS = ("edad_abierta", "metodo", "titulo")
_MOST_DIGITS = 9


class _Defaulted(Ask):
    """Shows the field's default, and leaves it out of the file."""

    def settle(self, document: Document) -> None:
        pass


def titles() -> list[Step]:
    help, prompt = _(SHARED["titulo"].help), _("Título, línea {number}")
    return [
        Ask(("titulo", n), prompt.format(number=n + 1), help, TEXT, optional=True, label=label)
        for n, label in enumerate((_("Título"), prompt.format(number=2)))
    ]


def _literals(marks: Sequence[Any]) -> list[Any]:
    return [value for mark in marks if get_origin(mark) is Literal for value in get_args(mark)]


class _Field(NamedTuple):
    model: type[Section]
    path: KeyPath
    asked: Asked
    marks: Sequence[Any]
    default: Any
    is_needed: bool

    @property
    def section(self) -> type[Section] | None:
        return section_at(self.model, self.path[-1:])

    @property
    def is_switched(self) -> bool:
        """Whether it is a section that may be left out, so that a question says if it is there."""
        return not self.is_needed and bool(self.section or self.asked.rows_of)

    def answer(self, a: Answers) -> Any:
        """As it stands, for the conditions of other fields."""
        if self.is_switched:
            return a.recall(aside(self.path, "hay"), a.has(*self.path)) or None
        value = a.get(*self.path)
        if value is None:
            return self.default
        return next((v for v in _literals(self.marks) if str(v) == plain_choice(value)), value)


def _field(model: type[Section], path: KeyPath, key: str) -> _Field:
    info, asked = model.model_fields[key], declared(model, key)
    default = None if info.is_required() else info.get_default(call_default_factory=True)
    is_needed = info.is_required() or any(key in keys for keys in model.ONE_OF)
    asked = replace(asked, label=asked.label or name_of(model, key))
    return _Field(model, (*path, key), asked, marks_of(info), default, is_needed)


def _choice(field: _Field) -> Step:
    asked = field.asked
    options = {value: str(value) for value in _literals(field.marks)} or yes_or_no()
    options |= {value: _(words) for value, words in asked.choices.items() if value in options}
    if field.default is None and not field.is_needed:
        options[None] = _(asked.blank) or _("sin indicar")
    return Choice(
        field.path,
        _(asked.prompt or asked.label),
        options,
        _(asked.help),
        default=field.default,
        waits=len(options) > _MOST_DIGITS,
        label=_(asked.label),
    )


def _questions(field: _Field) -> list[Step]:
    asked = field.asked
    marks = held(field.marks, list) if asked.parts else field.marks
    kind, prompt = kind_of(marks, asked.counts), _(asked.prompt or asked.label)
    if asked.blank:
        prompt = _("{prompt} (en blanco, {meaning})").format(prompt=prompt, meaning=_(asked.blank))
    elif field.default is None and not field.is_needed:
        prompt = _("{prompt} (puede quedar en blanco)").format(prompt=prompt)
    question = _Defaulted(
        field.path,
        prompt,
        f"{_(asked.help)} {how_to_type(marks, kind)}".strip(),
        kind,
        optional=not field.is_needed,
        default=None if asked.parts else field.default,
        files=asked.files,
        label=_(asked.label),
    )
    return [
        replace(question, key=(*field.path, position), prompt=_(part), label=_(part))
        for position, part in enumerate(asked.parts)
    ] or [question]


def _field_steps(a: Answers, field: _Field, earlier: Sequence[Step]) -> list[Step]:
    path, asked, section = field.path, field.asked, field.section
    if section and issubclass(section, Columns):
        lowest = getattr(field.model, "LOWEST_OPEN_AGE", 0) if path == ("datos",) else 0
        table = table_steps(a, path, section, asked, lowest)
        return [*declared_steps(section, a, path=path), *table]
    if section:
        return declared_steps(section, a, path=path)
    values = held(field.marks, dict)
    if asked.rows_of:
        grids = (step for step in earlier if isinstance(step, ColumnGrid))
        rows = next(grid for grid in grids if grid.path[-1] == asked.rows_of)
        return free_column_steps(a, path, asked, kind_of(held(values, list), asked.counts), rows)
    if values and (kind_of(field.marks) is TEXT or isinstance(a.get(*path), dict)):
        label = _(asked.label)
        columns = [
            GridColumn("nombre", _("Nombre"), TEXT),
            GridColumn("valor", label, kind_of(values, asked.counts)),
        ]
        return [NamedGrid(path, _(asked.prompt) or label, columns, _(asked.help), label=label)]
    is_choice = bool in field.marks or _literals(field.marks)
    return [_choice(field)] if is_choice else _questions(field)


def _switched(field: _Field, steps: Sequence[Step], is_there: bool) -> Iterator[Step]:
    """The question whether a section is there, and then its steps."""
    asked, label = field.asked, _(field.asked.label)
    options = yes_or_no() | {value: _(words) for value, words in asked.choices.items()}
    prompt = label if asked.choices else _("{section}: ¿tiene estos datos?").format(section=label)
    key = aside(field.path, "hay")
    yield Choice(key, prompt, options, _(asked.help), label=label, extra=asked.extra)
    for step in steps:
        step.when = step.when and is_there
        if step.label == label:
            step.label = _("{section}: cifras").format(section=label)
        yield step


def _conditioned(field: _Field, steps: Sequence[Step], applies: bool, is_there: bool) -> list[Step]:
    """The field's steps, each marked with whether it applies and whether a walk asks it."""
    steps = list(_switched(field, steps, is_there) if field.is_switched else steps)
    for step in steps:
        step.when = step.when and applies
        step.extra = step.extra or (field.asked.extra and not field.is_switched)
    if field.section or field.asked.rows_of:
        is_out = not applies or (field.is_switched and not is_there)
        steps.append(Implied(field.path, None, shared=True, when=is_out))
    return steps


def _alternative(a: Answers, model: type[Section], path: KeyPath, keys: Sequence[str]) -> Step:
    """The question of which of the keys is given."""
    asked = model.ONE_OF[tuple(keys)]
    options = {key: _(asked.choices.get(key, "")) or name_of(model, key) for key in keys}
    key = aside((*path, keys[0]), "o")
    a.recall(key, a.at(*path).first_given(*keys))
    return Choice(key, _(asked.prompt or asked.label), options, _(asked.help), label=_(asked.label))


def _asked_keys(model: type[Section]) -> list[str]:
    columns = model.column_keys() if issubclass(model, Columns) else ()
    keys = [k for k in model.model_fields if k not in ("formato", "rutina", *model.NOT_ASKED)]
    keys = [key for key in keys if key not in columns]
    return [key for key in keys if key not in _LAST_KEYS] + [k for k in _LAST_KEYS if k in keys]


def declared_steps(
    model: type[Section],
    a: Answers,
    instead: Mapping[str, Sequence[Step]] = {},
    path: KeyPath = (),
) -> list[Step]:
    """In the order of the fields. `instead` has hand-written steps for some of the keys."""
    fields = {key: _field(model, path, key) for key in _asked_keys(model)}
    answers = {key: field.answer(a) for key, field in fields.items()}
    choices = {keys[0]: _alternative(a, model, path, keys) for keys in model.ONE_OF}
    unchosen = {
        key for keys in model.ONE_OF for key in keys if key != a.get(*choices[keys[0]].path)
    }
    answers |= dict.fromkeys(unchosen)
    written = {"titulo": titles(), **instead}
    steps: list[Step] = []
    for key, field in fields.items():
        applies = key not in unchosen and bool(not field.asked.when or field.asked.when(answers))
        answers[key] = answers[key] if applies else None
        steps += [choices[key]] if key in choices else []
        of_field = written.get(key) or _field_steps(a, field, steps)
        steps += _conditioned(field, of_field, applies, bool(answers[key]))
    return steps
