"""A table that is in memory, and stands wherever a file's path or name can."""

import io
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from routines.core.problems import Document
from routines.core.report import Table

Labelled = Sequence[tuple[Mapping[str, str], Table]]
"""Tables, each after the labels of its result."""

if TYPE_CHECKING:
    _SystemPath = Path
else:
    _SystemPath = type(Path())  # Python 3.11 cannot subclass Path itself


class HeldFile(_SystemPath):
    """Paths made from it, such as its folder, are ordinary ones: they have no content."""

    content: bytes | None = None
    results: Labelled = ()
    """The tables that it was written from."""

    def exists(self, **how: Any) -> bool:
        return self.content is not None or super().exists(**how)

    def is_file(self, **how: Any) -> bool:
        return self.content is not None or super().is_file(**how)

    def open(self, *mode: Any, **how: Any) -> IO[Any]:  # type: ignore[override]
        if self.content is None:
            opened: IO[Any] = super().open(*mode, **how)
            return opened
        return io.BytesIO(self.content)


def held_file(path: Path, content: bytes, results: Labelled = ()) -> HeldFile:
    held = HeldFile(path)
    held.content, held.results = content, results
    return held


def is_held(path: Path) -> bool:
    return isinstance(path, HeldFile) and path.content is not None


class HeldName(str):
    """The value of a key that names a held file."""

    file: HeldFile
    starts: Callable[[str], list[Document]]
    """What the result behind it can put into a group of that routine."""

    def __deepcopy__(self, memo: object) -> "HeldName":
        return self
