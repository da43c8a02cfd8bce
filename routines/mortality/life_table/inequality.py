"""How unequal the lengths of life are in a table that starts at birth."""

from functools import cache

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Figure, Table
from routines.models.life_tables import LifeTable

MANY_REACH_THE_OPEN_GROUP = 0.1
ROUGH = "desigualdad-aproximada"
_FIGURES = (
    ("e_daga", N_("Años de vida perdidos al morir, en promedio (e-daga):"), 2),
    ("entropia", N_("Entropía de Keyfitz (e-daga sobre e(0)):"), 4),
    ("gini", N_("Índice de Gini de la duración de la vida:"), 4),
    ("desviacion", N_("Desviación estándar de la edad al morir:"), 2),
)


def _measures(table: LifeTable) -> tuple[float, float, float, float]:
    ages, alive = np.array(table.ages, dtype=float), table.survivors / table.survivors[0]
    lived, after = table.years_lived / table.survivors[0], np.append(alive[1:], 0)
    deaths, widths = alive - after, np.diff(ages, append=ages[-1] + 1)
    left = lived[::-1].cumsum()[::-1] / np.where(alive > 0, alive, np.inf)
    # a, which in the open group is e(x)
    before_dying = (lived - widths * after) / np.where(deaths > 0, deaths, np.inf)
    lost = deaths @ (left + before_dying / widths * np.diff(left, append=left[-1]))
    gaps = ages + before_dying - left[0]
    # Ages at death are in order, so each counts for those who died before, less those who live on.
    gini = deaths @ (gaps * (1 - alive - after)) / left[0]
    return float(lost), float(lost / left[0]), float(gini), float(deaths @ gaps**2) ** 0.5


def inequality_table(table: LifeTable, family: str) -> Table:
    """`family` is empty unless the report has several."""
    figures = [
        Figure(key, _(label), value, decimals)
        for (key, label, decimals), value in zip(_FIGURES, _measures(table), strict=True)
    ]
    title = _("Desigualdad en la duración de la vida")
    if not family:
        return Table("desigualdad", title, figures=figures)
    title = _("Desigualdad en la duración de la vida, modelo {family}").format(
        family=family.title()
    )
    return Table("desigualdad", title, figures=figures, scope={"modelo": family})


def roughness(open_age: int, reaching: float) -> list[str]:
    """`reaching` is the share of births that reach the open group."""
    return [_rough(open_age)] if reaching > MANY_REACH_THE_OPEN_GROUP else []


@cache
def _rough(open_age: int) -> Message:
    template = N_(
        "Las medidas de desigualdad son aproximadas: más del 10% llega al grupo abierto, de {age} "
        "años y más."
    )
    return Message(ROUGH, template, age=open_age)
