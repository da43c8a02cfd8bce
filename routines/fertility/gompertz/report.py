"""The listing and charts of the relational Gompertz model."""

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import _
from routines.core.messages import Message
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.text import age_labels, series
from routines.fertility import fertility_ratios, parities
from routines.fertility.gompertz.computation import FEWEST_POINTS, Result
from routines.fertility.gompertz.inputs import Input
from routines.models.gompertz import AGES, POINT_AGES, Fit, mean_age_of
from routines.models.parity_ratios import FERTILE_LABELS, parity_equivalents

_LABELS = age_labels(AGES, open_ended=False)
_LARGEST_ALPHA = 0.3
_USUAL_BETAS = (0.8, 1.25)
_CAUTION = Message(
    "supuestos-del-metodo",
    "Si la fecundidad viene bajando, los puntos P la sobrestiman: con datos sin error de 20 "
    "países de América Latina, entre 6% y 22%. Los puntos F solos no corrigen la omisión de "
    "nacimientos.",
)


def _totals(result: Result) -> tuple[float, float, float]:
    """Reported, from the F points alone, and fitted."""
    f_only = result.f_only.total if result.f_only else np.nan
    return float(5 * result.reported.sum()), f_only, result.fit.total


def _estimates(result: Result) -> Table:
    fit, (reported, f_only, total) = result.fit, _totals(result)
    columns = [
        age_column(AGES, "EDAD", _LABELS),
        Column(
            "tasa",
            "TASA\nDECLARADA",
            [None, *result.reported],
            4,
            meaning=_("Nacimientos por mujer al año, por la edad con que vienen los datos."),
        ),
        Column(
            "tasa_corregida",
            "TASA\nAJUSTADA",
            fit.rates,
            4,
            meaning=_("La del modelo, por edad en el parto; 10-14 abarca todo antes de los 15."),
        ),
    ]
    if result.parities:
        columns.insert(1, parities.column([None, *result.parities.means]))
    figures = [
        Figure("tgf_declarada", "TGF declarada", reported, 3),
        Figure("tgf_solo_f", "TGF con solo los puntos F", f_only, 3),
        Figure("tgf", "TGF ajustada", total, 3),
        Figure("alfa", "Alfa", fit.alpha, 4),
        Figure("beta", "Beta", fit.beta, 4),
        Figure("edad_media", "Edad media de la fecundidad", mean_age_of(fit.rates), 2),
    ]
    return Table("estimaciones", columns=columns, figures=figures)


def _points(result: Result) -> Table:
    columns = [age_column(POINT_AGES, "EDAD", FERTILE_LABELS[:-1])]
    for name, (points, rows) in result.series.items():
        used = ["sí" if row in rows else "no" for row in range(len(POINT_AGES))]
        key = name.lower()
        columns += [
            Column(
                f"g_{key}",
                f"{name}\ng",
                points.g,
                4,
                meaning=_("La abscisa del punto, que viene del estándar."),
            ),
            Column(
                f"z_menos_e_{key}",
                f"{name}\nz-e",
                points.z_minus_e,
                4,
                meaning=_("La ordenada, que viene de la razón entre el grupo y el siguiente."),
            ),
            Column(f"usado_{key}", f"{name}\nUSADO", used, meaning=_("Si entra en el ajuste.")),
        ]
    return Table("puntos", "Puntos del ajuste", columns)


def _used(result: Result) -> str:
    return "; ".join(
        f"{name}: {' '.join(str(POINT_AGES[row]) for row in rows) or 'ninguno'}"
        for name, (_points, rows) in result.series.items()
    )


def _conventions(data: Input, result: Result) -> list[str]:
    found = [
        f"Nacimientos de {data.meses_nacimientos} meses según {data.nacimientos_segun}; "
        f"desplazamiento de la edad, en años: {data.shift:g}.",
        f"Estándar de Booth, modificado por Zaba. Puntos {_used(result)}.",
        *(result.parities.conventions if result.parities else ()),
    ]
    if len(result.series["F"].rows) < FEWEST_POINTS:
        found.append("Con tan pocos puntos F, la TGF de solo F usa los de 15 a 35.")
    if not result.corrects_level:
        found.append("Sin puntos P se corrige solo la forma, y no el nivel.")
    return found


