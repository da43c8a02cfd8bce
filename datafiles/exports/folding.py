"""The warnings of many areas, folded by kind so that each is told once."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from routines.core.language import _
from routines.core.messages import COMMAND, Voice, code_of
from routines.core.text import series, shown

_NAMED = 3


class Folded(NamedTuple):
    code: str
    message: str
    """As the first of the areas got it."""
    areas: Sequence[str]
    is_alike: bool = True
    """Whether they all got the same words. If not, the message's figures are the first's alone."""

    def where(self) -> str:
        """The areas or, of many, their number and the first few."""
        names = list(map(shown, self.areas[:_NAMED]))
        if not (rest := len(self.areas) - len(names)):
            return series(names)
        return _("{count} áreas ({names} y {rest} más)").format(
            count=len(self.areas), names=", ".join(names), rest=rest
        )

    def line(self, voice: Voice = COMMAND) -> str:
        if not any(self.areas):
            template = _("aviso: {message}")
        elif self.is_alike:
            template = _("aviso en {where}: {message}")
        elif len(self.areas) == 1:
            template = _("varios avisos como este en {where}: {message}")
        else:
            template = _("aviso en {where}; por ejemplo, en {first}: {message}")
        first, message = shown(self.areas[0]), voice.say(self.message)
        return template.format(where=self.where(), first=first, message=message)


def folded(warned: Iterable[tuple[str, Iterable[str]]]) -> list[Folded]:
    """From each area's name and warnings. The kinds that most areas have come first."""
    kinds: dict[str, tuple[str, dict[str, None]]] = {}
    varied = set()
    for area, warnings in warned:
        for warning in warnings:
            kind = code_of(warning) or warning
            first, areas = kinds.setdefault(kind, (warning, {}))
            areas[area] = None
            if warning != first:
                varied.add(kind)
    found = [
        Folded(code_of(first), first, list(areas), kind not in varied)
        for kind, (first, areas) in kinds.items()
    ]
    return sorted(found, key=lambda kind: -len(kind.areas))


def of_log(warned: Mapping[str, Iterable[str]]) -> list[Folded]:
    """From the areas that got each warning, as a run's Log keeps them."""
    return folded((area, [warning]) for warning, areas in warned.items() for area in areas)
