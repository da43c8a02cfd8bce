"""From a result to the next routine, with its data filled in."""

from collections.abc import Callable
from typing import NamedTuple

from datafiles import disk
from datafiles.entries import Entry
from datafiles.running import Outcome
from routines.chains.starts import titled
from routines.chains.table_starts import TableChain
from routines.core.language import _
from routines.core.problems import Document, lookup, refusal
from screens.choosing import files
from screens.context import Context
from screens.flows import opening, outputs
from screens.flows.trail import Done, Link, Start
from screens.forms.form import Form
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.picker import Picker

_MOST_IN_MENU = 15
_EVERY_GROUP = -1
_GROUP_HELP = (
    "El resultado reemplaza ese dato del grupo. Los demás quedan como están, y el diálogo los "
    "muestra antes de grabar."
)
_HELP = "La otra rutina se abre con estos datos ya puestos, y pregunta lo que le falta."


class NewFile(NamedTuple):
    """A form that has yet to be named."""

    entry: Entry
    document: Document
    proposal: str
    link: Link | None


def _pick(prompt: str, labels: list[str]) -> Flow[int | None]:
    """Asks only if there are several."""
    position = (yield Menu(prompt, numbered(enumerate(labels)), _HELP)) if labels[1:] else 0
    return None if position is BACK else position


def _into_existing_group(
    context: Context,
    entry: Entry,
    start: Document,
    into_group: Callable[[Document, int, Document], Document],
) -> Flow[Form | None]:
    path = yield from files.existing_file(context, entry.extensions)
    if path is None:
        return None
    loaded = opening.load_form(context, entry, path)
    names = [str(lookup(group, ("nombre",))) for group in loaded.answers.items("grupos")]
    if not names:
        return None
    prompt = "¿A qué grupo va?"
    options = list(enumerate(names))
    if names[1:] and start["grupos"][1:]:
        options.insert(0, (_EVERY_GROUP, _("a todos, cada uno con el área de su nombre")))
    position = yield (
        Picker(prompt, options, _GROUP_HELP)
        if len(options) > _MOST_IN_MENU
        else Menu(prompt, numbered(options), _GROUP_HELP)
    )
    if position is BACK:
        return None
    changed = loaded.document
    for each in range(len(names)) if position == _EVERY_GROUP else [position]:
        changed = into_group(changed, each, start)
    loaded.document.update(changed)
    return loaded


def choose_start(outcome: Outcome) -> Flow[Start | None]:
    chains = outcome.entry.routine.chains
    position = yield from _pick("¿Cómo sigue?", [chain.label for chain in chains])
    if position is None:
        return None
    chain = chains[position]
    starts = chain.starts(outcome.data, outcome.result)
    prompt = _("¿Cuál estimación?")
    if outcome.labels:
        prompt = _("¿Cuál estimación? Cada área usará la suya; aquí se ve la de {area}.")
    area = " ".join(outcome.labels.values())
    position = yield from _pick(prompt.format(area=area), list(starts))
    if position is None:
        return None
    label = list(starts)[position]
    return Start(outcome, chain, label, titled(starts[label], outcome.data.titulo))


def _saved_name(form: Form) -> str:
    """The next routine reads the file, which must therefore hold what is on screen."""
    stored = form.source and opening.load_form(form.context, form.entry, form.source)
    if not (form.source and stored and stored.finished() == form.finished()):
        raise refusal(
            "datos-sin-grabar",
            "La otra rutina lee este archivo, y tiene cambios sin grabar; grábelo antes.",
        )
    return form.source.name


def chain_flow(form: Form, outcome: Outcome, done: Done | None) -> Flow[Form | NewFile | None]:
    """What to fill next; None if the user goes back."""
    if (chosen := (yield from choose_start(outcome))) is None:
        return None
    if isinstance(chosen.chain, TableChain):
        named = chosen.chain.pointing_at(_saved_name(form))
        chosen = chosen._replace(document=chosen.document | named)
    context, chain, start = form.context, chosen.chain, chosen.document
    entry = context.catalogue.named(chain.target)
    opening.enter(context, entry)
    if chain.into_group and disk.files_in(context.folder, entry.extensions):
        options = numbered(
            [(False, "un archivo nuevo"), (True, "un grupo de un archivo que ya existe")]
        )
        if (existing := (yield Menu("¿Adónde va el resultado?", options, _HELP))) is BACK:
            return None
        if existing:
            return (yield from _into_existing_group(context, entry, start, chain.into_group))
    return NewFile(entry, start, outputs.proposal(form), done and Link(done, chosen))
