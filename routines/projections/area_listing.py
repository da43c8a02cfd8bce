"""How results that may have thousands of areas stay readable in a listing."""

from collections.abc import Sequence
from typing import Literal

from routines.core.language import _
from routines.core.report import Column
from routines.core.text import shown
from routines.models.boundary_changes import first_ten

MOST_LISTED = 60


def first_names(areas: Sequence[str]) -> str:
    return first_ten([shown(area) for area in areas])


def area_column(areas: Sequence[str]) -> Column:
    """A population with no areas lists none."""
    heading = _("Área") if any(areas) else None
    return Column("area", heading, areas, meaning=_("el nombre o el código del área."))


def use_for(areas: int) -> Literal["all", "export"]:
    """Of a table with rows for every area."""
    return "all" if areas <= MOST_LISTED else "export"


def unlisted(areas: int) -> list[str]:
    text = _("Son {count} áreas: el listado da su suma, y las tablas exportadas, cada una.")
    return [text.format(count=areas)] if areas > MOST_LISTED else []
