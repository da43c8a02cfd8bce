"""Reads the card decks of TABLAS, in their fixed columns or as people retype them."""

import re
from typing import NamedTuple

from datafiles.stored import EMPTY_FILE
from routines.core.inputs import FORMAT_VERSION
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.problems import Document, InputError, KeyPath, placed, refusal
from routines.core.text import shown
from routines.projections.mortality_projection import CLOSED_GROUPS, MOST_PERIODS

FIELD_WIDTH = 8
_LONGEST_NUMBER = 100
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)", re.ASCII)
_FIGURES_ONLY = re.compile(r"[\d\s.,;+-]+")
_PARAMETERS = re.compile(r"\s*(\d) *(\d)(?: ?(\d)(?!\d))?(?![\d.,])(.*)", re.ASCII)
_PERIODS = re.compile(r"\s*(\d\d?)[\s,;]*(\d{4})\s*", re.ASCII)
_SEXES = {"1": "hombres", "2": "mujeres"}
_LIMITS = {"1": "san-jose", "2": "bp-2", "3": "propia"}
_CLOSING_KEYS = ("e0", "e80", "f0", "k1")


class Line(NamedTuple):
    number: int
    text: str
    card: int = 0

    def place(self, first: int, last: int) -> str:
        template = (
            _("línea {line}, tarjeta {card}, columnas {first}-{last}")
            if last > first
            else _("línea {line}, tarjeta {card}, columna {first}")
        )
        return template.format(line=self.number, card=self.card, first=first, last=last)

    def fault(self, first: int, last: int, template: str, **values: object) -> InputError:
        return InputError(placed(self.place(first, last), Message("tarjeta", template, **values)))


class Field(NamedTuple):
    text: str
    first: int
    last: int


def _fields(text: str) -> list[Field]:
    """By columns if every field fills its own; else by the spaces between them."""
    fixed = [
        Field(text[start : start + FIELD_WIDTH].strip(), start + 1, start + FIELD_WIDTH)
        for start in range(0, len(text), FIELD_WIDTH)
    ]
    free = [Field(m[0].rstrip(","), m.start() + 1, m.end()) for m in re.finditer(r"[^\s;]+", text)]
    # Spaced numbers never touch, so a run that is not one number means fixed columns.
    run_together = any(
        len(field.text) > FIELD_WIDTH and len(re.findall("[.,]", field.text)) != 1 for field in free
    )
    if run_together and not any(" " in field.text for field in fixed):
        return fixed
    return fixed if [f.text for f in fixed] == [f.text for f in free] else free


