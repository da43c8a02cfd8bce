"""The life table's options that the manual does not have."""

from itertools import pairwise
from typing import NamedTuple

from routines.core.inputs import OLDEST_AGE
from routines.models.model_tables import FAMILIES
from routines.mortality.life_table import LOWEST_OPEN_AGE, REGRESSIONS
from routines.mortality.life_table.observed import DEFAULT_A0
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.values import WHOLE

CLOSURES = {
    "modelo": "e(x+) de la tabla modelo que más se parece (método actual)",
    "kannisto": "curva de Kannisto, hasta 100 y más (método actual)",
    "crecimiento": "l/m corregido por el crecimiento del grupo (método actual)",
}
UN_FAMILIES = {key: name for key, name in FAMILIES.items() if key not in common.FAMILIES}
ONLY_TODAY = "Esa opción es del método actual."


class Shape(NamedTuple):
    """The ages of the data, but for the open one and the under-fives."""

    first: int
    width: int
    even_from: int
    """The age from which all groups have that width."""

    @property
    def open_ages(self) -> range:
        ages = range(self.even_from, OLDEST_AGE + 1, self.width)
        return ages[sum(age < LOWEST_OPEN_AGE or age <= self.first for age in ages) :]

    def ages(self, under_five: list[int], last: int) -> list[int]:
        young = [self.first] if self.first else under_five
        before = [age for age in (*young, *range(5, OLDEST_AGE, 5)) if self.first <= age]
        even = range(self.even_from, last + 1, self.width)
        return [*sorted({age for age in before if age < self.even_from}), *even]


def _stored_width(a: Answers) -> int:
    ages = a.ages()
    width = ages[-1] - ages[-2] if len(ages) > 1 and ages[-1] > 5 else 5
    return width if width in (1, 10) else 5


def _stored_first(a: Answers) -> int:
    return 0 if a.has("menores") else (a.ages() or [0])[0]


def is_present(a: Answers) -> bool:
    """As the Input decides it."""
    if a.has("metodo"):
        return a.choice("metodo", "") == "actual"
    ages = a.ages()
    has_closure = any(map(a.has, ("cierre", "_cierre", "tiempo_vivido_abierto", "edad_limite")))
    unclosed = ages and a.has("datos", "qx") and all(age != ages[-1] for _, age in REGRESSIONS)
    return bool(
        a.has("datos", "lx")
        or a.get(f"{SHAPE}_tipo") == 7
        or a.get(f"{SHAPE}_ancho") == 1
        or _stored_width(a) != 5
        or _stored_first(a) not in (0, 5)
        or a.recall(f"{SHAPE}_desde_5", _stored_first(a) == 5)
        or a.choice("modelo", "") in UN_FAMILIES
        or a.choice("_cierre", a.choice("cierre", "")) in CLOSURES
        or any(map(a.get, ("a0", "edades_simples", "suavizar")))
        or (unclosed and not has_closure)
    )


def is_ruled_out(a: Answers) -> bool:
    """Unless the original method was named, an answer that needs today's brings it in."""
    return a.has("metodo") and not is_present(a)


def shape(a: Answers, present: bool) -> Shape:
    if not present:
        return Shape(0, 5, 5)
    first = a.whole(f"{SHAPE}_primera", _stored_first(a), range(100))
    width = a.whole(f"{SHAPE}_ancho", _stored_width(a), range(1, 11))
    if width == 1:
        return Shape(first, 1, first)
    start = first // 5 * 5 + 5
    if width == 10:
        stored = (age for age, end in pairwise(a.ages()) if end - age == 10 and age >= first)
        start = next(stored, max(first, 5))
    return Shape(first, width, start)


def steps(a: Answers, present: bool, of_counts: bool) -> list[Step]:
    smoothed = present and of_counts and bool(a.get("suavizar"))
    by_model = smoothed and not a.has("estandar", "edad")
    standard_help = (
        "El estándar da la forma de la mortalidad por edad. Lo mejor es la tabla del país, que se "
        "escribe en la sección [estandar] del archivo. En blanco, el nivel se elige solo."
    )
    return [
        common.method(
            "El actual sigue las convenciones de Naciones Unidas: acierta mejor en la vejez, da "
            "intervalos de e(x) y admite edades simples, l(x) y áreas pequeñas.",
            present,
        ),
        Ask(
            f"{SHAPE}_primera",
            "Primera edad de los datos",
            "La raíz de la tabla, 100000, se pone en esa edad.",
            WHOLE,
            valid=range(100),
            when=present,
            extra=True,
            label="Primera edad",
        ),
        Choice(
            f"{SHAPE}_ancho",
            "Grupos de edad de los datos",
            {5: "quinquenales", 1: "edades simples", 10: "decenales"},
            "Los grupos decenales son menos precisos.",
            when=present,
            extra=True,
            label="Grupos",
        ),
        Ask(
            "anios_defunciones",
            "¿De cuántos años son las defunciones? (en blanco: de uno)",
            "Sumar varios años reduce el azar. La población es la de la mitad del período.",
            optional=True,
            when=of_counts,
            extra=True,
            label="Años sumados",
        ),
        Choice(
            "a0",
            "Regla para f(0)",
            {"andreev-kingkade": "Andreev-Kingkade", "coale-demeny": "Coale-Demeny"},
            "Naciones Unidas usa hoy la de Andreev y Kingkade; MORTPAK, la de Coale y Demeny.",
            default=DEFAULT_A0,
            when=present,
            extra=True,
            label="Regla de f(0)",
        ),
        Choice(
            "edades_simples",
            "Edades del resultado",
            {False: "las de los datos", True: "edades simples"},
            "Las edades simples se interpolan, y conservan las l(x) de los grupos.",
            default=False,
            when=present,
            extra=True,
            label="Resultado",
        ),
        Choice(
            "suavizar",
            "Suavizado de las tasas",
            {None: "ninguno", "topals": "TOPALS"},
            "Para áreas pequeñas: TOPALS ajusta a sus defunciones una tabla estándar. No corrige "
            "el subregistro.",
            when=present and of_counts,
            extra=True,
            label="Suavizado",
        ),
        Ask(
            ("estandar", "e0"),
            "e(0) de la tabla modelo que sirve de estándar",
            standard_help,
            optional=True,
            when=by_model,
            extra=True,
            label="e(0) estándar",
        ),
    ]
