"""A life table's listing and charts, which the projections also use."""

from collections.abc import Sequence
from operator import sub

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import _
from routines.core.messages import Message, Remedy
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import shown
from routines.models.life_tables import GLOVER_FACTORS, RADIX, LifeTable
from routines.mortality.life_table.built import Built, Growing
from routines.mortality.life_table.departures import misleading
from routines.mortality.life_table.doubts import doubts
from routines.mortality.life_table.figures import edge_ratios, figures_of, limits_of
from routines.mortality.life_table.inequality import (
    MANY_REACH_THE_OPEN_GROUP,
    inequality_table,
    roughness,
)
from routines.mortality.life_table.inputs import REGRESSIONS, Input

_GIVE_OPEN_GROUP = Remedy(
    "dar-grupo-abierto",
    "Para reproducir una tabla publicada, dé su T({last}) en tiempo_vivido_abierto.",
    "Para reproducir una tabla publicada, dé su T({last}) en tiempo_vivido_abierto.",
    "Para reproducir una tabla publicada, dé su T({last}): en «Cierre», ingrese L(x+) "
    "directamente.",
)


def report(data: Input, result: list[Built]) -> Report:
    present = data.is_present
    tables = []
    for built in result:
        table = life_table_report(built.table, _factors(built, present))
        if built.growing:
            table.columns[2].values[-1] = built.growing.open_rate
        of_family = [table] if built.ex_se is None else [table, _intervals(table, built)]
        if len(result) > 1:
            table.title = f"Modelo {built.family.title()}"
            for scoped in of_family:
                scoped.scope = {"modelo": built.family}
        tables += of_family
    first, rough = result[0], []
    if present and first.table.ages[0] == 0:
        for built in result:
            tables.append(inequality_table(built.table, built.family if result[1:] else ""))
        rough = roughness(first.table.ages[-1], first.table.survivors[-1] / RADIX)
    doubted, misled = doubts(data, first), misleading(data, first)
    of_tables = dict.fromkeys(line for built in result for line in built.warnings)
    return Report(
        "TABLAS DE MORTALIDAD",
        data.titulo,
        tables,
        conventions=_present_conventions(data, first) if present else _conventions(data, first),
        warnings=[*of_tables, *doubted.warnings, *misled.warnings],
        remarks=[*first.remarks, *misled.remarks, *_borrowed_closure(data, first.table), *rough],
        charts=lambda: _charts(data, result),
        advice=doubted.advice or misled.advice,
    )


def _borrowed_closure(data: Input, table: LifeTable) -> list[str]:
    """Why a published table, entered by its q or l(x), does not give back its own e(x)."""
    if data.datos.has_rates or data.closure != "modelo":
        return []
    reaching = float(table.survivors[-1] / table.survivors[0])
    if reaching < MANY_REACH_THE_OPEN_GROUP:
        return []
    return [
        Message(
            "cierre-del-modelo",
            "Los datos no dicen cuánto se vive desde los {last} años, edad a la que llega el "
            "{reaching:.0%}: e({last}) = {left:.2f} sale del modelo, y cada año de diferencia en "
            "ella cambia e({first}) en {reaching:.2f}.",
            _GIVE_OPEN_GROUP(last=table.ages[-1]),
            first=table.ages[0],
            last=table.ages[-1],
            reaching=reaching,
            left=table.years_lived[-1] / table.survivors[-1],
        )
    ]


def _factors(built: Built, present: bool) -> list[Figure]:
    figures = [] if built.f0 is None else [Figure("f0", "f(0)=", float(built.f0), 4)]
    if built.k1 is not None:
        figures.append(Figure("k1", "K=", float(built.k1), 4))
    elif not present:
        figures += [Figure(f"f{x}", f"f({x})=", f, 4) for x, f in enumerate(GLOVER_FACTORS, 1)]
    if built.growing:
        figures.append(Figure("r", "r=", built.growing.growth or 0.0, 4))
    return figures


