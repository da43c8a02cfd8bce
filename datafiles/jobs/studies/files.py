"""A study's file: reading it, and writing what was done as its steps."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from datafiles import disk
from datafiles.entries import STUDY, Catalogue, extension
from datafiles.jobs import inputs
from datafiles.jobs.job import HeldDocument, Job
from datafiles.jobs.named_tables import name_from
from datafiles.jobs.studies.following import choice_of
from datafiles.jobs.studies.names import MARK, is_reference, replaced, unknown
from datafiles.jobs.studies.steps import STEP, steps_of
from datafiles.jobs.studies.study import Study
from datafiles.running import Outcome
from datafiles.stored import documents
from datafiles.tables.words.numbers import DECIMAL_MARKS
from routines.core.inputs import RoutineInput
from routines.core.options import plain_key
from routines.core.problems import Document, refusal
from routines.core.routine import Chain
from routines.core.text import fold, plain_choice, shown
from routines.core.validation import UNKNOWN_KEY, validate

MOST_STEPS = 200
_HEAD = ("formato", "rutina", "titulo")
_SAYS_SO = re.compile(rf"^[^\w#]*rutina\W+{STUDY.name}", re.MULTILINE)


def is_study(path: Path) -> bool:
    """By its extension or, for a name such as X.EST.txt that Notepad gives, by its start."""
    if extension(path) == STUDY.data_extension:
        return True
    with suppress(OSError):
        if disk.is_file(path := disk.in_any_case(path)):
            with path.open("rb") as file:
                start = file.read(4000).replace(b"\0", b"").replace(b"\r", b"\n")
            return bool(_SAYS_SO.search(fold(start.decode(errors="ignore"))))
    return False


def read(path: Path) -> Document:
    """Unchecked. The names of a table's dimensions stay as they were typed."""
    typed = documents.read_as_typed(disk.in_any_case(path))
    document = {plain_key(key): value for key, value in typed.items()}
    if _is_steps(steps := document.get(STEP)):
        document[STEP] = [{plain_key(k): v for k, v in step.items()} for step in steps or ()]
    return document


def _is_steps(steps: object) -> bool:
    return isinstance(steps, list) and all(isinstance(step, dict) for step in steps)


def load(path: Path, catalogue: Catalogue) -> Study:
    return study_of(read(path), disk.in_any_case(path), catalogue)


def study_of(document: Document, path: Path, catalogue: Catalogue) -> Study:
    """Checks it whole, as if it were saved at that path."""
    documents.check_version(document)
    if plain_choice(document.get("rutina", STUDY.name)) != STUDY.name:
        text = "rutina: el archivo es de {found}, y un estudio lleva rutina = «estudio»; corríjalo."
        raise refusal("otra-rutina", text, found=shown(document["rutina"]))
    for key in document:
        if key not in (*_HEAD, STEP):
            raise unknown(UNKNOWN_KEY, key, (*_HEAD, STEP))
    titles = validate(RoutineInput, {"titulo": document.get("titulo", [])}).titulo
    if not document.get(STEP) or not _is_steps(document[STEP]):
        text = "el estudio no tiene pasos; empiece cada uno con la línea [[paso]]."
        raise refusal("sin-pasos", text)
    if len(document[STEP]) > MOST_STEPS:
        text = "el estudio pasa del límite de {most} pasos; divídalo."
        raise refusal("demasiados-pasos", text, most=MOST_STEPS)
    steps = steps_of(document[STEP], path.absolute(), catalogue)
    return Study(path, document, titles, steps, catalogue)


def save(path: Path, document: Document, source: Path | None = None) -> None:
    """Keeps the comments of the file that it came from, which by default is the one replaced."""
    documents.save(path, STUDY, document, source or path)


def _name_from(folder: Path, path: Path) -> str:
    name = name_from(folder, path)
    return f"./{name}" if name.startswith(MARK) and disk.exists(path) else name


def _options_from(folder: Path, options: Document, beside: Path) -> Document:
    def moved(value: Any, keys: tuple[str, ...]) -> Any:
        is_file = isinstance(value, str) and inputs.leads_to_file(keys)
        return _name_from(folder, beside / value) if is_file and not is_reference(value) else value

    changed: Document = replaced({k: v for k, v in options.items() if v is not None}, moved)
    return changed


def _where(pairs: Sequence[tuple[str, str]]) -> Document:
    values: dict[str, list[str]] = {}
    for dimension, value in pairs:
        values.setdefault(dimension, []).append(value)
    return {dimension: every if every[1:] else every[0] for dimension, every in values.items()}


def step_of(job: Job, name: str, folder: Path) -> Document:
    """The job as a step of a study that is kept in that folder."""
    choices, options, file = job.located(), job.options, _name_from(folder, job.path)
    if isinstance(job.source, HeldDocument):
        content = {k: v for k, v in job.source.document.items() if k not in ("formato", "rutina")}
        options, file = content | options, ""
    step = {
        "nombre": name,
        "rutina": job.entry and job.entry.name,
        "archivo": file,
        "hoja": choices.sheet,
        "decimal": next((word for word, m in DECIMAL_MARKS.items() if m == choices.mark), ""),
        "por": list(choices.by),
        "sumar": list(choices.summed),
        "parametros": choices.parameters and _name_from(folder, choices.parameters),
        "donde": _where(choices.where),
        "agrupar": {
            dimension: _name_from(folder, how) if isinstance(how, Path) else how
            for dimension, how in choices.grouped.items()
        },
        "columna": dict(choices.columns),
        "con": {key: _name_from(folder, path) for key, path in choices.joined.items()},
        "escala": dict(choices.scales),
        "opciones": _options_from(folder, options, job.path.parent),
    }
    return {key: value for key, value in step.items() if value}


def chained_step(
    name: str, origin: str, outcome: Outcome, chain: Chain[Any, Any], start: str, options: Document
) -> Document:
    """The step that follows that start of the chain, as it was offered for one of the results."""
    step = {"nombre": name, "rutina": chain.target, "desde": origin}
    more = {"elegir": choice_of(outcome, chain, start), "opciones": options}
    return step | {key: value for key, value in more.items() if value}
