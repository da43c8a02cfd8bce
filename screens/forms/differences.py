"""A comparison's options and notes in the answer sheet's words. Exports keep the file's keys."""

from dataclasses import replace

from datafiles.comparing.runs import clipped
from datafiles.exports.listing import NARROW
from routines.core.problems import Document, KeyPath, lookup
from routines.core.report import Report, Table
from routines.core.spelling import spelled
from screens.forms.filling import Filling, Step
from screens.forms.steps import Choice
from screens.forms.wording import for_the_screen, headings_of, locate, name_of

_LONGEST_NAME = 48


def _followed(document: Document, key: str) -> tuple[KeyPath, list[str]]:
    """A dotted key's path, and a word for each part. It gives a list's item by name or from 1."""
    path: KeyPath = ()
    words = []
    for part in key.split("."):
        node = lookup(document, path)
        items = node if isinstance(node, list) else []
        names = [item.get("nombre") if isinstance(item, dict) else None for item in items]
        if part in names:
            path = (*path, names.index(part))
        else:
            path = (*path, int(part) - 1 if items and part.isdecimal() and int(part) else part)
        words.append(part if items else spelled(part))
    return path, words


def _named(form: Filling, key: str) -> tuple[str, Step | None]:
    """Also the question, if the key is its whole answer."""
    path, words = _followed(form.document, key)
    step = locate(form.steps(), path)[1]
    if step and step.path and path[: len(step.path)] == step.path:
        # Not the labels of its parts: «hombres 1950-1970» may be true of one run only.
        depth, headings = len(step.path), headings_of(step)
        inner = zip(path[depth:], words[depth:], strict=True)
        rest = [headings.get(str(part), word) for part, word in inner]
        kept = depth if isinstance(step.path[-1], int) else depth - 1
        words = [*words[:kept], name_of(step), *rest]
    text = ", ".join(words)
    return text[:1].upper() + text[1:], step if step and step.path == path else None


def _answer(step: Step | None, value: str) -> str:
    if not isinstance(step, Choice):
        return value
    if not value:
        return "sin elegir"
    return step.worded(value) or value


def _labelled(form: Filling, table: Table) -> Table:
    keys, *runs = table.columns
    found = [_named(form, key) for key in keys.values]
    # The end of a long name is what tells it from its neighbours.
    names = [n if len(n) <= _LONGEST_NAME else f"...{n[3 - _LONGEST_NAME :]}" for n, _ in found]
    room = max((NARROW - max(map(len, names))) // len(runs) - 2, 10)
    columns = [keys._replace(labels=names)]
    for run in runs:
        answers = (_answer(step, value) for (_, step), value in zip(found, run.values, strict=True))
        columns.append(run._replace(labels=[clipped(text, room) or "---" for text in answers]))
    return replace(table, columns=columns)


def as_on_the_sheet(form: Filling, report: Report) -> Report:
    tables = [
        _labelled(form, table) if table.key == "opciones_distintas" and table.columns else table
        for table in report.tables
    ]
    return for_the_screen(form, replace(report, tables=tables), can_modify=False)
