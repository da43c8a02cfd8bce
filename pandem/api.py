"""The Python API. The heavy imports wait for the first call, so the program starts quickly."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from datafiles import memory
from datafiles.entries import extension
from pandem.catalogue import CATALOGUE
from routines.core.language import _
from routines.core.messages import Remedy, Setting, Voice
from routines.core.options import plain_keys
from routines.core.problems import InputError, refusal

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from datafiles.jobs.job import Job
    from datafiles.jobs.runner import Run
    from datafiles.jobs.studies import Study
    from datafiles.running import Outcome


class _Arguments(Voice):
    """Words a remedy as the argument of a function."""

    def setting(self, setting: Setting) -> str:
        is_flag = isinstance(setting.value, bool)
        return f"{setting.key} = {setting.value}" if is_flag else super().setting(setting)

    def remedy(self, remedy: Remedy) -> str:
        return self.filled(_(remedy.api), remedy.values)


_VOICE = _Arguments()


@contextmanager
def _for_programs() -> Iterator[None]:
    """Also a decorator. Refusals leave in the API's words."""
    try:
        with memory.explained():
            yield
    except InputError as error:
        error.voice = _VOICE
        raise


class Result:
    """What a routine computed. Get one from `process` or `compute`."""

    def __init__(self, outcome: "Outcome", name: str = "", inputs: Sequence[Path] = ()) -> None:
        self._outcome = outcome
        self._inputs = inputs
        self._name = " ".join(outcome.labels.values()) or name or outcome.entry.name

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self._outcome.report.warnings))

    @property
    def labels(self) -> dict[str, str]:
        """Its value in each dimension that `process_areas` went by, and a study's `paso`."""
        return dict(self._outcome.labels)

    def listing(self) -> str:
        """The printer listing."""
        from datafiles.exports import listing

        return listing.text(self._outcome.report)

    def to_dict(self) -> dict[str, Any]:
        """Everything, as in the JSON export."""
        from datafiles.exports import records

        return records.as_dict(self._outcome)

    def table(self, name: str) -> list[dict[str, Any]]:
        """The rows of every table of that name, each with the table's scope and figures."""
        from datafiles.exports import records

        tables = records.exported_tables(self._outcome)
        if name not in (names := dict.fromkeys(table.key for table in tables)):
            raise KeyError(f"no hay una tabla «{name}»; las tablas son: {', '.join(names)}")
        return [row for table in tables if table.key == name for row in records.flat_rows(table)]

    @_for_programs()
    def save(self, path: str | PathLike[str], *, decimal: str = "punto") -> None:
        """Writes csv, json, xlsx, html, png or svg by the extension; a listing for any other.

        With decimal="coma", a CSV has semicolons and decimal commas. Raises InputError for a file
        that the result was computed from, and for a name of another format, such as x.pdf.
        """
        from datafiles import disk
        from datafiles.exports import pictures, saving
        from datafiles.jobs.outputs import OutputPlan
        from datafiles.tables.choices import decimal_mark

        target, report = Path(path), self._outcome.report
        disk.check_target(fspath(path))
        has_commas = decimal_mark(str(decimal)) == ","
        if has_commas and extension(target) != "CSV":
            raise refusal(
                "coma-sin-csv", "decimal: la coma solo sirve para un archivo .csv; quítela."
            )
        plan = OutputPlan(CATALOGUE, self._inputs)
        if extension(target) in pictures.EXTENSIONS:
            plan.add(target, extension(target))
            pictures.save_picture(pictures.charts_of(report), report.titles, target)
        else:
            form = saving.SPANISH_CSV if has_commas else saving.format_of(target)
            saving.save([self._outcome], plan.add(target, form), form, saving.Origin(self._inputs))


class TableChoices(TypedDict, total=False):
    """What to read of a table: the flags of `pandem procesar`, under English names."""

    where: Mapping[str, object]
    sum_over: str | Sequence[str]
    group: Mapping[str, int | str | PathLike[str]]
    parameters: str | PathLike[str]
    with_tables: Mapping[str, str | PathLike[str]]
    scale: Mapping[str, float]
    sheet: str
    columns: Mapping[str, str | int]
    decimal: str


def _job(
    path: str | PathLike[str],
    routine: str | None,
    options: Mapping[str, Any] | None,
    given: TableChoices,
    by: str | Sequence[str] = (),
) -> "Job":
    from datafiles.jobs.job import Job
    from datafiles.tables.choices import choices_of

    if unknown := given.keys() - TableChoices.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {unknown.pop()!r}")
    for key, choice in given.items():  # refuses numbers too long to be written
        plain_keys(list(choice.values()) if isinstance(choice, Mapping) else choice, (key,))
    where = [
        (name, value)
        for name, wanted in given.get("where", {}).items()
        for value in (wanted if isinstance(wanted, list | tuple | range) else [wanted])
    ]
    choices = choices_of(
        where=where,
        by=by,
        summed=given.get("sum_over", ()),
        sheet=given.get("sheet"),
        columns=given.get("columns"),
        decimal=given.get("decimal"),
        joined=given.get("with_tables"),
        scales=given.get("scale"),
        grouped=given.get("group"),
        parameters=given.get("parameters"),
    )
    return Job(
        Path(path), CATALOGUE.named(routine) if routine else None, choices, dict(options or {})
    )


