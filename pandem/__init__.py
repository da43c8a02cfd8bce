"""PANDEM's Python API: what this module exports, and nothing else, is kept stable."""

from pandem.api import (
    Result,
    compare,
    compute,
    copy_examples,
    describe,
    life_tables,
    process,
    process_areas,
    process_study,
)
from pandem.version import __version__
from routines.core.problems import InputError

__all__ = [
    "InputError",
    "Result",
    "__version__",
    "compare",
    "compute",
    "copy_examples",
    "describe",
    "life_tables",
    "process",
    "process_areas",
    "process_study",
]
