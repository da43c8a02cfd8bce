"""Writes results as a listing, CSV, JSON, xlsx or HTML. Each writer loads only when used."""

import codecs
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

from datafiles import disk
from datafiles.entries import extension
from datafiles.exports import listing
from datafiles.exports.area_summary import AreaSummary
from datafiles.exports.html_report.origin import Origin as Origin
from datafiles.running import Outcome
from routines.core.routine import Output, Progress

REPORT = "html"
FORMATS = ("listado", "csv", "json", "xlsx", REPORT)
SPANISH_CSV = "csv-es"
"""Semicolons and decimal commas, as Excel expects where the decimal mark is a comma."""
CSV_SEPARATORS = {"csv": ",", SPANISH_CSV: ";"}


def format_of(path: Path) -> str:
    name = extension(path).lower()
    return name if name in FORMATS else REPORT if name == "htm" else "listado"


def listings(outcomes: Iterable[Outcome]) -> Iterator[str]:
    """Each starts on a new page. Areas end with their summary."""
    summary, new_page = AreaSummary(), ""
    for outcome in summary.watching(outcomes):
        if not outcome.summary or any(table.use != "export" for table in outcome.report.tables):
            yield new_page + listing.text(outcome.report)
            new_page = "\f"
    if report := summary.report():
        yield new_page + listing.text(report)


def write(
    outcomes: Iterable[Outcome], form: str, stream: BinaryIO, origin: Origin | None = None
) -> None:
    """Takes the outcomes one at a time, so that memory does not grow with their number.

    Only the report uses `origin`: give it wherever the form may be "html".
    """
    if form in CSV_SEPARATORS:
        from datafiles.exports import csv_form

        csv_form.write(outcomes, stream, CSV_SEPARATORS[form])
    elif form == REPORT:
        from datafiles.exports.html_report import document

        document.write(outcomes, stream, origin or Origin())
    elif form != "listado":
        import_module(f"datafiles.exports.{form}_form").write(outcomes, stream)
    else:
        stream.writelines(map(disk.encode, listings(outcomes)))


def save(
    outcomes: Iterable[Outcome], path: Path, form: str | None = None, origin: Origin | None = None
) -> None:
    form = form or format_of(path)
    with disk.replacing(path) as file:
        write_file(outcomes, form, file, origin)


def write_file(
    outcomes: Iterable[Outcome], form: str, file: BinaryIO, origin: Origin | None
) -> None:
    """As `write`, for a file on disk rather than a stream."""
    if form in CSV_SEPARATORS:
        file.write(codecs.BOM_UTF8)  # without it, Excel misreads the accents
    write(outcomes, form, file, origin)


def save_output(
    outcome: Outcome, output: Output[Any, Any], path: Path, progress: Progress | None = None
) -> None:
    """Writes one of the further files that a routine offers."""
    with disk.replacing(path) as file:
        for part in output.content(outcome.data, outcome.result, progress):
            file.write(part)
