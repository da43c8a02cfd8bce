"""What a table leaves open, asked one question at a time: its dimensions and its decimal mark."""

from enum import Enum, auto
from typing import Literal, NamedTuple

from datafiles.tables.choices import Choices
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.reader import Reader
from datafiles.tables.extract.reselection import Open, narrowed, next_open
from datafiles.tables.series.figures import Ambiguous
from datafiles.tables.words import numbers
from datafiles.tables.words.label_words import SEX, YEAR, ZONE
from datafiles.tables.words.matching import BLANK
from routines.core.language import _
from routines.core.problems import InputError, refusal
from routines.core.text import shown
from screens.choosing.regrouping_questions import ask_groups, ask_range, open_groups
from screens.context import Context
from screens.voice import HeadingsVoice
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.picker import Picker
from screens.widgets.working import wait_for

Options = list[tuple[object, str]]
Scope = Literal["one", "any", "many", "parts"]
"""How many areas the caller can take; "parts" makes them the groups of one run."""
_HELP = (
    "La tabla trae varios valores, y un cálculo usa uno. Escriba parte de un nombre para "
    "buscarlo.\n\nLa suma nunca cuenta un total junto con sus partes. «Todos» hace un cálculo "
    "para cada valor y los muestra en una tabla. Un intervalo deja solo algunos años, y agrupar "
    "suma las áreas por su código o según otra tabla. Esc vuelve a la pregunta anterior."
)
_PARTS_HELP = (
    "«Todos» hace un grupo de cada valor, y deja fuera los que son la suma de otros. Escriba parte "
    "de un nombre para buscarlo."
)


class _Whole(Enum):
    SUM = auto()
    EACH = auto()
    RANGE = auto()
    GROUPS = auto()


class Opened(NamedTuple):
    reader: Reader
    extract: Extract
    """When the table goes by areas, that of the first that can be read."""
    answers: Choices
    whole: Reader
    """The table as it was before those answers."""

    @property
    def by_area(self) -> bool:
        return bool(self.reader.selection.by)

    @property
    def notes(self) -> list[str]:
        """After a choice, what was read is no longer what the preview said."""
        chose = self.answers.where or self.answers.summed or self.answers.grouped
        return [*(self.extract.account if chose else []), *self.extract.notes]


def ask_mark(example: str) -> Flow[numbers.Mark | None]:
    choices = {
        ",": "la coma separa los decimales; el punto, los miles",
        ".": "el punto separa los decimales; la coma, los miles",
    }
    help = "Con tres cifras tras el signo, el número se puede leer de las dos maneras."
    prompt = f"{shown(example)} es ambiguo. ¿Cómo están escritos los números?"
    answer = yield Menu(prompt, numbered(choices.items()), help, heading="Si")
    return None if answer is BACK else answer


def _further(open: Open, reader: Reader, choices: Choices, scope: Scope) -> Options:
    """The answers that lead to another question. Two values need none."""
    kind = reader.selection.axes[reader.selection.position(open.name)].kind
    if len(open.values) < 3 or open.name in (*choices.grouped, *dict(choices.where)):
        return []
    if kind == YEAR:
        is_of_use = open.can_add or scope != "one"
        has_range = is_of_use and sum(map(str.isdecimal, open.values)) > 2
        return [(_Whole.RANGE, _("Un intervalo: desde un año hasta otro..."))] * has_range
    has_groups = open.can_add and kind not in (SEX, ZONE) and scope != "parts"
    return [(_Whole.GROUPS, _("Agruparlos, por su código o según una tabla..."))] * has_groups


def _picker(open: Open, choices: Choices, scope: Scope, further: Options) -> Picker:
    added: Options = [(_Whole.SUM, "La suma de todos")] if open.can_add else []
    each: Options = [(_Whole.EACH, "Todos, un cálculo para cada uno")] if scope != "one" else []
    totals: Options = [(value, value or BLANK) for value in open.totals]
    parts: Options = [(value, value or BLANK) for value in open.values if value not in open.totals]
    so_far = [
        *(f"{name}: {value or BLANK}" for name, value in choices.where),
        *(f"{name}: en grupos" for name in choices.grouped),
        *(f"{name}: la suma" for name in choices.summed),
        *(f"{name}: todos" for name in choices.by),
    ]
    prompt = f"La tabla trae {len(open.values)} valores de {shown(open.name)}. ¿Cuál se usa?"
    prompt += f"\nYa se eligió {'; '.join(so_far)}." * bool(so_far)
    if scope == "parts":
        each = [(_Whole.EACH, "Todos, un grupo para cada uno")] if open.can_add else []
        return Picker(prompt, [*totals, *parts], _PARTS_HELP, pinned=[*each, *added])
    if scope == "many" and not choices.by and not open.is_split:
        return Picker(prompt, [*totals, *parts], _HELP, pinned=[*each, *added, *further])
    if totals:  # not pinned, so that a search finds the total too
        return Picker(prompt, [*totals, *added, *each, *further, *parts], _HELP)
    return Picker(prompt, parts, _HELP, pinned=[*added, *each, *further])


