"""Deaths by age and cause, of a population and perhaps of a reference."""

from collections.abc import Iterable, Iterator
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.inputs import (
    ABRIDGED,
    FIVE_YEARS,
    OLDEST_AGE,
    SINGLE_YEARS,
    AgeColumns,
    Count,
    OneOrMany,
    Text,
    Whole,
)
from routines.core.language import N_
from routines.core.messages import Keys
from routines.core.options import plain_key
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import series, shown
from routines.models.coefficients import Floats
from routines.models.events import events_without_people
from routines.models.standard_populations import STANDARDS, StandardName
from routines.mortality.event_counts import WithLifeTable

REST = "resto"
REFERENCE = "_referencia"
MOST_CAUSES = 2000
Causes = Annotated[dict[str, list[Count]], Field(max_length=MOST_CAUSES)]
Counts = list[Count] | None


class Data(AgeColumns):
    GROUPINGS = ABRIDGED | FIVE_YEARS | SINGLE_YEARS
    ANY_GROUPS = True
    SOURCES = (("poblacion",), ("mx",))
    USUAL_AGES = (0, 85)

    poblacion: Annotated[
        Counts, Asked(help=N_("La población a mitad del período."), counts=True)
    ] = None
    mx: Annotated[
        Counts,
        Asked(N_("Tasa m(x)"), N_("La tasa por persona de todas las causas, si no hay población.")),
    ] = None
    defunciones: Annotated[
        Counts,
        Asked(
            N_("Defunciones"),
            N_("Las de todas las causas. Lo que las causas no cubran será la causa «resto»."),
            counts=True,
        ),
    ] = None
    poblacion_referencia: Annotated[
        Counts,
        Asked(
            N_("Población ref."),
            N_("Con ella y sus causas se explica la diferencia de e(0) entre las dos poblaciones."),
            prompt=N_("¿Tiene la población de una referencia con la cual comparar?"),
            counts=True,
        ),
    ] = None
    mx_referencia: Annotated[Counts, Asked(N_("m(x) ref."), extra=True)] = None
    defunciones_referencia: Annotated[
        Counts, Asked(N_("Defunciones ref."), counts=True, extra=True)
    ] = None

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("poblacion", "mx")
        yield from self.one_of("poblacion_referencia", "mx_referencia", required=False)


class Side(NamedTuple):
    """The figures of the data, or of the reference."""

    suffix: str
    """Of its keys."""
    people: list[float] | None
    rates: list[float] | None
    total: list[float] | None
    causes: dict[str, list[float]]

    @property
    def figures(self) -> Floats:
        """Causes by ages."""
        return np.array(list(self.causes.values()), dtype=float)

    @property
    def has_counts(self) -> bool:
        """Beside death rates, only whole numbers are taken for deaths."""
        return self.people is not None or not np.any(np.append(self.figures, self.total or 0) % 1)

    def whole(self) -> tuple[str, list[float]] | None:
        """The column that the causes are parts of: the total, or rates in the causes' own unit."""
        if self.total is not None:
            return "defunciones", self.total
        if self.rates is not None and not self.has_counts:
            return ("mx", self.rates) if self.figures.sum() < 2 * sum(self.rates) else None
        return None

    def remainder(self) -> Floats:
        """What the causes leave of their whole beyond rounding. An excess is negative."""
        figures, whole = self.figures, self.whole()
        if whole is None:
            return np.zeros(figures.shape[1])
        left, slack = whole[1] - figures.sum(axis=0), 1e-9 * np.array(whole[1])
        if np.any(figures % 1):
            digits = next(
                (n for n in range(1, 12) if np.array_equal(figures, figures.round(n))), 12
            )
            slack += 0.5 * (len(figures) + 1) * 10.0**-digits + 1e-4 * np.array(whole[1])
        if np.any(left < -slack):
            return np.where(left < -slack, left, 0)
        return np.maximum(left, 0) * np.any(left > slack)


def position_of(name: str, names: Iterable[str]) -> int | None:
    """Names match in any case, with or without accents."""
    wanted = plain_key(name)
    return next((n for n, other in enumerate(names) if plain_key(other) == wanted), None)


