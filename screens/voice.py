"""Messages as a screen says them: with its questions, headings and keys, and never with flags."""

from collections.abc import Mapping

from routines.core.language import _
from routines.core.messages import Remedy, Voice
from routines.core.problems import InputError, KeyPath, Problem, place
from routines.core.spelling import spelled
from routines.core.text import fold, printable


def spelled_value(value: object) -> str:
    """An option's value in words, where no question gives it a label."""
    if isinstance(value, list | tuple):
        return " ".join(map(spelled_value, value))
    return (_("sí") if value else _("no")) if isinstance(value, bool) else spelled(str(value))


class ScreenVoice(Voice):
    """For a file that no dialog holds. It is mended in an editor, so its keys stay as they are."""

    def remedy(self, remedy: Remedy) -> str:
        return self.filled(_(remedy.screen), remedy.values) if remedy.screen else ""

    def place(self, path: KeyPath, document: object) -> str:
        return place(path, document)

    def problem(self, problem: Problem, document: object) -> str:
        where, text = self.place(problem.path, document), self.say(problem.message)
        return printable(f"{where}: {text}" if where else text)

    def error(self, error: InputError) -> str:
        """A line for each of its problems."""
        return str(InputError(Problem((), self.problem(p, error.document)) for p in error.problems))


SCREEN = ScreenVoice()


class HeadingsVoice(ScreenVoice):
    """For a table that is being read: a key is its heading, or else is spelt out."""

    def __init__(self, headings: Mapping[str, str]) -> None:
        self.headings = headings

    def name(self, key: str) -> str:
        return self.headings.get(key) or spelled(key)

    def key(self, key: str) -> str:
        name = self.name(key)
        return name.lower() if fold(name) == key else f"«{name}»"

    def words(self, path: KeyPath, document: object, start: int = 0) -> list[str]:
        """For each of the path's keys from `start` on, such as 'nac. vivos' and 'fila 3'."""
        return [
            self.headings.get(key) or spelled(key)
            if isinstance(key, str)
            else place(path[: n + 1], document)[len(place(path[:n], document)) :].lstrip(", ")
            for n, key in enumerate(path)
            if n >= start
        ]

    def place(self, path: KeyPath, document: object) -> str:
        return ", ".join(self.words(path, document)).replace(", n.º", " n.º")
