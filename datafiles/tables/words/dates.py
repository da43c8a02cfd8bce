"""The date that a label or a heading gives."""

import re
from functools import lru_cache
from typing import NamedTuple

from routines.core.dates import decimal_year
from routines.core.text import fold

_MONTHS = (
    "ene|jan", "feb|fev", "mar", "abr|apr|avr", "may|mai", "jun|juin",
    "jul|juil", "ago|aug|aou", "sep|set", "oct|out", "nov", "dic|dez|dec",
)  # fmt: skip
_YEAR = r"(?:1[5-9]|2[0-4])\d\d"
_IN_WORDS = re.compile(
    rf"(?<!\d)(\d\d?)(?:[o°]|er)?[ -](?:de )?([a-z]{{3,10}})\.?[ -](?:del? )?({_YEAR})(?!\d)"
)
_IN_FIGURES = re.compile(
    rf"(?<![\d.,/-])({_YEAR}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]{_YEAR}|{_YEAR}(?:[.,]\d+)?)"
    r"(?![\d/-])"
)
_FOOTNOTE = re.compile(r"\(\w{1,2}\)|\[\w{1,2}\]|\b\w/|\*+|[¹²³]|^\s*\w\s*$")


class Dated(NamedTuple):
    date: str
    """As `decimal_year` reads it; empty if the text has none, or several."""
    rest: str


@lru_cache(maxsize=4096)
def date_in(text: str) -> Dated:
    if len(text) > 200 or len(re.findall(rf"(?<![\d.,]){_YEAR}(?!\d)", text)) > 1:
        return Dated("", text)
    plain, date = fold(text), ""
    if found := _IN_WORDS.search(plain):
        month = next((n for n, name in enumerate(_MONTHS, 1) if re.match(name, found[2])), 0)
        date = f"{found[3]}-{month:02}-{int(found[1]):02}" if month else ""
    if not date and (found := _IN_FIGURES.search(plain := text)):
        date = found[1]
    if not found or not date:
        return Dated("", text)
    rest = _FOOTNOTE.sub(" ", f"{plain[: found.start()]} {plain[found.end() :]}")
    return Dated(date, " ".join(rest.split()).strip(" _,.:-()"))


def is_date(text: str) -> bool:
    """Whether it is one, with at most a word or two, as "Censo 2010 (a)" has."""
    date, rest = date_in(text)
    return bool(date) and len(rest.split()) < 4


def in_order(date: str) -> float:
    """A date that does not exist goes last, for the routine to refuse."""
    return decimal_year(date) or 1e9
