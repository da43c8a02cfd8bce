"""The one runner: takes a Job, whatever its source, to its results."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from datafiles import disk, memory
from datafiles.entries import Catalogue
from datafiles.jobs.inputs import entry_of, is_data_file
from datafiles.jobs.job import HeldDocument, HeldTable, Job
from datafiles.jobs.named_tables import joined_keys, name_from, stands_for_table, with_choices
from datafiles.running import Outcome, Progress, run
from datafiles.stored import documents
from routines.core.area_tables import table_keys
from routines.core.language import _
from routines.core.messages import COMMAND, Remedy
from routines.core.options import with_options
from routines.core.problems import Document, InputError, Problem, place, placed, refusal
from routines.core.text import printable

if TYPE_CHECKING:
    from datafiles.jobs.areas import OptionsOf
    from datafiles.tables.extract.reader import Reader

Failure = Callable[[str, InputError], None]
_ONLY_FOR_TABLES = Remedy(
    "quitar-eleccion",
    "{flag} sirve para tablas, no para archivos de datos.",
    "{argument} sirve para tablas, no para archivos de datos.",
    "",
)
_NAME_ROUTINE = Remedy(
    "dar-rutina",
    "Si es una tabla, indique --rutina: {names}. «pandem ver TABLA» dice cuáles le sirven.",
    "Si es una tabla, indique routine: {names}. pandem.describe dice cuáles le sirven.",
    "",
)


class _Unsettled(InputError):
    """A dimension was left open. The command line also gets a line that would run."""

    example = ""

    def __str__(self) -> str:
        if self.voice is not COMMAND:
            return super().__str__()
        example = printable(self.example)
        return _("{error} Por ejemplo:\n{example}").format(error=super().__str__(), example=example)


def raise_at(source: str, error: InputError) -> None:
    """Raises the error with the name of its area or file before it."""
    path, message = error.problems[0]
    where = ": ".join(filter(None, [source, place(path, error.document)]))
    error.problems[0] = Problem((), placed(where, message))
    raise error


class Run:
    """A job with its table read, if it has one. Nothing is computed until it is asked for."""

    @memory.explained()
    def __init__(
        self, job: Job, catalogue: Catalogue, options_of: "OptionsOf | None" = None
    ) -> None:
        """`options_of` gives each area, or the one result, more options than the job has."""
        self.job, self._catalogue, self._options_of = job, catalogue, options_of
        self._path = disk.in_any_case(job.path)
        self._is_main_table, self._options = False, job.options
        self._reader, self._areas = self._open(), None
        if self._reader and job.choices.by:
            from datafiles.jobs.areas import Areas, open_dimension

            assert job.entry
            if error := open_dimension(self._reader):
                raise self._with_example(error, self._reader)
            self._areas = Areas(
                job.entry,
                self._reader,
                self._options,
                self._path.parent,
                options_of,
                only_summary=job.only_summary,
            )

    def outcomes(
        self,
        progress: Progress | None = None,
        failed: Failure = raise_at,
        share: tuple[float, float] = (0, 1),
    ) -> Iterator[Outcome]:
        """The one result, or each area's within that stretch. A refused area goes to `failed`."""
        if self._areas:
            yield from self._areas.outcomes(failed, progress, share)
        else:
            yield self.whole(progress)

    @property
    def labels(self) -> list[Mapping[str, str]]:
        """Of each result that it would give."""
        return [area.labels for area in self._areas.reader.areas] if self._areas else [{}]

    @memory.explained()
    def whole(self, progress: Progress | None = None) -> Outcome:
        """The result of a job that does not go by areas."""
        options = self._options | (self._options_of({}) if self._options_of else {})
        if self._reader is None:
            return self._of_data_file(progress, options)
        from datafiles.jobs.one_table import run_table
        from datafiles.tables.series.selection import OpenDimension

        entry, folder = self.job.entry, self._path.parent
        assert entry
        try:
            return run_table(entry, self._reader, options, folder, progress)
        except OpenDimension as error:
            raise self._with_example(error, self._reader) from None

    def _of_data_file(self, progress: Progress | None, options: Document) -> Outcome:
        if isinstance(source := self.job.source, HeldDocument):
            entry = documents.identify(source.document, self._catalogue, self.job.entry)
            loaded = documents.Loaded(entry, source.document, {})
        elif self._is_main_table and self.job.entry:
            name = name_from(self._path.parent, self._path)
            loaded = documents.Loaded(self.job.entry, {self.job.entry.routine.main_table: name}, {})
        else:
            loaded = documents.load(self._path, self._catalogue, self.job.entry)
        document = with_options(loaded.document, options)
        entry = documents.identify(document, self._catalogue, loaded.entry)
        choices, folder = self.job.located(), self._path.parent
        document |= joined_keys(entry, choices, folder)
        if entry.routine.main_table or document.keys() & table_keys(entry.routine.input):
            document = with_choices(entry, document, choices)
        else:
            self._refuse_choices()
        try:
            return run(entry, document, folder, progress, choices)
        except InputError as error:
            raise loaded.in_its_terms(error) from None

    def _open(self) -> "Reader | None":
        job = self.job
        if isinstance(job.source, HeldTable):
            return job.source.reader
        if isinstance(job.source, HeldDocument) or is_data_file(self._path, self._catalogue):
            entry = entry_of(job, self._catalogue) if job.choices.only_for_tables() else None
            if not (entry and table_keys(entry.routine.input)):
                self._refuse_choices()
            if job.entry and isinstance(job.source, Path):
                self._is_main_table = stands_for_table(self._path, job.entry)
            return None
        if job.entry is None:
            remedy = _NAME_ROUTINE(names=", ".join(e.name for e in self._catalogue.entries))
            raise refusal("sin-rutina", "no es un archivo de datos.", remedy)
        if job.entry.routine.main_table:
            self._is_main_table = True
            return None
        from datafiles.jobs.one_table import read_table

        choices = job.located()
        named = joined_keys(job.entry, choices, self._path.parent)
        self._options = job.options | named
        joined = {key: path for key, path in choices.joined.items() if key not in named}
        return read_table(job.entry, self._path, choices._replace(joined=joined), job.options)

    def _refuse_choices(self) -> None:
        for flag, argument in self.job.choices.only_for_tables():
            remedy = _ONLY_FOR_TABLES(flag=flag, argument=argument)
            raise refusal("no-es-tabla", "es un archivo de datos.", remedy)

    def _with_example(self, error: InputError, reader: "Reader") -> InputError:
        unsettled = _Unsettled(error.problems)
        unsettled.example = self.job._replace(source=self._path, choices=reader.settled()).command()
        return unsettled


@dataclass
class Log:
    """What became of a job's areas, for a front end to tell at the end."""

    done: int = 0
    with_warnings: int = 0
    warned: dict[str, list[str]] = field(default_factory=dict)
    """The areas that got each warning."""
    failed: list[tuple[str, InputError]] = field(default_factory=list)

    def outcomes(
        self, job_run: Run, progress: Progress | None, share: tuple[float, float] = (0, 1)
    ) -> Iterator[Outcome]:
        """Passes the results on. A refused area is noted, and the rest go on."""

        def failed(area: str, error: InputError) -> None:
            # A plain copy holds no traceback, and can be sent to another process.
            self.failed.append((area, InputError(error.problems, error.document)))

        for outcome in job_run.outcomes(progress, failed, share):
            self.done += 1
            self.with_warnings += bool(outcome.report.warnings)
            for warning in outcome.report.warnings:
                self.warned.setdefault(warning, []).append(" ".join(outcome.labels.values()))
            yield outcome

    def extend(self, other: "Log") -> None:
        self.done += other.done
        self.with_warnings += other.with_warnings
        self.failed += other.failed
        for warning, areas in other.warned.items():
            self.warned.setdefault(warning, []).extend(areas)
