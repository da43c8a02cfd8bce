"""Every simulated woman's events as CSV, block by block."""

import codecs
from collections.abc import Iterator

import numpy as np

from routines.core.cells import text_cell
from routines.core.routine import Progress
from routines.projections.repsim.cards import MONTHS
from routines.projections.repsim.chances import FIRST_AGE
from routines.projections.repsim.inputs import Input
from routines.projections.repsim.runs import Run, blocks
from routines.projections.repsim.women import EVENT_NAMES

_HEADER = "variante,mujer,mes,edad,evento,paridez,hijos_vivos\r\n"
_ROWS_AT_ONCE = 200_000


def histories_file(data: Input, result: list[Run], progress: Progress | None) -> Iterator[bytes]:
    when = [f"{month + 1},{FIRST_AGE + month / 12!r}" for month in range(MONTHS + 1)]
    yield codecs.BOM_UTF8 + _HEADER.encode()
    for block in blocks(data, progress):
        name, log = text_cell(block.name), np.array(block.log(data))
        for first in range(0, log.shape[1], _ROWS_AT_ONCE):
            events = zip(*log[:, first : first + _ROWS_AT_ONCE].tolist(), strict=True)
            rows = [
                f"{name},{woman},{when[month]},{EVENT_NAMES[event]},{parity},{living}\r\n"
                for woman, month, event, parity, living in events
            ]
            yield "".join(rows).encode()
