"""What a field of an Input says of itself. Dialogs, help and templates are made from it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from types import UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from routines.core.language import N_, _


@dataclass(frozen=True, eq=False, repr=False)
class Asked:
    """Goes in a field's `Annotated`, with its texts marked by N_. The type gives the rest."""

    label: str = ""
    """Its name on the answer sheet and in messages; for a column, its heading."""
    help: str = ""
    _: KW_ONLY
    prompt: str = ""
    """The whole question, if the label does not say enough."""
    choices: Mapping[Any, str] = field(default_factory=dict)
    """The words for a Literal's values, or for False and True."""
    blank: str = ""
    """What leaving it out means."""
    extra: bool = False
    """Whether it sits on the answer sheet only. Such a column shows only if the data have it."""
    when: Callable[[Mapping[str, Any]], object] | None = None
    """Whether it applies, from its section's answers. One that is missing is None."""
    parts: Sequence[str] = ()
    """The labels of a short list's values, to ask for each apart."""
    files: Sequence[str] = ()
    """The extensions of the files that it may name."""
    rows_of: str = ""
    """For a section of freely named columns, the table by age whose rows they have."""
    counts: bool = False
    """Whether it counts people or events, which can be added up."""
    known_as: Sequence[str] = ()
    """A column's usual headings, besides those that the table reader knows."""
    per: int = 1
    """For a column of rates, how many people they are per."""


class About(NamedTuple):
    """A routine's help, marked by N_."""

    estimates: str
    data: str
    assumptions: str
    reading: str
    reference: str

    def text(self) -> str:
        return _(
            "QUÉ ESTIMA\n{}\n\nDATOS\n{}\n\nSUPUESTOS\n{}\n\nCÓMO SE LEE\n{}\n\nREFERENCIA\n{}"
        ).format(*map(_, self))


_PRORATED = N_("Se reparten entre los grupos de edad, en proporción a cada uno.")
_CENSUS_DATE = N_("La fecha del censo, con decimales: 2010.5 es el 1 de julio de 2010.")
SHARED = {
    "titulo": Asked(
        N_("Título"), N_("El título encabeza el listado y los gráficos. Puede quedar en blanco.")
    ),
    "metodo": Asked(
        N_("Método"),
        N_("El original repite los cálculos del programa de 1985; el actual, la práctica de hoy."),
        prompt=N_("Método de cálculo"),
        choices={"1985": N_("el original"), "actual": N_("el actual")},
        blank=N_("el original, si admite los datos"),
        extra=True,
    ),
    "sexo": Asked(
        N_("Sexo"),
        N_("El sexo al que se refieren los datos."),
        choices={"ambos": N_("ambos sexos")},
    ),
    "anio": Asked(
        N_("Año"),
        N_(
            "La fecha del censo o de la encuesta, con decimales: 1983.75 es el 1 de "
            "octubre de 1983."
        ),
        prompt=N_("Ingrese año de estudio"),
        known_as=("ano", "year", "fecha"),
    ),
    "anio_1": Asked(N_("Primer censo"), _CENSUS_DATE, prompt=N_("Fecha del primer censo")),
    "anio_2": Asked(N_("Segundo censo"), _CENSUS_DATE, prompt=N_("Fecha del segundo censo")),
    "anios_defunciones": Asked(
        N_("Años de defunciones"),
        N_("Si la columna suma las defunciones de todo el período, indique cuántos años son."),
        prompt=N_("Años que abarcan las defunciones"),
        extra=True,
    ),
    "edad_abierta": Asked(
        N_("Sumar desde"),
        N_(
            "Con 85, los grupos de 85 años en adelante se calculan como uno solo, «85 y más». "
            "Sirve cuando los últimos están vacíos o tienen pocos casos; no corrige las edades "
            "exageradas que cruzan esa edad. Sus datos se conservan como los escribió."
        ),
        prompt=N_("Edad desde la que se suman los grupos"),
        blank=N_("no se suman"),
        extra=True,
    ),
    "modelo": Asked(
        N_("Modelo"),
        N_(
            "Las familias de Coale y Demeny difieren en la forma de la mortalidad por edad. Oeste "
            "es el patrón medio, y sirve cuando no se sabe más. Norte tiene mortalidad infantil "
            "baja respecto de la de 1 a 4 años; Este, al revés; Sur es alta en toda la niñez y en "
            "la vejez."
        ),
        prompt=N_("Familia de tablas modelo"),
        choices={
            "norte": N_("Norte"),
            "sur": N_("Sur"),
            "este": N_("Este"),
            "oeste": N_("Oeste"),
            "latinoamericano": N_("Latinoamericano (ONU)"),
            "chileno": N_("Chileno (ONU)"),
            "surasiatico": N_("Surasiático (ONU)"),
            "lejano-oriente": N_("Lejano Oriente (ONU)"),
            "general": N_("General (ONU)"),
        },
    ),
    "poblacion_ignorada": Asked(N_("Población sin edad"), _PRORATED, extra=True, counts=True),
    "defunciones_ignoradas": Asked(N_("Defunciones sin edad"), _PRORATED, extra=True, counts=True),
    "datos": Asked(N_("Datos"), prompt=N_("Datos básicos")),
    "poblacion": Asked(N_("Población")),
}
"""The keys that mean the same in every routine. A field's Asked changes only what it states."""
_UNSAID = Asked()


def unwrapped(annotation: Any) -> Iterator[Any]:
    """The types that an annotation allows, and the marks on them, the outermost last."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        for part in get_args(annotation):
            yield from unwrapped(part)
    else:
        yield from annotation.metadata if isinstance(annotation, FieldInfo) else [annotation]


def marks_of(info: FieldInfo) -> list[Any]:
    return [*unwrapped(info.annotation), *info.metadata]


def declared(model: type[BaseModel], key: str) -> Asked:
    """What the field says of itself, over what is shared by the keys of its name."""
    marks = [mark for mark in marks_of(model.model_fields[key]) if isinstance(mark, Asked)]
    if not marks:
        return SHARED.get(key, _UNSAID)
    stated = dict(vars(SHARED.get(key, _UNSAID)))
    for mark in marks:
        stated |= {name: v for name, v in vars(mark).items() if v != getattr(_UNSAID, name)}
    return Asked(**stated)


def label_of(model: type[BaseModel], key: str) -> str:
    """A key's name on screen, wherever in the Input it is; empty if it declares none."""
    if key in model.model_fields:
        label = declared(model, key).label
        return label and _(label).replace("\n", " ")
    marks = (mark for info in model.model_fields.values() for mark in marks_of(info))
    sections = (mark for mark in marks if isinstance(mark, type) and issubclass(mark, BaseModel))
    return next(filter(None, (label_of(section, key) for section in sections)), "")
