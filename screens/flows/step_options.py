"""The options of a study's step: its routine's dialog, without what the step's source gives."""

from collections.abc import Collection, Sequence
from copy import deepcopy

from datafiles.entries import Entry
from datafiles.jobs import studies
from datafiles.jobs.inputs import is_data_file
from datafiles.running import Outcome
from routines.core.options import with_options
from routines.core.problems import Document, refusal
from screens.context import Context
from screens.flows.opening import load_form, new_form
from screens.flows.revising import ask_about_changes
from screens.forms import sheet
from screens.forms.answers import SHAPE
from screens.forms.form import Form
from screens.forms.steps import Choice, Step
from screens.forms.wording import FormVoice
from screens.widgets.base import Flow

_OF_THE_TABLE = ("datos", "poblacion_ignorada", "defunciones_ignoradas")


class StepOptions(Form):
    """Answers for all the areas, checked on one of them. They make no file, and so no draft."""

    def __init__(
        self, context: Context, entry: Entry, sample: Document, given: Collection[str] = ()
    ) -> None:
        path = context.folder / f"{entry.name}.{entry.data_extension}"
        super().__init__(
            context, entry, path, new_form(context, entry, path, sample).document, None
        )
        self._given = {*_OF_THE_TABLE, *given}
        self._given |= {str(s.path[0]) for s in self.steps() if self._would_drop(s, given)}

    def _would_drop(self, step: Step, given: Collection[str]) -> bool:
        """Whether it only asks if a given figure is used, which no option could undo."""
        if not (isinstance(step, Choice) and str(step.path[0]).startswith("_") and step.when):
            return False
        needed = self.finished().keys() & given
        trials = (deepcopy(self.document) | {str(step.path[0]): each} for each in step.options)
        return any(needed - self._finished(trial).keys() for trial in trials)

    def _finished(self, document: Document) -> Document:
        return Form(self.context, self.entry, self.path, document, None).finished()

    def touch(self) -> None:
        self.forget_problems()

    def _is_option(self, key: object) -> bool:
        return key not in self._given and not str(key).startswith(SHAPE)

    def steps(self) -> Sequence[Step]:
        return [step for step in super().steps() if self._is_option(step.path[0])]

    def finished(self) -> Document:
        return self._finished(self.document)

    def options(self) -> Document:
        return {key: value for key, value in self.finished().items() if self._is_option(key)}


def sample_of(context: Context, step: studies.Step, outcomes: Sequence[Outcome]) -> Document:
    """The step's data file or first area, with its options; or those alone, if it has no result."""
    job = step.job
    if job.path in step.files and is_data_file(job.path, context.catalogue):
        return with_options(load_form(context, step.entry, job.path).finished(), job.options)
    if outcomes:
        return dict(outcomes[0].data.model_dump(mode="json", exclude_unset=True, exclude_none=True))
    return with_options({"datos": step.entry.routine.layout.template or {}}, job.options)


def _varying(outcomes: Sequence[Outcome]) -> set[str]:
    """The keys in which areas differ. One answer for them all would be wrong."""
    every = [dict(outcome.data) for outcome in outcomes]
    return {key for other in every[1:] for key, value in other.items() if value != every[0][key]}


def changed_options(
    context: Context, step: studies.Step, outcomes: Sequence[Outcome]
) -> Flow[Document | None]:
    """Only what the user changes joins the step's options. None if that is nothing."""
    sample = sample_of(context, step, outcomes)
    form = StepOptions(context, step.entry, sample, given=_varying(outcomes))
    before = form.options()
    wanted = yield from sheet.open_sheet(form)
    while form.options() != before and wanted is not True:
        if (wanted := (yield ask_about_changes())) is False:
            return None
        wanted = wanted is True or (yield from sheet.open_sheet(form))
    if (after := form.options()) == before:
        return None
    for key in (before.keys() & sample.keys()) - after.keys() - step.job.options.keys():
        text = "{name} viene con los datos del paso, y una opción no lo quita. No se cambió nada."
        raise refusal("viene-con-los-datos", text, name=FormVoice(form).key(key))
    changed = {key for key in (*before, *after) if before.get(key) != after.get(key)}
    kept = {k: v for k, v in step.job.options.items() if k.partition(".")[0] not in changed}
    return kept | {key: value for key, value in after.items() if key in changed}
