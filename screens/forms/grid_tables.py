"""Tables into and out of a grid: pasted, imported, or written as a template."""

from collections import Counter
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

from datafiles.tables import formats
from datafiles.tables.choices import Choices
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.preview import Preview, look
from datafiles.tables.shapes.books import Book
from datafiles.tables.words import numbers
from datafiles.tables.words.ages import lower_bound
from routines.core.language import _
from routines.core.layouts import AGE, ColumnValues, Field, Layout, check_ages
from routines.core.messages import Keys, Message, code_of
from routines.core.problems import Document, InputError, refusal
from routines.core.spelling import spelled
from routines.core.text import series, shown
from screens.choosing import tables
from screens.choosing.table_preview import Previewing
from screens.choosing.table_questions import Opened, ask_mark
from screens.choosing.tables import DATES
from screens.forms.answers import SHAPE
from screens.forms.filling import Filling, Step
from screens.forms.grid_step import GridStep
from screens.forms.wording import FormVoice, headings_of
from screens.widgets.base import Flow
from screens.widgets.grid import Cells, GridScreen, Pasted
from screens.widgets.values import COUNT, TEXT
from screens.widgets.working import wait_for

_DATA = ("datos",)
_YEARS = "anios_defunciones"


class _Undo(NamedTuple):
    """All that was there before a table changed the grid's shape."""

    document: Document
    grid: GridStep
    screen: GridScreen


def _grid_layout(grid: GridStep) -> Layout:
    fields = [
        Field(key, "count" if kind is COUNT else "text" if kind is TEXT else "number", heading)
        for key, heading, kind, *_ in grid.columns
    ]
    template: ColumnValues = {column.key: [] for column in grid.columns}
    if not grid.ages:
        rows: ColumnValues = {grid.corner.lower(): list(grid.labels)} if grid.labels else {}
        return Layout(fields, template=rows | template, is_strict=False)
    ages = list(grid.ages)
    quinquennial = not grid.open_ended and ages == list(range(ages[0], ages[-1] + 1, 5))
    return Layout(
        [Field(AGE, "age", required=True), *fields],
        ages if quinquennial else None,
        {AGE: ages, **template},
        last_is_open=grid.open_ended,
        is_strict=False,
    )


def _layout(form: Filling, grid: GridStep) -> Layout:
    """For [datos], any column that the routine takes, and as few as the user has at hand."""
    if grid.path != _DATA:
        return _grid_layout(grid)
    headings = {column.key: column.heading for column in grid.columns}
    layout = form.entry.routine.layout_for(form.document)
    fields = [
        f._replace(required=f.key == AGE, heading=headings.get(f.key, "")) for f in layout.fields
    ]
    return layout._replace(fields=fields, is_strict=False)


def column_names(layout: Layout, grids: Sequence[Step]) -> dict[str, str]:
    """Each key's heading in the first grid that has it; or else the key in words."""
    headings = {key: text for grid in grids[::-1] for key, text in headings_of(grid).items()}
    names = {}
    for field in layout.fields:
        words = spelled(field.key)
        names[field.key] = headings.get(field.key) or field.heading or words[0].upper() + words[1:]
    repeated = {name for name, count in Counter(names.values()).items() if count > 1}
    return {key: spelled(key) if name in repeated else name for key, name in names.items()}


def _placed(grid: GridStep, now: Cells, columns: ColumnValues, first_row: int) -> Cells:
    end = first_row + max(map(len, columns.values()))
    if grid.labels and end > len(grid.labels):
        raise refusal(
            "filas-sobrantes",
            "Son {rows} filas y desde aquí caben {room}; incluya los encabezados y las edades, o "
            "empiece más arriba.",
            rows=end - first_row,
            room=len(grid.labels) - first_row,
        )
    height = max(end, *map(len, now.values()))
    placed = {key: [*values, *[None] * (height - len(values))] for key, values in now.items()}
    for key, values in columns.items():
        placed[key][first_row:end] = values
    return placed


