"""What the tests of dialogs type."""

from pandem.catalogue import CATALOGUE
from tests.support import example


def cells(name, *keys, section="datos"):
    return [str(value).replace(".", ",") for key in keys for value in example(name)[section][key]]


def typed(*answers):
    return "".join(f"{answer}\r" for answer in answers)


def grid(name, *keys, **where):
    return typed(*cells(name, *keys, **where)) + "2"


def tables(result):
    return result.to_dict()["tablas"]


def start_new(terminal, extension):
    entry = next(entry for entry in CATALOGUE.entries if entry.data_extension == extension)
    return terminal.keys(entry.keys + "1").type("Año")


def choose(terminal, *names):
    """On the sheet or in a menu, presses the key of the option that has each of these names."""
    for name in names:
        options = terminal.program.session.screen.options
        terminal.keys(next(option.key for option in options if name in option.label))
    return terminal
