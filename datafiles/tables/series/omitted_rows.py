"""Long tables leave out the rows in which a category has no cases."""

import copy
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from datafiles.tables.shapes.blocks import Block, Line, Run
from datafiles.tables.shapes.grid import NUMBER, Grid
from datafiles.tables.words import ages


def with_every_age(block: Block) -> Block:
    """Each line with a 0 at the ages that only other lines have; the block itself if none lacks.

    A cause with one row, such as age 0, would otherwise be read as one open group.
    """
    runs = {line.where.labels for line in block.lines if isinstance(line.where, Run)}
    every = _every_group(list(runs))
    short = {labels for labels in runs if not set(labels) >= set(every)}
    short = {labels for labels in short if len(set(labels)) == len(labels)}
    times = Counter(line.values for line in block.lines)  # a run may go on in another panel
    zeros = len(block.grid.codes)

    def filled(line: Line) -> Line:
        run = line.where
        if not isinstance(run, Run) or run.labels not in short or times[line.values] > 1:
            return line
        rows = dict.fromkeys(every, zeros) | dict(zip(run.labels, run.places.tolist(), strict=True))
        return line._replace(where=Run(np.array(list(rows.values())), tuple(rows)))

    if not short:
        return block
    return replace(block, grid=_with_row_of_zeros(block.grid), lines=list(map(filled, block.lines)))


def _every_group(runs: Sequence[tuple[str, ...]]) -> list[str]:
    """In order of age. None if some overlap, as when years have different groups."""
    parsed = {label: ages.parse(label) for labels in runs for label in labels}
    spans = sorted(
        (span.first, max(span.first, span.last or 0), label)
        for label, span in parsed.items()
        if isinstance(span, ages.Span)
    )
    overlap = any(after[0] <= before[1] for before, after in pairwise(spans))
    return [] if overlap else [label for *_, label in spans]


def _with_row_of_zeros(grid: Grid) -> Grid:
    wider = copy.copy(grid)
    wider.codes = np.vstack([grid.codes, np.full(grid.width, len(grid.values), np.int32)])
    wider.lines, wider.values = np.append(grid.lines, grid.lines[-1]), np.append(grid.values, 0.0)
    wider.kinds = np.append(grid.kinds, np.uint8(NUMBER))
    wider.roles, wider.flags = (np.append(each, np.uint8(0)) for each in (grid.roles, grid.flags))
    return wider
