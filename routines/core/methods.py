"""Two methods, one word: the replica's arithmetic, or `metodo = "actual"`."""

from typing import Annotated, Literal

from routines.core.inputs import AnyCase, RoutineInput
from routines.core.language import N_, _
from routines.core.messages import Message

PRESENT = "actual"
ADVICE = {"metodo": PRESENT}
"""For `Report.advice`, beside a warning whose remedy is USE_PRESENT."""


class WithMethod(RoutineInput):
    metodo: Annotated[Literal["1985", "actual"], AnyCase] | None = None

    def beyond_1985(self) -> str:
        """What the old method refuses in this input, such as "las edades simples"; else empty."""
        return ""

    @property
    def is_present(self) -> bool:
        return self.metodo == PRESENT or (self.metodo is None and bool(self.beyond_1985()))

    def method_note(self) -> list[str]:
        if self.metodo is None and (reason := self.beyond_1985()):
            template = N_("Se usó el método actual, pues el original no admite {reason}.")
            return [Message("metodo-implicito", template, reason=reason)]
        return [_("Método actual.")] if self.metodo == PRESENT else []
