"""The sum of a table's areas, for routines that measure each against the whole."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from datafiles.tables.extraction import Extract
from datafiles.tables.reader import Reader
from datafiles.tables.summing import without_totals
from routines.core.layouts import AGE, ColumnValues
from routines.core.problems import Document, InputError
from routines.core.routine import AcrossAreas


def pooled_options(reader: Reader, across: AcrossAreas, options: Document) -> dict[str, Document]:
    """For each sex that the table names, or for "", the options that its sum gives."""
    by_sex: dict[str, list[Extract]] = {}
    for area in reader.areas:
        try:
            extract = reader.extract(area)
        except InputError:
            continue  # reported when its turn comes
        if _are_counts(reader, extract.columns):
            by_sex.setdefault(sex_of(extract), []).append(extract._replace(notes=[], account=[]))
    found = {}
    for sex, extracts in by_sex.items():
        parts = without_total_areas(reader, extracts)
        ages = Counter(tuple(part.columns[AGE]) for part in parts).most_common(1)[0][0]
        parts = [part for part in parts if _fills(part.columns[AGE], ages)]
        if len(parts) > 1:
            columns = _added([part.columns for part in parts], ages)
            found[sex] = across.from_sum(columns, len(parts), parts[0].options | options)
    return found


def sex_of(extract: Extract) -> str:
    return str(extract.options.get("sexo", ""))


def _are_counts(reader: Reader, columns: ColumnValues) -> bool:
    kinds = reader.layout.kinds
    return all(
        kinds.get(key) == "count" and all(isinstance(v, float) and 0 <= v < 1e12 for v in values)
        for key, values in columns.items()
        if key != AGE
    )


def without_total_areas(reader: Reader, extracts: Iterable[Extract]) -> list[Extract]:
    """Without the areas that are totals of others, by their names or by their figures."""
    every, owners, vectors = [], {}, {}
    for extract in extracts:
        # A column that all areas share, such as one population for each year, tells none apart.
        for key, (series, _) in extract.origins.items():
            # A total that was only checked has an origin and no column.
            if key in extract.columns and id(series) not in owners:
                every.append(series)
                owners[id(series)] = extract
                vectors[id(series)] = _by_five_years(extract.columns[AGE], extract.columns[key])
                break
    parts = without_totals(every, reader.selection.axes, lambda own: vectors[id(own)])[0]
    return [owners[id(series)] for series in parts]


def _by_five_years(ages: Sequence[int], counts: Sequence[float]) -> dict[int, float]:
    found: dict[int, float] = {}
    for age, count in zip(ages, counts, strict=True):
        found[age // 5 * 5] = found.get(age // 5 * 5, 0) + count
    return found


def _fills(own: Sequence[int], ages: Sequence[int]) -> bool:
    return own[0] == ages[0] and set(own) >= set(ages)


def _added(tables: Sequence[ColumnValues], ages: Sequence[int]) -> ColumnValues:
    sums = {key: np.zeros(len(ages)) for key in tables[0] if key != AGE}
    for columns in tables:
        starts = np.searchsorted(columns[AGE], ages)
        for key, total in sums.items():
            total += np.add.reduceat(columns[key], starts)
    return {AGE: list(ages), **{key: total.tolist() for key, total in sums.items()}}
