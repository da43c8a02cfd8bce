"""Decides what each row of a table by age is: a group to keep, a total, or left out."""

import itertools
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from datafiles.tables import ages
from datafiles.tables.ages import OPEN, Span
from datafiles.tables.layouts import Layout
from routines.text import series, shown


class RowFault(Exception):
    def __init__(self, row: int, message: str) -> None:
        self.row, self.message = row, message


class Plan(NamedTuple):
    """Row numbers count from the first of the labels given."""

    ages: list[int]
    groups: list[list[int]]
    """For each age, the rows to add up: one, unless single years make a five-year group."""
    totals: list[tuple[int, list[int]]]
    """Each total or subtotal row, and the rows that it should be the sum of."""
    unknown: list[int]
    notes: list[str]
    adds_rows: bool


def plan(labels: Sequence[str], layout: Layout, can_add: bool) -> Plan:
    closed = layout.closed_ages
    parsed = [ages.parse(label) for label in labels]
    for row, label in enumerate(parsed):
        if label is None:
            found = (
                f"no se entiende la edad {shown(labels[row])}" if labels[row] else "falta la edad"
            )
            raise RowFault(row, f"{found}; escríbala como 15, 15-19 u 80+, o borre la fila.")
    spans = _with_ends({row: s for row, s in enumerate(parsed) if isinstance(s, Span)}, labels)
    subtotals = _subtotals(spans)
    order = sorted(set(spans) - set(subtotals), key=lambda row: spans[row])
    unknown = [row for row, label in enumerate(parsed) if label == "unknown"]
    totals = [(row, order + unknown) for row, label in enumerate(parsed) if label == "total"]
    totals += subtotals.items()

    notes = []
    if closed is not None:
        inside = [
            row for row in order if spans[row][1] >= closed[0] and spans[row][0] < closed[-1] + 5
        ]
        if outside := [shown(labels[row]) for row in order if row not in inside]:
            listed = series(outside) if len(outside) < 9 else f"{outside[0]}... {outside[-1]}"
            notes.append(f"Quedaron fuera, por no ser edades de esta rutina, las filas {listed}.")
        order = inside
    if not order:
        raise RowFault(0, "no hay filas con las edades de esta rutina; revise la columna de edad.")
    _check_sequence(order, spans, labels)
    last = parsed[order[-1]]
    must_be_open = closed is None and layout.last_is_open
    if must_be_open and isinstance(last, Span) and last.last not in (None, OPEN):
        notes.append(f"El último grupo, {shown(labels[order[-1]])}, se tomó como abierto.")
    if closed:
        groups = _five_year_groups(order, spans, labels, closed, can_add)
    elif (
        layout.abridged
        and can_add
        and all(first == end for first, end in map(spans.__getitem__, order[:-1]))
    ):
        starts = groupby(order, key=lambda row: max(spans[row][0] // 5 * 5, min(spans[row][0], 4)))
        groups = [list(rows) for _, rows in starts]
    else:
        groups = [[row] for row in order]
    return Plan(
        [spans[rows[0]][0] for rows in groups],
        groups,
        totals,
        unknown,
        notes,
        len(groups) < len(order),
    )


Ends = dict[int, tuple[int, int]]


def _with_ends(spans: dict[int, Span], labels: Sequence[str]) -> Ends:
    """A bare number reaches the next age that begins a row, or goes on as the one before it."""
    seen = set()
    for row, span in spans.items():
        if span in seen:
            raise RowFault(
                row,
                f"la edad {shown(labels[row])} está repetida; si la tabla trae varias áreas o "
                "sexos, procésela por áreas (--por COLUMNA).",
            )
        seen.add(span)
    starts = sorted({span.first for span in spans.values()})
    following = dict(itertools.pairwise(starts))
    last_width = 1 if len(starts) > 1 and starts[-1] - starts[-2] == 1 else 5
    return {
        row: (first, following.get(first, first + last_width) - 1 if last is None else last)
        for row, (first, last) in spans.items()
    }


def _subtotals(spans: Ends) -> dict[int, list[int]]:
    """Rows that span exactly a run of finer ones, such as 0-4 above ages 0 to 4."""

    def inside(row: int) -> list[int]:
        first, last = spans[row]
        return [r for r, s in spans.items() if first <= s[0] and s[1] <= last and s != spans[row]]

    finest = {row for row in spans if not inside(row)}
    found = {row: [r for r in inside(row) if r in finest] for row in spans if row not in finest}
    return {
        row: parts
        for row, parts in found.items()
        if min(spans[r][0] for r in parts) == spans[row][0]
        and max(spans[r][1] for r in parts) == spans[row][1]
    }


def _check_sequence(order: list[int], spans: Ends, labels: Sequence[str]) -> None:
    for before, row in itertools.pairwise(order):
        if spans[row][0] != spans[before][1] + 1:
            overlap = spans[row][0] <= spans[before][1]
            mend = (
                "se superponen; corrija los límites"
                if overlap
                else "dejan un hueco; agregue lo que falta"
            )
            raise RowFault(
                row, f"las edades {shown(labels[before])} y {shown(labels[row])} {mend}."
            )


def _five_year_groups(
    order: list[int], spans: Ends, labels: Sequence[str], closed: Sequence[int], can_add: bool
) -> list[list[int]]:
    groups: dict[int, list[int]] = {}
    for row in order:
        groups.setdefault(spans[row][0] // 5 * 5, []).append(row)
    for start, rows in groups.items():
        whole = spans[rows[0]][0] == start and spans[rows[-1]][1] == start + 4
        if start not in closed or not whole or (len(rows) > 1 and not can_add):
            raise RowFault(
                rows[-1],
                f"la edad {shown(labels[rows[-1]])} no forma el grupo {start}-{start + 4}; use "
                "grupos quinquenales completos.",
            )
    return list(groups.values())
