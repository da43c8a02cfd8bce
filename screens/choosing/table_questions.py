"""What a table leaves open, asked one question at a time: its dimensions and its decimal mark."""

from enum import Enum, auto
from typing import Literal, NamedTuple

from datafiles.tables.choices import Choices
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.reader import Reader
from datafiles.tables.extract.reselection import Open, narrowed, next_open
from datafiles.tables.series.figures import Ambiguous
from datafiles.tables.words import numbers
from datafiles.tables.words.matching import BLANK
from routines.core.problems import InputError, refusal
from routines.core.text import shown
from screens.voice import HeadingsVoice
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.picker import Picker
from screens.widgets.working import wait_for

Scope = Literal["one", "any", "many", "parts"]
"""How many areas the caller can take; "parts" makes them the groups of one run."""
_HELP = (
    "La tabla trae varios valores, y un cálculo usa uno. Escriba parte de un nombre para "
    "buscarlo.\n\nLa suma nunca cuenta un total junto con sus partes. «Todos» hace un cálculo "
    "para cada valor y graba los resultados en un archivo. Esc vuelve a la pregunta anterior."
)
_PARTS_HELP = (
    "«Todos» hace un grupo de cada valor, y deja fuera los que son la suma de otros. Escriba parte "
    "de un nombre para buscarlo."
)


class _Whole(Enum):
    SUM = auto()
    EACH = auto()


class Opened(NamedTuple):
    reader: Reader
    extract: Extract
    """When the table goes by areas, that of the first that can be read."""

    @property
    def by_area(self) -> bool:
        return bool(self.reader.selection.by)

    @property
    def notes(self) -> list[str]:
        """After a choice, what was read is no longer what the preview said."""
        chose = self.reader.selection.chosen or self.reader.selection.summed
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


def _picker(open: Open, choices: Choices, scope: Scope) -> Picker:
    Options = list[tuple[object, str]]
    added: Options = [(_Whole.SUM, "La suma de todos")] if open.can_add else []
    each: Options = [(_Whole.EACH, "Todos, un cálculo para cada uno")] if scope != "one" else []
    totals: Options = [(value, value or BLANK) for value in open.totals]
    parts: Options = [(value, value or BLANK) for value in open.values if value not in open.totals]
    so_far = [
        *(f"{name}: {value or BLANK}" for name, value in choices.where),
        *(f"{name}: la suma" for name in choices.summed),
        *(f"{name}: todos" for name in choices.by),
    ]
    prompt = f"La tabla trae {len(open.values)} valores de {shown(open.name)}. ¿Cuál se usa?"
    prompt += f"\nYa se eligió {'; '.join(so_far)}." * bool(so_far)
    if scope == "parts":
        each = [(_Whole.EACH, "Todos, un grupo para cada uno")] if open.can_add else []
        return Picker(prompt, [*totals, *parts], _PARTS_HELP, pinned=[*each, *added])
    if scope == "many" and not choices.by and not open.is_split:
        return Picker(prompt, [*totals, *parts], _HELP, pinned=[*each, *added])
    if totals:  # not pinned, so that a search finds the total too
        return Picker(prompt, [*totals, *added, *each, *parts], _HELP)
    return Picker(prompt, parts, _HELP, pinned=[*added, *each])


def _with(choices: Choices, open: Open, answer: str | _Whole) -> Choices:
    if answer is _Whole.SUM:
        return choices._replace(summed=[*choices.summed, open.name])
    if answer is _Whole.EACH:
        return choices._replace(by=[*choices.by, *open.twins])
    return choices._replace(where=[*choices.where, (open.name, answer)])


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


def _advance(whole: Reader, choices: Choices) -> Open | Opened:
    reader = narrowed(whole, choices)
    return next_open(reader) or Opened(
        reader, _first_readable(reader) if choices.by else reader.extract()
    )


class Questions:
    """Keeps its place, so that the table can be read again with a decimal mark."""

    def __init__(self, scope: Scope, by: list[str], voice: HeadingsVoice) -> None:
        self._scope, self._choices, self._voice = scope, Choices(by=by), voice
        self._asked: list[tuple[Choices, Open, Picker]] = []

    def ask(self, reader: Reader) -> Flow[Opened | None]:
        while True:
            try:
                step = yield from wait_for("LEYENDO", _advance, reader, self._choices)
            except InputError as error:
                if isinstance(error, Ambiguous) or not self._asked:
                    raise
                self._asked[-1][2].notice = self._voice.error(error)
            else:
                if isinstance(step, Opened):
                    return step
                if self._scope == "many" and step.is_last and self._choices == Choices(by=[]):
                    self._choices = _with(self._choices, step, _Whole.EACH)
                    continue
                self._asked.append((self._choices, step, _picker(step, self._choices, self._scope)))
            if not (yield from self.again()):
                return None

    def again(self) -> Flow[bool]:
        """Puts the last question, and at each Esc the one before. False if none is left."""
        while self._asked:
            before, open, picker = self._asked[-1]
            if (answer := (yield picker)) is not BACK:
                self._choices = _with(before, open, answer)
                return True
            self._asked.pop()
        return False
