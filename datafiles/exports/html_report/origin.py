"""What the report tells of a run that the run's outcomes do not."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from routines.core.problems import InputError


class Origin(NamedTuple):
    inputs: Sequence[Path] = ()
    """The files read, as `inputs.files_read` gives them. The report has their checksums."""
    refused: Sequence[tuple[str, InputError]] = ()
    """Each refused area, step or file, by name. It is read after the last outcome, so it may be
    a list that the run is still filling, such as `Log.failed`."""
    titles: Sequence[str] = ()
    """A study's `titulo`. Other runs take theirs from their results."""
