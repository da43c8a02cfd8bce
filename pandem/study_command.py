"""`pandem procesar`, for a study."""

from argparse import Namespace
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path

from datafiles import disk
from datafiles.exports import area_summary, pictures, saving
from datafiles.jobs import studies
from datafiles.jobs.runner import Log
from datafiles.running import Outcome
from pandem import console, destinations
from pandem.catalogue import CATALOGUE
from pandem.delivery import deliver, progress_bar, tell
from routines.core.language import _
from routines.core.problems import InputError, refusal
from routines.core.report import Chart
from routines.core.text import shown

_TAKES = ("command", "archivos", "formato", "salida", "resumen", "grafico")


class _Running:
    """A study's results on their way out, and what there is to tell of each step."""

    def __init__(self, study: studies.Study, options: Namespace) -> None:
        self._study, self._options = study, options
        self.logs = {step.name: Log() for step in study.steps}
        self.refused: list[tuple[str, InputError]] = []
        self._summary = area_summary.AreaSummary()
        self._charts: list[Chart] = []

    def _failed(self, area: str, error: InputError) -> None:
        self.refused.append((area, error))
        self.logs[self._study.step_failing(area).name].failed.append((area, error))

    def outcomes(self) -> Iterator[Outcome]:
        with progress_bar() as progress:
            for outcome in self._study.outcomes(progress, self._failed):
                step, *labels = outcome.labels.values()
                log = self.logs[step]
                log.done += 1
                for warning in outcome.report.warnings:
                    log.warned.setdefault(warning, []).append(" ".join(labels))
                if self._options.grafico:
                    self._summary.add(outcome)
                    self._charts += [] if outcome.is_area else pictures.charts_of(outcome.report)
                yield area_summary.cut_down(outcome) if self._options.resumen else outcome

    def save_each(self, files: Mapping[str, Path], form: str, origin: saving.Origin) -> None:
        """None takes the place of an earlier file until all are written."""
        with ExitStack() as written:
            for step, outcomes in groupby(self.outcomes(), lambda o: o.labels[studies.STEP]):
                file = written.enter_context(disk.replacing(files[step]))
                of_step = origin._replace(refused=self.logs[step].failed)
                saving.write_file(outcomes, form, file, of_step)
        for step, path in files.items():
            if not self.logs[step].done and disk.exists(path):
                text = _("aviso: {name} es de un cálculo anterior; su paso no dio resultados.")
                console.complain(text.format(name=path.name), str(self._study.path))

    def save_picture(self, path: Path) -> None:
        report = self._summary.report()
        charts = [*(report.charts() if report else []), *self._charts]
        pictures.save_picture(charts, self._study.titles, path)


def _check_flags(options: Namespace, paths: list[Path]) -> None:
    if len(paths) > 1:
        raise refusal("estudio-con-otros", "un estudio se procesa solo, sin otros archivos.")
    for flag, value in vars(options).items():
        if value and flag not in _TAKES and (flag, value) != ("rutina", "estudio"):
            raise refusal(
                "estudio-con-eleccion",
                "--{flag} no sirve para un estudio, que lo dice todo en sus pasos; quítelo.",
                flag=flag,
            )


def process_study(options: Namespace, paths: list[Path]) -> int:
    _check_flags(options, paths)
    source = str(paths[0])
    try:
        study = studies.load(paths[0], CATALOGUE)
        form, target = destinations.of_study(options, study)
        running = _Running(study, options)
        origin = saving.Origin(study.files, running.refused, study.titles)
        if isinstance(target, Mapping):
            running.save_each(target, form, origin)
        else:
            deliver(running.outcomes(), target, form, origin)
        for step, log in running.logs.items():
            tell(log, source, _("paso {name}").format(name=shown(step)))
        if options.grafico and any(log.done for log in running.logs.values()):
            running.save_picture(Path(options.grafico))
    except InputError as error:
        console.complain(error, source)
        return console.BAD_INPUT
    return console.BAD_INPUT if running.refused else 0
