"""Age labels as people, and Excel, write them."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from routines.text import fold

OPEN = 999


class Span(NamedTuple):
    first: int
    last: int | None
    """OPEN for an open group; None for a bare number, which may be an age or a lower bound."""


Label = Span | Literal["total", "unknown"]

_TOTAL = re.compile(r"(gran |sub-?)?tota(l|is)|suma?\b|soma\b|tod[ao]s\b|all\b")
_UNKNOWN = re.compile(
    r"ignor|\bign\b|desconoc|desconhec"
    r"|(no|nao|sin|sem) (especif|declar|inform|dato|sabe|resp|consta|indic)"
    r"|unknown|unspec|not (stated|specified|known)|^(n\W?[sde]\W?(n\W?[rc])?|s\W?[di]|nsp|unk)\W?$"
)
_FILLER = re.compile(
    r"\b(de edad|de idade|edad|ages?|aged|old|cumplidos)\b|(anos?|years?|yrs?)\b\.?"
)
_UNDER = re.compile(
    r"(?:menor(?:es)?|menos|under|less than|<)\s*(?:de|que|a)?\s*(\d{1,3}|un|um|one)"
)
_MORE = r"(?:mas|mais|more|over|above|older|\+|w)"
_OPEN = re.compile(rf"(\d{{1,3}})\s*(?:y|e|o|ou|a|and|or|&|-)?\s*{_MORE}|(?:>=|≥)\s*(\d{{1,3}})")
_OVER = re.compile(r"(?:mas de|mais de|mayor(?:es)? de|over|>|\+)\s*(\d{1,3})")
_RANGE = re.compile(r"(\d{1,3})\s*(?:-+|_|a|al|to|ate|hasta)\s*(\d{1,3})")
_MONTHS = {"ene": 1, "jan": 1, "abr": 4, "apr": 4, "may": 5, "mai": 5, "sep": 9, "set": 9}
_MONTHS |= {"oct": 10, "out": 10}
_EXCEL_DAY_ZERO = date(1899, 12, 30)


@lru_cache(maxsize=4096)
def parse(label: str, dates: bool = True) -> Label | None:
    text = re.sub("[\u2010-\u2015\u2212]", "-", " ".join(fold(label).split()))
    if len(text) > 60:
        return None
    if _TOTAL.match(text) and (dates or not re.search(r"\d", text)):
        return "total"
    if _UNKNOWN.search(text) and (dates or not re.search(r"\d", text)):
        return "unknown"
    text = re.sub(r"^(de|del|from) |\s*\*+$", "", _FILLER.sub("", text).strip()).strip(" .")
    if found := re.fullmatch(r"(\d{1,3})(?:[.,]0+)?", text):
        return Span(int(found[1]), None)
    if found := _RANGE.fullmatch(text):
        first, last = int(found[1]), int(found[2])
        if first <= last:
            return Span(first, last)
    if found := _UNDER.fullmatch(text):
        return Span(0, max(int(found[1]) - 1, 0) if found[1].isdigit() else 0)
    if found := _OPEN.fullmatch(text):
        return Span(int(found[1] or found[2]), OPEN)
    if found := _OVER.fullmatch(text):
        age = int(found[1])  # "más de 79" and "más de 80" are both written for 80+
        return Span(age + 1 if age % 5 == 4 else age, OPEN)
    return _from_date(text) if dates else None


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
