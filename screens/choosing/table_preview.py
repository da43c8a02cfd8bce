"""The preview of a table: its sheet, its columns, their scales, and a second table."""

from collections.abc import Mapping

from datafiles.tables.choices import AGE, EVERY, Choices, scale_factor
from datafiles.tables.extract.preview import Preview, look
from datafiles.tables.formats import TABLE_EXTENSIONS
from datafiles.tables.series.figures import Ambiguous
from datafiles.tables.shapes.books import Book
from routines.core.language import _
from routines.core.layouts import Layout
from routines.core.problems import InputError, refusal
from routines.core.text import shown
from screens.choosing import files
from screens.choosing.table_questions import Opened, Questions, Scope, ask_mark
from screens.context import Context
from screens.voice import HeadingsVoice
from screens.widgets.base import BACK, Flow
from screens.widgets.mapping import ACCEPTED, AREA, MappingScreen
from screens.widgets.picker import Picker
from screens.widgets.question import Question
from screens.widgets.working import wait_for

_SHEET, _SCALE, _JOIN = "sheet", "scale", "join"
_SHEET_HELP = (
    "Son las hojas que traen los datos de esta rutina. Si elige varias, después se pregunta si "
    "se suman o se calcula cada una. En la vista previa, F3 recorre todas las hojas del libro."
)
_SCALE_HELP = (
    "Cada cifra se multiplica por este número: 1000 si la tabla viene en miles, 0.001 si da tasas "
    "por mil, 1 para tomarla tal cual. En blanco, vale lo que diga la tabla."
)


def _scale_complaint(text: str) -> str:
    if text.strip() and scale_factor(text) is None:
        return "Escriba un número positivo y sin separador de miles, como 1000 o 0.001."
    return ""


def _summary(preview: Preview, voice: HeadingsVoice) -> str:
    if isinstance(preview.error, Ambiguous):
        return "Al seguir se preguntará cuál es el signo decimal."
    if preview.error:
        return _("Así no se puede leer: {cause}").format(cause=voice.error(preview.error))
    return "\n".join(map(voice.say, preview.account))


class Previewing:
    def __init__(
        self, context: Context, book: Book, layout: Layout, scope: Scope, names: Mapping[str, str]
    ) -> None:
        """`names` are the screen's words for the layout's keys."""
        self.context, self.book, self.layout, self.scope = context, book, layout, scope
        self.names = {key: names.get(key, key) for key in layout.kinds}
        self.voice = HeadingsVoice(names)

    def _look(self, choices: Choices) -> Flow[Preview]:
        preview: Preview = yield from wait_for("LEYENDO", look, self.book, self.layout, choices)
        return preview

    def of_file(self) -> Flow[Opened | None]:
        first = yield from self._look(Choices())
        if not first.sheets:
            return (yield from self.confirm(Choices(), first))
        options = [(Choices(sheet=name), name) for name in first.sheets]
        several = Choices(by=[EVERY]), "Varias hojas: sumarlas o calcular cada una"
        picker = Picker("Varias hojas sirven. ¿Cuál se lee?", [*options, several], _SHEET_HELP)
        picker.offer(["f3"], "", options[1][0])  # as in the preview
        while (choices := (yield picker)) is not BACK:
            try:
                if opened := (yield from self.confirm(choices)):
                    return opened
            except InputError as error:
                picker.notice = self.voice.error(error)
        return None

    def _screen(self, preview: Preview, choices: Choices) -> MappingScreen:
        area = {AREA: AREA.capitalize()} if self.scope == "many" else {}
        screen = MappingScreen(area | self.names, preview, choices)
        screen.offer(["e", "E"], "E escala", _SCALE)
        screen.offer(["t", "T"], "T otra tabla", _JOIN)
        if len(self.book.sheets) > 1:
            screen.offer(["f3"], "F3 hoja", _SHEET)
        return screen

    def confirm(
        self, choices: Choices, preview: Preview | None = None, *, at_once: bool = False
    ) -> Flow[Opened | None]:
        """Shows the preview until the table can be read; `at_once` tries without it first."""
        screen = self._screen(preview or (yield from self._look(choices)), choices)
        while True:
            screen.summary = _summary(screen.preview, self.voice)
            answer = ACCEPTED if at_once else (yield screen)
            if answer is BACK:
                return None
            try:
                if answer == ACCEPTED:
                    if (opened := (yield from self._read(screen))) or at_once:
                        return opened
                elif answer == _SHEET:
                    screen = yield from self._next_sheet(screen.preview.sheet)
                else:
                    if answer == _SCALE:
                        yield from self._scale(screen)
                    elif answer == _JOIN:
                        yield from self._join(screen)
                    screen.show((yield from self._look(screen.choices)))
            except InputError as error:
                screen.notice = self.voice.error(error)
            at_once = False

    def _next_sheet(self, name: str) -> Flow[MappingScreen]:
        """Past those that cannot even be shown."""
        names = [sheet.name for sheet in self.book.sheets]
        now, errors = names.index(name), []
        for other in [*names[now + 1 :], *names[:now]]:
            choices = Choices(sheet=other)
            try:
                return self._screen((yield from self._look(choices)), choices)
            except InputError as error:
                errors.append({"sheet": other, "cause": self.voice.error(error)})
        raise refusal("hoja-ilegible", "hoja {sheet}: {cause}", **errors[0])

    def _figure(self, key: str) -> str:
        if key in (AGE, AREA) or self.layout.kinds[key] == "text":
            raise refusal(
                "dato-sin-cifras",
                "Elija primero un dato de cifras, con las flechas arriba y abajo.",
            )
        return key

    def _scale(self, screen: MappingScreen) -> Flow[None]:
        key, scales = self._figure(screen.key), dict(screen.choices.scales)
        now = f"{scales.pop(key):g}" if key in scales else ""
        prompt = f"Escala de {shown(self.names[key])}: multiplicar sus cifras por"
        answer = yield Question(prompt, _SCALE_HELP, now, complaint=_scale_complaint)
        if answer is not BACK:
            factor = scale_factor(answer)
            screen.choices = screen.choices._replace(
                scales=scales | ({key: factor} if factor else {})
            )

    def _join(self, screen: MappingScreen) -> Flow[None]:
        missing, choices = screen.preview.missing, screen.choices
        is_settled = screen.key in (AGE, AREA, *screen.preview.columns, *screen.preview.elsewhere)
        key = self._figure(missing[0] if missing and is_settled else screen.key)
        prompt = f"Tabla de la que se toma {shown(self.names[key])}: nombre de archivo"
        if path := (yield from files.existing_file(self.context, TABLE_EXTENSIONS, prompt)):
            screen.choices = choices._replace(
                joined={**choices.joined, key: path},
                columns={k: name for k, name in choices.columns.items() if k != key},
            )

    def _read(self, screen: MappingScreen) -> Flow[Opened | None]:
        preview, choices = screen.preview, screen.choices
        by = [name for name in choices.by if name != EVERY]
        if self.scope == "many" and preview.reader and not (by or preview.has_areas):
            raise refusal("falta-area", "Elija con las flechas la columna que nombra las áreas.")
        questions = Questions(self.context, self.scope, by, self.voice)
        while True:
            if preview.reader is None:
                raise preview.error or refusal("tabla-ilegible", "la tabla no se pudo leer.")
            try:
                return (yield from questions.ask(preview.reader))
            except Ambiguous as ambiguous:
                if mark := (yield from ask_mark(ambiguous.text)):
                    preview = yield from self._look(choices._replace(mark=mark))
                elif not (yield from questions.again()):
                    return None