@_for_programs()
def process(
    path: str | PathLike[str],
    *,
    routine: str | None = None,
    options: Mapping[str, Any] | None = None,
    **choices: Unpack[TableChoices],
) -> Result:
    """Runs a data file, a card deck or, given the routine, a table. Raises InputError."""
    from datafiles.jobs import inputs, runner

    job = _job(path, routine, options, choices)
    outcome = runner.Run(job, CATALOGUE).whole()
    return Result(outcome, job.path.name, inputs.files_read([job], CATALOGUE))


@_for_programs()
def process_areas(
    path: str | PathLike[str],
    *,
    routine: str,
    by: str | Sequence[str] = "todo",
    options: Mapping[str, Any] | None = None,
    on_error: Callable[[str, InputError], None] | None = None,
    **choices: Unpack[TableChoices],
) -> Iterator[Result]:
    """A result for each value of `by`. A bad area raises InputError, or goes to `on_error`."""
    from datafiles.jobs import inputs, runner

    job = _job(path, routine, options, choices, by)
    return _results(runner.Run(job, CATALOGUE), inputs.files_read([job], CATALOGUE), on_error)


@_for_programs()
def process_study(
    path: str | PathLike[str], *, on_error: Callable[[str, InputError], None] | None = None
) -> Iterator[Result]:
    """Checks a study, and gives each step's results, with `paso` among their labels.

    A bad area raises InputError, or goes to `on_error` and is left out of the later steps.
    """
    from datafiles.jobs import studies

    study = studies.load(Path(path), CATALOGUE)
    return _results(study, study.files, on_error)


def _results(
    run: "Run | Study", read: Sequence[Path], on_error: Callable[[str, InputError], None] | None
) -> Iterator[Result]:
    from datafiles.jobs.runner import raise_at

    def failed(area: str, error: InputError) -> None:
        error.voice = _VOICE
        (on_error or raise_at)(area, error)

    with _for_programs():
        yield from (Result(outcome, inputs=read) for outcome in run.outcomes(None, failed))


@_for_programs()
def describe(path: str | PathLike[str], *, sheet: str | None = None) -> list[dict[str, Any]]:
    """What `pandem ver` says, as a dict for each sheet that has data. Raises InputError."""
    from datafiles.jobs.overview import overview

    return overview(Path(path), CATALOGUE, sheet)


@_for_programs()
def compute(routine: str, data: Mapping[str, Any]) -> Result:
    """Runs a routine on the keys of a data file, given as a mapping. Raises InputError."""
    from datafiles import running
    from datafiles.jobs.inputs import named_in, with_linked
    from datafiles.stored import documents

    document = plain_keys(data)
    entry = documents.identify(document, CATALOGUE, CATALOGUE.named(routine))
    named = named_in(document, Path()) if entry.routine.names_files else []
    linked = with_linked(named, CATALOGUE)
    return Result(running.run(entry, document, Path()), inputs=linked)


@_for_programs()
def life_tables(
    ages: "ArrayLike",
    *,
    sex: str = "ambos",
    mx: "ArrayLike | None" = None,
    population: "ArrayLike | None" = None,
    deaths: "ArrayLike | None" = None,
) -> "dict[str, NDArray[Any]]":
    """Many life tables at once, as `metodo = "actual"` gives them, but without its warnings.

    Give `mx`, or `population` and `deaths`, with a row for each area and a column for each age.
    The routine's column keys map to arrays of areas by ages. A bad row raises InputError.
    """
    from routines.mortality.life_table import many

    return many.life_tables(ages, sex=sex, mx=mx, population=population, deaths=deaths)


@_for_programs()
def compare(*results: Result, names: Sequence[str] | None = None) -> Result:
    """The results side by side, with their differences from the first. Raises InputError."""
    from datafiles.comparing import comparison

    if not all(isinstance(result, Result) for result in results):
        raise TypeError("compare takes results of process or compute, each as an argument")
    names = [result._name for result in results] if names is None else names
    if len(names) != len(results):
        raise refusal(
            "nombres-desparejos",
            "hay {results} resultados y {names} nombres; dé uno a cada uno.",
            results=len(results),
            names=len(names),
        )
    named = [(str(name), result._outcome) for name, result in zip(names, results, strict=True)]
    return Result(comparison.compare(named), inputs=[p for r in results for p in r._inputs])


@_for_programs()
def copy_examples(folder: str | PathLike[str]) -> list[Path]:
    """Copies the shipped examples and returns their paths. A changed copy is left alone."""
    from datafiles import disk, shipped

    disk.check_name("crear la carpeta", fspath(folder))
    copied, kept = shipped.copy_examples(Path(folder))
    return sorted(copied + kept)
