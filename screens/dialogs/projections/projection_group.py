"""A projection's paths and tables by period, which its groups and its scenarios share."""

from typing import Any, NamedTuple

from routines.core.inputs import YEARS
from routines.core.text import age_labels, period_label
from routines.projections.projection.groups import MIGRATION_KEYS, RATIO_KEYS
from routines.projections.projection.inputs import LONGEST_SPAN
from screens.dialogs.projections import groups
from screens.forms.answers import Answers
from screens.forms.grids import ColumnGrid, NamedGrid, PeriodGrid
from screens.forms.steps import Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, NUMBER, PATH, TEXT, Kind

PATH_HELP = (
    "Puede escribir:\n- un valor fijo: 3.5\n- valores en fechas, que se interpolan: 2000: 5; "
    "2050: 2.1\n"
    "- una función lineal de sus indicadores: 6.5 - 0.2 escolaridad - 0.1 ingreso"
)
_EXAMPLES = {
    "tgf": (3.5, 2.1),
    "nivel_fecundidad": (1, 0.8),
    "edad_inicio_union": (15, 18),
    "proporcion_ultima_casadas": (0.95, 0.85),
    "anios_mitad_casadas": (7, 10),
    "control_natal": (0.2, 0.6),
    "esperanza_vida": (68, 76),
    "esperanza_vida_hombres": (73, 79),
    "esperanza_vida_mujeres": (78, 84),
    "edad_media_fecundidad": (27, 30),
    "mortalidad_infantil": (0.06, 0.03),
    "mortalidad_infantil_hombres": (0.016, 0.008),
    "mortalidad_infantil_mujeres": (0.013, 0.006),
    "sobrevivencia_1": (0.94, 0.97),
    "migracion_neta": (-5000, 0),
    "tasa": (0.05, 0.02),
}


def years(top: Answers) -> range:
    first = top.whole("anio_inicial", 2000, YEARS)
    return range(
        first, top.whole("anio_final", None, range(first + 5, first + LONGEST_SPAN + 1, 5)), 5
    )


def example(top: Answers, key: str) -> str:
    """How to type this parameter, with likely figures and the projection's own dates."""
    if key not in _EXAMPLES:
        return ""
    (first, last), span = _EXAMPLES[key], years(top)
    return f"un valor, como {first}; o fechas: «{span.start}: {first}; {span.stop}: {last}»"


class _Table(NamedTuple):
    name: str
    kind: Kind


TABLES = {
    "tasas_fecundidad": _Table("tasas por mujer", NUMBER),
    **{k: _Table(f"P(x) de {k.split('_')[1]}", NUMBER) for k in RATIO_KEYS},
    **{k: _Table(f"saldo de {k.split('_')[1]}", COUNT) for k in MIGRATION_KEYS},
}


def _ages(top: Answers, stored: list[Any]) -> list[int]:
    """As many groups as are stored, or else the method's."""
    count = len(stored) or (21 if groups.method_of(top).present else 17)
    return list(range(0, 5 * max(count, 17), 5))


def _row_labels(top: Answers, key: str, stored: list[Any]) -> list[str]:
    row = max((given for given in stored if isinstance(given, list)), key=len, default=stored)
    if key == "tasas_fecundidad":
        return age_labels(range(10, 55 if len(row) > 8 else 50, 5), open_ended=False)
    ages = _ages(top, row)
    if key in RATIO_KEYS:
        return ["Nacidos", *age_labels(ages, open_ended=True)[:-2], f"{ages[-2]} y más"]
    return age_labels(ages, open_ended=True)


def period_grid(top: Answers, group: Answers, key: str, when: bool = True) -> Step:
    name, kind = TABLES[key]
    name, labels = name[0].upper() + name[1:], _row_labels(top, key, group.items(key))
    columns = [
        GridColumn(str(y), period_label(y), kind, optional=n > 0) for n, y in enumerate(years(top))
    ]
    help = "Llene solo la primera columna, y valdrá para todos los quinquenios; o llénelas todas."
    prompt = f"{name} (la primera columna sola vale para todas)"
    return PeriodGrid(
        group.path(key), prompt, columns, help, labels=labels, corner="Edad", when=when, label=name
    )


def age_factors(top: Answers, move: Answers, when: bool = True) -> Step:
    return ColumnGrid(
        move.prefix,
        "Factor de cada edad",
        [GridColumn("por_edad", "Factor", NUMBER)],
        "Multiplica, en cada edad, la proporción que pasa en cinco años.",
        ages=_ages(top, move.items("por_edad")),
        open_ended=True,
        when=when,
        label="Factores",
    )


def indicators(owner: Answers, prompt: str, when: bool = True) -> Step:
    help = "Series como el ingreso o la escolaridad, de las que pueden depender los parámetros."
    columns = [GridColumn("nombre", "Indicador", TEXT), GridColumn("valor", "Trayectoria", PATH)]
    prompt = f"{prompt}, como «2000: 4; 2050: 11» (deje la grilla vacía si no hay)"
    return NamedGrid(
        owner.path("indicadores"),
        prompt,
        columns,
        f"{help}\n\n{PATH_HELP}",
        when=when,
        label="Indicadores",
    )