def _with(choices: Choices, open: Open, answer: str | _Whole) -> Choices:
    if answer is _Whole.SUM:
        return choices._replace(summed=[*choices.summed, open.name])
    if answer is _Whole.EACH:
        return choices._replace(by=[*choices.by, *open.twins])
    assert isinstance(answer, str)
    others = [pair for pair in choices.where if pair[0] != open.name]  # a value replaces its range
    return choices._replace(where=[*others, (open.name, answer)])


def _first_readable(reader: Reader) -> Extract:
    """Goes on to the last, because any of them may need the decimal mark."""
    first: Extract | None = None
    errors = []
    for area in reader.areas:
        try:
            extract = reader.extract(area)
        except Ambiguous:
            raise
        except InputError as error:
            errors.append(error)
        else:
            first = first or extract
    if first is None:
        raise (
            errors[0]
            if errors
            else refusal("sin-datos", "no hay datos para esta elección; elija otra.")
        )
    return first


class _Asked(NamedTuple):
    open: Open
    before: Choices
    reader: Reader
    """With the choices made before."""


def _advance(whole: Reader, choices: Choices) -> _Asked | Opened:
    reader = narrowed(whole, choices)
    if open := open_groups(reader) or next_open(reader):
        # Years of deaths add up with their populations, once the user has said which.
        if open.name in dict(choices.where) and "anios_defunciones" in reader.layout.settings:
            open = open._replace(can_add=True)
        return _Asked(open, choices, reader)
    extract = _first_readable(reader) if choices.by else reader.extract()
    return Opened(reader, extract, choices, whole)


class Questions:
    """Keeps its place, so that the table can be read again with a decimal mark."""

    def __init__(self, context: Context, scope: Scope, by: list[str], voice: HeadingsVoice) -> None:
        self._context, self._scope, self._voice = context, scope, voice
        self._choices = Choices(by=by)
        self._asked: list[tuple[_Asked, Picker]] = []

    def ask(self, reader: Reader, *, skips_the_obvious: bool = True) -> Flow[Opened | None]:
        """It is obvious that a run of many areas goes by the table's only dimension."""
        while True:
            try:
                step = yield from wait_for("LEYENDO", _advance, reader, self._choices)
            except InputError as error:
                if isinstance(error, Ambiguous) or not self._asked:
                    raise
                self._asked[-1][1].notice = self._voice.error(error)
            else:
                if isinstance(step, Opened):
                    return step
                open, choices = step.open, self._choices
                is_obvious = self._scope == "many" and open.is_last and choices == Choices(by=[])
                if is_obvious and skips_the_obvious:
                    self._choices = _with(choices, open, _Whole.EACH)
                    continue
                further = _further(open, step.reader, choices, self._scope)
                self._asked.append((step, _picker(open, choices, self._scope, further)))
            if not (yield from self.again()):
                return None

    def _choices_from(self, asked: _Asked, answer: str | _Whole) -> Flow[Choices | None]:
        if answer is _Whole.RANGE:
            return (yield from ask_range(asked.open, asked.before))
        if answer is _Whole.GROUPS:
            return (yield from ask_groups(self._context, asked.reader, asked.open, asked.before))
        return _with(asked.before, asked.open, answer)

    def again(self) -> Flow[bool]:
        """Puts the last question, and at each Esc the one before. False if none is left."""
        while self._asked:
            asked, picker = self._asked[-1]
            if (answer := (yield picker)) is BACK:
                self._asked.pop()
            elif choices := (yield from self._choices_from(asked, answer)):
                self._choices = choices
                return True
        return False
