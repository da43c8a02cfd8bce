"""Crude rates, the balancing equation and death rates by age, with exact intervals."""

import math
from collections.abc import Iterator
from typing import Annotated, NamedTuple

import numpy as np

from routines.core.age_column import age_column
from routines.core.derivations import Derivation, Tabulated, added
from routines.core.headlines import Headline
from routines.core.inputs import AgeColumns, Count
from routines.core.language import N_, _
from routines.core.layouts import AGE, ColumnValues, Field, Layout, layout_of_datos
from routines.core.messages import Keys, Message
from routines.core.options import with_options
from routines.core.problems import Document, Problem, problem
from routines.core.questions import About, Asked, label_of
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.routine import Routine
from routines.core.text import age_labels, shown
from routines.models import events
from routines.models.coefficients import Floats
from routines.models.intervals import poisson_limits
from routines.models.unknown_age import prorate

_HIGHEST_CRUDE_RATE = 60
_ENDS = ("poblacion_inicial", "poblacion_final")
_OF_BIRTHS = ("defunciones_infantiles", "defunciones_neonatales", "defunciones_maternas")
_TOTALS = ("poblacion", *_ENDS, "nacimientos", "defunciones", *_OF_BIRTHS)
_PARTS = (
    ("defunciones_infantiles", "defunciones"),
    ("defunciones_neonatales", "defunciones_infantiles"),
    ("defunciones_neonatales", "defunciones"),
    ("defunciones_maternas", "defunciones"),
    *((deaths, "nacimientos") for deaths in _OF_BIRTHS),
)


class Rate(NamedTuple):
    label: str
    events: str
    base: str
    per: int = 1000


_RATES = {
    "natalidad": Rate(N_("Natalidad"), "nacimientos", "poblacion"),
    "mortalidad": Rate(N_("Mortalidad"), "defunciones", "poblacion"),
    "mortalidad_infantil": Rate(N_("Mortalidad infantil"), _OF_BIRTHS[0], "nacimientos"),
    "mortalidad_neonatal": Rate(N_("Mortalidad neonatal"), _OF_BIRTHS[1], "nacimientos"),
    "mortalidad_posneonatal": Rate(N_("Mortalidad posneonatal"), "posneonatales", "nacimientos"),
    "mortalidad_materna": Rate(N_("Mortalidad materna"), _OF_BIRTHS[2], "nacimientos", 100_000),
}
_BALANCE = {
    "crecimiento_natural": N_("Crecimiento natural, por mil"),
    "migracion_neta": N_("Migración neta, en personas"),
    "tasa_migracion": N_("Migración neta, por mil"),
    "crecimiento": N_("Crecimiento total, por mil"),
}


def _total(label: str, help: str, *, extra: bool = False) -> Asked:
    return Asked(label, help, blank=N_("sin dato"), counts=True, extra=extra)


class ByAge(AgeColumns):
    ANY_GROUPS = True
    FIRST_AGE = None

    poblacion: Annotated[list[Count] | None, Asked(counts=True)] = None
    defunciones: Annotated[list[Count] | None, Asked(N_("Defunciones"), counts=True)] = None

    def rules(self) -> Iterator[Problem]:
        return events.events_without_people(
            ("defunciones",), self.defunciones, self.poblacion, "poblacion"
        )


