"""The Python API. The heavy imports wait for the first call, so the program starts quickly."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from datafiles.entries import extension
from pandem.catalogue import CATALOGUE

if TYPE_CHECKING:
    from datafiles.running import Outcome


class Result:
    """What a routine computed. Get one from `process` or `compute`."""

    def __init__(self, outcome: "Outcome") -> None:
        self._outcome = outcome

    @property
    def warnings(self) -> list[str]:
        return list(self._outcome.report.warnings)

    def listing(self) -> str:
        """The printer listing."""
        from datafiles import listing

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

    def save(self, path: str | PathLike[str]) -> None:
        """Writes csv, json, xlsx, png or svg by the extension; a listing for any other."""
        from datafiles import exports, pictures

        target, report = Path(path), self._outcome.report
        if extension(target) in pictures.EXTENSIONS:
            pictures.save_picture(pictures.charts_of(report), report.titles, target)
        else:
            exports.save([self._outcome], target)


def process(
    path: str | PathLike[str],
    *,
    routine: str | None = None,
    options: Mapping[str, Any] | None = None,
) -> Result:
    """Runs a data file, a card deck or, given the routine, a table. Raises InputError."""
    from pandem.sources import Request, outcome_of

    entry = CATALOGUE.named(routine) if routine else None
    return Result(outcome_of(Path(path), Request(entry, dict(options or {}))))


def compute(routine: str, data: Mapping[str, Any]) -> Result:
    """Runs a routine on the keys of a data file, given as a mapping. Raises InputError."""
    from datafiles import documents, running

    document = documents.plain_keys(data)
    entry = documents.identify(document, CATALOGUE, CATALOGUE.named(routine))
    return Result(running.run(entry, document, Path()))


def copy_examples(folder: str | PathLike[str]) -> list[Path]:
    """Copies the shipped examples and returns their paths. A changed copy is left alone."""
    from datafiles import shipped

    copied, kept = shipped.copy_examples(Path(folder))
    return sorted(copied + kept)
