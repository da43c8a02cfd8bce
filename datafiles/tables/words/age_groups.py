"""The one place where age labels are reconciled: with each other, and with a routine's groups."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from datafiles.tables.words import ages
from datafiles.tables.words.ages import DASH, OPEN, Span
from routines.core.layouts import Layout
from routines.core.text import series, shown

Bounds = tuple[int, int]
_CHILDBEARING = range(15, 50)
_WRITE_IT = "escríbala como 15, 15-19 u 80+, o borre la fila."


class AgeFault(Exception):
    def __init__(self, row: int, message: str, reading: int = 0) -> None:
        self.row, self.message, self.reading = row, message, reading


class Piece(NamedTuple):
    first: int
    last: int
    rows: tuple[int, ...]
    """Positions among the labels: none if the table omits it, several for months under age 1."""


class Reading(NamedTuple):
    labels: tuple[str, ...]
    pieces: tuple[Piece, ...]
    """The finest that follow on from each other."""
    totals: list[tuple[int, list[int]]]
    """Each total or subtotal, and the rows that it should be the sum of."""
    unknown: list[int]
    strays: list[int]
    """Rows that are no age, or that cut across the others."""
    ends_closed: bool
    notes: list[str]


def read(
    labels: tuple[str, ...], missing: Collection[int] = (), twins: Collection[int] = ()
) -> Reading:
    """`missing` are the rows that have a mark for no data; `twins`, exact copies of others."""
    parsed = [ages.parse(label) for label in labels]

    def rows_of(kind: str | None) -> list[int]:
        return [row for row, label in enumerate(parsed) if label == kind]

    written = {row: label for row, label in enumerate(parsed) if isinstance(label, Span)}
    written = {row: span for row, span in written.items() if row not in twins}
    _refuse_repeats(written, labels)
    notes: list[str] = []
    bounds = with_ends(written, notes)
    infants = rows_of("infant")
    if infants and not any(first == 0 for first, _ in bounds.values()):
        bounds[infants[0]] = (0, 0)
    chain = _finest({row: own for row, own in bounds.items() if row not in missing})
    if not chain:
        if strays := rows_of(None):
            raise _not_an_age(strays[0], labels)
        raise AgeFault(0, "no hay filas con edades y cifras; revise la columna de edad.")
    end = bounds[chain[-1]][1]
    for row in (row for row in rows_of("open") if row not in missing and end != OPEN):
        bounds[row] = (end + 1, OPEN)
        chain.append(row)
    pieces = [Piece(*bounds[row], tuple(infants) if row in infants else (row,)) for row in chain]
    pieces = _with_omitted(pieces, {row: bounds[row] for row in missing if row in bounds})
    totals, strays = _left_over(bounds, pieces, labels, missing)
    if tail := [row for row in missing if row in bounds and bounds[row][0] > pieces[-1].last]:
        notes.append(
            f"Faltan los datos desde la edad {shown(labels[min(tail, key=bounds.__getitem__)])}; "
            f"la tabla se cortó en {shown(labels[chain[-1]])}, que hace de grupo abierto."
        )
    used, unknown = [row for piece in pieces for row in piece.rows], rows_of("unknown")
    totals += [(row, used + unknown) for row in rows_of("total")]
    if infants and infants[0] not in used and pieces[0][:2] == (0, 0):
        totals += _months(pieces[0].rows[0], infants, labels)
    last = parsed[chain[-1]]
    ends_closed = isinstance(last, Span) and last.last not in (None, DASH, OPEN) and not tail
    strays += rows_of("coded")
    for row in rows_of(None):
        inside = min(used) < row < max(used)
        complete = pieces[-1].last == OPEN and all(
            piece.rows and _is_worded(parsed[piece.rows[0]], piece) for piece in pieces
        )
        like_an_age = not labels[row] or any(c.isdigit() for c in labels[row])
        whole_at_that_end = pieces[-1].last == OPEN if row > max(used) else pieces[0].first == 0
        in_its_place = pieces[-1].first >= 60 if row > max(used) else pieces[0].first <= 5
        like_an_age |= in_its_place and isinstance(last, Span) and last.last is not None
        if not complete if inside else like_an_age and not whole_at_that_end:
            raise _not_an_age(row, labels)
        strays.append(row)
    return Reading(labels, tuple(pieces), totals, unknown, strays, ends_closed, notes)


def _is_worded(label: ages.Label | None, piece: Piece) -> bool:
    return piece.first == piece.last or not isinstance(label, Span) or label.last is not None


def _not_an_age(row: int, labels: Sequence[str]) -> AgeFault:
    found = f"no se entiende la edad {shown(labels[row])}" if labels[row] else "falta la edad"
    return AgeFault(row, f"{found}; {_WRITE_IT}")


def _refuse_repeats(spans: dict[int, Span], labels: Sequence[str]) -> None:
    seen = set()
    for row, span in spans.items():
        if span in seen:
            raise AgeFault(
                row,
                f"la edad {shown(labels[row])} está repetida y nada distingue sus filas; si la "
                "tabla trae varias áreas o sexos, nómbrelos en una columna (--por COLUMNA).",
            )
        seen.add(span)


def with_ends(spans: dict[int, Span], notes: list[str]) -> dict[int, Bounds]:
    """A bare number reaches the next age, unless it stands among single years."""
    starts = sorted({span.first for span in spans.values()})
    steps = dict(zip(starts, (after - age for age, after in pairwise(starts)), strict=False))
    bare = [span.first for span in spans.values() if span.last is None]
    last_single = max((age for age in bare if steps.get(age) == 1), default=-1)
    singles = sum(steps.get(age) == 1 for age in bare) > 6
    tail = [steps[age] for age in starts[:-1] if age > last_single]
    grouped_tail = len(tail) > 1 and all(step in (5, 10) for step in tail)
    ranges = sorted(s for s in spans.values() if s.last not in (None, DASH, OPEN))
    touching = len(ranges) > 2 and all(a.last == b.first for a, b in pairwise(ranges))
    written = set(ranges)
    if touching:
        notes.append("Cada grupo de edad termina donde empieza el siguiente: 0-5 se leyó como 0-4.")

    def ends(first: int, last: int | None) -> Bounds:
        if last == DASH:
            return (0, first) if first == starts[0] else (first, OPEN)
        if last is not None:
            return first, last - (touching and first < last < OPEN)
        if singles and not (grouped_tail and first > last_single):
            return first, first
        usual = 1 if len(starts) > 1 and starts[-1] - starts[-2] == 1 else 5
        last = first + steps.get(first, usual) - 1
        # Beside "0-4", or before "5-9", a bare 0 is the first year of life.
        is_single = (first, last) in written or ((first, last) == (0, 4) and (5, 9) in written)
        return first, first if is_single else last

    return {row: ends(*span) for row, span in spans.items()}


def _finest(bounds: dict[int, Bounds]) -> list[int]:
    """The rows that cover the most ages without overlap and, of those, in the most pieces."""
    oldest = max((first for first, _ in bounds.values()), default=0) + 200
    best: list[tuple[int, tuple[int, int], list[int]]] = [(-1, (0, 0), [])]
    for row, (first, last) in sorted(bounds.items(), key=lambda item: item[1][::-1]):
        _, (covered, count), rows = next(own for own in reversed(best) if own[0] < first)
        score = covered + min(last, oldest) - first + 1, count + 1
        if score > best[-1][1]:
            best.append((last, score, [*rows, row]))
    return best[-1][2]


def _with_omitted(pieces: list[Piece], missing: dict[int, Bounds]) -> list[Piece]:
    """Gaps are filled with groups like their neighbours: empty, or the rows that lack data."""
    rows = {own: (row,) for row, own in missing.items()}
    filled = [Piece(*own, rows[own]) for own in sorted(rows) if own[1] < pieces[0].first][-1:]
    usual = Counter(piece.last - piece.first + 1 for piece in pieces).most_common(1)[0][0]
    for piece in pieces:
        while filled and (age := filled[-1].last + 1) < piece.first:
            width = 1 if usual == 1 else 5 - age % 5
            own = next((own for own in rows if own[0] == age and own[1] < piece.first), None)
            own = own or (age, min(age + width, piece.first) - 1)
            filled.append(Piece(*own, rows.get(own, ())))
        filled.append(piece)
    return filled


def _left_over(
    bounds: dict[int, Bounds],
    pieces: Sequence[Piece],
    labels: Sequence[str],
    missing: Collection[int],
) -> tuple[list[tuple[int, list[int]]], list[int]]:
    """Subtotals, such as 0-4 above ages 0 to 4, and rows that cut across the groups."""
    used = {row for piece in pieces for row in piece.rows}
    totals, strays = [], []
    for row, (first, last) in bounds.items():
        if row in used or row in missing:
            continue
        met = [piece for piece in pieces if piece.first <= last and piece.last >= first]
        whole = met[0].first <= first and met[-1].last >= last
        if met[0].first == first and met[-1].last == last:
            totals.append((row, [own for piece in met for own in piece.rows]))
        elif whole and all(piece.rows for piece in met):
            strays.append(row)
        else:
            other = next(piece.rows[0] for piece in met if piece.rows)
            both = series(shown(labels[own]) for own in sorted((row, other)))
            raise AgeFault(
                max(row, other), f"las edades {both} se superponen; corrija los límites."
            )
    return totals, strays


def _months(first_year: int, rows: list[int], labels: Sequence[str]) -> list[tuple[int, list[int]]]:
    """Days may be listed both alone and within the first month."""
    months = [row for row in rows if "m" in labels[row].lower().replace("men", "")]
    return [(first_year, months if len(months) == 12 else rows)]


class Grouping(NamedTuple):
    ages: list[int]
    pieces: list[list[list[Piece]]]
    """For each reading and each age, the pieces that make it."""
    notes: list[str]


def grouped(readings: Sequence[Reading], layout: Layout) -> Grouping:
    """The finest groups that every reading can fill and the routine takes."""
    if (closed := layout.closed_ages) is not None:
        takes_single_years = len(closed) > 1 and closed[1] - closed[0] == 1
        return (_of_mothers if takes_single_years else _closed)(readings, closed)
    longest = max(reading.pieces[-1].first for reading in readings)

    def allows(reading: Reading, age: int) -> bool:
        first, last = reading.pieces[0], reading.pieces[-1]
        stops = reading.ends_closed or (last.first == last.last and last.first < longest)
        beyond = age < first.first or (age > last.last and stops and not reading.notes)
        return beyond or any(piece.first == age for piece in reading.pieces)

    every = sorted({piece.first for reading in readings for piece in reading.pieces})
    bounds = [age for age in every if all(allows(reading, age) for reading in readings)]
    if layout.abridged:
        infants = layout.abridged if set(layout.abridged) <= set(bounds) else (0, 1)
        bounds = [age for age in bounds if age % 5 == 0 or age in infants or age == bounds[0]]
    ends = [*bounds[1:], OPEN + 1]
    pieces = [
        [
            [piece for piece in reading.pieces if age <= piece.first < end]
            or [Piece(age, end - 1, ())]
            for age, end in zip(bounds, ends, strict=True)
        ]
        for reading in readings
    ]
    notes = []
    oldest = max(readings, key=lambda reading: reading.pieces[-1].first)
    if layout.last_is_open and oldest.ends_closed:
        label = oldest.labels[oldest.pieces[-1].rows[0]]
        notes.append(f"El último grupo, {shown(label)}, se tomó como abierto.")
    return Grouping(bounds, pieces, notes)


def _closed(readings: Sequence[Reading], closed: Sequence[int]) -> Grouping:
    found, outside = [], []
    for position, reading in enumerate(readings):
        groups: dict[int, list[Piece]] = {}
        for piece in reading.pieces:
            is_rest = piece.last == OPEN and piece.first >= _CHILDBEARING.stop
            if piece.last >= closed[0] and piece.first < closed[-1] + 5 and not is_rest:
                groups.setdefault(piece.first // 5 * 5, []).append(piece)
            else:
                outside += [shown(reading.labels[row]) for row in piece.rows]
        try:
            _check_five_year_groups(groups, reading.labels, closed)
        except AgeFault as fault:
            raise AgeFault(fault.row, fault.message, position) from None
        found.append(groups)
    return _in_common(found, outside, 5)


def _of_mothers(readings: Sequence[Reading], closed: Sequence[int]) -> Grouping:
    """Single years if all have them, else five-year groups. "12-" and "45+" end the ages."""
    inside = (p for reading in readings for p in reading.pieces[1:-1] if p.first in closed)
    width = 1 if all(piece.first == piece.last for piece in inside) else 5
    found, outside, notes = [], [], []
    for position, reading in enumerate(readings):
        groups: dict[int, list[Piece]] = {}
        for piece in reading.pieces:
            label = reading.labels[piece.rows[0]] if piece.rows else ""
            if piece.first == 0 and piece.last in closed and not label.startswith("0"):
                piece = piece._replace(first=piece.last // width * width)
            elif piece.last == OPEN and piece.first in closed:
                piece = piece._replace(last=piece.first // width * width + width - 1)
                notes.append(f"El grupo {shown(label)} se tomó como {_named(*piece[:2])}.")
            groups.setdefault(piece.first // width * width, []).append(piece)
        taken = [age for age in groups if age in closed]
        for age, own in list(groups.items()):
            is_partial = (own[0].first, own[-1].last) != (age, age + width - 1)
            is_short_end = age in taken[:1] + taken[-1:] and own[-1].last < age + width
            if age not in closed or (is_partial and is_short_end):
                outside += [shown(reading.labels[row]) for p in groups.pop(age) for row in p.rows]
            elif is_partial:
                rows = [row for piece in own for row in piece.rows] or [0]
                raise AgeFault(rows[-1], _no_group(reading.labels[rows[-1]], age), position)
        found.append(groups)
    # Series that are to be added up may each omit the ages at which they have no births.
    for age, times in Counter(age for groups in found for age in groups).items():
        for groups in found if times > 1 or age in _CHILDBEARING else ():
            groups.setdefault(age, [Piece(age, age + width - 1, ())])
    grouping = _in_common(found, outside, width)
    return grouping._replace(notes=[*dict.fromkeys(notes), *grouping.notes])


def _named(first: int, last: int) -> str:
    return shown(f"{first}-{last}" if last > first else str(first))


def _no_group(label: str, start: int) -> str:
    return (
        f"la edad {shown(label)} no forma el grupo {start}-{start + 4}; use grupos quinquenales "
        "completos."
    )


def _in_common(found: Sequence[dict[int, list[Piece]]], outside: list[str], width: int) -> Grouping:
    """The groups that every reading has. `outside` are the labels already left out."""
    shared = [age for age in sorted(found[0]) if all(age in groups for groups in found)]
    outside += [_named(age, age + width - 1) for own in found for age in own if age not in shared]
    if not shared:
        raise AgeFault(0, "las columnas no tienen edades en común; revise la columna de edad.")
    notes = []
    if outside := list(dict.fromkeys(outside)):
        notes.append(
            f"Quedaron fuera, por no ser edades de esta rutina, las filas {series(outside)}."
            if len(outside) < 9
            else f"Se usaron las edades de {shared[0]} a {shared[-1] + width - 1} años; las demás "
            "quedaron fuera, por no ser edades de esta rutina."
        )
    return Grouping(shared, [[groups[age] for age in shared] for groups in found], notes)


def _check_five_year_groups(
    groups: dict[int, list[Piece]], labels: Sequence[str], closed: Sequence[int]
) -> None:
    if not groups:
        raise AgeFault(0, "no hay filas con las edades de esta rutina; revise la columna de edad.")
    row = 0
    for start, pieces in groups.items():
        rows = [own for piece in pieces for own in piece.rows]
        row = rows[-1] if rows else row
        if not rows:
            raise AgeFault(row, f"falta el grupo {start}-{start + 4}: deja un hueco; agréguelo.")
        if start not in closed or (pieces[0].first, pieces[-1].last) != (start, start + 4):
            raise AgeFault(row, _no_group(labels[row], start))