def _intervals(table: Table, built: Built) -> Table:
    """Exported with the life table, but listed apart, where they fit the screen."""
    age, expectancy = table.columns[0], table.columns[8]
    low, high = limits_of(expectancy.values, built.ex_margin)
    spread = "1.96 errores estándar"
    if built.growing:
        spread = "1.96 veces el error que junta el azar y la duda del cierre"
    added = [
        ("ex_ee", "Error\nestándar", built.ex_se, 3, "El error de e(x) debido al azar, en años."),
        ("ex_inferior", "Límite\ninferior", low, 2, f"e(x) menos {spread}."),
        ("ex_superior", "Límite\nsuperior", high, 2, f"e(x) más {spread}."),
    ]
    table.columns = [*table.columns, *(Column(key, None, v, d) for key, _, v, d, _ in added)]
    listed = [Column(key, name, v, d, meaning=meaning) for key, name, v, d, meaning in added]
    title = "Intervalos de 95% de la esperanza de vida"
    return Table("intervalos", title, [age, expectancy, *listed], use="listing")


def _charts(data: Input, result: list[Built]) -> list[Chart]:
    # A lone table named after its family would pass for the model's own.
    name = "" if result[1:] else "Ambos sexos" if data.sexo == "ambos" else data.sexo.title()
    drawn = [built for built in result if len(built.table.ages) > 1]
    charts = survival_charts({name or built.family.title(): built.table for built in drawn})
    table, margins = result[0].table, result[0].ex_margin
    if margins is not None:
        known = np.isfinite(margins)
        left, margin = (table.years_left / table.survivors)[known], margins[known]
        ages = np.array(table.ages)[known]
        low, high = limits_of(left, margin)
        line = Series("e(x)", ages, left, low=low, high=high)
        charts.append(Chart("Esperanza de vida, con su intervalo de 95%", "Edad", "e(x)", [line]))
    return [chart for chart in charts if chart.series]


def _adjustments(data: Input) -> list[str]:
    lines = [*data.open_age_note(), *data.prorating_note()]
    if data.anios_defunciones not in (None, 1):
        lines.append(f"Las defunciones son las de {shown(data.anios_defunciones)} años.")
    if data.factor_correccion:
        lines.append(
            f"Las tasas dadas se multiplicaron por {shown(data.factor_correccion)}"
            + (", salvo en menores de 5." if data.menores else ", también en menores de 5.")
        )
    if data.peso is not None:
        lines.append(f"q(x) = p * q0(x) + (1-p) * qt(x), con p = {shown(data.peso)}.")
    return lines


def _present_conventions(data: Input, built: Built) -> list[str]:
    lines = [*data.method_note(), *_adjustments(data), *built.conventions]
    if built.growing:
        lines += growth_conventions(built.table.ages[-1], built.growing)
    elif not data.suavizar:
        lines.append(f"Cierre: {_present_closure(data)}.")
        if built.ex_se is not None:
            lines.append("Intervalos según Chiang: cubren el azar, no la omisión ni otros errores.")
    return lines


def growth_conventions(age: int, growing: Growing) -> list[str]:
    growth = "r = 0, pues faltan los grupos de edad con que se estima"
    if growing.growth is not None:
        growth = f"r = {growing.growth:.4f}, según la población de las edades anteriores"
    return [
        f"Cierre por crecimiento (Horiuchi y Coale): el grupo abierto crece a la tasa {growth}. "
        f"Su m(x,n) es la observada, con la que l/m daría e({age}) = {1 / growing.open_rate:.2f}.",
        "Intervalos: el error estándar es el de Chiang, y los límites cuentan además la mitad de "
        "lo que el cierre cambió e(x). No cubren la omisión ni otros errores.",
    ]


def _present_closure(data: Input) -> str:
    if data.closure == "modelo":
        return f"e(x) del modelo {data.modelo} con la mortalidad de los dos últimos grupos cerrados"
    if data.closure == "kannisto":
        return "la curva de Kannisto, hasta los 130 años, en lugar del grupo abierto"
    if data.closure == "tasa":
        return "L(x+) = l(x)/m(x+)"
    return f"L({data.datos.edad[-1]}+) {_closure_in_words(data)}"


