"""Which elements of a web page are hidden or raised, by their own style or their class."""

import re
from typing import Literal

Look = Literal["removed", "hidden", "raised", ""]

_DECLARED: dict[Look, re.Pattern[str]] = {
    "removed": re.compile(r"(?<![\w-])display\s*:\s*none", re.IGNORECASE),
    "hidden": re.compile(
        r"(?<![\w-])(visibility\s*:\s*hidden"
        r"|(font-size|opacity)\s*:\s*0(px|pt|em|%)?\s*(;|!|$))",
        re.IGNORECASE,
    ),
    "raised": re.compile(r"vertical-align\s*:\s*super", re.IGNORECASE),
}
_USUALLY_HIDDEN = ("sr-only", "visually-hidden", "visuallyhidden", "wb-inv", "sortkey", "hidden")
"""Classes whose rules are in a style sheet that is not saved with the page."""


class Styles:
    def __init__(self) -> None:
        self._looks: dict[str, Look] = {f".{name}": "hidden" for name in _USUALLY_HIDDEN}

    def add(self, sheet: str) -> None:
        """Rules for print or for small screens, which are nested, do not count."""
        sheet = re.sub(r"/\*.*?(\*/|\Z)|<!--|-->", "", sheet, flags=re.DOTALL)
        depth, selectors = 0, ""
        for text, brace in re.findall(r"([^{}]*)([{}]|\Z)", sheet):
            if brace == "{" and not depth:
                selectors = text.rpartition(";")[2]
            elif brace == "}" and depth == 1 and (look := _declared(text)):
                for selector in selectors.split(","):
                    *parents, last = selector.replace(">", " ").split() or [""]
                    if {"table", "tbody", "tr", "td", "th"}.issuperset(parents):
                        self._looks[last] = look
            depth = max(depth + (1 if brace == "{" else -1), 0)

    def look(self, tag: str, attributes: dict[str, str | None]) -> Look:
        if "hidden" in attributes or tag == "template":
            return "removed"
        if attributes:
            if look := _declared(attributes.get("style") or ""):
                return look
            names = [f".{name}" for name in (attributes.get("class") or "").split()]
            for name in [*names, f"#{attributes.get('id')}"]:
                if look := self._looks.get(name) or self._looks.get(tag + name, ""):
                    return look
        return "raised" if tag == "sup" else ""

    def is_removed(self, tag: str, attributes: dict[str, str | None]) -> bool:
        """Whether a cell gives up its place to the next, as one that is only invisible does not."""
        return self.look(tag, attributes) == "removed"


def _declared(style: str) -> Look:
    return next((look for look, pattern in _DECLARED.items() if pattern.search(style)), "")
