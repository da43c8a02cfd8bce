"""Every sentence that a user reads goes through gettext. The source is in Spanish."""

from gettext import NullTranslations

_catalogue = NullTranslations()


def _(text: str) -> str:
    return _catalogue.gettext(text)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue.ngettext(singular, plural, count)


def N_(text: str) -> str:
    """Marks a constant, which goes through `_` when it is shown."""
    return text
