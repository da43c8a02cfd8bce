"""Runs a routine on a table: once, or for each of its areas."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from datafiles.documents import plain_key
from datafiles.entries import Entry
from datafiles.running import Outcome, Progress, run
from datafiles.tables import numbers, sexes
from datafiles.tables.reader import Reader
from routines.problems import Document, InputError
from routines.text import shown

Failure = Callable[[str, InputError], None]


def run_table(
    entry: Entry,
    reader: Reader,
    options: Document,
    folder: Path,
    rows: Sequence[int] | None = None,
    progress: Progress | None = None,
) -> Outcome:
    extract = reader.extract(rows)
    try:
        document = reader.table.layout.document(extract.columns, extract.options | options)
        outcome = run(entry, document, folder, progress)
    except InputError as error:
        raise reader.in_table_terms(error, extract) from None
    outcome.report.warnings[:0] = extract.notes
    return outcome


def implied_options(
    entry: Entry, keys: Sequence[str], areas: Sequence[tuple[str, ...]]
) -> dict[tuple[str, ...], Document]:
    """A column of sexes or of years that tells areas apart also sets that option of each."""
    found: dict[tuple[str, ...], Document] = {}
    for position, heading in enumerate(keys):
        key = "sexo" if sexes.is_sex_heading(heading) else plain_key(heading)
        if key not in ("sexo", "anio") or key not in entry.routine.Input.model_fields:
            continue
        labels = {area[position] for area in areas}
        years = {label: numbers.parse(label) for label in labels}
        values: Document = sexes.sexes_named(labels) if key == "sexo" else years
        for area in (area for area in areas if values.get(area[position])):
            found.setdefault(area, {})[key] = values[area[position]]
    return found


def run_areas(
    entry: Entry,
    reader: Reader,
    options: Document,
    folder: Path,
    failed: Failure,
    progress: Progress,
) -> Iterator[Outcome]:
    """An area that fails goes to `failed`, and the rest go on."""
    keys = [reader.table.headings[position] or f"area_{position + 1}" for position in reader.by]
    areas = reader.areas
    implied = implied_options(entry, keys, list(areas))
    for done, (area, rows) in enumerate(areas.items()):
        progress(done / len(areas))
        try:
            outcome = run_table(entry, reader, implied.get(area, {}) | options, folder, rows)
        except InputError as error:
            failed(
                " ".join(f"{k} {shown(name)}" for k, name in zip(keys, area, strict=True)), error
            )
            continue
        outcome.labels = dict(zip(keys, area, strict=True))
        name = ", ".join([f"{key}: {value}" for key, value in outcome.labels.items()])
        outcome.report.titles = [*outcome.report.titles, name]
        yield outcome
