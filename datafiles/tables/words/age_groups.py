"""The one place where age labels are reconciled: with each other, and with a routine's groups."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from datafiles.tables.words import ages
from datafiles.tables.words.ages import DASH, OPEN, Span
from routines.core.layouts import Layout
from routines.core.messages import Message, Remedy
from routines.core.text import series, shown

Bounds = tuple[int, int]
_CHILDBEARING = range(15, 50)
_NAME_AREAS = Remedy(
    "separar-areas",
    "Procéselos por separado con --por COLUMNA.",
    "Procéselos por separado con by.",
    "Elíjala como área al procesar varias áreas.",
)


class AgeFault(Exception):
    reading = 0
    """Among several, the position of the one at fault."""

    def __init__(
        self, row: int, code: str, template: str, remedy: Remedy | None = None, /, **values: object
    ) -> None:
        self.row, self.message = row, Message(code, template, remedy, **values)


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

    written = {r: s for r, s in enumerate(parsed) if isinstance(s, Span) and r not in twins}
    _refuse_repeats(written, labels)
    notes: list[str] = []
    bounds, infants = with_ends(written, notes), rows_of("infant")
    if not (chain := _chain(bounds, infants, rows_of("open"), missing)):
        if strays := rows_of(None):
            raise _not_an_age(strays[0], labels)
        raise AgeFault(
            0, "sin-edades", "no hay filas con edades y cifras; revise la columna de edad."
        )
    pieces = [Piece(*bounds[row], tuple(infants) if row in infants else (row,)) for row in chain]
    lacking = {row: bounds[row] for row in missing if row in bounds}
    pieces = _with_omitted(pieces, lacking)
    totals, strays = _left_over(bounds, pieces, labels, missing)
    cut = _cut_short(lacking, pieces[-1].last, labels, chain[-1])
    used, unknown = [row for piece in pieces for row in piece.rows], rows_of("unknown")
    totals += [(row, used + unknown) for row in rows_of("total")]
    if infants and infants[0] not in used:
        totals += _months(pieces[0], infants, labels)
    last = parsed[chain[-1]]
    ends_closed = isinstance(last, Span) and last.last not in (None, DASH, OPEN) and not cut
    for row in rows_of(None):
        if _may_be_an_age(row, labels[row], pieces, parsed, last):
            raise _not_an_age(row, labels)
    strays += rows_of("coded") + rows_of(None)
    return Reading(labels, tuple(pieces), totals, unknown, strays, ends_closed, notes + cut)


def _chain(
    bounds: dict[int, Bounds], infants: list[int], rests: list[int], missing: Collection[int]
) -> list[int]:
    """The rows in order of age. Infants and "the rest" have no number, and get `bounds` here."""
    if infants and not any(first == 0 for first, _ in bounds.values()):
        bounds[infants[0]] = (0, 0)
    chain = _finest({row: span for row, span in bounds.items() if row not in missing})
    end = bounds[chain[-1]][1] if chain else OPEN
    for row in (row for row in rests if row not in missing and end != OPEN):
        bounds[row] = (end + 1, OPEN)
        chain.append(row)
    return chain


def _cut_short(lacking: dict[int, Bounds], end: int, labels: Sequence[str], last: int) -> list[str]:
    if not (tail := [row for row in lacking if lacking[row][0] > end]):
        return []
    note = Message(
        "tabla-cortada",
        "Faltan los datos desde la edad {age}; la tabla se cortó en {last}, que hace de grupo "
        "abierto.",
        age=shown(labels[min(tail, key=lacking.__getitem__)]),
        last=shown(labels[last]),
    )
    return [note]


def _may_be_an_age(
    row: int,
    label: str,
    pieces: list[Piece],
    parsed: Sequence[ages.Label | None],
    last: ages.Label | None,
) -> bool:
    """Whether a row that is not understood stands where the table could lack an age."""
    used, is_open = [part for piece in pieces for part in piece.rows], pieces[-1].last == OPEN
    if min(used) < row < max(used):
        return not (is_open and all(p.rows and _is_worded(parsed[p.rows[0]], p) for p in pieces))
    whole_at_that_end = is_open if row > max(used) else pieces[0].first == 0
    in_its_place = pieces[-1].first >= 60 if row > max(used) else pieces[0].first <= 5
    like_an_age = not label or any(map(str.isdigit, label))
    like_an_age |= in_its_place and isinstance(last, Span) and last.last is not None
    return like_an_age and not whole_at_that_end


def _is_worded(label: ages.Label | None, piece: Piece) -> bool:
    return piece.first == piece.last or not isinstance(label, Span) or label.last is not None


def _not_an_age(row: int, labels: Sequence[str]) -> AgeFault:
    if not labels[row]:
        return AgeFault(
            row, "falta-edad", "falta la edad; escríbala como 15, 15-19 u 80+, o borre la fila."
        )
    return AgeFault(
        row,
        "edad-ilegible",
        "no se entiende la edad {age}; escríbala como 15, 15-19 u 80+, o borre la fila.",
        age=shown(labels[row]),
    )


def _refuse_repeats(spans: dict[int, Span], labels: Sequence[str]) -> None:
    seen = set()
    for row, span in spans.items():
        if span in seen:
            raise AgeFault(
                row,
                "edad-repetida",
                "la edad {age} está repetida y nada distingue sus filas; si la tabla trae varias "
                "áreas o sexos, nómbrelos en una columna.",
                _NAME_AREAS,
                age=shown(labels[row]),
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
        notes.append(
            Message(
                "limites-repetidos",
                "Cada grupo de edad termina donde empieza el siguiente: 0-5 se leyó como 0-4.",
            )
        )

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
        _, (covered, count), rows = next(entry for entry in reversed(best) if entry[0] < first)
        score = covered + min(last, oldest) - first + 1, count + 1
        if score > best[-1][1]:
            best.append((last, score, [*rows, row]))
    return best[-1][2]


def _with_omitted(pieces: list[Piece], missing: dict[int, Bounds]) -> list[Piece]:
    """Gaps are filled with groups like their neighbours: empty, or the rows that lack data."""
    rows = {span: (row,) for row, span in missing.items()}
    filled = [Piece(*span, rows[span]) for span in sorted(rows) if span[1] < pieces[0].first][-1:]
    usual = Counter(piece.last - piece.first + 1 for piece in pieces).most_common(1)[0][0]
    for piece in pieces:
        while filled and (age := filled[-1].last + 1) < piece.first:
            width = 1 if usual == 1 else 5 - age % 5
            span = next((span for span in rows if span[0] == age and span[1] < piece.first), None)
            span = span or (age, min(age + width, piece.first) - 1)
            filled.append(Piece(*span, rows.get(span, ())))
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
            totals.append((row, [part for piece in met for part in piece.rows]))
        elif whole and all(piece.rows for piece in met):
            strays.append(row)
        else:
            other = next(piece.rows[0] for piece in met if piece.rows)
            both = series(shown(labels[part]) for part in sorted((row, other)))
            raise AgeFault(
                max(row, other),
                "edades-superpuestas",
                "las edades {both} se superponen; corrija los límites.",
                both=both,
            )
    return totals, strays


def _months(first: Piece, rows: list[int], labels: Sequence[str]) -> list[tuple[int, list[int]]]:
    """Days may be listed both alone and within the first month."""
    months = [row for row in rows if "m" in labels[row].lower().replace("men", "")]
    return [(first.rows[0], months if len(months) == 12 else rows)] if first[:2] == (0, 0) else []


Groups = dict[int, list[Piece]]
"""By first age."""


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
    bounds = _shared_starts(readings, layout.abridged)
    ends = [*bounds[1:], OPEN + 1]
    pieces = [
        [
            [piece for piece in reading.pieces if age <= piece.first < end]
            or [Piece(age, end - 1, ())]
            for age, end in zip(bounds, ends, strict=True)
        ]
        for reading in readings
    ]
    notes: list[str] = []
    oldest = max(readings, key=lambda reading: reading.pieces[-1].first)
    is_open = bounds[0] == 0 if layout.of_mothers else layout.last_is_open
    if is_open and oldest.ends_closed:
        label = oldest.labels[oldest.pieces[-1].rows[0]]
        notes.append(
            Message(
                "ultimo-abierto", "El último grupo, {age}, se tomó como abierto.", age=shown(label)
            )
        )
    return Grouping(bounds, pieces, notes)


def within_childbearing(reading: Reading, are_counts: bool) -> Reading:
    """In a table of births, "menores de 15" is 10-14 and "50 y más" is 50-54.

    Among rates by single years, each of them is one more year.
    """
    pieces = list(reading.pieces)
    if pieces[0].last < 10:  # it has every age
        return reading
    widths = [piece.last - piece.first + 1 for piece in pieces]
    width = 1 if not are_counts and set(widths[1:-1]) == {1} else 5
    if (first := pieces[0]).first == 0 and first.last < 20:
        is_whole_group = (first.last + 1) % width == 0
        pieces[0] = first._replace(first=first.last - (width - 1) * is_whole_group)
    if (last := pieces[-1]).last == OPEN and 40 <= last.first <= 60:
        end = last.first // width * width + width
        pieces[-1] = last._replace(last=end - 1)
        # A routine takes its last group to be as wide as the one before.
        if widths[1:] and end - last.first != widths[-2]:
            pieces.append(Piece(end, end + width - 1, ()))
    return reading._replace(pieces=tuple(pieces), ends_closed=pieces[-1].last != OPEN)


def _shared_starts(readings: Sequence[Reading], abridged: Sequence[int] | None) -> list[int]:
    longest = max(reading.pieces[-1].first for reading in readings)

    def allows(reading: Reading, age: int) -> bool:
        first, last = reading.pieces[0], reading.pieces[-1]
        stops = reading.ends_closed or (last.first == last.last and last.first < longest)
        beyond = age < first.first or (age > last.last and stops and not reading.notes)
        return beyond or any(piece.first == age for piece in reading.pieces)

    every = sorted({piece.first for reading in readings for piece in reading.pieces})
    bounds = [age for age in every if all(allows(reading, age) for reading in readings)]
    if abridged:
        infants = abridged if set(abridged) <= set(bounds) else (0, 1)
        bounds = [age for age in bounds if age % 5 == 0 or age in infants or age == bounds[0]]
    return bounds


def _closed(readings: Sequence[Reading], closed: Sequence[int]) -> Grouping:
    found, outside = [], []
    for position, reading in enumerate(readings):
        groups: Groups = {}
        for piece in reading.pieces:
            is_rest = piece.last == OPEN and piece.first >= _CHILDBEARING.stop
            if piece.last >= closed[0] and piece.first < closed[-1] + 5 and not is_rest:
                groups.setdefault(piece.first // 5 * 5, []).append(piece)
            else:
                outside += [shown(reading.labels[row]) for row in piece.rows]
        try:
            _check_five_year_groups(groups, reading.labels, closed)
        except AgeFault as fault:
            fault.reading = position
            raise
        found.append(groups)
    return _in_common(found, outside, 5)


def _of_mothers(readings: Sequence[Reading], closed: Sequence[int]) -> Grouping:
    """Single years if all have them, else five-year groups. "12-" and "45+" end the ages."""
    inside = (p for reading in readings for p in reading.pieces[1:-1] if p.first in closed)
    width = 1 if all(piece.first == piece.last for piece in inside) else 5
    outside: list[str] = []
    notes: list[str] = []
    found = []
    for position, reading in enumerate(readings):
        found.append(groups := _by_mothers_age(reading, closed, width, notes))
        try:
            outside += _drop_partial(groups, reading.labels, closed, width)
        except AgeFault as fault:
            fault.reading = position
            raise
    # Series that are to be added up may each omit the ages at which they have no births.
    for age, times in Counter(age for groups in found for age in groups).items():
        for groups in found if times > 1 or age in _CHILDBEARING else ():
            groups.setdefault(age, [Piece(age, age + width - 1, ())])
    grouping = _in_common(found, outside, width)
    return grouping._replace(notes=[*dict.fromkeys(notes), *grouping.notes])


def _by_mothers_age(
    reading: Reading, closed: Sequence[int], width: int, notes: list[str]
) -> Groups:
    groups: Groups = {}
    for piece in reading.pieces:
        label = reading.labels[piece.rows[0]] if piece.rows else ""
        if piece.first == 0 and piece.last in closed and not label.startswith("0"):
            piece = piece._replace(first=piece.last // width * width)
        elif piece.last == OPEN and piece.first in closed:
            piece = piece._replace(last=piece.first // width * width + width - 1)
            notes.append(
                Message(
                    "grupo-cerrado",
                    "El grupo {written} se tomó como {taken}.",
                    written=shown(label),
                    taken=_named(*piece[:2]),
                )
            )
        groups.setdefault(piece.first // width * width, []).append(piece)
    return groups


def _drop_partial(
    groups: Groups, labels: Sequence[str], closed: Sequence[int], width: int
) -> list[str]:
    """Takes out the routine's outer ages and a short group at either end, and names them."""
    outside = []
    taken = [age for age in groups if age in closed]
    for age, pieces in list(groups.items()):
        rows = [row for piece in pieces for row in piece.rows]
        is_partial = (pieces[0].first, pieces[-1].last) != (age, age + width - 1)
        is_short_end = age in taken[:1] + taken[-1:] and pieces[-1].last < age + width
        if age not in closed or (is_partial and is_short_end):
            outside += [shown(labels[row]) for row in rows]
            del groups[age]
        elif is_partial:
            raise _no_group(rows[-1] if rows else 0, labels, age)
    return outside


