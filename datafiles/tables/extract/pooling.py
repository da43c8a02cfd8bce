"""The sum of a table's areas, for routines that measure each against the whole."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.reader import Area, Reader
from datafiles.tables.series.axes import Series
from datafiles.tables.series.summing import named_totals, sums_among
from routines.core.layouts import AGE, ColumnValues
from routines.core.problems import Document, InputError
from routines.core.routine import AcrossAreas


def pooled_options(
    reader: Reader,
    across: AcrossAreas,
    options: Document,
    read: Callable[[Area], Extract],
    options_of: Callable[[Area], Document],
) -> dict[str, Document]:
    """For each sex that the table names, or for "", the options that its sum gives."""
    by_sex: dict[str, list[Extract]] = {}
    added = {AGE, *(key for key, kind in reader.layout.kinds.items() if kind == "count")}
    summands: dict[int, ColumnValues] = {}
    for area in reader.areas:
        try:
            extract = read(area)
            counts = {k: v for k, v in extract.columns.items() if k in added}
            if not _are_figures(extract.columns):
                continue
            if across.to_sum:
                summand = across.to_sum(extract.columns, extract.options | options_of(area))
            else:
                summand = counts if len(counts) == len(extract.columns) else {}
        except InputError:
            continue  # reported when its turn comes
        if summand:
            part = extract._replace(columns=counts, notes=[], account=[])
            by_sex.setdefault(sex_of(extract), []).append(part)
            summands[id(part)] = summand
    found = {}
    for sex, extracts in by_sex.items():
        parts = without_total_areas(reader, extracts)[0]
        ages = Counter(tuple(part.columns[AGE]) for part in parts).most_common(1)[0][0]
        parts = [part for part in parts if _fills(part.columns[AGE], ages)]
        if len(parts) > 1:
            columns = _added([summands[id(part)] for part in parts], ages)
            found[sex] = across.from_sum(columns, len(parts), parts[0].options | options)
    return found


def sex_of(extract: Extract) -> str:
    return str(extract.options.get("sexo", ""))


def _are_figures(columns: ColumnValues) -> bool:
    return all(
        all(isinstance(v, float) and 0 <= v < 1e12 for v in values)
        for key, values in columns.items()
        if key != AGE
    )


def without_total_areas(
    reader: Reader, extracts: Sequence[Extract]
) -> tuple[list[Extract], list[Extract]]:
    """The areas that are totals neither by name nor by figures, and those of them in doubt."""
    totals = reader.selection.totals
    uses = Counter(id(series) for extract in extracts for series, _ in extract.origins.values())
    every, owners, counts = [], {}, {}
    for extract in extracts:
        read = _telling_series(extract, uses)
        if (first := next(iter(read.values()), None)) and id(first) not in owners:
            every.append(first)
            owners[id(first)] = extract
            columns = extract.columns
            counts[id(first)] = {key: _by_five_years(columns[AGE], columns[key]) for key in read}
    parts, whole = named_totals(every, totals.is_total)
    sums = sums_among([counts[id(part)] for part in parts], counts[id(whole)] if whole else {})
    kept = {n: part for n, part in enumerate(parts) if n not in sums.found}
    suspect = [part for n, part in kept.items() if n in sums.suspect or totals.are_in_doubt(part)]
    return [owners[id(part)] for part in kept.values()], [owners[id(part)] for part in suspect]


def _telling_series(extract: Extract, uses: Counter[int]) -> dict[str, Series]:
    # A total that was only checked has an origin and no column.
    read = {k: series for k, (series, _) in extract.origins.items() if k in extract.columns}
    # A column that areas share, such as one population for each year, tells none apart.
    return {k: series for k, series in read.items() if uses[id(series)] == 1} or read


def _by_five_years(ages: Sequence[int], counts: Sequence[float]) -> dict[int, float]:
    found: dict[int, float] = {}
    for age, count in zip(ages, counts, strict=True):
        found[age // 5 * 5] = found.get(age // 5 * 5, 0) + count
    return found


def _fills(finer: Sequence[int], ages: Sequence[int]) -> bool:
    return finer[0] == ages[0] and set(finer) >= set(ages)


def _added(tables: Sequence[ColumnValues], ages: Sequence[int]) -> ColumnValues:
    sums = {key: np.zeros(len(ages)) for key in tables[0] if key != AGE}
    for columns in tables:
        starts = np.searchsorted(columns[AGE], ages)
        for key, total in sums.items():
            total += np.add.reduceat(columns[key], starts)
    return {AGE: list(ages), **{key: total.tolist() for key, total in sums.items()}}
