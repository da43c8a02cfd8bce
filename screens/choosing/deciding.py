"""Questions whose answer saves, replaces or discards."""

from collections.abc import Mapping
from typing import Any

from screens.drafts import Draft, Drafts
from screens.widgets.base import Flow
from screens.widgets.menu import Menu, numbered


def decision(prompt: str, choices: Mapping[Any, str], help: str, current: object = None) -> Menu:
    menu = Menu(prompt, numbered(choices.items()), help, current=current)
    menu.is_decisive = True
    return menu


def discard_draft(drafts: Drafts, draft: Draft) -> Flow[bool]:
    """The digit that led here keeps it, so that pressing it twice loses nothing."""
    prompt = f"¿Descartar el borrador de {draft.path.name}? No se podrá recuperar."
    choices = {True: "sí, descartarlo", False: "no, conservarlo"}
    help = "El borrador es la única copia de lo que usted escribió y no grabó."
    if (yield decision(prompt, choices, help, current=False)) is not True:
        return False
    drafts.delete(draft.file)
    return True