class Input(events.WithEvents):
    poblacion: Annotated[
        Count | None,
        _total(
            N_("Población"),
            N_(
                "La de mitad del período. Si falta, es el promedio de la inicial y la final, o la "
                "suma de las edades."
            ),
        ),
    ] = None
    nacimientos: Annotated[
        Count | None, _total(N_("Nacimientos"), N_("Los nacidos vivos del período."))
    ] = None
    defunciones: Annotated[
        Count | None,
        _total(N_("Defunciones"), N_("Las de todas las edades. Si faltan, se suman las edades.")),
    ] = None
    defunciones_infantiles: Annotated[
        Count | None,
        _total(N_("Defunciones infantiles"), N_("Las de menores de un año, con las neonatales.")),
    ] = None
    defunciones_neonatales: Annotated[
        Count | None,
        _total(N_("Defunciones neonatales"), N_("Las de menores de 28 días."), extra=True),
    ] = None
    defunciones_maternas: Annotated[
        Count | None,
        _total(N_("Defunciones maternas"), N_("Por embarazo, parto o puerperio."), extra=True),
    ] = None
    poblacion_inicial: Annotated[
        Count | None,
        _total(N_("Población inicial"), N_("Con la final, da la migración neta."), extra=True),
    ] = None
    poblacion_final: Annotated[
        Count | None,
        _total(N_("Población final"), N_("Con la inicial, da la migración neta."), extra=True),
    ] = None
    poblacion_ignorada: Count = 0
    defunciones_ignoradas: Count = 0
    datos: Annotated[
        ByAge | None,
        Asked(
            N_("Datos por edad"),
            N_("Dan las tasas por edad, y los totales que falten."),
            prompt=N_("Población y defunciones por edad"),
        ),
    ] = None

    def by_age(self, key: str) -> Floats | None:
        """A column, with its share of the cases of unknown age."""
        column = getattr(self.datos, key, None)
        unknown = self.poblacion_ignorada if key == "poblacion" else self.defunciones_ignoradas
        return None if column is None else prorate(column, unknown)

    def sums(self) -> dict[str, float]:
        """The totals that the columns give. Ages that start after 0 are not everybody."""
        ages = self.datos.edad if self.datos else []
        columns = {key: self.by_age(key) for key in ("poblacion", "defunciones") if ages[:1] == [0]}
        found = {key: float(column.sum()) for key, column in columns.items() if column is not None}
        if ages[:2] == [0, 1] and (deaths := columns["defunciones"]) is not None:
            found["defunciones_infantiles"] = float(deaths[0])
        return found

    def totals(self) -> dict[str, float]:
        found = {key: getattr(self, key) for key in self.given(*_TOTALS)}
        if found.keys() >= set(_ENDS):
            found.setdefault("poblacion", sum(found[key] for key in _ENDS) / 2)
        return self.sums() | found

    @property
    def has_age_rates(self) -> bool:
        return bool(self.datos and self.datos.poblacion and self.datos.defunciones)

    def rules(self) -> Iterator[Problem]:
        totals = self.totals()
        yield from self.together(*_ENDS)
        if totals.get("poblacion") == 0:
            yield problem(("poblacion",), "sin-poblacion", "es 0; escriba un valor mayor.")
        if self.defunciones_ignoradas and not any(getattr(self.datos, "defunciones", None) or ()):
            text = "no hay defunciones por edad entre las que repartirlas; súmelas al total."
            yield problem(("defunciones_ignoradas",), "ignoradas-sin-edades", text)
        for part, whole in _PARTS:
            if totals.get(part, 0) > totals.get(whole, math.inf):
                yield problem(
                    (part,),
                    "parte-mayor",
                    "{part} supera a {column} ({whole}); corrija una de las dos cifras.",
                    part=shown(totals[part]),
                    column=Keys(whole),
                    whole=shown(totals[whole]),
                )
        pairs = ({rate.events, rate.base} for rate in _RATES.values())
        if not (self.has_age_rates or any(pair <= totals.keys() for pair in pairs)):
            yield problem(
                ("nacimientos" if "poblacion" in totals else "poblacion",),
                "faltan-datos",
                "faltan datos para toda tasa; indique {key:poblacion} con {key:nacimientos} o "
                "{key:defunciones}, o bien {key:nacimientos} con {key:defunciones_infantiles}.",
            )


class Result(NamedTuple):
    """NaN for what lacks its data."""

    totals: dict[str, float]
    rates: dict[str, tuple[float, ...]]
    """Each with its lower and upper limits, as is `by_age`."""
    balance: dict[str, float]
    by_age: tuple[Floats, ...] | None


def _by_age(data: Input) -> tuple[Floats, ...] | None:
    people, deaths = data.by_age("poblacion"), data.by_age("defunciones")
    if people is None or deaths is None:
        return None
    exposure = data.exposure(people)
    limits = (1000 * n / np.where(exposure > 0, exposure, np.nan) for n in poisson_limits(deaths))
    return 1000 * events.rates_of(deaths, exposure), *limits


def compute(data: Input) -> Result:
    totals = dict.fromkeys(_TOTALS, math.nan) | data.totals()
    totals["posneonatales"] = totals["defunciones_infantiles"] - totals["defunciones_neonatales"]
    exposure = totals["poblacion"] * data.anios_registro
    bases = {"poblacion": exposure or math.nan, "nacimientos": totals["nacimientos"] or math.nan}
    rates = {
        key: tuple(per * n / bases[base] for n in (totals[count], *poisson_limits(totals[count])))
        for key, (_label, count, base, per) in _RATES.items()
    }
    natural = totals["nacimientos"] - totals["defunciones"]
    migrants = totals["poblacion_final"] - totals["poblacion_inicial"] - natural
    balance = {
        "crecimiento_natural": 1000 * natural / bases["poblacion"],
        "migracion_neta": migrants,
        "tasa_migracion": 1000 * migrants / bases["poblacion"],
        "crecimiento": 1000 * (natural + migrants) / bases["poblacion"],
    }
    return Result(totals, rates, balance, _by_age(data))


