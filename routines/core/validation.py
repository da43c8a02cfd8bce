"""Validates a document against an Input, and says in Spanish what pydantic found."""

from typing import Any, TypeVar, get_args

from pydantic import ValidationError

from routines.core.inputs import Section
from routines.core.language import N_
from routines.core.messages import Message
from routines.core.problems import InputError, KeyPath, Problem
from routines.core.text import series, shown

AnySection = TypeVar("AnySection", bound=Section)

UNKNOWN_KEY = "clave-desconocida"
_MESSAGES = {
    "missing": ("dato-faltante", N_("falta este dato; agréguelo.")),
    "greater_than_equal": ("valor-bajo", N_("{value} es menor que {ge}; escriba {ge} o más.")),
    "greater_than": ("valor-bajo", N_("{value} no sirve aquí; escriba un valor mayor que {gt}.")),
    "less_than_equal": ("valor-alto", N_("{value} es mayor que {le}; escriba {le} o menos.")),
    "less_than": ("valor-alto", N_("{value} no sirve aquí; escriba un valor menor que {lt}.")),
    "finite_number": ("no-es-numero", N_("el valor no es un número finito; escriba una cifra.")),
    "float_type": (
        "no-es-numero",
        N_("{value} no es un número; escriba solo la cifra, sin comillas ni letras."),
    ),
    "int_type": (
        "no-es-entero",
        N_("{value} no es un número entero; escriba solo la cifra, sin decimales ni comillas."),
    ),
    "list_type": (
        "no-es-lista",
        N_("{value} no es una lista; escriba los valores entre corchetes: [1, 2]."),
    ),
    "model_type": (
        "no-es-seccion",
        N_("{value} no sirve aquí; se espera una sección con sus propias claves."),
    ),
    "string_type": ("no-es-texto", N_("{value} no es un texto; escríbalo entre comillas.")),
    "too_short": (
        "pocos-valores",
        N_("tiene {actual_length} valores; agregue hasta tener {min_length}."),
    ),
    "too_long": (
        "demasiados-valores",
        N_("tiene demasiados valores; deje {max_length} como máximo."),
    ),
    "string_too_short": ("valor-vacio", N_("está vacío; escriba un nombre.")),
    "string_too_long": (
        "texto-largo",
        N_("{value} es muy largo; use hasta {max_length} caracteres."),
    ),
}
_SAME_MESSAGE = {
    "int_parsing": "int_type",
    "int_from_float": "int_type",
    "dict_type": "model_type",
}


def validate(model: type[AnySection], document: object) -> AnySection:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise InputError(_translate(model, error), document) from None


def section_at(model: type[Section], path: KeyPath) -> type[Section] | None:
    """The class that validates the section at the path."""
    section: type[Section] | None = model
    for key in path:
        if section and isinstance(key, str):
            field = section.model_fields.get(key)
            section = _section_in(field.annotation) if field else None
    return section


def _section_in(annotation: object) -> type[Section] | None:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def _translate(model: type[Section], error: ValidationError) -> list[Problem]:
    unknown_keys, others = [], []
    for found in error.errors(include_url=False):
        path, context = found["loc"], found.get("ctx", {})
        cause = context.get("error")
        if isinstance(cause, InputError):
            others += [problem.under(*path) for problem in cause.problems]
        elif found["type"] == "extra_forbidden":
            unknown_keys.append(Problem(path, _unknown_key(model, path)))
        else:
            others.append(Problem(path, _message(found["type"], found["input"], context)))
    # A misspelt key also shows as a missing one; the misspelling is the news.
    return unknown_keys + others


def _message(kind: str, value: object, context: dict[str, Any]) -> Message:
    if value is None or (value == "" and kind != "string_too_short"):
        return Message("valor-vacio", "está vacío; escriba un valor (0 si no hubo casos).")
    values = {name: shown(item) for name, item in {**context, "value": value}.items()}
    if kind == "literal_error":
        values["choices"] = context["expected"].replace("'", "").replace(" or ", " o ")
        return Message("opcion-desconocida", "{value} no es una opción; elija {choices}.", **values)
    if kind == "greater_than_equal" and context["ge"] == 0:
        return Message("valor-negativo", "{value} es negativo; escriba 0 o más.", **values)
    other = "valor-no-valido", N_("{value} no es válido; corríjalo.")
    return Message(*_MESSAGES.get(_SAME_MESSAGE.get(kind, kind), other), **values)


def _unknown_key(model: type[Section], path: KeyPath) -> Message:
    """Its keys stay as they are on every front end, since only a file can have an unknown one."""
    from difflib import get_close_matches

    section = section_at(model, path[:-1])
    known = list(section.model_fields if section else ())
    if near := get_close_matches(str(path[-1]), known, n=1, cutoff=0.5):
        return Message(UNKNOWN_KEY, "clave desconocida. ¿Quiso decir «{near}»?", near=near[0])
    return Message(UNKNOWN_KEY, "clave desconocida. Use {known}.", known=series(known, "o"))
