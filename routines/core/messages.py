"""Errors, warnings and remarks as values, which each front end puts in its own words."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Self

from routines.core.language import _, ngettext
from routines.core.text import series


class Remedy(NamedTuple):
    """What the user can do, as a whole sentence for each front end. Call it to give its values."""

    code: str
    command: str
    """Also for a data file, a listing and an export."""
    api: str
    screen: str
    """Empty if the screen has nothing to offer."""
    values: Mapping[str, Any] = {}

    def __call__(self, **values: Any) -> "Remedy":
        return self._replace(values=values)


class Keys:
    """Keys of a data file among a message's values. A screen shows their labels instead."""

    def __init__(self, keys: str | Iterable[str], conjunction: str = "y") -> None:
        self.keys = [keys] if isinstance(keys, str) else list(keys)
        self.conjunction = conjunction


class Setting(NamedTuple):
    """A key with a value, among a message's values."""

    key: str
    value: Any


class Voice:
    """How messages are worded for the command line. The API and the screens each refine it."""

    def key(self, key: str) -> str:
        return key

    def setting(self, setting: Setting) -> str:
        key, value = setting
        return f'{key} = "{value}"' if isinstance(value, str) else f"{key} = {str(value).lower()}"

    def remedy(self, remedy: Remedy) -> str:
        return self.filled(_(remedy.command), remedy.values)

    def say(self, message: str) -> str:
        """Plain text, such as a user's title, stays as it is."""
        if not isinstance(message, Message):
            return message
        return self.sentences(message.template, message.values, message.remedy)

    def sentences(
        self, template: "str | Plural", values: Mapping[str, Any], remedy: Remedy | None
    ) -> str:
        text = _(template) if isinstance(template, str) else ngettext(*template)
        text = self.filled(text, values)
        return f"{text} {mend}" if remedy and (mend := self.remedy(remedy)) else text

    def filled(self, template: str, values: Mapping[str, Any]) -> str:
        """In a template, {key:anio} stands for the key `anio`."""
        return template.format_map({"key": self} | {n: self._value(v) for n, v in values.items()})

    def __format__(self, key: str) -> str:
        return self.key(key)

    def _value(self, value: Any) -> Any:
        if isinstance(value, Keys):
            return series(map(self.key, value.keys), value.conjunction)
        if isinstance(value, Setting):
            return self.setting(value)
        return self.say(value) if isinstance(value, Message) else value


class Plural(NamedTuple):
    """A template that agrees with a count."""

    singular: str
    plural: str
    number: int


COMMAND = Voice()


class Message(str):
    """As text, it is its wording for the command line, which listings and exports keep.

    The code names its kind for good: programs read it, and many areas' warnings are folded by it.
    """

    code: str
    template: str | Plural
    remedy: Remedy | None
    values: Mapping[str, Any]

    def __new__(
        cls, code: str, template: str | Plural, remedy: Remedy | None = None, /, **values: Any
    ) -> Self:
        message = super().__new__(cls, COMMAND.sentences(template, values, remedy))
        message.code, message.template = code, template
        message.remedy, message.values = remedy, values
        return message

    @classmethod
    def about_key(cls, code: str, template: str, key: str, **values: Any) -> Self:
        """With that key as {name}, and plain values. Quick enough to make for every area."""
        message = str.__new__(cls, _(template).format(name=key, **values))
        message.code, message.template, message.remedy = code, template, None
        message.values = values | {"name": Keys(key)}
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.code, self.template, self.remedy), dict(self.values)


def code_of(message: str) -> str:
    return message.code if isinstance(message, Message) else ""
