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
    further: Sequence[str] = ()
    """The first area's other warnings of this kind."""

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
        elif self.is_alike or len(self.areas) == 1:
            template = _("aviso en {where}: {message}")
        else:
            template = _("aviso en {where}; por ejemplo, en {first}: {message}")
        message = " ".join(map(voice.say, [self.message, *self.further]))
        return template.format(where=self.where(), first=shown(self.areas[0]), message=message)


def folded(warned: Iterable[tuple[str, Iterable[str]]]) -> list[Folded]:
    """From each area's name and warnings. The kinds that most areas have come first."""
    kinds: dict[str, dict[str, list[str]]] = {}
    for area, warnings in warned:
        for warning in warnings:
            kinds.setdefault(code_of(warning) or warning, {}).setdefault(area, []).append(warning)
    found = []
    for by_area in kinds.values():
        first, *others = by_area.values()
        message, *further = dict.fromkeys(first)
        is_alike = all(other == first for other in others)
        found.append(Folded(code_of(message), message, list(by_area), is_alike, further))
    return sorted(found, key=lambda kind: -len(kind.areas))


def of_log(warned: Mapping[str, Iterable[str]]) -> list[Folded]:
    """From the areas that got each warning, as a run's Log keeps them."""
    return folded((area, [warning]) for warning, areas in warned.items() for area in areas)
