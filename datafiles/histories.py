"""Every simulated woman's events as CSV, written block by block."""

import codecs
from pathlib import Path

import numpy as np

from datafiles import disk
from datafiles.exports.csv_form import text_cell
from datafiles.running import Outcome, Progress
from routines.core.problems import InputError
from routines.projections.repsim.cards import MONTHS
from routines.projections.repsim.chances import FIRST_AGE
from routines.projections.repsim.runs import blocks
from routines.projections.repsim.women import EVENT_NAMES

_HEADER = "variante,mujer,mes,edad,evento,paridez,hijos_vivos\r\n"
_ROWS_AT_ONCE = 200_000


def save_histories(outcome: Outcome, path: Path, progress: Progress | None = None) -> None:
    if outcome.entry.name != "repsim":
        raise InputError("--historias solo sirve para la simulación REPSIM-B.")
    when = [f"{month + 1},{FIRST_AGE + month / 12!r}" for month in range(MONTHS + 1)]
    with disk.replacing(path) as file:
        file.write(codecs.BOM_UTF8 + _HEADER.encode())
        for block in blocks(outcome.data, progress):
            name, log = text_cell(block.name), np.array(block.log(outcome.data))
            for first in range(0, log.shape[1], _ROWS_AT_ONCE):
                events = zip(*log[:, first : first + _ROWS_AT_ONCE].tolist(), strict=True)
                rows = [
                    f"{name},{woman},{when[month]},{EVENT_NAMES[event]},{parity},{living}\r\n"
                    for woman, month, event, parity, living in events
                ]
                file.write("".join(rows).encode())
