"""Keys S and C over many areas. A chain runs as a study that has not been saved."""

from functools import partial
from typing import NamedTuple

from datafiles.entries import STUDY
from datafiles.jobs import studies
from datafiles.jobs.runner import Run
from datafiles.running import Outcome, Progress
from routines.core.language import _
from routines.core.problems import Document, InputError, refusal
from screens.context import Context
from screens.flows import opening
from screens.flows.area_browser import browse
from screens.flows.chains import choose_start
from screens.flows.step_options import StepOptions
from screens.flows.study_run import computed
from screens.flows.study_steps import add_done, save_in_study
from screens.flows.trail import SAVE_LABEL, Done, Link, ResultKey, Start, chain_label
from screens.forms import sheet
from screens.forms.steps import walk
from screens.forms.wording import FormVoice
from screens.widgets.base import BACK, Flow
from screens.widgets.working import work


class Following(NamedTuple):
    start: Start
    form: StepOptions


def ask_chain(context: Context, sample: Outcome) -> Flow[Following | None]:
    """Which chain, and its options, asked once on one area's result."""
    if (start := (yield from choose_start(sample))) is None:
        return None
    entry = context.catalogue.named(start.chain.target)
    opening.enter(context, entry)
    form = StepOptions(context, entry, start.document, given=start.document)
    if not (yield from walk(form, form.steps)):
        return None
    form.hurrying = False
    return Following(start, form)


def _study_of(context: Context, done: Done) -> studies.Study:
    steps: list[Document] = []
    add_done(steps, done, context.folder)
    path = context.folder / f"{done.entry.name}.{STUDY.data_extension}"
    return studies.study_of({studies.STEP: steps}, path, context.catalogue)


def _first_area(context: Context, done: Done, progress: Progress) -> Outcome:
    assert not isinstance(done.source, Link)
    for outcome in Run(done.source, context.catalogue).outcomes(progress, lambda *_area: None):
        return outcome
    raise refusal("ninguna-area", "Ninguna área se pudo calcular. {why}", why="")


def _browse_chained(context: Context, done: Done) -> Flow[None]:
    if (run := (yield from computed(_study_of(context, done)))) is None:
        context.say(_("Se canceló el cálculo."))
        return
    *earlier, last = run.steps.values()
    failed = [failure for step in (last, *earlier) for failure in step.failed]
    keys = area_keys(context, done, next(iter(last.outcomes), None))
    yield from browse(context, last.outcomes, failed, done.entry.name, keys, run.files)


def _follow(context: Context, done: Done, sample: Outcome | None) -> Flow[None]:
    """Esc from the results comes to the options, with the answers kept."""
    found = sample or (yield from work(_("CALCULANDO"), partial(_first_area, context, done)))
    if found is BACK or (following := (yield from ask_chain(context, found))) is None:
        return
    start, form = following
    while True:
        try:
            yield from _browse_chained(context, Done(form.entry, Link(done, start), form.options()))
        except InputError as error:
            context.error = FormVoice(form).error(error)
        if not (yield from sheet.open_sheet(form)):
            return


def area_keys(context: Context, done: Done, sample: Outcome | None = None) -> list[ResultKey]:
    """For the browser of that run's areas. Without a sample, the first area is computed again."""
    keys = [ResultKey("S", _(SAVE_LABEL), partial(save_in_study, context, done))]
    if done.entry.routine.chains:
        follow = partial(_follow, context, done, sample)
        keys.append(ResultKey("C", chain_label(done.entry.routine), follow))
    return keys
