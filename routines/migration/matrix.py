"""Migration between areas, from the question on residence some years before a census."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.area_tables import Floats, NamesTables, RowsTable
from routines.core.headlines import Headline
from routines.core.inputs import AnyCase, Number
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.questions import About, Asked
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.routine import Routine
from routines.core.text import shown
from routines.migration.flows import Flows, flows_of
from routines.models.boundary_changes import first_ten


class Input(NamesTables):
    MAIN_TABLE = "matriz"
    NOT_ASKED = ("donde", "area")

    matriz: Annotated[
        RowsTable,
        Asked(
            N_("Matriz"),
            N_(
                "Una tabla con las columnas origen, destino y personas, o con las áreas en las "
                "filas y en las columnas. Incluya a quienes no migraron, para tener las tasas."
            ),
            prompt=N_("Tabla de las personas por origen y destino"),
        ),
    ]
    filas: Annotated[
        Annotated[Literal["origen", "destino"], AnyCase] | None,
        Asked(
            N_("Filas"),
            N_("Mire el título del cuadro. Si se elige al revés, los saldos cambian de signo."),
            prompt=N_("Si la matriz es cuadrada, ¿qué son sus filas?"),
            choices={
                "origen": N_("el origen: la residencia anterior"),
                "destino": N_("el destino: la residencia en el censo"),
            },
            blank=N_("la tabla tiene las columnas origen y destino"),
        ),
    ] = None
    anios: Annotated[
        Number,
        Field(ge=0.25, le=20),
        Asked(
            N_("Años"),
            N_("Los censos suelen preguntar dónde se vivía cinco años antes."),
            prompt=N_("Años entre la residencia anterior y el censo"),
        ),
    ] = 5


class Result(NamedTuple):
    flows: Flows
    stayers: Floats
    arrivals: Floats
    departures: Floats
    others: Floats
    person_years: Floats
    """NaN if the table has no stayers at all."""


def compute(data: Input) -> Result:
    flows = flows_of(data.rows("matriz"), data.filas)
    count = len(flows.destinations)
    within, others = flows.people[:count], flows.people[count:].sum(axis=0)
    stayers = within.diagonal()
    arrivals, departures = within.sum(axis=0) - stayers, within.sum(axis=1) - stayers
    exposed = stayers + (arrivals + departures) / 2 if stayers.any() else np.full(count, np.nan)
    return Result(flows, stayers, arrivals, departures, others, data.anios * exposed)


def _per(base: int, part: Floats, whole: Floats) -> Floats:
    ratio: Floats = base * part / np.where(whole > 0, whole, np.nan)
    return ratio


def _named(names: Sequence[str]) -> str:
    return first_ten([shown(name) for name in names])


def _warnings(result: Result) -> Iterator[str]:
    flows = result.flows
    if others := flows.origins[len(flows.destinations) :]:
        text = (
            "Hay orígenes que no son destinos: {names}. Sus personas van en «otros», y no cuentan "
            "como inmigrantes. Si alguno es un área, escríbalo igual en los dos lados."
        )
        yield Message("otros-origenes", text, names=_named(others))
    empty = [area for area, n in zip(flows.destinations, result.stayers, strict=True) if not n]
    if not result.stayers.any():
        text = "La diagonal está vacía: sin quienes no migraron, no se calculan las tasas."
        yield Message("diagonal-vacia", text)
    elif empty:
        text = "La diagonal está vacía en {names}: sin quienes no migraron, sus tasas no sirven."
        yield Message("diagonal-incompleta", text, names=_named(empty))
    if flows.wrong_totals:
        text = (
            "Los totales de la tabla no son la suma de sus partes en {names}. Se usaron las "
            "partes; revise si falta alguna."
        )
        yield Message("totales-distintos", text, names=_named(flows.wrong_totals))


def _table(result: Result) -> Table:
    arrivals, departures, years = result.arrivals, result.departures, result.person_years
    net, moves = arrivals - departures, arrivals + departures
    counts = (
        (
            "no_migrantes",
            _("No\nmigrantes"),
            result.stayers,
            _("Vivían en el área, y siguen allí."),
        ),
        ("inmigrantes", _("Inmi-\ngrantes"), arrivals, _("Llegaron de las otras áreas.")),
        ("emigrantes", _("Emi-\ngrantes"), departures, _("Se fueron a las otras áreas.")),
        ("neta", _("Neta"), net, _("Los inmigrantes menos los emigrantes.")),
        ("otros", _("Otros"), result.others, _("Llegaron de otro origen, como el extranjero.")),
    )
    rates = (
        ("inmigracion", _("Tasa de\ninmigr."), arrivals, _("Inmigrantes por mil, al año.")),
        ("emigracion", _("Tasa de\nemigr."), departures, _("Emigrantes por mil, al año.")),
        ("neta", _("Tasa\nneta"), net, _("La migración neta por mil, al año.")),
    )
    effect = _("La migración neta por cada 100 entradas y salidas; 0 si se compensan.")
    columns = [
        Column("area", _("Área"), result.flows.destinations, meaning=_("El área de destino.")),
        *(Column(key, head, n, 0, meaning=meaning) for key, head, n, meaning in counts),
        Column("eficacia", _("Eficacia"), _per(100, net, moves), 1, meaning=effect),
        *(
            Column(f"tasa_{key}", head, _per(1000, n, years), 2, meaning=meaning)
            for key, head, n, meaning in rates
        ),
    ]
    overall = float(_per(100, np.abs(net).sum(), moves.sum()))
    figures = [
        Figure("migrantes", _("Migrantes entre las áreas"), float(arrivals.sum()), 0),
        Figure("eficacia_global", _("Eficacia global (%)"), overall, 1),
    ]
    return Table("areas", _("MIGRACIÓN POR ÁREA"), columns, figures=figures)


def _summary(table: Table) -> Iterator[str]:
    columns = {column.key: column.values for column in table.columns}
    areas, net = columns["area"], columns["neta"]
    text = _("Entre las {count} áreas migraron {people:.0f} personas.")
    yield text.format(count=len(areas), people=table.scalars()["migrantes"])
    if net.any():
        for text, n in (
            (_("La mayor ganancia neta es la de {area}: {net:.0f}."), net.argmax()),
            (_("La mayor pérdida neta es la de {area}: {net:.0f}."), net.argmin()),
        ):
            yield text.format(area=shown(areas[n]), net=abs(net[n]))


def _charts(table: Table) -> list[Chart]:
    columns = {column.key: column.values for column in table.columns}
    areas = columns["area"]
    return [
        Chart(title, _("Área"), unit, [points], "ranked")
        for key, title, unit in (
            ("tasa_neta", _("Tasa de migración neta"), _("Por mil, al año")),
            ("neta", _("Migración neta"), _("Personas")),
        )
        if np.isfinite(columns[key]).any()
        for points in [Series(title, range(len(areas)), columns[key], "points", names=areas)]
    ]


def report(data: Input, result: Result) -> Report:
    table = _table(result)
    table.above = list(_summary(table))
    rates = (
        "Las tasas son anuales y por mil, sobre la media de quienes vivían en el área al inicio y "
        "al final del período. Años del período: {years}."
    )
    limits = (
        "La matriz no ve a quienes nacieron, murieron o salieron del país en el período, ni a "
        "quienes se fueron y volvieron."
    )
    return Report(
        _("MATRIZ DE MIGRACIÓN"),
        data.titulo,
        [table],
        conventions=[
            Message("base-de-tasas", rates, years=shown(data.anios)),
            Message("limites-de-matriz", limits),
        ],
        warnings=list(_warnings(result)),
        charts=lambda: _charts(table),
    )


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["areas"],
    about=About(
        estimates=N_("Los inmigrantes, los emigrantes y el saldo de cada área, con sus tasas."),
        data=N_("Las personas según dónde viven en el censo y dónde vivían cinco años antes."),
        assumptions=N_(
            "La residencia anterior se declara bien, y con los límites de hoy. Cada persona cuenta "
            "una vez, aunque se haya mudado varias."
        ),
        reading=N_(
            "Los saldos suman cero. Una eficacia cercana a cero indica que las entradas y las "
            "salidas se compensan, aunque sean grandes."
        ),
        reference=N_(
            "Naciones Unidas (1970), Manual VI: Métodos de medición de la migración interna."
        ),
    ),
    headlines=[
        Headline(
            "migrantes", N_("Migrantes"), N_("Quienes cambiaron de área."), "areas", "migrantes", 0
        ),
        Headline(
            "eficacia_global",
            N_("Eficacia"),
            N_("La redistribución neta por cada 100 migrantes."),
            "areas",
            "eficacia_global",
            1,
        ),
    ],
)
