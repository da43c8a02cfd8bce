"""A REPSIM variant's grid: a row for each card, with the base's figures and its own."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from routines.core.problems import KeyPath, Problem, lookup
from routines.projections.repsim.inputs import CARD_NAMES, REQUIRED, card_key
from screens.dialogs.projections.repsim_cards import card_steps, is_refused, value_keys
from screens.forms.answers import Answers
from screens.forms.changes import Change, Changes
from screens.forms.filling import Filling
from screens.forms.steps import Ask, Implied, Step
from screens.widgets.base import Flow
from screens.widgets.values import NUMBERS, TEXT

_OWN, _WITHOUT = "propia", "sin"
_HELP = (
    "Cada variante cambia algunas tarjetas. Escriba las cifras de la tarjeta, separadas con "
    "espacios, o una sola para todas sus filas; «sin» la quita. Sin la 3500 queda fuera toda la "
    "planificación familiar."
)


def _state(variant: Answers, number: int) -> Any:
    """_OWN, _WITHOUT, "" for the base's card, or what was typed and not understood."""
    without = variant.get("sin")
    removed = number in (without if isinstance(without, list) else [without])
    stored = _OWN if variant.has(card_key(number)) else _WITHOUT if removed else ""
    return variant.recall(f"_estado_{number}", stored)


def _pattern(top: Answers, variant: Answers) -> Answers:
    return (variant if _state(variant, 3500) == _OWN else top).at(card_key(3500))


def _filed(card: Any) -> dict[str, Any]:
    return {k: v for k, v in (card or {}).items() if k[0] != "_" and v is not None}


class _Card(Change):
    is_table = True

    def __init__(self, top: Answers, variant: Answers, number: int) -> None:
        self.top, self.variant, self.number, self.key = top, variant, number, card_key(number)
        self.label = f"{number} {CARD_NAMES[number]}"
        self.base_card = top.get(self.key) if top.get(f"_usa_{number}") is not False else None
        figures = self._figures(self.base_card)
        self.base = NUMBERS.show(figures) if figures else "tabla" if self.base_card else "no se usa"
        ways = ["F5 la abre"]
        if figures:
            ways.append("una cifra" + (f" para todo, o las {len(figures)}" * (len(figures) > 1)))
        if self.base_card and number not in REQUIRED:
            ways.append("«sin» la quita")
        self.hint = f"En blanco, como la base; {'; '.join(ways)}."

    def _figures(self, card: Any) -> list[Any]:
        """Those of a card with one column of them; any other is changed only in its own grid."""
        keys = value_keys(card, self.number)
        figures = lookup(card, keys) if len(keys) == 1 else None
        return figures if isinstance(figures, list) and None not in figures else []

    def _set(self, state: str) -> None:
        self.variant.put(f"_estado_{self.number}", state)

    def _card(self) -> Any:
        return self.variant.get(self.key) or self.base_card

    def path(self) -> KeyPath:
        return self.variant.path(self.key)

    def text(self) -> str:
        state = _state(self.variant, self.number)
        figures = self._figures(self._card()) if state == _OWN else []
        return NUMBERS.show(figures) if figures else str(state)

    def write(self, text: str) -> None:
        card, typed = deepcopy(self._card()), NUMBERS.read(text)
        rows = len(self._figures(card))
        if rows and isinstance(typed, list) and len(typed) in (1, rows):
            card[value_keys(card, self.number)[0]] = typed * (rows // len(typed))
            self.variant.put(self.key, card)
            self._set(_OWN)
        else:
            self._set(text.lower())

    def complaint(self) -> str | None:
        state = _state(self.variant, self.number)
        if state == _WITHOUT:
            return "toda cohorte lleva esta tarjeta." if self.number in REQUIRED else None
        if not state or (state == _OWN and self.variant.has(self.key)):
            return None
        if rows := len(self._figures(self._card())):
            figures = f"una cifra, o las {rows} con espacios" if rows > 1 else "una cifra"
            return f"escriba {figures}; F5 abre la tarjeta."
        return "es una tabla; ábrala con F5, o vacíe la celda con Supr."

    def steps(self) -> Sequence[Step]:
        return card_steps(self.variant.at(self.key), self.number, _pattern(self.top, self.variant))

    def open(self, form: Filling, problem: Problem | None) -> Flow[object]:
        before, start = _state(self.variant, self.number), deepcopy(self._card()) or {}
        self.variant.put(self.key, deepcopy(start))
        self._set(_OWN)
        done = yield from super().open(form, problem)
        if not done and _filed(self._card()) in (_filed(start), {}):
            self._set(before)
        return done


class _Variant(Changes):
    def children(self) -> Sequence[Step]:
        """The cards' own questions, which settle their defaults in the file."""
        cards = (row for row in self.rows if isinstance(row, _Card))
        return [s for c in cards if _state(c.variant, c.number) == _OWN for s in c.steps()]


def variant_steps(top: Answers, variant: Answers) -> list[Step]:
    states = {number: _state(variant, number) for number in CARD_NAMES}

    def rows() -> list[Change]:
        pattern = _pattern(top, variant)
        offered = (
            n for n in CARD_NAMES if states[n] or top.has(card_key(n)) or not is_refused(n, pattern)
        )
        return [_Card(top, variant, number) for number in offered]

    return [
        Ask(
            variant.path("nombre"),
            "Nombre de la variante",
            "Aparece en el listado.",
            TEXT,
            label="Nombre",
        ),
        _Variant(
            variant.prefix,
            f"VARIANTE {variant.get('nombre') or ''}: escriba solo lo que cambia",
            _HELP,
            rows,
            keys=[*map(card_key, CARD_NAMES), "sin"],
            label="Cambios",
        ),
        *(
            Implied(variant.path(card_key(number)), None, shared=True)
            for number, state in states.items()
            if state != _OWN
        ),
        Implied(variant.path("sin"), [n for n, state in states.items() if state == _WITHOUT]),
    ]
