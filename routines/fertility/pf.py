"""Fertility by Brass's P/F method, from one census or two (menu 2.1)."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from pydantic import model_validator

from routines.core.inputs import Count, FiveYearGroups, Positive, Year
from routines.core.language import N_, _
from routines.core.layouts import AGE, Layout, layout_of_datos
from routines.core.messages import Keys, Message, code_of
from routines.core.methods import PRESENT
from routines.core.problems import Document, Problem, problem
from routines.core.questions import About
from routines.core.remedies import USE_PRESENT
from routines.core.report import Column, Report, Table
from routines.core.routine import Routine
from routines.core.text import plain_choice
from routines.fertility import fertility_ratios, parities
from routines.fertility.fertility_ratios import CHAINS, HEADLINES, Groups, RatioInput
from routines.fertility.parities import AGE_COLUMN
from routines.models.children_tables import CHILDREN_BORN
from routines.models.coefficients import Floats
from routines.models.parity_ratios import Comparison, intercensal_parities

EARLIER = "_anterior"
"""Ends the keys of the earlier census."""
BASIC_KEYS = ("mujeres", "hijos_tenidos", "nacimientos")
INTERVALS = (4, 15)
TWO_CENSUS_GROUPS = [25, 30, 35]
_CENSUS_KEYS = (*BASIC_KEYS, *parities.KEYS)
_EARLIER_KEYS = tuple(key + EARLIER for key in _CENSUS_KEYS)
_TWO_CENSUS_CAUTION: str = Message(
    "dos-censos",
    "Con dos censos, la migración, o una omisión de hijos distinta en cada uno, sesga el "
    "resultado.",
)


class Census(NamedTuple):
    women: list[float]
    children: list[float]
    births: list[float]
    childless: list[float] | None
    unknown: list[float] | None

    @property
    def rates(self) -> Floats:
        return np.array(self.births) / np.array(self.women)


class Data(FiveYearGroups):
    COUNTS = (*_CENSUS_KEYS, *_EARLIER_KEYS)
    HEADINGS = {
        key + EARLIER: [
            f"{name} {when}"
            for name in names
            for when in ("anterior", "anteriores", "censo anterior", "primer censo")
        ]
        for key, names in {
            "mujeres": ("mujeres", "total mujeres"),
            "hijos_tenidos": ("hijos tenidos", "hijos nacidos vivos"),
            "nacimientos": ("nacimientos", "nacimientos último año"),
            "sin_hijos": ("sin hijos", "mujeres sin hijos"),
            "paridez_ignorada": ("paridez ignorada",),
        }.items()
    } | {"nacimientos": ["nacimientos año anterior", "nacimientos meses anteriores"]}
    DERIVATION = CHILDREN_BORN

    mujeres: list[Positive]
    hijos_tenidos: list[Count]
    nacimientos: list[Count]
    sin_hijos: list[Count] | None = None
    paridez_ignorada: list[Count] | None = None
    mujeres_anterior: list[Positive] | None = None
    hijos_tenidos_anterior: list[Count] | None = None
    nacimientos_anterior: list[Count] | None = None
    sin_hijos_anterior: list[Count] | None = None
    paridez_ignorada_anterior: list[Count] | None = None

    def censuses(self) -> dict[str, Census]:
        """By the suffix of their keys."""
        return {
            suffix: Census(*(getattr(self, key + suffix) for key in _CENSUS_KEYS))
            for suffix in ("", EARLIER)
            if all(getattr(self, key + suffix) for key in BASIC_KEYS)
        }

    def rules(self) -> Iterator[Problem]:
        given = self.given(*_EARLIER_KEYS)
        for key in (key + EARLIER for key in BASIC_KEYS):
            if given and key not in given:
                yield problem(
                    (key,),
                    "falta-acompanante",
                    "falta la columna, que debe acompañar a {other}.",
                    other=Keys(given),
                )
        for suffix, census in self.censuses().items():
            yield from fertility_ratios.needs_births(f"nacimientos{suffix}", census.births)
            yield from parities.problems(census.women, census.childless, census.unknown, suffix)


class Input(RatioInput):
    grupos_el_badry: Groups | None = None
    datos: Data
    anio_anterior: Year | None = None

    @model_validator(mode="before")
    @classmethod
    def _usual_groups(cls, keys: Any) -> Any:
        if isinstance(keys, dict) and keys.get("anio_anterior") is not None:
            return {"factor_grupos": TWO_CENSUS_GROUPS, **keys}
        return keys

    @property
    def dates(self) -> tuple[float, float] | None:
        """Of two censuses, the earlier first."""
        return (self.anio_anterior, self.anio) if self.anio_anterior and self.anio else None

    def beyond_1985(self) -> str:
        if self.datos.mujeres_anterior:
            return _("dos censos")
        return _("mujeres de paridez ignorada") if self.datos.paridez_ignorada else ""

    def rules(self) -> Iterator[Problem]:
        yield from super().rules()
        yield from fertility_ratios.el_badry_groups(self.grupos_el_badry)
        yield from self._date_rules()
        if self.metodo == "1985" and (reason := self.beyond_1985()):
            yield problem(
                ("metodo",),
                "pide-metodo-actual",
                "el método original no admite {reason}.",
                USE_PRESENT,
                reason=reason,
            )

    def _date_rules(self) -> Iterator[Problem]:
        if not self.datos.mujeres_anterior:
            if self.anio_anterior:
                columns = Keys(key + EARLIER for key in BASIC_KEYS)
                yield problem(
                    ("anio_anterior",),
                    "faltan-datos-del-censo",
                    "faltan los datos de ese censo; agregue {columns}, o quite la fecha.",
                    columns=columns,
                )
            return
        for key in ("anio", "anio_anterior"):
            if not self.given(key):
                yield problem(
                    (key,),
                    "falta-fecha",
                    "falta el dato; con dos censos, indique la fecha de ambos.",
                )
        if not self.dates:
            return
        earlier, later = self.dates
        if not INTERVALS[0] <= round(later - earlier, 6) <= INTERVALS[1]:
            yield problem(
                ("anio_anterior",),
                "intervalo-invalido",
                "{earlier:g} no sirve; el censo anterior debe ser de {least} a {most} años antes "
                "que el último ({later:g}). Corrija las fechas, o use un solo censo.",
                earlier=earlier,
                least=INTERVALS[0],
                most=INTERVALS[1],
                later=later,
            )


def _layout(options: Document) -> Layout:
    layout = layout_of_datos(Input)
    # Only its date asks for an earlier census: «nacimientos del año anterior» heads one census's.
    if options.get("anio_anterior") is not None:
        return layout._replace(headed_as=dict(zip(_EARLIER_KEYS, _CENSUS_KEYS, strict=True)))
    # The original method gives women of unknown parity the mean of their age.
    keys = _CENSUS_KEYS if plain_choice(options.get("metodo")) == PRESENT else BASIC_KEYS
    return layout._replace(fields=[f for f in layout.fields if f.key in (AGE, *keys)])


def _parities(data: Input) -> dict[str, parities.Parities]:
    return {
        suffix: parities.mean_parities(
            census.women, census.children, census.childless, census.unknown, data.grupos_el_badry
        )
        for suffix, census in data.datos.censuses().items()
    }


def compute(data: Input) -> Comparison:
    rates = np.mean([census.rates for census in data.datos.censuses().values()], axis=0)
    by_census = _parities(data)
    means = by_census[""].means
    if data.dates:
        means = intercensal_parities(by_census[EARLIER].means, means, data.dates[1] - data.dates[0])
    return fertility_ratios.compare(data, means, rates, rates)


def _factor_name(data: Input) -> str:
    numbers = fertility_ratios.group_numbers(data)
    if len(numbers) > 2:
        return fertility_ratios.mean_in_words(numbers)
    terms = "+".join(f"P{number}/F{number}" for number in numbers)
    return f"({terms})/2" if len(numbers) == 2 else terms


def _census_names(data: Input) -> dict[str, str]:
    """What follows a title or a measure to say whose it is; nothing, with one census."""
    return {"": " del último censo", EARLIER: " del censo anterior"} if data.dates else {"": ""}


def _census_tables(data: Input, by_census: dict[str, parities.Parities]) -> list[Table]:
    source, tables = data.nacimientos_segun.upper(), []
    for suffix, name in _census_names(data).items():
        census = data.datos.censuses()[suffix]
        columns = [
            AGE_COLUMN,
            Column("mujeres", "TOTAL\nMUJERES", census.women, meaning=_("el número de mujeres.")),
            Column(
                "hijos_tenidos",
                "HIJOS\nTENIDOS",
                census.children,
                meaning=_("los hijos nacidos vivos."),
            ),
            Column(
                "nacimientos",
                f"NACIDOS ÚLT. AÑO\nSEGÚN {source}",
                census.births,
                meaning=_("los nacimientos del año."),
            ),
        ]
        tables.append(Table(f"datos{suffix}", name and f"Datos{name}", columns, use="printer"))
        tables += parities.tables(by_census[suffix], suffix, name)
    return tables


def _estimates(data: Input, result: Comparison) -> Table:
    reported = parities.column(result.reported)
    if data.dates:
        meaning = _("Los hijos por mujer de una cohorte que viviera con la fecundidad intercensal.")
        reported = reported._replace(meaning=meaning)
    columns = [
        reported,
        Column(
            "tasa",
            "TASA FEC.\nf(i)",
            result.rates,
            4,
            meaning=_("los nacimientos del último año, por mujer."),
        ),
        fertility_ratios.cumulated_column("FEC.ACUM.\nFA(i)", result),
        Column(
            "paridez_estimada",
            "PARIDAD\nEST. F(i)",
            result.equivalents,
            4,
            meaning=_("la paridez que darían las tasas del último año."),
        ),
        fertility_ratios.ratio_column("P/F", result),
    ]
    if data.nacimientos_segun == "censo":
        columns.append(fertility_ratios.observed_column(result))
    return fertility_ratios.results_table(data, result, columns, _factor_name(data))


def _interval_conventions(earlier: float, later: float) -> list[str]:
    found = [
        f"Censos de {earlier:g} y {later:g}: P(i) es la paridez de una cohorte hipotética entre "
        f"ambos, y f(i), el promedio de sus tasas. El resultado es de {(earlier + later) / 2:g}."
    ]
    if later - earlier < 5:
        found.append("El intervalo, menor de 5 años, se tomó como de 5.")
    return found


def _of_census(whose: str, warning: str) -> str:
    return Message(code_of(warning), "{whose}{warning}", whose=whose, warning=warning)


def report(data: Input, result: Comparison) -> Report:
    by_census = _parities(data)
    reported, corrected = 5 * result.observed.sum(), 5 * result.corrected.sum()
    conventions, warnings = fertility_ratios.conventions(data), []
    for suffix, name in _census_names(data).items():
        means, whose = by_census[suffix], name and f"Datos{name}. "
        conventions += [whose + text for text in means.conventions]
        warnings += [_of_census(whose, warning) for warning in means.warnings]
        warnings += fertility_ratios.steep_drops(means.means, f"La paridez{name}")
    warnings += fertility_ratios.warnings(result)
    if data.dates:
        conventions += _interval_conventions(*data.dates)
        remarks, midway = [_TWO_CENSUS_CAUTION], sum(data.dates) / 2
    else:
        warnings += fertility_ratios.falling_fertility(result.ratios, reported, corrected)
        remarks, midway = fertility_ratios.remarks(result, "P/F"), None
    totals = {"P/F": corrected, "Declarada": reported}
    return Report(
        "ESTIMACIÓN DE LA FECUNDIDAD A TRAVÉS DEL MÉTODO P/F",
        data.titulo,
        [*_census_tables(data, by_census), _estimates(data, result)],
        conventions=conventions,
        remarks=remarks,
        warnings=warnings,
        charts=lambda: fertility_ratios.charts(result, "P/F"),
        dated=lambda: fertility_ratios.dated(data, totals, date=midway),
    )


ABOUT = About(
    N_(
        "Tasas de fecundidad con la forma de los nacimientos del último año y el nivel de los "
        "hijos tenidos por las mujeres jóvenes."
    ),
    N_(
        "Por grupos de 15 a 49 años: mujeres, hijos tenidos en toda la vida y nacimientos de un "
        "año. El método actual admite además las mujeres sin hijos y las de paridez ignorada, y "
        "un censo anterior, de 4 a 15 años antes (en la hoja de respuestas)."
    ),
    N_(
        "La fecundidad ha sido constante, salvo con dos censos; la omisión de nacimientos es "
        "pareja en todas las edades; las mujeres jóvenes declaran bien sus hijos."
    ),
    N_(
        "- P(i): hijos por mujer. f(i): la tasa del último año. FA(i): su acumulada.\n"
        "- F(i): los hijos por mujer que darían esas tasas.\n"
        "- P/F: sobre 1, faltan nacimientos. Si sube con la edad, la fecundidad viene bajando.\n"
        "- 5fx: la tasa, llevada a la edad en el parto. CORREGIDA: esa por el factor.\n"
        "- FEC. TOTAL: la tasa global de fecundidad."
    ),
    N_("Naciones Unidas (1983), Manual X, págs. 31-37."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["el_badry", "el_badry_anterior", "estimaciones"],
    table_for=_layout,
    headlines=HEADLINES,
    chains=CHAINS,
    about=ABOUT,
)
