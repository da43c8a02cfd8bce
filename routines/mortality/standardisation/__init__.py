"""Rates standardised by age, directly and indirectly, and Kitagawa's decomposition."""

from collections.abc import Sequence

import numpy as np

from routines.core.derivations import Derivation, Tabulated
from routines.core.headlines import Headline
from routines.core.language import N_, _
from routines.core.layouts import Layout, layout_of_datos
from routines.core.problems import Document
from routines.core.questions import About
from routines.core.report import Chart, Column, Report, Series, Table
from routines.core.routine import AcrossAreas, AgainstBase, Routine
from routines.models.unknown_age import prorate
from routines.mortality.standardisation import references
from routines.mortality.standardisation.computation import compute
from routines.mortality.standardisation.inputs import Input
from routines.mortality.standardisation.report import report

_WITH_EVENTS = (("poblacion", "defunciones"), ("poblacion", "mx"), ("mx",))
_OTHER_COUNTS = ("poblacion_estandar", "poblacion_referencia", "defunciones_referencia")


def _prorate_others(table: Tabulated) -> None:
    """No key holds the unknown ages of the reference or the standard, so they are shared here."""
    for key in _OTHER_COUNTS:
        unknown = table.options.pop(f"_{key}", 0)
        if unknown and all(isinstance(cell, float) for cell in table.columns[key]):
            table.columns[key] = prorate(table.columns[key], unknown).tolist()


def _table(options: Document) -> Layout:
    """People alone will do only for the indirect method."""
    indirect = [(*keys, "mx_referencia") for keys in (*_WITH_EVENTS, ("poblacion",))]
    alone = [("poblacion",)] if "defunciones_total" in options else []
    layout = layout_of_datos(Input)
    return layout._replace(
        derivation=Derivation(apply=_prorate_others),
        unknown_age={**layout.unknown_age, **{key: f"_{key}" for key in _OTHER_COUNTS}},
        sources=[*_WITH_EVENTS, *indirect, *alone],
        always_read=("mx_referencia",),
        headed_as={
            "poblacion_estandar": "poblacion",
            "poblacion_referencia": "poblacion",
            "defunciones_referencia": "defunciones",
            "mx_referencia": "mx",
        },
    )


def _with_limits(key: str, heading: str, meaning: str, table: str) -> list[Headline]:
    low, high = f"{key}_inferior", f"{key}_superior"
    return [
        Headline(key, heading, meaning, table, key),
        Headline(low, N_("95%\ndesde"), N_("El límite inferior de su intervalo."), table, low),
        Headline(high, N_("95%\nhasta"), N_("El límite superior de su intervalo."), table, high),
    ]


_HEADLINES = [
    *_with_limits(
        "tasa_estandarizada",
        N_("Tasa\nestand."),
        N_("La tasa estandarizada por el método directo."),
        "directa",
    ),
    Headline("tasa_bruta", N_("Tasa\nbruta"), N_("La tasa bruta."), "directa", "tasa_bruta"),
    *_with_limits(
        "rme", N_("RME"), N_("Las defunciones observadas por cada esperada."), "indirecta"
    ),
]


def _row(each: Report) -> list[Column]:
    """The headlines, found at once: a table may have thousands of areas."""
    figures = {figure.key: figure.value for table in each.tables for figure in table.figures}
    return [
        Column(h.key, _(h.heading), [figures[h.source]], h.decimals, meaning=_(h.meaning))
        for h in _HEADLINES
    ]


def _rankings(names: Sequence[str], summary: Table) -> list[Chart]:
    columns = {column.key: column.values for column in summary.columns}
    charts = []
    for key, title, unit in (
        ("tasa_estandarizada", _("Tasa estandarizada"), _("Tasa")),
        ("rme", _("Razón de mortalidad estandarizada"), _("Observadas por cada esperada")),
    ):
        points = Series(title, range(len(names)), columns[key], "points", names=names)
        if np.isfinite(low := columns[f"{key}_inferior"]).any():
            label = _("{} y su intervalo del 95%").format(title)
            points = points._replace(label=label, low=low, high=columns[f"{key}_superior"])
        if np.isfinite(points.y).any():
            charts.append(Chart(title, _("Área"), unit, [points], "ranked"))
    return charts


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["directa", "indirecta", "kitagawa"],
    about=About(
        estimates=N_(
            "Tasas que se pueden comparar entre poblaciones de distinta estructura por edad, y "
            "cuánto de la diferencia entre dos tasas brutas se debe a esa estructura."
        ),
        data=N_(
            "La población por edad, con las defunciones (u otro hecho) o sus tasas. El método "
            "indirecto necesita las tasas de una referencia, y le basta el total de defunciones. "
            "Con varias áreas, la referencia es su suma; en una comparación, el resultado A."
        ),
        assumptions=N_(
            "El registro es igual de completo en las poblaciones que se comparan, y dentro de "
            "cada grupo, también del abierto, sus edades se parecen. Los intervalos cubren solo "
            "el azar."
        ),
        reading=N_(
            "- Tasa estandarizada: la tasa bruta que habría con las edades del estándar. Solo se "
            "compara con otras del mismo estándar.\n"
            "- RME: las defunciones observadas por cada una de las esperadas con las tasas de la "
            "referencia. 1.20 es un 20% más; si su intervalo incluye el 1, puede ser azar.\n"
            "- Kitagawa: los dos efectos suman la tasa bruta menos la de la referencia."
        ),
        reference=N_(
            "Preston, Heuveline y Guillot (2001), capítulo 2; Kitagawa (1955); Fay y Feuer (1997)."
        ),
    ),
    table_for=_table,
    headlines=_HEADLINES,
    across_areas=AcrossAreas(
        _row,
        _rankings,
        [
            N_(
                "La RME son las defunciones observadas por cada esperada con las tasas de la "
                "referencia: compara cada área con ella, y no las áreas entre sí. Áreas cuyos "
                "intervalos se superponen pueden no diferir."
            )
        ],
        references.wants_sum,
        references.sum_as_reference,
        to_sum=references.yearly_counts,
    ),
    compare=references.differing_bases,
    against_base=AgainstBase(references.with_base_as_reference, ("indirecta", "kitagawa")),
)
