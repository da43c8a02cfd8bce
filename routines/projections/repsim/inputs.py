"""A cohort's cards, the combinations that the model allows, and an experiment's variants."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from routines.core.inputs import (
    AnyCase,
    Name,
    OneOrMany,
    RoutineInput,
    Section,
    Whole,
    repeated_names,
)
from routines.core.language import N_
from routines.core.messages import Setting
from routines.core.problems import Document, Problem, problem
from routines.core.text import fold, series, shown
from routines.projections.repsim import cards
from routines.projections.repsim.cards import Deck
from routines.projections.repsim.children import child_table, under_five_mortality

MOST_WOMEN = 10_000_000
MOST_VARIANTS = 8
BASE_NAME = "Base"
CARD_NAMES = {
    400: "Mortalidad de las mujeres",
    500: "Mortalidad de los hombres",
    600: "Primeras nupcias",
    700: "Diferencia de edad entre esposos",
    800: "Esterilidad natural",
    900: "Esterilización quirúrgica",
    1000: "Divorcio",
    1400: "Nuevas nupcias de viudas",
    1500: "Nuevas nupcias de divorciadas",
    1900: "Duración del embarazo: nacido vivo",
    2000: "Duración del embarazo: muerte fetal",
    2100: "Duración del embarazo: aborto inducido",
    2200: "Muerte fetal espontánea",
    2300: "Aborto inducido",
    2400: "Posparto: muerte fetal o aborto",
    2500: "Posparto: nacido vivo",
    2600: "Mortalidad de los hijos",
    2700: "Momento de las muertes infantiles",
    2800: "Fecundabilidad",
    3300: "Fecundabilidad ante la esterilidad",
    3400: "Tamaño deseado de la familia",
    3500: "Patrón de planificación familiar",
    3600: "Ingreso a la planificación familiar",
    3800: "Efectividad anticonceptiva",
    3900: "Duración de la práctica anticonceptiva",
    4000: "Reingreso a la planificación familiar",
    4100: "Uso discontinuo",
    4200: "Preferencia de espaciamiento",
}
REQUIRED = (400, 500, 600, 700, 800, 1900, 2000, 2200, 2400, 2500, 2600, 2700, 2800)
PLANNING = (3600, 3800, 3900, 4000, 4100, 4200)
ALLOWED_BY_PATTERN = {
    "desarrollado": {3600: ("paridez", "gap"), 3800: ("paridez", "gap"), 4100: ("gap",)},
    "en-desarrollo": {
        3600: ("gap", "intervalo", "meses"),
        3800: ("gap",),
        3900: ("gap", "edad"),
        4000: ("gap", "intervalo"),
        4100: ("gap",),
    },
}
"""What each family planning card may depend on, where chapter III restricts it."""


def card_key(number: int) -> str:
    return f"tarjeta_{number}"


def _problem(number: int, code: str, template: str, /, **values: Any) -> Problem:
    return problem((card_key(number),), code, template, **values)


class Cards(Section):
    tarjeta_400: cards.Mortality | None = None
    tarjeta_500: cards.Mortality | None = None
    tarjeta_600: cards.Yearly | None = None
    tarjeta_700: cards.AgeGap | None = None
    tarjeta_800: cards.Sterility | None = None
    tarjeta_900: cards.Sterilisation | None = None
    tarjeta_1000: cards.ByUnion | None = None
    tarjeta_1400: cards.FiveYearly | None = None
    tarjeta_1500: cards.ByUnion | None = None
    tarjeta_1900: cards.WithinYear | None = None
    tarjeta_2000: cards.WithinYear | None = None
    tarjeta_2100: cards.WithinYear | None = None
    tarjeta_2200: cards.Points | None = None
    tarjeta_2300: cards.Control | None = None
    tarjeta_2400: cards.Duration | None = None
    tarjeta_2500: cards.Duration | None = None
    tarjeta_2600: cards.ChildMortality | None = None
    tarjeta_2700: cards.WithinYear | None = None
    tarjeta_2800: cards.Fecundability | None = None
    tarjeta_3300: cards.Decline | None = None
    tarjeta_3400: cards.DesiredSize | None = None
    tarjeta_3500: cards.Pattern | None = None
    tarjeta_3600: cards.Uptake | None = None
    tarjeta_3800: cards.Effectiveness | None = None
    tarjeta_3900: cards.Practice | None = None
    tarjeta_4000: cards.Uptake | None = None
    tarjeta_4100: cards.Uptake | None = None
    tarjeta_4200: cards.Spacing | None = None

    def by_number(self) -> dict[int, Any]:
        return {n: card for n in CARD_NAMES if (card := getattr(self, card_key(n))) is not None}


def dependences(deck: Deck) -> dict[int, str]:
    """What the rows, or the columns of card 3900, go by."""
    found = {n: card.by for n, card in deck.items() if isinstance(card, cards.ByFamily)}
    return found | ({3900: deck[3900].segun} if 3900 in deck else {})


def _needs(deck: Deck, number: int, reason: str) -> Iterator[Problem]:
    if number not in deck:
        template = N_("falta esta tarjeta ({card}), {reason}; agréguela.")
        yield _problem(number, "falta-tarjeta", template, card=CARD_NAMES[number], reason=reason)


def deck_rules(deck: Deck, marriage_cohort: bool) -> Iterator[Problem]:
    if missing := [p for n in REQUIRED for p in _needs(deck, n, "que toda cohorte lleva")]:
        yield from missing
        return
    if 2300 in deck:
        yield from _needs(deck, 2100, "que el aborto inducido pide")
    if by_gap := [n for n, by in dependences(deck).items() if by == "gap"]:
        yield from _needs(deck, 3400, f"sin la cual no hay GAP para la {by_gap[0]}")
    if marriage_cohort and not any(deck[600].probabilidad[:35]):
        template = N_("nadie se casa y la cohorte es de matrimonios; dé {key:edad_matrimonio}.")
        yield _problem(600, "nadie-se-casa", template)
    if 3500 in deck:
        yield from _planning_rules(deck)
    elif orphans := [n for n in PLANNING if n in deck]:
        yield from _needs(deck, 3500, f"que la {orphans[0]} pide")


def _child_rules(base: Deck) -> Iterator[Problem]:
    infant, *later = base[2600].probabilidad
    if not later and infant > under_five_mortality(base) + 1e-12:
        yield problem(
            (card_key(2600), "probabilidad", 0),
            "mortalidad-infantil-excesiva",
            "1q0 = {q0} supera el 5q0 medio de las tarjetas 400 y 500 ({q5}); bájela, o agregue "
            "la fila de la edad 1.",
            q0=shown(infant),
            q5=shown(under_five_mortality(base)),
        )


def _planning_rules(deck: Deck) -> Iterator[Problem]:
    pattern, by = deck[3500], dependences(deck)
    for number in (3600, 3800, 3900):
        yield from _needs(deck, number, "que la planificación familiar pide")
    if pattern.uses_spacing:
        yield from _needs(deck, 4200, f"que el método {pattern.metodo} pide")
    for number, allowed in ALLOWED_BY_PATTERN[pattern.patron].items():
        if number in by and by[number] not in allowed:
            yield _problem(
                number,
                "dependencia-no-admitida",
                "va según {by}, y el patrón «{pattern}» no lo admite; use {allowed}.",
                by=by[number],
                pattern=pattern.patron,
                allowed=series(allowed, "o"),
            )
    if not pattern.developed:
        if pattern.metodo == 3:
            template = N_("3 es del patrón desarrollado; use 1 o 2.")
            yield problem((card_key(3500), "metodo"), "metodo-de-otro-patron", template)
        return
    if 4000 in deck:
        template = N_("en el patrón desarrollado no hay reingreso; quite la tarjeta.")
        yield _problem(4000, "tarjeta-sobrante", template)
    by_parity = [n for n in PLANNING if by.get(n) == "paridez"]
    for number in (n for n in PLANNING if by_parity and by.get(n) == "gap"):
        template = (
            N_(
                "va según gap y la {other} según paridez; el patrón desarrollado admite una "
                "sola dependencia: quítela."
            )
            if number == 4100
            else N_(
                "va según gap y la {other} según paridez; el patrón desarrollado admite una "
                "sola dependencia: use la misma."
            )
        )
        yield _problem(number, "dependencias-distintas", template, other=by_parity[0])


class Variant(Cards):
    """Only the cards that differ from the base."""

    nombre: Name
    sin: Annotated[list[Whole], OneOrMany] | None = None

    def rules(self) -> Iterator[Problem]:
        for row, number in enumerate(self.sin or ()):
            if number not in CARD_NAMES or number in REQUIRED:
                optional = series((n for n in CARD_NAMES if n not in REQUIRED), "o")
                yield problem(
                    ("sin", row),
                    "tarjeta-obligatoria",
                    "no se puede quitar la {number}; elija {optional}.",
                    number=number,
                    optional=optional,
                )

    def over(self, base: Deck) -> Deck:
        removed = set(self.sin or ())
        removed.update(PLANNING if 3500 in removed else ())
        return {n: card for n, card in base.items() if n not in removed} | self.by_number()


_ROW_KEYS = {"edad", "mes", "hijos", *cards.Uptake.ROW_KEYS}


def completed_variant(variant: Document, base: Document) -> Document:
    """A card that does not restate its rows changes only the keys that it gives."""

    def whole(key: str, card: object) -> object:
        if not (isinstance(card, dict) and isinstance(base.get(key), dict)):
            return card
        rows = _ROW_KEYS - ({"meses"} if key == card_key(700) else set())
        return card if rows.intersection(card) else base[key] | card

    return {key: whole(key, value) for key, value in variant.items()}


class Input(Cards, RoutineInput):
    mujeres: Annotated[Whole, Field(ge=1)] = 10_000
    semilla: Annotated[Whole, Field(ge=0, lt=2**63)] = 1973
    cohorte: Annotated[Literal["nacimientos", "matrimonios"], AnyCase] = "nacimientos"
    edad_matrimonio: Annotated[Whole, Field(ge=15, le=49)] | None = None
    historia: Annotated[Whole, Field(ge=1)] | None = None
    variantes: Annotated[list[Variant], Field(max_length=MOST_VARIANTS)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _complete_variants(cls, document: Any) -> Any:
        if not (isinstance(document, dict) and isinstance(document.get("variantes"), list)):
            return document
        listed = document["variantes"]
        whole = [completed_variant(v, document) if isinstance(v, dict) else v for v in listed]
        return document | {"variantes": whole}

    def decks(self) -> dict[str, Deck]:
        """Each with its card 2600 completed."""
        base = self.by_number()
        given = {BASE_NAME: base} | {v.nombre: v.over(base) for v in self.variantes or ()}
        return {name: deck | {2600: child_table(deck, base)} for name, deck in given.items()}

    def rules(self) -> Iterator[Problem]:
        if self.mujeres > MOST_WOMEN:
            yield problem(
                ("mujeres",),
                "demasiadas-mujeres",
                "{count} pasa del límite de {most_women} mujeres; simule menos.",
                count=self.mujeres,
                most_women=MOST_WOMEN,
            )
        if self.historia and self.historia > self.mujeres:
            yield problem(
                ("historia",),
                "mujer-inexistente",
                "no hay mujer {woman}; use 1 a {count}.",
                woman=self.historia,
                count=self.mujeres,
            )
        if self.edad_matrimonio and self.cohorte != "matrimonios":
            yield problem(
                ("edad_matrimonio",),
                "dato-sobrante",
                "sobra; quítela, o use {cohort}.",
                cohort=Setting("cohorte", "matrimonios"),
            )
        by_card = self.cohorte == "matrimonios" and not self.edad_matrimonio
        if problems := list(deck_rules(self.by_number(), by_card)):
            yield from problems
            return
        yield from _child_rules(self.by_number())
        yield from repeated_names("variantes", [v.nombre for v in self.variantes or ()])
        for position, variant in enumerate(self.variantes or ()):
            if fold(variant.nombre) == fold(BASE_NAME):
                template = N_("«Base» es la cohorte; use otro.")
                yield problem(("variantes", position, "nombre"), "nombre-reservado", template)
            for fault in deck_rules(variant.over(self.by_number()), by_card):
                yield fault.under("variantes", position)