class Input(WithLifeTable):
    datos: Annotated[
        Data,
        Asked(help=N_("La población o las tasas. El total de defunciones puede quedar en blanco.")),
    ]
    causas: Annotated[
        Causes,
        Asked(
            N_("Causas"),
            N_(
                "Las defunciones de cada causa, por edad. Ninguna debe incluir a otra. Con tasas "
                "m(x) en lugar de población, pueden ser las tasas de cada causa."
            ),
            prompt=N_("Defunciones por causa"),
            rows_of="datos",
        ),
    ]
    causas_referencia: Annotated[
        Causes | None,
        Asked(
            N_("Causas de la referencia"),
            N_("Las mismas causas en otra población, para explicar la diferencia de e(0)."),
            rows_of="datos",
            extra=True,
        ),
    ] = None
    mal_definidas: Annotated[
        Text | None,
        Asked(
            N_("Mal definidas"),
            N_("El nombre de una causa. A cada edad se reparte en proporción a las demás."),
            prompt=N_("Causa mal definida que se reparte"),
            blank=N_("ninguna"),
        ),
    ] = None
    sin_reparto: Annotated[
        list[Text] | None,
        OneOrMany,
        Asked(
            N_("Sin reparto"),
            N_("Las causas externas, por ejemplo, rara vez quedan mal definidas."),
            prompt=N_("Causas que no reciben mal definidas"),
            blank=N_("todas reciben"),
            when=lambda answers: answers["mal_definidas"],
        ),
    ] = None
    edad_avpp: Annotated[
        Whole,
        Field(ge=1, le=OLDEST_AGE),
        Asked(
            N_("Límite de los AVPP"),
            N_("Los años de vida perdidos se cuentan hasta esa edad, que debe iniciar un grupo."),
            extra=True,
        ),
    ] = 70
    estandar: Annotated[
        StandardName,
        Asked(
            N_("Estándar"),
            N_("La población cuyas edades ponderan las tasas estandarizadas."),
            choices=STANDARDS,
            extra=True,
        ),
    ] = "oms"
    defunciones_ignoradas: Count = 0
    causas_sin_edad: Annotated[
        dict[str, Count] | None,
        Asked(
            N_("Sin edad, por causa"),
            N_("Las defunciones de edad ignorada de cada causa, que se prorratean dentro de ella."),
            counts=True,
            extra=True,
        ),
    ] = None

    @property
    def side(self) -> Side:
        datos = self.datos
        return Side("", datos.poblacion, datos.mx, datos.defunciones, self.causas)

    @property
    def reference(self) -> Side | None:
        if self.causas_referencia is None:
            return None
        datos = self.datos
        columns = datos.poblacion_referencia, datos.mx_referencia, datos.defunciones_referencia
        return Side(REFERENCE, *columns, self.causas_referencia)

    def rules(self) -> Iterator[Problem]:
        for side in filter(None, (self.side, self.reference)):
            yield from list(_of_names(side)) or _of_figures(side, self.datos.edad)
        yield from self._of_reference()
        yield from self._of_named_causes()
        yield from self._of_unknown_ages()
        if self.edad_avpp not in self.datos.edad:
            nearest = min(self.datos.edad[1:] or [1], key=lambda age: abs(age - self.edad_avpp))
            template = N_("ningún grupo empieza en {age}; use un límite de grupo, como {nearest}.")
            yield problem(
                ("edad_avpp",), "limite-corta-grupo", template, age=self.edad_avpp, nearest=nearest
            )
        if self.estandar == "promedio" and not (
            self.datos.poblacion and self.datos.poblacion_referencia
        ):
            template = N_("el promedio necesita {keys}; agréguelas, o elija otro estándar.")
            keys = Keys(["poblacion", "poblacion_referencia"])
            yield problem(("estandar",), "promedio-sin-poblaciones", template, keys=keys)

    def _of_reference(self) -> Iterator[Problem]:
        bases = "poblacion_referencia", "mx_referencia"
        given = self.datos.given(*bases, "defunciones_referencia")
        if self.causas_referencia is None:
            if given:
                template = N_("faltan las causas que acompañan a {keys}; agréguelas.")
                yield problem(("causas_referencia",), "falta-dato", template, keys=Keys(given))
            return
        yield from (fault.under("datos") for fault in self.datos.one_of(*bases))
        ours, theirs = ({plain_key(n): n for n in c} for c in (self.causas, self.causas_referencia))
        both = ours | theirs
        if odd := [
            n for key, n in both.items() if key != REST and (key in ours) != (key in theirs)
        ]:
            template = N_("{names} no está en ambas poblaciones; use las mismas causas en las dos.")
            names = series(map(shown, odd[:8]))
            yield problem(("causas_referencia",), "causas-dispares", template, names=names)

    def _of_named_causes(self) -> Iterator[Problem]:
        named = {
            "mal_definidas": [self.mal_definidas] if self.mal_definidas else [],
            "sin_reparto": self.sin_reparto or [],
            "causas_sin_edad": list(self.causas_sin_edad or ()),
        }
        for key, names in named.items():
            known = {*map(plain_key, self.causas), REST} if names else set()
            for name in (name for name in names if plain_key(name) not in known):
                template = N_("{name} no es una de las causas; use {known}.")
                listed = series(map(shown, list(self.causas)[:25]), "o")
                yield problem((key,), "causa-desconocida", template, name=shown(name), known=listed)
        if self.sin_reparto and not self.mal_definidas:
            template = N_("falta el dato, que debe acompañar a {keys}.")
            yield problem(("mal_definidas",), "falta-dato", template, keys=Keys("sin_reparto"))

    def _of_unknown_ages(self) -> Iterator[Problem]:
        by_cause = sum((self.causas_sin_edad or {}).values())
        if 0 < self.defunciones_ignoradas < by_cause * (1 - 1e-9):
            yield problem(
                ("causas_sin_edad",),
                "parte-mayor",
                "{part} supera a {column} ({whole}); corrija una de las dos cifras.",
                part=shown(float(by_cause)),
                column=Keys("defunciones_ignoradas"),
                whole=shown(self.defunciones_ignoradas),
            )
        given = "defunciones_ignoradas" if self.defunciones_ignoradas else "causas_sin_edad"
        if (by_cause or self.defunciones_ignoradas) and self.causas and not self.side.has_counts:
            template = N_("las causas son tasas, y no admiten casos sin edad; quite el dato.")
            yield problem((given,), "ignoradas-sin-recuentos", template)


