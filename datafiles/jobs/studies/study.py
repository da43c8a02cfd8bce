"""A study that has been checked, and its run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from datafiles.entries import Catalogue
from datafiles.jobs import inputs
from datafiles.jobs.runner import Failure, raise_at
from datafiles.jobs.studies.results import Results
from datafiles.jobs.studies.step_run import StepRun
from datafiles.jobs.studies.steps import STEP as STEP
from datafiles.jobs.studies.steps import Step, called, within
from datafiles.running import Outcome, Progress
from routines.core.problems import Document, InputError, refusal

_RESULTS_TO_JUDGE_BY = 20
"""A table that none of a step's first results has is taken not to exist."""


@dataclass
class Study:
    path: Path
    document: Document
    titles: Sequence[str]
    steps: Sequence[Step]
    catalogue: Catalogue

    @property
    def files(self) -> list[Path]:
        """Every file that a run reads, the study's own among them."""
        named = [path for step in self.steps for path in step.files]
        return inputs.with_linked([self.path, *named], self.catalogue)

    def step_failing(self, area: str) -> Step:
        """The step of a name that was given to `failed`."""
        return next(step for step in self.steps if area.startswith(called(step.name)))

    def outcomes(
        self, progress: Progress | None = None, failed: Failure = raise_at
    ) -> Iterator[Outcome]:
        """Each step's results in turn. A refused area goes to `failed`, and the rest go on.

        A fault of the study itself is raised before any result is given. `progress` gives each
        step an equal share, and may raise to cancel.
        """
        return _StudyRun(self, progress or (lambda done: None), failed).outcomes()


class _StudyRun:
    def __init__(self, study: Study, progress: Progress, failed: Failure) -> None:
        self._steps, self._catalogue = study.steps, study.catalogue
        self._progress, self._failed = progress, failed
        self._results: dict[str, Results] = {}

    def outcomes(self) -> Iterator[Outcome]:
        """Only a step's results tell which tables it has, so they wait until all are checked."""
        opened = {step.name: self._open(step, 0) for step in self._steps if not step.needs}
        last_check = max((n for n, step in enumerate(self._steps) if step.needs), default=0)
        waiting: list[Outcome] = []
        for number, step in enumerate(self._steps):
            run = self._open(step, number) if step.needs else opened.pop(step.name)
            if number < last_check:
                waiting += self._of_step(step, number, run)
            else:
                yield from waiting
                waiting.clear()
                yield from self._of_step(step, number, run)
        self._progress(1)

    def _open(self, step: Step, number: int) -> StepRun | None:
        """None if a step that it needs gave nothing."""
        self._progress(number / len(self._steps))
        if not all(self._results[name].outcomes for name in step.needs):
            return None
        with within(called(step.name)):
            return StepRun(step, self._results, self._catalogue)

    def _check_uses_of(self, name: str) -> None:
        for step in self._steps:
            for text, reference in step.references.items():
                if reference.step == name:
                    with within(f"{called(step.name)}: {text}"):
                        self._results[name].check(reference)

    def _of_step(self, step: Step, number: int, run: StepRun | None) -> Iterator[Outcome]:
        def failed(area: str, error: InputError) -> None:
            self._failed(", ".join(filter(None, [called(step.name), area])), error)

        def progress(done: float) -> None:
            self._progress((number + done) / len(self._steps))

        results = self._results[step.name] = Results()
        if run is None:
            text = "no se calculó, porque un paso que necesita no dio ningún resultado."
            failed("", refusal("paso-sin-datos", text))
            return
        is_needed = any(step.name in later.needs for later in self._steps)
        for outcome in run.outcomes(progress, failed):
            if is_needed:
                results.outcomes.append(outcome)
                if len(results.outcomes) == _RESULTS_TO_JUDGE_BY:
                    self._check_uses_of(step.name)
            titles = [*outcome.report.titles, f"{STEP}: {step.name}"]
            report = replace(outcome.report, titles=titles)
            yield replace(outcome, labels={STEP: step.name, **outcome.labels}, report=report)
        if 0 < len(results.outcomes) < _RESULTS_TO_JUDGE_BY:
            self._check_uses_of(step.name)
        done = {tuple(outcome.labels.values()) for outcome in results.outcomes}
        results.lost = [
            labels for name in sorted(step.needs) for labels in self._results[name].lost
        ]
        results.lost += [labels for labels in run.areas if tuple(labels.values()) not in done]
