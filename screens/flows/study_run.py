"""A study's run, kept step by step for the screens."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from datafiles.jobs.studies import STEP, Study
from datafiles.jobs.studies.steps import called
from datafiles.running import Outcome, Progress
from routines.core.language import _
from routines.core.problems import InputError
from screens.widgets.base import BACK, Flow
from screens.widgets.working import work


@dataclass
class StepResults:
    outcomes: list[Outcome] = field(default_factory=list)
    """Labelled by their areas alone."""
    failed: list[tuple[str, InputError]] = field(default_factory=list)

    @property
    def has_areas(self) -> bool:
        return any(each.labels for each in self.outcomes) or any(area for area, _e in self.failed)

    def state(self) -> str:
        warned = sum(bool(outcome.report.warnings) for outcome in self.outcomes)
        if self.has_areas:
            text = _("Áreas calculadas: {done}. Con avisos: {warned}. Con error: {failed}.")
            return text.format(done=len(self.outcomes), warned=warned, failed=len(self.failed))
        if self.outcomes:
            return _("Calculado, con avisos.") if warned else _("Calculado.")
        return _("ERROR: no se pudo calcular. Enter dice por qué.")


def _stamp(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


class StudyRun:
    def __init__(self, study: Study) -> None:
        self.study, self.files = study, study.files
        self.steps = {step.name: StepResults() for step in study.steps}
        self.refused: list[tuple[str, InputError]] = []
        """Each under the names of its step and its area."""
        self._stamps = {path: _stamp(path) for step in study.steps for path in step.files}

    @property
    def is_stale(self) -> bool:
        return any(_stamp(path) != stamp for path, stamp in self._stamps.items())

    def _fail(self, name: str, error: InputError) -> None:
        step, plain = self.study.step_failing(name), InputError(error.problems, error.document)
        self.refused.append((name, plain))
        area = name.removeprefix(called(step.name)).removeprefix(", ")
        self.steps[step.name].failed.append((area, plain))

    def outcomes(self, progress: Progress) -> Iterator[Outcome]:
        for outcome in self.study.outcomes(progress, self._fail):
            area = {key: value for key, value in outcome.labels.items() if key != STEP}
            self.steps[outcome.labels[STEP]].outcomes.append(replace(outcome, labels=area))
            yield outcome


def computed(study: Study) -> Flow[StudyRun | None]:
    """None if the user cancels it."""
    run = StudyRun(study)
    done = yield from work(
        _("CALCULANDO"), lambda progress: sum(1 for _o in run.outcomes(progress))
    )
    return None if done is BACK else run