def _by_grid_age(grid: GridStep, now: Cells, columns: ColumnValues) -> Cells:
    """Finer groups of counts are added up; anything else must come in the grid's own groups."""
    ages, given = list(grid.ages or ()), columns.pop(AGE)
    ends = [*ages[1:], 999 if grid.open_ended else ages[-1] + (5 if ages[-1] >= 5 else 1)]
    placed = deepcopy(now)
    for row, (age, end) in enumerate(zip(ages, ends, strict=True)):
        if not given[0] <= age <= given[-1] and not grid.open_ended:
            continue
        rows = [n for n, start in enumerate(given) if age <= start < end]
        for column in (column for column in grid.columns if column.key in columns):
            values = [columns[column.key][n] for n in rows]
            adds = column.kind is COUNT and all(isinstance(v, int | float) for v in values)
            if age not in given or (len(values) > 1 and not adds):
                raise refusal(
                    "grupo-faltante",
                    "La tabla no trae el grupo {group}; agréguelo, o vuelva con Esc y cambie los "
                    "grupos de edad.",
                    group=(grid.labels or ())[row],
                )
            placed[column.key][row] = sum(values) if len(values) > 1 else values[0]
    return placed


def _options(form: Filling, extract: Extract) -> Document:
    """The table's, but for a year in which the user has given a more exact date."""

    def is_finer(key: str, year: object) -> bool:
        typed = form.document.get(key)
        return key in DATES and isinstance(typed, float) and typed // 1 == year

    return {key: value for key, value in extract.options.items() if not is_finer(key, value)}


def _of_answers(form: Filling, extract: Extract) -> list[str]:
    """Notes on the answers, out of sight from the grid, that the table changes or may outdate."""
    now, options = form.document, _options(form, extract)
    changed = _("La tabla cambió {question} de {old} a {new}.")
    name = FormVoice(form).key
    notes = [
        changed.format(question=name(key), old=shown(now[key]), new=shown(value))
        for key, value in options.items()
        if key in (*DATES, "sexo", _YEARS) and now.get(key) not in (None, value)
    ]
    if "defunciones" in extract.columns and _YEARS not in options and (now.get(_YEARS) or 1) != 1:
        kept = _(
            "{question} sigue en {years}; si estas defunciones no suman esos años, cámbielo en la "
            "hoja de respuestas."
        )
        notes.append(kept.format(question=name(_YEARS), years=shown(now[_YEARS])))
    return notes


def _adopt(
    form: Filling, grid: GridStep, screen: GridScreen, extract: Extract
) -> tuple[GridStep, GridScreen]:
    """The table's ages and columns win over the answers that described [datos]."""
    columns = tables.tidy(extract)
    check_ages(form.entry.routine.input, {"datos": columns})
    if AGE in columns and set(columns) - {AGE} <= set(screen.cells):
        columns |= replace(grid, ages=columns[AGE], labels=None).load(form.document) | columns
    before = deepcopy(form.document)
    for key in [key for key in form.document if key.startswith(SHAPE)]:
        del form.document[key]
    form.document.update(_options(form, extract), datos=columns)
    form.touch()
    reshaped = next(
        s for s in form.steps() if isinstance(s, GridStep) and s.path == _DATA and s.when
    )
    following = reshaped.screen(form)
    following.before_history = _Undo(before, grid, screen)
    return reshaped, following


def _block(grid: GridStep, screen: GridScreen, rows: list[list[str]]) -> Flow[None]:
    """Bare numbers go where the cursor is."""
    lines = numbers.as_lines([cell for row in rows for cell in row])
    marks = numbers.marks_in(lines)
    mark = next(iter(marks)) if len(marks) == 1 else None
    targets = grid.columns[screen.column :][: max(map(len, rows))]
    ambiguous = numbers.AMBIGUOUS.search(lines)
    if ambiguous and not mark and any(column.kind is COUNT for column in targets):
        mark = yield from ask_mark(ambiguous[0])
        if mark is None:
            return
    columns: ColumnValues = {}
    for position, column in enumerate(targets):
        texts = [row[position] if position < len(row) else "" for row in rows]
        parsed = [numbers.tidy(numbers.parse(text, mark)) for text in texts]
        pairs = zip(texts, parsed, strict=True)
        columns[column.key] = [
            column.kind.read(t) if v is None or column.kind is TEXT else v for t, v in pairs
        ]
    screen.replace(_placed(grid, screen.cells, columns, screen.row))


