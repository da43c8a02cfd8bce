"""The columns that the projections' tables share."""

from collections.abc import Sequence

from routines.core.age_column import age_column as labelled_ages
from routines.core.language import _
from routines.core.report import Column, Values
from routines.core.text import age_labels, period_label


def age_column(ages: Sequence[int], heading: str = "Edad", *, open_ended: bool = True) -> Column:
    return labelled_ages(ages, heading, age_labels(ages, open_ended=open_ended))


def year_column(years: Sequence[int]) -> Column:
    return Column("anio", _("Año"), years, meaning=_("el año al que corresponden las cifras."))


def period_column(starts: Sequence[int]) -> Column:
    labels, meaning = list(map(period_label, starts)), _("el período de cinco años.")
    return Column("anio", _("Quinquenio"), starts, labels=labels, meaning=meaning)


def group_column(heading: str, names: Sequence[str]) -> Column:
    return Column("grupo", heading, names, meaning=_("el grupo de población."))


def people_column(key: str, heading: str, counts: Values) -> Column:
    return Column(key, heading, counts, 0, meaning=_("el número de personas."))


def dated_people_column(year: int, counts: Values) -> Column:
    meaning = _("la población de esa edad en ese año.")
    return Column(str(year), str(year), counts, 0, meaning=meaning)


def tfr_column(totals: Values, decimals: int) -> Column:
    meaning = _("la tasa global de fecundidad: hijos por mujer.")
    return Column("tgf", _("TGF"), totals, decimals, meaning=meaning)


def e0_column(key: str, heading: str, years: Values, decimals: int = 2) -> Column:
    meaning = _("la esperanza de vida al nacer, en años.")
    return Column(key, heading, years, decimals, meaning=meaning)


def explained(*columns: Column, **meanings: str) -> list[Column]:
    """The columns, with the meaning given for each key."""
    return [c._replace(meaning=meanings[c.key]) if c.key in meanings else c for c in columns]
