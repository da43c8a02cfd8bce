"""A choice whose options are too long, or too alike at the start, for the answer sheet."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from screens.forms.steps import Choice


@dataclass
class BriefChoice(Choice):
    _: KW_ONLY
    brief: Sequence[str]
    """The options in a word or two, in their order."""

    def said(self, value: Any) -> str:
        names = dict(zip(self.options, self.brief, strict=False))
        return names.get(value) or super().said(value)
