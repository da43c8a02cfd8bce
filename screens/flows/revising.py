"""From a result to the next: change answers, recompute and save."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from datafiles import running
from datafiles.running import Outcome
from routines.core.language import _
from routines.core.problems import Document, InputError
from routines.core.spelling import spelled
from routines.core.text import series
from screens.flows.opening import load_form
from screens.flows.storing import save
from screens.forms import sheet
from screens.forms.form import Form
from screens.forms.wording import in_words
from screens.voice import spelled_value
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.working import work


def compute(form: Form, document: Document) -> Flow[Outcome | None]:
    """None if the user cancels it."""
    outcome = yield from work(
        "CALCULANDO", lambda progress: running.run(form.entry, document, form.path.parent, progress)
    )
    if outcome is BACK:
        form.context.say("Se canceló el cálculo.")
        return None
    return outcome


def _recompute(form: Form) -> Flow[Outcome | None]:
    """Saves last, so that a run that fails or is cancelled leaves the file as it was."""
    while (yield from sheet.complete(form)):
        document = form.finished()
        try:
            outcome = yield from compute(form, document)
        except InputError as error:
            mended = yield from sheet.mend(form, error.problems[0])
            if mended is None:
                form.context.error = in_words(form, error.problems[0])
            if not mended:
                return None
        else:
            return outcome if outcome and (yield from save(form, document)) else None
    return None


def _restore(form: Form, document: Document) -> None:
    """A draft stays only if the file lacks something."""
    form.document = document
    form.touch()
    try:
        stored = load_form(form.context, form.entry, form.source or form.path)
    except InputError:
        return
    if stored.finished() == form.finished():
        form.context.drafts.discard(form)


def ask_about_changes() -> Menu:
    options = numbered([(True, "calcular con los cambios"), (False, "descartar los cambios")])
    help = "El resultado anterior no los incluye. Esc vuelve a las respuestas."
    menu = Menu("Hay cambios sin calcular.", options, help)
    menu.is_decisive = True
    return menu


def revise(form: Form) -> Flow[Outcome | None]:
    """The answer sheet. None if the answers end as they were."""
    before = form.finished()
    kept = deepcopy(form.document)
    while True:
        wanted = yield from sheet.open_sheet(form)
        if form.finished() == before:
            if form.document != kept:
                _restore(form, form.document)
            return None
        wanted = wanted or (yield ask_about_changes())
        if wanted is False:
            _restore(form, kept)
            return None
        if wanted is True and (outcome := (yield from _recompute(form))):
            return outcome


def advice_label(advice: Mapping[str, Any]) -> str:
    """'usar método actual'."""
    changes = (f"{spelled(key)} {spelled_value(value)}" for key, value in advice.items())
    return _("usar {changes}").format(changes=series(changes))


def follow_advice(form: Form, advice: Mapping[str, Any]) -> Flow[Outcome | None]:
    kept = form.document
    form.document = form.finished() | deepcopy(dict(advice))
    form.touch()
    if (outcome := (yield from _recompute(form))) is None:
        _restore(form, kept)
    return outcome
