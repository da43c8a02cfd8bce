"""Dates as decimal years."""

import re
from calendar import isleap
from contextlib import suppress
from datetime import date
from typing import Annotated

from pydantic import BeforeValidator, Field

from routines.core.inputs import Year
from routines.core.problems import refusal
from routines.core.text import shown

_YEAR_FIRST = re.compile(r"(\d{4})[-/](\d\d?)[-/](\d\d?)")
_DAY_FIRST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")


def decimal_year(value: object) -> float | None:
    """Of a date, or of a text such as 2010-06-12, 12/06/2010 or 2010,5."""
    if isinstance(value, date):
        return value.year + (value.timetuple().tm_yday - 1) / (365 + isleap(value.year))
    text = str(value).strip()
    with suppress(ValueError):
        if found := _YEAR_FIRST.fullmatch(text):
            return decimal_year(date(*map(int, found.groups())))
        if found := _DAY_FIRST.fullmatch(text):
            return decimal_year(date(*map(int, found.groups()[::-1])))
    return float(text.replace(",", ".")) if re.fullmatch(r"\d{4}([.,]\d+)?", text) else None


def _as_year(value: object) -> object:
    if not isinstance(value, str | date) or value == "":
        return value
    if (year := decimal_year(value)) is None:
        text = "{value} no es una fecha; escríbala como 2010, 2010.5, 2010-06-12 o 12/06/2010."
        raise refusal("no-es-fecha", text, value=shown(value))
    return year


def _as_list(value: object) -> object:
    """A dialog leaves as one text the dates that are not plain numbers."""
    if isinstance(value, str):
        return re.split(r"[,;]?\s+|;", value.strip())
    return value if isinstance(value, list | dict) else [value]


Date = Annotated[Year, BeforeValidator(_as_year), str]
"""A decimal year, which may be given as a date. `str` tells a dialog to let text through."""
Dates = Annotated[list[Date], Field(max_length=5000), BeforeValidator(_as_list)]
