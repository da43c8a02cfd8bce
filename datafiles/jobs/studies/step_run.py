"""One step of a study, with the earlier results put into its job."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from datafiles.entries import Catalogue
from datafiles.jobs.job import HeldDocument, Job
from datafiles.jobs.runner import Failure, Run
from datafiles.jobs.studies.following import NOT_CHOSEN, NOT_OFFERED, start_of
from datafiles.jobs.studies.names import Reference, replaced
from datafiles.jobs.studies.results import Figures, Labels, Results, comparable
from datafiles.jobs.studies.steps import Step, within
from datafiles.running import Outcome, Progress
from datafiles.stored.held import HeldName, held_file
from routines.core.language import N_
from routines.core.messages import Message, code_of
from routines.core.problems import Document, InputError, refusal
from routines.core.text import series, shown

_NOT_PARAMETERS = ("formato", "rutina", "titulo", "datos", "metodo")
_MOST_NAMED = 4


_LEFT_OUT = Message("area-omitida", "falló en un paso anterior.")


def _area_name(labels: Labels) -> str:
    return " ".join(f"{dimension} {shown(value)}" for dimension, value in labels.items())


class StepRun:
    """Whatever is wrong with the step as a whole is raised on making it."""

    def __init__(self, step: Step, earlier: Mapping[str, Results], catalogue: Catalogue) -> None:
        self._step, self._earlier, self._catalogue = step, earlier, catalogue
        self._references = dict(step.references)
        self._job = self._with_tables(step.job)
        self._starts = self._followed() if step.origin else []
        self._run = None if step.origin else Run(self._job, catalogue, self._options)
        self.areas = self._run.labels if self._run else [labels for labels, _ in self._starts]
        dimensions = list(self.areas[0]) if self.areas else []
        self._figures = {
            text: Figures(earlier[reference.step], reference, dimensions)
            for text, reference in self._references.items()
            if reference.key and text in self._option_texts()
        }
        self._lost = self._lost_by_shared_labels(comparable(dict.fromkeys(dimensions, "")))

    def _option_texts(self) -> set[str]:
        texts: set[str] = set()
        replaced(self._job.options, lambda value, _keys: texts.add(str(value)))
        return texts

    def _reference_at(self, path: Path | int | None) -> Reference | None:
        is_named = isinstance(path, Path) and path not in self._step.files
        return self._references.get(path.name) if is_named and isinstance(path, Path) else None

    def _table(self, path: Path) -> Path:
        if not (reference := self._reference_at(path)):
            return path
        results, name = self._earlier[reference.step], reference.table
        form = results.exported if results.is_by_age(name) else results.plain
        return held_file(path, form(name), results.tables(name))

    def _grouping(self, dimension: str, how: Path | int) -> Path | int:
        if isinstance(how, Path) and (reference := self._reference_at(how)):
            return held_file(
                how, self._earlier[reference.step].correspondence(reference, dimension)
            )
        return how

    def _named_table(self, value: Any, _keys: object) -> Any:
        reference = self._references.get(value) if isinstance(value, str) else None
        if not reference or reference.key:
            return value
        results, name = self._earlier[reference.step], HeldName(value)
        name.file = held_file(
            Path(value), results.plain(reference.table), results.tables(reference.table)
        )
        name.starts = results.starts
        return name

    def _parameters(self, table: Reference) -> Document:
        """Each of its columns that is a key of the routine is a figure for each area."""
        results, known = self._earlier[table.step], self._step.entry.routine.input.model_fields
        skipped = {*_NOT_PARAMETERS, *results.dimensions}
        keys = [key for key in results.keys(table.table) if key in known and key not in skipped]
        if not keys:
            text = (
                "parametros: ninguna columna de {name} es una clave de la rutina; dé cada cifra en "
                "opciones, con @PASO.TABLA.CLAVE."
            )
            raise refusal("sin-parametros", text, name=shown(str(table)))
        figures = {key: table._replace(key=key) for key in keys}
        self._references |= {str(figure): figure for figure in figures.values()}
        return {key: str(figure) for key, figure in figures.items()}

    def _with_tables(self, job: Job) -> Job:
        choices, options = job.choices, replaced(job.options, self._named_table)
        if table := self._reference_at(choices.parameters):
            options, choices = options | self._parameters(table), choices._replace(parameters=None)
        choices = choices._replace(
            joined={key: self._table(path) for key, path in choices.joined.items()},
            grouped={name: self._grouping(name, how) for name, how in choices.grouped.items()},
        )
        if table := self._reference_at(job.path):
            job = job._replace(source=self._table(job.path))
            names_tables = self._step.entry.routine.main_table
            if self._earlier[table.step].is_by_age(table.table) and not names_tables:
                choices = choices._replace(sheet=table.table)
        return job._replace(choices=choices, options=options)

    def _followed(self) -> list[tuple[Labels, Document | InputError]]:
        step, starts = self._step, list[tuple[Labels, Document | InputError]]()
        for outcome in self._earlier[step.origin].outcomes:
            try:
                starts.append((outcome.labels, start_of(outcome, step.entry.name, step.choice)))
            except InputError as error:
                starts.append((outcome.labels, error))
        errors = [start for _, start in starts if isinstance(start, InputError)]
        for fault in errors:
            code = code_of(fault.problems[0].message)
            if code == NOT_CHOSEN or (code == NOT_OFFERED and len(errors) == len(starts)):
                with within("elegir" if step.choice else "desde"):
                    raise fault
        return starts

    def _lost_by_shared_labels(
        self, dimensions: Mapping[str, object]
    ) -> dict[tuple[str, ...], dict[object, list[tuple[str, Labels]]]]:
        """The areas that the needed steps lack, by the dimensions that they share with this one."""
        found: dict[tuple[str, ...], dict[object, list[tuple[str, Labels]]]] = {}
        for name in sorted(self._step.needs):
            for labels in self._earlier[name].lost:
                shared = {k: v for k, v in comparable(labels).items() if k in dimensions}
                by_values = found.setdefault(tuple(shared), {})
                by_values.setdefault(tuple(shared.values()), []).append((name, labels))
        return found

    def _lacking(self, labels: Labels) -> list[tuple[str, Labels]]:
        words = comparable(labels) if self._lost else {}
        return [
            lost
            for shared, by_values in self._lost.items()
            for lost in by_values.get(tuple(words[dimension] for dimension in shared), [])
        ]

    def _options(self, labels: Labels) -> Document:
        """Those that hold a figure of an earlier step."""
        words = comparable(labels).keys()
        if any(comparable(lost).keys() <= words for _, lost in self._lacking(labels)):
            raise InputError(_LEFT_OUT)

        def figure(value: Any, _keys: object) -> Any:
            is_figure = isinstance(value, str) and value in self._figures
            return self._figures[value].of(labels) if is_figure else value

        options = {key: replaced(value, figure) for key, value in self._job.options.items()}
        return {key: value for key, value in options.items() if value != self._job.options[key]}

    def _with_sources(self, outcome: Outcome) -> Outcome:
        notes, step = outcome.report.conventions, self._step
        if step.origin:
            text = (
                N_("Los datos vienen del paso {name}, con la elección {choice}.")
                if step.choice
                else N_("Los datos vienen del paso {name}.")
            )
            said = {"name": shown(step.origin), "choice": shown(step.choice)}
            notes.append(Message("datos-de-paso", text, **said))
        for name, figures in self._figures.items():
            said = {"name": name, "value": shown(figures.of(outcome.labels))}
            notes.append(Message("cifra-de-paso", "Se tomó {name} = {value}.", **said))
        return self._warned(outcome)

    def _warned(self, outcome: Outcome) -> Outcome:
        """A sum of areas, or a run over all of them, would otherwise lack some in silence."""
        if lacking := self._lacking(outcome.labels):
            areas = list(dict.fromkeys(_area_name(labels) for _, labels in lacking))
            text = (
                "De los resultados de {steps} faltan áreas que fallaron ({count}), como {areas}. "
                "Si este resultado debía incluirlas, no sirve."
            )
            steps = series(dict.fromkeys(shown(name) for name, _ in lacking))
            said = {"steps": steps, "count": len(areas), "areas": series(areas[:_MOST_NAMED])}
            outcome.report.warnings.append(Message("faltan-areas", text, **said))
        return outcome

    def _chained(self, progress: Progress, failed: Failure) -> Iterator[Outcome]:
        for done, (labels, start) in enumerate(self._starts):
            progress(share := done / len(self._starts))
            try:
                if isinstance(start, InputError):
                    raise start
                options = self._job.options | self._options(labels)
                job = Job(HeldDocument(self._job.path, start), self._job.entry, options=options)
                outcome = Run(job, self._catalogue).whole(lambda _: progress(share))
            except InputError as error:
                failed(_area_name(labels), error)
                continue
            outcome.labels, outcome.is_area = dict(labels), bool(labels)
            area = ", ".join(f"{key}: {value}" for key, value in labels.items())
            outcome.report.titles = [*outcome.report.titles, *filter(None, [area])]
            yield outcome

    def outcomes(self, progress: Progress, failed: Failure) -> Iterator[Outcome]:
        """An area that failed in an earlier step was told of there, and is passed over."""

        def unless_left_out(area: str, error: InputError) -> None:
            if code_of(error.problems[0].message) != _LEFT_OUT.code:
                failed(area, error)

        if self._run and self.areas == [{}]:
            try:
                found = iter(list(self._run.outcomes(progress)))
            except InputError as error:
                unless_left_out("", error)
                found = iter(())
        else:
            each = self._run.outcomes if self._run else self._chained
            found = each(progress, unless_left_out)
        return map(self._with_sources, found)
