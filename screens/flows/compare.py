"""Comparing the result on screen with the previous run, or with other files."""

from copy import copy
from functools import partial
from pathlib import Path

from datafiles import running
from datafiles.comparing.comparison import compare
from datafiles.exports import pictures
from datafiles.running import Outcome, Progress
from datafiles.stored import documents
from routines.core.problems import InputError, refusal
from screens.choosing import files
from screens.flows.charts import show_charts
from screens.flows.exports import export_flow
from screens.forms.differences import as_on_the_sheet
from screens.forms.form import Form
from screens.forms.wording import FormVoice
from screens.voice import SCREEN
from screens.widgets.base import BACK, Flow
from screens.widgets.charts import KEYS_HELP, ChartScreen
from screens.widgets.menu import Menu, numbered
from screens.widgets.viewer import Viewer
from screens.widgets.working import work

_Named = list[tuple[str, Outcome]]
_CHOICE_HELP = (
    "El cálculo anterior es el que había antes de su último cambio. Otro archivo puede ser de "
    "esta rutina o, si ella da estimaciones fechadas, de otra que estime lo mismo."
)
_HELP = (
    "Cada resultado lleva una letra, y B-A es la diferencia con el primero. Solo se lista lo que "
    "difiere; las exportaciones llevan todo. G superpone los gráficos, E exporta o imprime, y A "
    "agrega otro archivo a la comparación."
)
_CHART_HELP = "Cada serie lleva el nombre de su resultado."


def _run_file(form: Form, path: Path, progress: Progress) -> Outcome:
    loaded = documents.load(path, form.context.catalogue, None)
    try:
        return running.run(loaded.entry, loaded.document, path.parent, progress)
    except InputError as error:
        raise loaded.in_its_terms(error) from None


def _with_another(form: Form, named: _Named) -> Flow[tuple[_Named, Outcome] | None]:
    """Asks until a file can be compared, or the user goes back."""
    entries = [form.entry]
    if any(outcome.report.dated() for _, outcome in named):
        entries += form.context.catalogue.entries
    endings = list(dict.fromkeys(ending for entry in entries for ending in entry.extensions))
    while path := (yield from files.existing_file(form.context, endings, "Comparar con: archivo")):
        try:
            other = yield from work("CALCULANDO", partial(_run_file, form, path))
        except InputError as error:
            form.context.error = f"{path.name}: {SCREEN.error(error)}"
            continue
        if other is BACK:
            continue
        try:
            more = [*named, (path.name, other)]
            return more, compare(more)
        except InputError as error:
            form.context.error = FormVoice(form).error(error)
    return None


def _charts(form: Form, comparison: Outcome) -> Flow[None]:
    if not (charts := pictures.charts_of(comparison.report)):
        raise refusal("sin-grafico", "Estos resultados no tienen puntos que graficar.")
    screen = ChartScreen(charts, f"{_CHART_HELP} {KEYS_HELP}")
    yield from show_charts(form, screen, comparison.report.titles)


def _viewer(form: Form, comparison: Outcome) -> Viewer:
    viewer = Viewer(as_on_the_sheet(form, comparison.report), _HELP)
    viewer.offer("gG", "G gráfico", "chart")
    viewer.offer("eE", "E exportar", "export")
    viewer.offer("aA", "A agregar archivo", "add")
    return viewer


def _show(form: Form, named: _Named, comparison: Outcome) -> Flow[None]:
    # Under a name of its own, an export does not offer to replace the result's.
    renamed = copy(form)
    renamed.path = form.path.with_stem(f"{form.path.stem}-comparacion")
    viewer = _viewer(form, comparison)
    while (answer := (yield viewer)) is not BACK:
        try:
            if answer == "chart":
                yield from _charts(renamed, comparison)
            elif answer == "export":
                yield from export_flow(renamed, comparison)
            elif answer == "add" and (found := (yield from _with_another(form, named))):
                named, comparison = found
                viewer = _viewer(form, comparison)
        except InputError as error:
            form.context.error = FormVoice(form).error(error)


def compare_flow(form: Form, outcome: Outcome, previous: Outcome | None) -> Flow[None]:
    if previous is not None:
        options = numbered([("previous", "el cálculo anterior"), ("file", "otro archivo")])
        answer = yield Menu("COMPARAR", options, _CHOICE_HELP, heading="Comparar con")
        if answer is BACK:
            return
        if answer == "previous":
            named = [("antes", previous), ("ahora", outcome)]
            yield from _show(form, named, compare(named))
            return
    if found := (yield from _with_another(form, [(form.path.name, outcome)])):
        yield from _show(form, *found)