def _conventions(data: Input, built: Built) -> list[str]:
    columns = data.datos
    model = f"Coale-Demeny (modelo {data.modelo}, sexo: {data.sexo})"
    lines = _adjustments(data)
    if columns.qx is None:
        lines.append("q(x,n) desde los 5 años por Reed y Merrell.")
    if data.menores:
        lines.append("Menores de 5: las q dadas.")
    elif columns.edad[1] == 5:
        lines.append(f"El grupo 0-4 se dividió en 0 y 1-4 según {model}.")
    elif columns.qx is None:
        lines.append("Menores de 5: q derivadas de las tasas con los factores de separación.")
    lines.append("f(0) dado." if data.f0 is not None else f"f(0) según {model}.")
    if built.k1 is not None:
        lines.append("K dado." if data.k1 is not None else f"K según {model}.")
    rule = "d(x,n)/m(x,n)" if data.tiempo_vivido == "tasas" else "(l(x)+l(x+n)) * n/2"
    lines.append(f"L(x,n) = {rule} desde los 5 años; m(x,n) = d(x,n)/L(x,n).")
    lines.append(f"Cierre: L({columns.edad[-1]}+) {_closure_in_words(data)}.")
    return lines


def _closure_in_words(data: Input) -> str:
    closure, x = data.closure, data.datos.edad[-1]
    if closure == "tasa":
        return f"= l({x})/m({x}+)"
    if closure == "directo":
        return "dado directamente"
    if closure == "edad-limite":
        return f"= (w-x)/2 * l({x}), con w = {shown(data.edad_limite)}"
    a, b = REGRESSIONS[str(closure), x]
    return f"= {a} l({x}) + {b:.7f} l({x})^2, según {str(closure).title()}"


def survival_charts(tables: dict[str, LifeTable], suffix: str = "") -> list[Chart]:
    alive = [Series(name, table.ages, table.survivors) for name, table in tables.items()]
    dying = [Series(name, table.ages[:-1], table.q[:-1]) for name, table in tables.items()]
    return [
        Chart(f"Sobrevivientes{suffix}", "Edad", "l(x)", alive),
        Chart(f"Probabilidad de morir{suffix}", "Edad", "q(x,n), escala logarítmica", dying, "log"),
    ]


def life_table_report(table: LifeTable, figures: Sequence[Figure]) -> Table:
    """One table in the columns of the PANDEM manual."""
    ages, values = table.ages, figures_of(table)
    widths = list(map(sub, ages[1:], ages))
    of_births, of_open = edge_ratios(table)
    columns = [
        age_column(ages),
        Column(
            "n",
            "n",
            [*widths, None],
            blank="w",
            meaning=_("los años que abarca el grupo; w es el grupo abierto."),
        ),
        Column(
            "mx",
            "m(x,n)",
            values["mx"],
            5,
            meaning=_("la tasa central de mortalidad: defunciones por año vivido."),
        ),
        Column(
            "qx",
            "q(x,n)",
            table.q,
            5,
            meaning=_("la probabilidad de morir dentro del grupo, de quienes llegan a él."),
        ),
        Column(
            "lx", "l(x)", table.survivors, 0, meaning=_("los sobrevivientes a la edad exacta x.")
        ),
        Column(
            "dx",
            "d(x,n)",
            values["dx"],
            0,
            meaning=_("las defunciones de la tabla dentro del grupo."),
        ),
        Column(
            "nLx",
            "L(x,n)",
            table.years_lived,
            0,
            meaning=_("los años vividos dentro del grupo: la población estacionaria."),
        ),
        Column(
            "Tx",
            "T(x)",
            values["Tx"],
            0,
            meaning=_("los años vividos desde la edad x en adelante."),
        ),
        Column("ex", "e(x)", values["ex"], 2, meaning=_("la esperanza de vida a la edad x.")),
        Column(
            "Px",
            "P(x,x+n)",
            values["Px"],
            5,
            meaning=_("la relación de sobrevivencia de un grupo de edad al siguiente."),
        ),
    ]
    edges = [Summary("", "P(b):", {"Px": of_births}, on_top=True)] if ages[0] == 0 else []
    if widths:
        edges.append(Summary("", f"P({ages[-2]},w):", {"Px": of_open}))
    exported = [Figure("pb", None, of_births), Figure("p_abierto", None, of_open)]
    return Table("tabla_mortalidad", "", columns, edges, [*exported, *figures])