def _of_names(side: Side) -> Iterator[Problem]:
    key, seen = f"causas{side.suffix}", set()
    if not side.causes:
        template = N_(
            "no hay causas. En una tabla, ponga una columna por causa, o una columna de nombres "
            "con el encabezado «Causa»."
        )
        yield problem((key,), "sin-causas", template)
    for name in side.causes:
        if not name.strip() or name.startswith("_") or plain_key(name) in seen:
            template = N_("{name} está repetido, vacío o empieza con «_»; use otro nombre.")
            yield problem((key,), "nombre-repetido", template, name=shown(name))
        seen.add(plain_key(name))


def _of_figures(side: Side, ages: list[int]) -> Iterator[Problem]:
    key, people = f"causas{side.suffix}", f"poblacion{side.suffix}"
    summed = side.figures.sum(axis=0)
    if not summed.any() and not any(side.total or ()):
        template = N_("no hay ninguna defunción; revise las cifras, o sume más años o áreas.")
        yield problem((key,), "sin-defunciones", template)
    if side.people and not all(side.people):
        columns = {(key, name): deaths for name, deaths in side.causes.items()}
        total = {("datos", f"defunciones{side.suffix}"): side.total}
        for path, deaths in (total if side.total else columns).items():
            yield from events_without_people(path, deaths, side.people, people)
    if whole := side.whole():
        for row in np.flatnonzero(side.remainder() < 0).tolist():
            yield problem(
                ("datos", whole[0] + side.suffix, row),
                "causas-superan-total",
                "las causas suman {parts} a los {age} años, más que el total ({whole}); corrija "
                "las cifras, o quite la causa que incluye a otras.",
                parts=shown(float(summed[row])),
                age=ages[row],
                whole=shown(whole[1][row]),
            )