def _rate_columns(values: list[Floats] | tuple[Floats, ...], meaning: str) -> list[Column]:
    lower, upper = _("El límite inferior del 95 %."), _("El límite superior del 95 %.")
    return [
        Column("tasa", _("Tasa"), values[0], 2, meaning=meaning),
        Column("tasa_inferior", _("Límite\ninferior"), values[1], 2, meaning=lower),
        Column("tasa_superior", _("Límite\nsuperior"), values[2], 2, meaning=upper),
    ]


def _summary(result: Result) -> Iterator[Table]:
    """Programs get single figures; readers, a row for each rate that has its data."""
    figures = [
        Figure(key + end, None, value)
        for key, values in result.rates.items()
        for end, value in zip(("", "_inferior", "_superior"), values, strict=True)
    ]
    figures += [Figure(key, None, value) for key, value in result.balance.items()]
    figures += [Figure(key, None, result.totals[key]) for key in _TOTALS]
    yield Table("resumen", figures=figures, use="export")
    if not (known := {k: _RATES[k] for k, v in result.rates.items() if not math.isnan(v[0])}):
        return
    rates, units = known.values(), {"poblacion": _("{} hab."), "nacimientos": _("{} nac.")}
    counts = [round(result.totals[rate.events], 1) for rate in rates]
    bases = [units[rate.base].format(rate.per) for rate in rates]
    columns = [
        Column("medida", _("Medida"), [_(r.label) for r in rates], meaning=_("Qué tasa es.")),
        Column("hechos", _("Hechos"), counts, meaning=_("Los nacimientos o las defunciones.")),
        *_rate_columns(
            list(np.array([result.rates[key] for key in known]).T),
            _("Los hechos por cada tantos habitantes al año, o por cada tantos nacimientos."),
        ),
        Column("base", _("Por cada"), bases, meaning=_("Habitantes o nacimientos.")),
    ]
    listed = [
        ("poblacion", N_("Población"), result.totals["poblacion"]),
        *((key, label, result.balance[key]) for key, label in _BALANCE.items()),
    ]
    figures = [
        Figure(key, _(label), value, 0 if key in ("poblacion", "migracion_neta") else 2)
        for key, label, value in listed
        if not math.isnan(value)
    ]
    yield Table("tasas_brutas", _("TASAS DEL PERÍODO"), columns, figures=figures, use="listing")


def _age_table(data: Input, ages: list[int], rates: tuple[Floats, ...]) -> Table:
    people, deaths = data.by_age("poblacion"), data.by_age("defunciones")
    columns = [
        age_column(ages, labels=age_labels(ages, open_ended=True)),
        Column("poblacion", _("Población"), people, 0, meaning=_("La población media.")),
        Column("defunciones", _("Defunciones"), deaths, 0, meaning=_("Las del período.")),
        *_rate_columns(rates, _("Las defunciones anuales por mil personas de esa edad.")),
    ]
    return Table("tasas", _("TASAS DE MORTALIDAD POR EDAD, POR MIL"), columns)


def _remarks(result: Result) -> Iterator[str]:
    needs: dict[str, tuple[str, ...]] = {
        _(rate.label): (rate.events, rate.base)
        for rate in _RATES.values()
        if rate.events in _TOTALS
    }
    needs[_("Migración neta")] = (*_ENDS, "nacimientos", "defunciones")
    if not math.isnan(result.balance["migracion_neta"]):
        text = "La migración neta es un residuo: incluye los errores de los censos y los registros."
        yield Message("migracion-residual", text)
    if result.totals["nacimientos"] == 0:
        yield Message("sin-nacimientos", "Sin nacimientos no hay mortalidad infantil ni materna.")
    for name, keys in needs.items():
        if missing := [key for key in keys if math.isnan(result.totals[key])]:
            text = "Para la {name} hace falta indicar {keys}."
            yield Message("medida-sin-datos", text, name=name.lower(), keys=Keys(missing))


def _warnings(data: Input, result: Result) -> Iterator[str]:
    for key in ("natalidad", "mortalidad"):
        if result.rates[key][0] > _HIGHEST_CRUDE_RATE:
            yield Message(
                "tasa-bruta-alta",
                "La {name} es de {rate:.1f} por mil, y rara vez pasa de {most}: revise la unidad "
                "de la población y {key:anios_registro}.",
                name=_(_RATES[key].label).lower(),
                rate=result.rates[key][0],
                most=_HIGHEST_CRUDE_RATE,
            )
    for key, found in data.sums().items():
        if not math.isclose(stated := getattr(data, key) or found, found, rel_tol=0.01, abs_tol=1):
            text = "En {name}, el total es {stated} y las edades dan {found}; se usó el total."
            said = {"stated": shown(stated), "found": shown(found)}
            yield Message("total-y-edades", text, name=Keys(key), **said)
    if data.datos:
        yield from events.prorating_warning("poblacion", data.poblacion_ignorada)
        yield from events.prorating_warning("defunciones", data.defunciones_ignoradas)
    if data.datos and data.datos.poblacion and data.has_age_rates:
        yield from events.empty_groups_warning(data.datos.edad, data.datos.poblacion)


