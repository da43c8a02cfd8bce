"""From a result to the next routine, with its data filled in."""

from pathlib import Path
from typing import Any

from datafiles import disk
from datafiles.chains import CHAINS, with_infant_mortality
from datafiles.entries import Entry
from datafiles.running import Outcome
from routines.core.problems import Document, lookup
from screens.context import Context
from screens.flows import files, outputs, routine
from screens.forms.form import Form
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered

_HELP = "La otra rutina se abre con estos datos ya puestos, y pregunta lo que le falta."


def _into_existing_group(context: Context, entry: Entry, path: Path, start: Document) -> Flow[None]:
    loaded = routine.load_form(context, entry, path)
    names = [str(lookup(group, ("nombre",))) for group in loaded.answers.items("grupos")]
    if not names:
        return
    position = yield Menu("¿De qué grupo es esa mortalidad?", numbered(enumerate(names)), _HELP)
    if position is not BACK:
        loaded.document.update(with_infant_mortality(loaded.document, position, start))
        yield from routine.fill(loaded)


def chain_flow(form: Form, outcome: Outcome) -> Flow[None]:
    context, chain = form.context, CHAINS[form.entry.name]
    entry, starts = context.catalogue.named(chain.target), chain.starts(outcome)
    label: Any = next(iter(starts))
    if len(starts) > 1:
        label = yield Menu("¿Cuál estimación?", numbered((text, text) for text in starts), _HELP)
    if label is BACK:
        return
    start = starts[label] | {"titulo": list(outcome.data.titulo)}
    routine.enter(context, entry)
    if entry.name == "grupos-sociales" and disk.files_in(context.folder, entry.extensions):
        options = numbered(
            [(False, "un archivo nuevo"), (True, "un grupo de un archivo que ya existe")]
        )
        if (existing := (yield Menu("¿Adónde va la estimación?", options, _HELP))) is BACK:
            return
        if existing:
            if path := (yield from files.existing_file(context, entry.extensions)):
                yield from _into_existing_group(context, entry, path, start)
            return
    yield from routine.start_new(context, entry, start, outputs.proposal(form))
