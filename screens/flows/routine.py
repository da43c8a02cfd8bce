"""The menu that every routine has, and the other ways into it: a file or a draft."""

from pathlib import Path

from datafiles.entries import Entry
from datafiles.jobs.studies import is_study
from routines.core.problems import InputError
from screens.choosing import files
from screens.choosing.tables import template_flow
from screens.context import Context
from screens.drafts import Draft
from screens.flows import tables
from screens.flows.editing import START_HELP, fill, modify, process, start_new
from screens.flows.opening import enter, from_draft, load_form
from screens.flows.study import open_study
from screens.forms.form import Form
from screens.voice import SCREEN
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, Option
from screens.widgets.pager import Note

_NEW, _MODIFY, _PROCESS, _IMPORT, _TEMPLATE, _AREAS = "123456"
_START = {
    _NEW: "ingresar datos nuevos",
    _MODIFY: "modificar datos antiguos",
    _PROCESS: "procesar datos antiguos",
    _IMPORT: "importar una tabla (CSV, texto o xlsx)",
    _TEMPLATE: "grabar una plantilla vacía",
    _AREAS: "procesar una tabla de muchas áreas",
}


def _start(context: Context, entry: Entry, choice: str) -> Flow[None]:
    if choice == _NEW:
        yield from start_new(context, entry, {})
    elif choice == _TEMPLATE:
        yield from template_flow(context, entry)
    elif choice == _AREAS:
        yield from tables.areas_flow(context, entry)
    elif choice == _IMPORT:
        if imported := (yield from tables.import_flow(context, entry)):
            yield from start_new(context, entry, *imported)
    elif path := (yield from files.existing_file(context, entry.extensions)):
        try:
            form = load_form(context, entry, path)
        except InputError as error:
            yield Note(f"No se puede abrir {path.name}:\n\n{SCREEN.error(error)}", START_HELP)
        else:
            yield from (modify(form) if choice == _MODIFY else process(form))


def routine_flow(context: Context, entry: Entry) -> Flow[None]:
    has_grid, takes_areas = "datos" in entry.routine.input.model_fields, entry.routine.main_table
    applies = {_AREAS: has_grid and not takes_areas, _TEMPLATE: has_grid or not takes_areas}
    offered = [key for key in _START if applies.get(key, True)]
    options = [Option("0", "retornar al menú principal", BACK)]
    options += [Option(key, _START[key], key) for key in offered]
    while True:
        enter(context, entry)
        if (choice := (yield Menu(entry.title.upper(), options, START_HELP))) is BACK:
            return
        try:
            yield from _start(context, entry, choice)
        except InputError as error:
            context.error = SCREEN.error(error)


def resume(context: Context, draft: Draft) -> Flow[None]:
    form = from_draft(context, draft)
    yield from fill(form)
    yield from routine_flow(context, form.entry)


def modify_or_process(form: Form) -> Flow[None]:
    enter(form.context, form.entry, form.source)
    options = [Option(key, _START[key], key) for key in (_MODIFY, _PROCESS)]
    prompt = f"{form.entry.title.upper()}: {form.context.file_name}"
    choice = yield Menu(prompt, options, START_HELP, current=_PROCESS)
    if choice is not BACK:
        yield from (modify(form) if choice == _MODIFY else process(form))


def open_file(context: Context, path: Path) -> Flow[None]:
    if is_study(path):
        yield from open_study(context, path)
        return
    form = load_form(context, None, path)
    yield from modify_or_process(form)
    yield from routine_flow(context, form.entry)
