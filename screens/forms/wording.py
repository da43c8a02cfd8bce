"""Steps and problems in the words that the user sees, rather than the file's keys."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from routines.core.methods import PRESENT, TRY_PRESENT
from routines.core.problems import KeyPath, Problem, place
from routines.core.report import Report
from routines.core.text import printable
from screens.forms.answers import SHAPE
from screens.forms.filling import Filling, Step, every_step

_LONGEST_NAME = 28
_NOT_THE_NAME = re.compile(
    r"\s\([^)]*\)|^(Ingrese|Entregue|¿Qué|¿Cuál es)( el| la| los| las)? |( utiliza)?\?$|^¿"
    r"|^(GRUPO|TRAMO) [^:]*: "
)
_SPELLINGS = {
    r"\banio": "año",
    r"([cs])ion\b": r"\1ión",
    r"\bmetodo": "método",
    r"\bultim": "últim",
    r"\bnumero": "número",
    r"\bsegun\b": "según",
    r"\btitulo": "título",
    r"\bunion\b": "unión",
    r"\blimite": "límite",
    r"\bestandar": "estándar",
    r"\bninos\b": "niños",
    r"\bpatron\b": "patrón",
    r"\bpais\b": "país",
    r"\b(tgf|smam)\b": lambda found: found[0].upper(),
}
_KEY_OR_QUOTE = re.compile(r"«[^»]*»|(?<=supera a )\w+|\b(?:\w+\.)*(?:\w+_\w+|anio)\b(?!\.\w)")


def spelled(key: str) -> str:
    """'anio_inicial' as 'año inicial'."""
    text = key.removeprefix(SHAPE).replace("_", " ").strip()
    for pattern, spelling in _SPELLINGS.items():
        text = re.sub(pattern, spelling, text)  # type: ignore[call-overload]
    return text


def name_of(step: Step) -> str:
    """Its label; or else its prompt, if that is short; or else its key."""
    if step.label:
        return step.label
    lines = getattr(step, "prompt", "").split("\n")
    under_heading = lines[1:] and lines[1] and lines[0].startswith(("GRUPO ", "TRAMO "))
    text = _NOT_THE_NAME.sub("", lines[1] if under_heading else lines[0])
    keys = [key for key in step.path if isinstance(key, str)]
    if keys and not 0 < len(text) <= _LONGEST_NAME and step.paths():
        text = spelled(keys[-1])
    text = text.lower() if text.isupper() and re.search(r"[^\W\d]{5}", text) else text
    return text[:1].upper() + text[1:]


def names_of(steps: Sequence[Step]) -> list[str]:
    """A name that several share also tells its group, as G2, or its section."""
    names = [name_of(step) for step in steps]

    def told_apart(step: Step, name: str) -> str:
        if names.count(name) == 1 or len(step.path) < 2:
            return name
        own = step.path[-2]
        return f"{name} ({spelled(own)})" if isinstance(own, str) else f"G{own + 1} {name}"

    return list(map(told_apart, steps, names))


def closeness(steps: Sequence[Step], path: KeyPath) -> int:
    """How many keys the path shares with the nearest one that these steps fill."""
    own = (p for step, active in every_step(steps, True) if active for p in step.paths())
    pairs = (zip(mine, path, strict=False) for mine in own)
    return max((len(list(takewhile(lambda p: p[0] == p[1], pair))) for pair in pairs), default=0)


def locate(steps: Sequence[Step], path: KeyPath) -> tuple[list[str], Step | None]:
    """The question nearest to a key of the file, after the labels of the parts that hold it."""
    asked = [step for step in steps if step.when and hasattr(step, "prompt")]
    step = max(asked, key=lambda step: closeness([step], path), default=None)
    if step is None or not closeness([step], path):
        return [], None
    part = max(step.parts(), key=lambda part: closeness(part.steps(), path), default=None)
    if part and closeness(part.steps(), path) > len(step.path):
        labels, inner = locate(part.steps(), path)
        if inner:
            return [part.label, *labels], inner
    return [], step


def headings_of(step: Step | None) -> dict[str, str]:
    return {c.key: " ".join(c.heading.split()) for c in getattr(step, "columns", ())}


def reworded(form: Filling, step: Step | None, message: str) -> str:
    """With each key as its heading or label, those of this step first. Quoted text stays."""

    def name(found: re.Match[str]) -> str:
        if found[0].startswith("«"):
            return found[0]
        key = found[0].rsplit(".", 1)[-1]
        steps = [step] if step else []
        steps += (own for own, _ in every_step(form.steps(), True) if hasattr(own, "prompt"))
        for own in steps:
            if heading := headings_of(own).get(key):
                return f"«{heading}»"
            if own.path[-1:] == (key,):
                return f"«{name_of(own)}»"
        return found[0]

    return _KEY_OR_QUOTE.sub(name, message)


def with_notes_reworded(form: Filling, report: Report, key: str = "") -> Report:
    """A listing's notes name the data file's keys. `key` leads to the present-day method."""
    mend = "use el método actual" + (f" (tecla {key})" if key else "")

    def said(notes: Sequence[str]) -> list[str]:
        return [reworded(form, None, note.replace(TRY_PRESENT, mend)) for note in notes]

    return replace(
        report,
        warnings=said(report.warnings),
        remarks=said(report.remarks),
        conventions=said(report.conventions),
    )


def for_the_screen(form: Filling, report: Report) -> Report:
    return with_notes_reworded(form, report, "A" if report.advice.get("metodo") == PRESENT else "M")


def in_words(form: Filling, problem: Problem) -> str:
    """'Rural, Datos básicos, nac. vivos, fila 3 (edad 25): ...'."""
    names, step = locate(form.steps(), problem.path)
    where = place(problem.path, form.document)
    if step and problem.path[: len(step.path)] == step.path:
        headings, inner = headings_of(step), problem.path[len(step.path) :]
        names.append(name_of(step))
        names += [headings.get(key) or spelled(key) for key in inner if isinstance(key, str)]
        rows = re.findall(r"fila \d+(?: \([^)]*\))?|n\.º \d+", where)
        numbered = sum(isinstance(key, int) for key in inner)
        where = ", ".join([*names, *(rows[-numbered:] if numbered else ())])
    else:
        where = re.sub(r"«[^»]*»|[a-z]\w*(\.(?=[a-z]))?", _spelled_place, where)
    message = reworded(form, step, problem.message)
    return printable(f"{where}: {message}" if where else message)


def _spelled_place(found: re.Match[str]) -> str:
    return found[0] if found[0].startswith("«") else spelled(found[0]).replace(".", ", ")