class _Deck:
    def __init__(self, text: str) -> None:
        numbered = enumerate(text.replace("\x1a", "").split("\n"), start=1)
        # The source prints a ruler of bars above each example, and people copy it.
        self.lines = [Line(n, t.rstrip()) for n, t in numbered if t.strip() and "||||" not in t]
        self.position = 0
        self.places: dict[KeyPath, str] = {}
        """Where each value was, to say so if the Input refuses it."""

    def take(self, card: int) -> Line:
        if self.position == len(self.lines):
            last = self.lines[-1].number
            raise refusal(
                "falta-tarjeta",
                "el archivo termina en la línea {last} y falta la tarjeta {card}.",
                last=last,
                card=card,
            )
        self.position += 1
        return self.lines[self.position - 1]._replace(card=card)

    def number(self, line: Line, field: Field, decimals: int, path: KeyPath) -> float:
        at, text = (field.first, field.last), shown(field.text)
        if len(field.text) > _LONGEST_NUMBER:
            raise line.fault(*at, "{text} es demasiado largo; corrija la cifra.", text=text)
        if not field.text:
            raise line.fault(*at, "están en blanco; escriba allí la cifra.")
        if not _NUMBER.fullmatch(field.text):
            raise line.fault(*at, "{text} no es un número; escriba allí la cifra.", text=text)
        where = line.place(*at)
        if re.search("[.,]", field.text):
            self.places[path] = where
            return float(field.text.replace(",", "."))
        self.places[path] = f"{where} ({field.text} sin punto lleva {decimals} decimales)"
        return float(f"{field.text}e-{decimals}")

    def values(self, card: int, decimals: list[int], paths: list[KeyPath]) -> list[float]:
        """One card with exactly these values."""
        line = self.take(card)
        fields = _fields(line.text)
        pairs = zip(fields, decimals, paths, strict=False)
        found = [self.number(line, *pair) for pair in pairs]
        if len(fields) != len(paths):
            raise _miscount(line, len(fields), len(paths))
        return found

    def probabilities(self, card: int, path: KeyPath) -> list[float]:
        """Two cards: ten q, then seven and perhaps the 1 of the open group."""
        found: list[float] = []
        lines = [self.take(card), self.take(card + 1)]
        counts = []
        for line in lines:
            fields = _fields(line.text)
            counts.append(len(fields))
            for field in fields:
                found.append(self.number(line, field, 6, (*path, "qx", len(found))))
        closed = found[:-1] if fields and (found[-1] == 1 or fields[-1].text == "1") else found
        if len(closed) != CLOSED_GROUPS:
            if counts[0] != 10:
                raise _miscount(lines[0], counts[0], 10)
            raise _miscount(lines[1], len(closed) - 10, 7)
        return closed

    def table(self, card: int, decimals: list[int], path: KeyPath) -> Document:
        qx = self.probabilities(card, path)
        closing = self.values(card + 2, decimals, [(*path, key) for key in _CLOSING_KEYS])
        return {"qx": qx, **dict(zip(_CLOSING_KEYS, closing, strict=True))}

    def comments(self) -> list[str]:
        """Up to three lines: blank ones are gone, so card 4 is the last line before the q."""
        ahead = self.lines[self.position : self.position + 5]
        count = 3
        for row in range(min(4, len(ahead) - 1)):
            following = ahead[row + 1].text
            if _FIGURES_ONLY.fullmatch(following) and len(_fields(following)) > 4:
                count = row
                break
        return [self.take(card).text.strip() for card in range(1, count + 1)]

    def parameters(self) -> tuple[Document, Document, bool]:
        line = self.take(4)
        found = _PARAMETERS.fullmatch(line.text)
        if not found:
            raise line.fault(
                1,
                2,
                "dice {text}; deben llevar el sexo (1 o 2) y la tabla límite (1, 2 o 3), después "
                "de tres líneas de comentario.",
                text=shown(line.text.strip()),
            )
        sex, kind, number, rest = found.groups()
        if sex not in _SEXES:
            raise line.fault(1, 1, "{sex} no es un sexo; use 1 (hombres) o 2.", sex=sex)
        if kind not in _LIMITS:
            raise line.fault(2, 2, "{kind} no es una tabla límite; use 1, 2 o 3.", kind=kind)
        flag = line.text[31:32]
        if len(line.text) == 32 and flag in "23456789":
            raise line.fault(32, 32, "dice {flag}; ponga 1 o déjela en blanco.", flag=flag)
        if len(line.text) >= 32 and flag in "01" and not line.text[32:33].strip():
            country, fixes_infant = line.text[found.start(4) : 31], flag == "1"
        else:
            country = re.sub(r"(^|\s)1$", "", rest)
            fixes_infant = country != rest
        limit: Document = {"tipo": _LIMITS[kind]}
        if kind == "1" and sex == "1" and number not in (None, "0"):
            limit["numero"] = int(number)
        return {"sexo": _SEXES[sex], "pais": " ".join(country.split())}, limit, fixes_infant

    def periods(self, path: KeyPath) -> tuple[int, int]:
        line = self.take(8)
        found = _PERIODS.fullmatch(line.text)
        if not found or not 1 <= int(found[1]) <= MOST_PERIODS:
            template = N_(
                "dice {text}; escriba los quinquenios (1 a {most}) y el año inicial, como 091980."
            )
            raise line.fault(1, 6, template, text=shown(line.text.strip()), most=MOST_PERIODS)
        self.places[*path, "anio_inicial"] = line.place(3, 6)
        return int(found[1]), int(found[2])

    def segment(self, path: KeyPath) -> Document:
        comments = self.comments()
        segment, limit, fixes_infant = self.parameters()
        initial = self.table(5, [4, 4, 6, 6], (*path, "inicial"))
        count, year = self.periods(path)
        segment |= {"comentarios": comments, "anio_inicial": year}
        by_period = {"esperanzas": 4} | ({"mortalidad_infantil": 6} if fixes_infant else {})
        for card, (key, decimals) in enumerate(by_period.items(), start=9):
            paths: list[KeyPath] = [(*path, key, period) for period in range(count)]
            segment[key] = self.values(card, [decimals] * count, paths)
        if limit["tipo"] == "propia":
            limit |= self.table(9 + len(by_period), [4, 4, 4, 4], (*path, "limite"))
        return segment | {"inicial": initial, "limite": limit}


def _miscount(line: Line, found: int, wanted: int) -> InputError:
    first = min(found, wanted) * FIELD_WIDTH + 1
    template = (
        N_("la tarjeta trae {found} valores y debe traer {wanted}; agregue los que faltan.")
        if found < wanted
        else N_("la tarjeta trae {found} valores y debe traer {wanted}; quite los que sobran.")
    )
    return line.fault(first, first + FIELD_WIDTH - 1, template, found=found, wanted=wanted)


def read_deck(text: str) -> tuple[Document, dict[KeyPath, str]]:
    """The deck as a data file's content, and the line, card and columns of each value."""
    deck = _Deck(text)
    if not deck.lines:
        raise InputError(EMPTY_FILE)
    segments = [deck.segment(("tramos", 0))]
    while deck.position < len(deck.lines):
        segments.append(deck.segment(("tramos", len(segments))))
    document = {"formato": FORMAT_VERSION, "rutina": "proyeccion-mortalidad", "tramos": segments}
    return document, deck.places