def _unusual_shape(fit: Fit) -> list[str]:
    if abs(fit.alpha) < _LARGEST_ALPHA and _USUAL_BETAS[0] < fit.beta < _USUAL_BETAS[1]:
        return []
    return [
        Message(
            "forma-inusual",
            "Alfa ({alpha:.2f}) o beta ({beta:.2f}) sale de lo usual (-0.3 a 0.3; 0.8 a 1.25): el "
            "estándar, de alta fecundidad, puede no servir; pruebe otros puntos.",
            alpha=fit.alpha,
            beta=fit.beta,
        )
    ]


def _moves_total(result: Result) -> bool:
    """An unusual shape that leaves total fertility as reported is only remarked on."""
    reported, total = _totals(result)[::2]
    return abs(total / reported - 1) > fertility_ratios.LEVEL_RATIOS - 1


def _warnings(data: Input, result: Result) -> list[str]:
    reported, total = _totals(result)[::2]
    found = list(result.parities.warnings) if result.parities else []
    for name, chosen in result.series.items():
        asked = data.puntos_f if name == "F" else data.puntos_p
        if dropped := [age for age in asked if POINT_AGES.index(age) not in chosen.rows]:
            found.append(
                Message(
                    "puntos-fuera",
                    "Quedaron fuera los puntos {name} de {ages}: su razón con el grupo siguiente "
                    "no está entre 0 y 1; revise los datos.",
                    name=name,
                    ages=series(dropped),
                )
            )
    if _moves_total(result):
        found += _unusual_shape(result.fit)
    lowest, highest = fertility_ratios.CREDIBLE_FACTORS
    if not lowest * reported <= total <= highest * reported:
        found.append(
            Message(
                "ajuste-lejano",
                "La TGF ajustada ({total:.2f}) dista mucho de la declarada; revise los datos.",
                total=total,
            )
        )
    if result.reported.max() > 1:
        found.append(
            Message(
                "tasa-mayor-que-uno",
                "Hay más de un nacimiento al año por mujer; revise los nacimientos.",
            )
        )
    if result.parities and result.corrects_level:
        equivalents = parity_equivalents(result.reported, data.nacimientos_segun)
        ratios = result.parities.means / np.where(equivalents > 0, equivalents, np.nan)
        found += fertility_ratios.falling_fertility(ratios, reported, total)
    return found


def _charts(data: Input, result: Result) -> list[Chart]:
    fit, drawn = result.fit, []
    spots = {
        f"Puntos {name}": [(p, row) for row in rows] for name, (p, rows) in result.series.items()
    }
    spots["Sin usar"] = [
        (points, row)
        for points, rows in result.series.values()
        for row in range(len(POINT_AGES))
        if row not in rows and np.isfinite(points.z_minus_e[row])
    ]
    for label, marks in spots.items():
        if marks:
            x, y = [p.g[row] for p, row in marks], [p.z_minus_e[row] for p, row in marks]
            names = [FERTILE_LABELS[row] for _points, row in marks]
            drawn.append(Series(label, x, y, "points", names=names))
    ends = result.series["F"].points.g[[0, -1]]
    drawn.append(Series("Recta", ends, fit.intercept + fit.beta * ends))
    middles = np.add(AGES, 2.5)
    rates = [
        Series("Declaradas", middles[1:] - data.shift, result.reported, "marked"),
        Series("Ajustadas", middles, fit.rates, "marked"),
    ]
    return [
        Chart(f"TGF {fit.total:.2f} con {_used(result)}", "g", "z - e", drawn),
        Chart("Tasas de fecundidad", "Edad", "Hijos por mujer al año", rates),
    ]


def report(data: Input, result: Result) -> Report:
    totals = {"Gompertz": result.fit.total, "Declarada": _totals(result)[0]}
    return Report(
        "FECUNDIDAD POR EL MODELO RELACIONAL DE GOMPERTZ",
        data.titulo,
        [
            _estimates(result),
            _points(result),
            *(parities.tables(result.parities) if result.parities else ()),
        ],
        conventions=_conventions(data, result),
        remarks=[_CAUTION, *([] if _moves_total(result) else _unusual_shape(result.fit))],
        warnings=_warnings(data, result),
        charts=lambda: _charts(data, result),
        dated=lambda: fertility_ratios.dated(data, totals, data.years),
    )
