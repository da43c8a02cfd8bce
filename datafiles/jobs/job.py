"""What is to be run, as a value. Every front end builds one and hands it to the runner."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from datafiles import disk
from datafiles.entries import Entry
from datafiles.tables.choices import Choices
from datafiles.tables.words.matching import quoted
from routines.core.problems import Document

if TYPE_CHECKING:
    from datafiles.tables.extract.reader import Reader


class HeldTable(NamedTuple):
    """A table that is in memory, already read as the job's choices say."""

    path: Path
    reader: "Reader"


class HeldDocument(NamedTuple):
    """A data file's content that is in memory. The files that it names are beside the path."""

    path: Path
    document: Document


class Job(NamedTuple):
    source: Path | HeldTable | HeldDocument
    """A path is of a data file, a card deck or a table."""
    entry: Entry | None = None
    """The routine. A data file names its own."""
    choices: Choices = Choices()
    options: Document = {}  # noqa: RUF012
    only_summary: bool = False
    """Whether each area's result is cut down to its summary row."""

    @property
    def path(self) -> Path:
        return self.source if isinstance(self.source, Path) else self.source.path

    def _found(self, table: Path) -> Path:
        places = map(disk.in_any_case, (table, self.path.parent / table))
        return next(filter(disk.exists, places), table)

    def located(self) -> Choices:
        """Each table that they name is looked for in the current folder, then in the source's."""
        return self.choices.with_files(self._found)

    def command(self) -> str:
        """The line that runs it, ready to paste into a shell."""
        name = str(self.path)
        words = ["pandem procesar", quoted(f"./{name}" if name.startswith("-") else name)]
        if self.entry:
            words += ["--rutina", self.entry.name]
        for key, value in self.options.items():
            text = value if isinstance(value, str) else json.dumps(value, default=str)
            words += ["--opcion", quoted(f"{key}={text}")]
        return " ".join([*words, *self.choices.flags()])
