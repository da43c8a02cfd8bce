"""How far the 1966 tables fall short at old ages, once mortality is below their level 21."""

from collections.abc import Sequence

from routines.core.language import _
from routines.core.messages import Message, Plural
from routines.core.remedies import USE_PRESENT
from routines.core.text import shown
from routines.models import model_tables
from routines.models.life_tables import LifeTable

LEVEL_21 = 70.05
"""Women's e0, with room for the rounding of the tables."""

Highest = tuple[str, str, LifeTable]
"""A group's name, its family, and the women's table with its highest e0."""


def warnings(groups: Sequence[Highest]) -> list[str]:
    """One warning, about the group with the highest e0, if any is past level 21."""
    past = [group for group in groups if group[2].e0 > LEVEL_21]
    if not past:
        return []
    name, family, old = max(past, key=lambda group: float(group[2].e0))
    new = model_tables.by_index(family, "mujeres", "e0", float(old.e0))
    eighty = new.ages.index(80)
    change = 100 * (new.years_left[eighty] / old.years_lived[-1] - 1)
    others = len({group[0] for group in past}) - 1
    also = Plural(" (también en {count} grupo más)", " (también en {count} grupos más)", others)
    warning = Message(
        "tablas-de-1966",
        "La e0 de las mujeres llega a {e0:.1f} en {name}, más allá del nivel 21 de Coale-Demeny"
        "{also}. Con esa e0, las tablas de hoy dan {change:.0f}% {way} años vividos desde los 80, "
        "y una e(80) de {new:.1f} en vez de {old:.1f}.",
        USE_PRESENT,
        e0=float(old.e0),
        name=shown(name),
        also=Message("otros-grupos", also, count=others) if others else "",
        change=abs(change),
        way=_("más") if change > 0 else _("menos"),
        new=new.years_left[eighty] / new.survivors[eighty],
        old=old.years_lived[-1] / old.survivors[-1],
    )
    return [warning]
