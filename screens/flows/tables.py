"""Spreadsheets in the dialog: importing one, and running its areas."""

from collections.abc import Collection, Iterator
from itertools import chain
from pathlib import Path

from datafiles.entries import Entry
from datafiles.exports import saving
from datafiles.running import Outcome, Progress
from datafiles.tables.filling import document_of
from datafiles.tables.processing import run_areas
from routines.core.layouts import check_ages
from routines.core.problems import Document, InputError
from screens.choosing import files
from screens.choosing.table_questions import Opened
from screens.choosing.table_wording import in_dialog
from screens.choosing.tables import from_file, tell, tidy
from screens.context import Context
from screens.forms.answers import SHAPE
from screens.forms.form import Form
from screens.forms.steps import Step, walk
from screens.widgets.base import Flow
from screens.widgets.pager import Note


def import_flow(context: Context, entry: Entry) -> Flow[tuple[Document, str] | None]:
    """The table as a document, and a name for its data file."""
    layout = entry.routine.layout
    found = yield from from_file(context, layout, "any")
    if found is None:
        return None
    if found[1].by_area:
        yield from _run_areas(context, entry, *found)
        return None
    extract = found[1].extract
    document = document_of(layout, tidy(extract), extract.options)
    check_ages(entry.routine.input, document)
    yield from tell(found[1].notes)
    return document, found[0].stem


class _Options(Form):
    """The answers that all areas share. They make no data file, and so no draft."""

    implied: Collection[str] = ()
    """Options that the table's own labels set."""

    def touch(self) -> None:
        self.forget_problems()

    def questions(self) -> list[Step]:
        own = ("datos", "poblacion_ignorada", "defunciones_ignoradas", *self.implied)
        return [
            s for s in self.steps() if s.path[0] not in own and not str(s.path[0]).startswith(SHAPE)
        ]

    def options(self) -> Document:
        asked = {step.path[0] for step in self.questions()}
        return {key: value for key, value in self.finished().items() if key in asked}


def areas_flow(context: Context, entry: Entry) -> Flow[None]:
    if found := (yield from from_file(context, entry.routine.layout, "many")):
        yield from _run_areas(context, entry, *found)


def _run_areas(context: Context, entry: Entry, source: Path, opened: Opened) -> Flow[None]:
    reader = opened.reader
    form = _Options(context, entry, source, {"datos": tidy(opened.extract)}, None)
    form.implied = set(opened.extract.options) & set(reader.layout.settings)
    if not (yield from walk(form, form.questions)):
        return
    lines: list[str] = []
    warned: list[bool] = []

    def outcomes(progress: Progress) -> Iterator[Outcome]:
        def failed(area: str, error: InputError) -> None:
            lines.append(f"- {area}: {in_dialog(' '.join(str(error).splitlines()))}")

        for outcome in run_areas(entry, reader, form.options(), source.parent, failed, progress):
            warned.append(bool(outcome.report.warnings))
            yield outcome

    def write(path: Path, progress: Progress) -> None:
        lines.clear()
        warned.clear()
        if path == source:
            raise InputError(f"{path.name} es la tabla de datos y se perdería; use otro nombre.")
        rest = outcomes(progress)
        if (first := next(rest, None)) is None:
            raise InputError(f"Ninguna área se pudo calcular. {lines[0][2:]}")
        saving.save(chain([first], rest), path)

    what = "Resultados (CSV; xlsx o JSON si el nombre termina así)"
    name = f"{source.stem}-resultados"
    if (yield from files.write_file(context, ["CSV", "XLSX", "JSON"], what, name, write)):
        head = (
            f"Áreas calculadas: {len(warned)}. Con avisos: {sum(warned)}. Con error: {len(lines)}."
        )
        yield Note("\n".join([head, "", *lines]), "Los avisos van en el archivo, con cada área.")