def _is_block(grid: GridStep, screen: GridScreen, rows: list[list[str]]) -> bool:
    targets = grid.columns[screen.column :]
    if max(map(len, rows)) > len(targets):
        return False
    firsts = [numbers.parse(row[0], ".") if row else None for row in rows]
    if (
        grid.ages
        and len(rows) > 2
        and max(map(len, rows)) > 1
        and firsts[:3] == list(grid.ages[:3])
    ):
        return False
    pairs = [pair for pair in zip(rows[0], targets, strict=False) if pair[1].kind is not TEXT]
    return bool(pairs) and all(
        not cell or numbers.parse(cell, ".") is not None for cell, _ in pairs
    )


def _in_order(preview: Preview, grid: GridStep, screen: GridScreen) -> Choices:
    """Without headings, proposes the grid's columns from the cursor on."""
    pairs = zip(grid.columns[screen.column :], preview.figures, strict=False)
    return Choices(columns={column.key: str(n + 1) for column, n in pairs})


def _pasted(form: Filling, grid: GridStep, screen: GridScreen, text: str) -> Flow[Opened | None]:
    formats.check_size(text.count("\n"), 0)
    book, layout = Book([formats.from_text(text)]), _layout(form, grid)
    texts = [line.split("\t") for line in text.strip("\n").split("\n")]
    rows = [[formats.clean(cell) for cell in row] for row in texts]
    if _is_block(grid, screen, rows):
        yield from _block(grid, screen, rows)
        return None
    preview: Preview = yield from wait_for("LEYENDO", look, book, layout, Choices())
    previewing = Previewing(form.context, book, layout, "one", column_names(layout, [grid]))
    if preview.is_headed:
        return (yield from previewing.confirm(Choices(), preview, at_once=True))
    return (yield from previewing.confirm(_in_order(preview, grid, screen)))


def _is_about_blanks_left(note: str, columns: ColumnValues) -> bool:
    """Whether it says that empty cells were taken as 0, in a column where the grid shows them."""
    values = note.values.values() if isinstance(note, Message) else ()
    keys = (key for value in values if isinstance(value, Keys) for key in value.keys)
    return code_of(note) == "celdas-vacias" and any(None in columns.get(key, ()) for key in keys)


def exchange(
    form: Filling, grid: GridStep, screen: GridScreen, request: object
) -> Flow[tuple[GridStep, GridScreen]]:
    """Does what the grid's screen asked for, and returns the grid to go on with."""
    context = form.context
    if isinstance(request, _Undo):
        form.document.clear()
        form.document.update(request.document)
        form.touch()
        return request.grid, request.screen
    if request == "template":
        yield from tables.template_flow(context, form.entry, _grid_layout(grid))
        return grid, screen
    try:
        layout = _layout(form, grid)
        if isinstance(request, Pasted):
            opened = yield from _pasted(form, grid, screen, request.text)
        else:
            found = yield from tables.from_file(context, layout, column_names(layout, [grid]))
            opened = found[1] if found else None
        if opened is None:
            return grid, screen
        columns, notes = tables.tidy(opened.extract), opened.notes
        if grid.path == _DATA:
            notes = [*_of_answers(form, opened.extract), *notes]
            grid, screen = _adopt(form, grid, screen, opened.extract)
        elif grid.ages:
            screen.replace(_by_grid_age(grid, screen.cells, dict(columns)))
        else:
            kept = (
                screen.cells
                if grid.labels
                else {k: [] if k in columns else v for k, v in screen.cells.items()}
            )
            first = grid.columns[0]
            if first.kind is not TEXT and first.key in columns:
                columns[first.key] = list(map(lower_bound, columns[first.key]))
            screen.replace(_placed(grid, kept, columns, 0))
        notes = [note for note in notes if not _is_about_blanks_left(note, columns)]
        yield from tables.tell(notes, column_names(layout, [grid]))
        context.say(f"Se leyó {series(map(grid.heading_of, columns))}. Ctrl-Z lo deshace.")
    except InputError as error:
        context.error = FormVoice(form, grid).error(error)
    return grid, screen
