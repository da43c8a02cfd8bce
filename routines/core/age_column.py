"""The column of ages that most listed tables start with."""

from collections.abc import Sequence

from routines.core.language import _
from routines.core.report import Column, Values


def age_column(ages: Values, heading: str = "Edad", labels: Sequence[str] | None = None) -> Column:
    meaning = _("la edad o el grupo de edades, en años cumplidos.")
    return Column("edad", heading, ages, labels=labels, meaning=meaning)
