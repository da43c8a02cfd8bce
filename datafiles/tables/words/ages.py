"""Age labels as people, and Excel, write them."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from routines.core.inputs import OLDEST_AGE
from routines.core.text import fold

OPEN = 999
DASH = -1


class Span(NamedTuple):
    first: int
    last: int | None
    """OPEN for an open group. Only the other labels can tell what is meant by None, a bare
    number (an age or a lower bound), and by DASH, as in "12-" (up to 12, or from 12 on)."""


Label = Span | Literal["total", "unknown", "infant", "open", "coded"]
"""infant: days or months under age 1. open: an open class that does not say where it starts."""

_TOTAL = re.compile(
    r"(gran |sub-? ?)?tota(l|is)|suma?\b|soma\b|tod[ao]s\b|all\b|tot$|ensemble\b|tous\b"
)
_UNKNOWN = re.compile(
    r"ignor|\bign\b|desconoc|desconhec"
    r"|(no|nao|sin|sem) (especif|declar|inform|dato|sabe|resp|consta|indic)"
    r"|unknown|unspec|not (stated|specified|known)"
    r"|inconnu|non (declar|precis|specifi|renseign|indiqu)|ne sait pas"
    r"|^(n\W?[sde]\W?(n\W?[rc])?|s\W?[di]|nsp|unk)\W?$"
)
_OPEN_CLASS = re.compile(r"open[- ]ended|y_open|(grupo|clase|intervalo|edad) abiert|classe aberta")
_INFANT = re.compile(
    r"(de |menor(es)? |menos |moins |under |less than |<)*(de |d')?(\d{1,3}|un|um)"
    r"( ?(a|-|to) ?\d{1,3})? ?(mes(es)?|months?|mois|dias?|days?|jours?|semanas?|weeks?|semaines?"
    r"|horas?|hours?)( de (edad|idade))?"
)
_DITTO = re.compile(r">>|,,|''|[»«\"“”„〃]|(?<=\d) ?(idem|id|ditto)\b\.?")
_FOOTNOTE = re.compile(r"\s*(\*+|\(\w\)|\[\w\]|(?<= )\w/)$")
_FILLER = re.compile(
    r"\b(de edad|de idade|edad(es)?|idade|ages?|aged|old|cumplidos|revolus?|grupos?|group"
    r"|poblacion)\b|(anos?|years?|yrs?|ans|(?<![a-z])an)\b\.?"
)
_CODE = re.compile(r"(?:y|age)_?(lt|ge)?(\d[\d-]*)(plus)?")
_UNDER = re.compile(
    r"(?:menor(?:es)?|menos|moins|under|less than|<)\s*(?:de|d'|que|a)?\s*(\d{1,3}|un|um|one)"
)
_UP_TO = re.compile(
    r"(?:hasta|ate|jusqu'a|up to|<=|≤)\s*(\d{1,3})"
    r"|(\d{1,3})\s*(?:y|e|o|ou|et|and|or)\s*(?:menos|moins|under|less|younger)"
)
_MORE = r"(?:mas|mais|mes|more|over|above|older|plus|\+|w|en adelante)"
_OPEN = re.compile(
    rf"(\d{{1,3}})\s*(?:y|e|i|o|ou|et|a|and|or|&|-|_)?\s*{_MORE}|(?:>=|≥)\s*(\d{{1,3}})"
)
_OVER = re.compile(r"(?:mas de|mais de|plus de|mayor(?:es)? de|over|>|\+)\s*(\d{1,3})")
_EXPONENT = re.compile(r"\d+([.,]\d+)?e[-+]\d{1,3}")
_ORDINAL = re.compile(r"\d\d?[.)] ?([^.]+)")
_RANGE = re.compile(r"(\d{1,3})\s*(?:-+|_|a|al|to|ate|hasta|y)\s*(\d{1,3})")
_INTERVAL = re.compile(r"\[(\d{1,3})\s*[,;-]\s*(\d{1,3}|inf)\s*([)\[\]])")
_INSIDE_HEADING = re.compile(
    r"(?<![\d.,])(?<!\d{4}-)(?:(?:menor(?:es)?|menos|moins|under|<) ?(?:de )?)?\d{1,3}"
    r"(?: ?(?:a|-|to| ) ?\d{1,3}|(?: ano?s)? ?(?:y|e|o|ou|et|and)? ?(?:mas|mais|over|plus|\+))?"
    r"(?: (?:anos?|ans?|years?))?(?![\d.,])"
)
_MONTHS = {"ene": 1, "jan": 1, "abr": 4, "apr": 4, "may": 5, "mai": 5, "sep": 9, "set": 9}
_MONTHS |= {"oct": 10, "out": 10}
_EXCEL_DAY_ZERO = date(1899, 12, 30)


@lru_cache(maxsize=4096)
def parse(label: str, dates: bool = True) -> Label | None:
    if len(label) > 200:
        return None
    text = " ".join(_DITTO.sub(" ", _plain(label).lstrip("*")).split())
    if len(text) > 60:
        return None
    if _TOTAL.match(text) and (dates or not re.search(r"\d", text)):
        return "total"
    if _UNKNOWN.search(text) and (dates or not re.search(r"\d", text)):
        return "unknown"
    if text == "999":  # the code of either a total or unknown ages
        return "coded"
    if _OPEN_CLASS.search(text):
        return "open"
    if _INFANT.fullmatch(text):
        return "infant"
    if found := _CODE.fullmatch(text):  # Eurostat's Y_LT5, the WHO's AGE85PLUS
        text = f"<{found[2]}" if found[1] == "lt" else found[2] + "+" * bool(found[1] or found[3])
    text = " ".join(_FILLER.sub("", _FOOTNOTE.sub("", text)).split())
    text = text.strip(" .:")
    return _span(text) or _numbered(text) or (_from_date(text) if dates else None)


def _numbered(text: str) -> Span | None:
    """A group after its place in the list, as in "4.25 a 29"."""
    found = _ORDINAL.fullmatch(text)
    span = _span(found[1]) if found else None
    is_group = span and span.last not in (None, DASH)
    return (
        span
        if span and is_group and max(span.first, (span.last or 0) % OPEN) <= OLDEST_AGE
        else None
    )


def _plain(label: str) -> str:
    return re.sub(
        "[\u2010-\u2015\u2212]", "-", " ".join(fold(label).replace("\u2019", "'").split())
    )


def _span(text: str) -> Span | None:
    text = re.sub(r"^((de|del|from|entre) )+", "", text)
    if found := re.fullmatch(r"(\d{1,3})(?:[.,]0+)?( ?-)?", text):
        return Span(int(found[1]), DASH if found[2] else None)
    if _EXPONENT.fullmatch(text):
        age = float(text.replace(",", "."))
        return Span(int(age), None) if age < OPEN and age.is_integer() else None
    if (found := _RANGE.fullmatch(text)) and int(found[1]) <= int(found[2]):
        return Span(int(found[1]), int(found[2]))
    if found := _INTERVAL.fullmatch(text):
        last = OPEN if found[2] == "inf" else int(found[2]) - (found[3] != "]")
        return Span(int(found[1]), last) if last >= int(found[1]) else None
    if found := _UNDER.fullmatch(text):
        return Span(0, max(int(found[1]) - 1, 0) if found[1].isdigit() else 0)
    if found := _UP_TO.fullmatch(text):
        return Span(0, int(found[1] or found[2]))
    if found := _OPEN.fullmatch(text):
        return Span(int(found[1] or found[2]), OPEN)
    if found := _OVER.fullmatch(text):
        age = int(found[1])  # "más de 79" and "más de 80" are both written for 80+
        return Span(age + 1 if age % 5 == 4 else age, OPEN)
    return None


@lru_cache(maxsize=4096)
def in_heading(heading: str) -> tuple[str, str] | None:
    """The age in a heading such as "Hombres_0-4", and the rest of the heading."""
    whole = parse(heading)
    if whole is not None and (whole != "total" or parse(heading, dates=False)):
        return heading, ""
    text = re.sub(r"\(\d\)|\b\d/", "", _plain(heading[:80]).replace("_", " "))  # footnote marks
    found = list(_INSIDE_HEADING.finditer(text))
    if len(found) != 1:
        return (heading, "") if whole else None
    label = re.sub(r"(?<=\d) (?=\d)", "-", found[0][0])
    rest = f"{text[: found[0].start()]} {text[found[0].end() :]}".strip(" -,:/")
    rest = re.sub(r"(^| )de$", "", rest)
    written = {fold(word): word for word in re.findall(r"[^\W_]+", heading)}
    rest = " ".join(written.get(word, word) for word in rest.split())
    return (label, rest) if parse(label, dates=False) else None


def _from_date(text: str) -> Span | None:
    """Excel takes 1-4, 5-9 and 10-14 for dates, in either order of day and month."""
    if re.fullmatch(r"[3-5]\d{4}", text):
        text = str(_EXCEL_DAY_ZERO + timedelta(days=int(text)))
    text = re.sub(r"[ t]\d\d?:\d\d.*", "", text)
    words = re.findall(r"\d{1,4}|[a-z]+", text.replace(" de ", " "))
    parts = [int(word) if word.isdigit() else _MONTHS.get(word[:3], 0) for word in words]
    if len(parts) not in (2, 3) or 0 in parts or re.fullmatch(r"\d+[-., ]+\d+", text):
        return None
    if 10 in parts and (14 in parts or 2014 in parts or 1914 in parts):
        return Span(10, 14)
    day_and_month = set(parts[1:] if parts[0] > 31 else parts[:2])
    return next((span for span in (Span(1, 4), Span(5, 9)) if day_and_month == set(span)), None)


def lower_bound(cell: Any) -> Any:
    """15 for "15-19" and 5 for "5 y más"; anything else as it is."""
    label = parse(cell) if isinstance(cell, str) else None
    return label.first if isinstance(label, Span) else cell