def _named(first: int, last: int) -> str:
    return shown(f"{first}-{last}" if last > first else str(first))


def _no_group(row: int, labels: Sequence[str], start: int) -> AgeFault:
    return AgeFault(
        row,
        "grupo-incompleto",
        "la edad {age} no forma el grupo {first}-{last}; use grupos quinquenales completos.",
        age=shown(labels[row]),
        first=start,
        last=start + 4,
    )


def _in_common(found: Sequence[Groups], outside: list[str], width: int) -> Grouping:
    """The groups that every reading has. `outside` are the labels already left out."""
    shared = [age for age in sorted(found[0]) if all(age in groups for groups in found)]
    outside += [
        _named(age, age + width - 1) for groups in found for age in groups if age not in shared
    ]
    if not shared:
        raise AgeFault(
            0,
            "sin-edades-comunes",
            "las columnas no tienen edades en común; revise la columna de edad.",
        )
    notes: list[str] = []
    if outside := list(dict.fromkeys(outside)):
        note = Message(
            "edades-omitidas",
            "Quedaron fuera, por no ser edades de esta rutina, las filas {rows}."
            if len(outside) < 9
            else "Se usaron las edades de {first} a {last} años; las demás quedaron fuera, por no "
            "ser edades de esta rutina.",
            rows=series(outside),
            first=shared[0],
            last=shared[-1] + width - 1,
        )
        notes.append(note)
    return Grouping(shared, [[groups[age] for age in shared] for groups in found], notes)


def _check_five_year_groups(groups: Groups, labels: Sequence[str], closed: Sequence[int]) -> None:
    if not groups:
        raise AgeFault(
            0,
            "sin-edades",
            "no hay filas con las edades de esta rutina; revise la columna de edad.",
        )
    row = 0
    for start, pieces in groups.items():
        rows = [part for piece in pieces for part in piece.rows]
        row = rows[-1] if rows else row
        if not rows:
            raise AgeFault(
                row,
                "falta-grupo",
                "falta el grupo {first}-{last}: deja un hueco; agréguelo.",
                first=start,
                last=start + 4,
            )
        if start not in closed or (pieces[0].first, pieces[-1].last) != (start, start + 4):
            raise _no_group(row, labels, start)