def _charts(data: Input, result: Result) -> list[Chart]:
    if data.datos and result.by_age and result.by_age[0].any():
        rate, low, high = (np.where(result.by_age[0] > 0, v, np.nan) for v in result.by_age)
        line = Series(_("Tasa"), data.datos.edad, rate, "marked", low, high)
        return [Chart(_("Mortalidad por edad"), _("Edad"), _("Tasa por mil"), [line], "log")]
    known = [k for k, v in result.rates.items() if not math.isnan(v[0]) and _RATES[k].per == 1000]
    if not known:
        return []
    rate, low, high = np.array([result.rates[key] for key in known]).T
    names = [_(_RATES[key].label) for key in known]
    points = Series(_("Tasa"), np.arange(len(known)), rate, "points", low, high, names)
    return [Chart(_("Tasas del período"), "", _("Tasa por mil"), [points], "ranked")]


def report(data: Input, result: Result) -> Report:
    tables = list(_summary(result))
    if data.datos and result.by_age:
        tables.append(_age_table(data, data.datos.edad, result.by_age))
    return Report(
        _("TASAS BRUTAS Y POR EDAD"),
        data.titulo,
        tables,
        conventions=[_("Los límites son los exactos de Poisson, del 95 %."), *data.years_note()],
        remarks=list(_remarks(result)),
        warnings=list(_warnings(data, result)),
        charts=lambda: _charts(data, result),
    )


def _as_totals(table: Tabulated) -> None:
    """Only people and deaths go by age, and not even they if the table has no ages."""
    by_age = ByAge.column_keys() if len(table.columns[AGE]) > 1 else [AGE]
    for key in [key for key in table.columns if key not in by_age]:
        (total,) = added(*([cell] for cell in table.columns.pop(key)))
        (table.options[key],) = added([total], [table.options.get(key, 0.0)])


def _document(columns: ColumnValues, options: Document) -> Document:
    return with_options({"datos": columns} if columns.keys() - {AGE} else {}, options)


def _layout() -> Layout:
    usual = layout_of_datos(Input, template=("poblacion", "defunciones"))
    births = ("nacidos vivos", "nascidos vivos", "nacidos", "naissances vivantes")
    totals = [
        Field(key, "count", label_of(Input, key), usual=births if key == "nacimientos" else ())
        for key in _TOTALS
        if key not in usual.kinds
    ]
    return usual._replace(
        fields=[*usual.fields, *totals],
        document=_document,
        derivation=Derivation(apply=_as_totals),
        unknown_age={**usual.unknown_age, **{field.key: field.key for field in totals}},
        takes_totals=True,
    )


def _headline(key: str, heading: str, meaning: str) -> Headline:
    return Headline(key, heading, meaning, "resumen", key)


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["resumen", "tasas"],
    about=About(
        estimates=N_(
            "Las tasas brutas de natalidad y mortalidad, la mortalidad infantil, neonatal y "
            "materna, la migración neta por residuo y las tasas de mortalidad por edad."
        ),
        data=N_(
            "La población, los nacimientos y las defunciones de un período: los totales que "
            "tenga, o la población y las defunciones por edad."
        ),
        assumptions=N_(
            "El registro es completo, y los hechos son de la misma población. Los límites "
            "cubren solo el azar de los recuentos, no la omisión."
        ),
        reading=N_(
            "Las tasas brutas dependen de la estructura por edad: para comparar poblaciones, "
            "estandarícelas. Con pocos hechos, mire los límites antes que la tasa."
        ),
        reference=N_("Preston, Heuveline y Guillot (2001), capítulos 1 y 2; Garwood (1936)."),
    ),
    table=_layout,
    headlines=[
        _headline("natalidad", N_("Natalidad"), N_("Nacimientos anuales por mil habitantes.")),
        _headline("mortalidad", N_("Mortalidad"), N_("Defunciones anuales por mil habitantes.")),
        _headline(
            "mortalidad_infantil",
            N_("M. infantil"),
            N_("Defunciones de menores de un año por mil nacimientos."),
        ),
        _headline(
            "crecimiento_natural", N_("Crec. natural"), N_("La natalidad menos la mortalidad.")
        ),
    ],
)
