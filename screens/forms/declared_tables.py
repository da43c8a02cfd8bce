"""The questions and the grid of a table, from the section that declares it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from routines.core.inputs import OLDEST_AGE, AgeColumns, Columns, FiveYearGroups
from routines.core.language import _
from routines.core.problems import KeyPath
from routines.core.questions import Asked, declared, label_of, marks_of
from routines.core.text import series
from screens.forms.answers import Answers
from screens.forms.declared_kinds import NAMES, held, kind_of
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Choice, Implied, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBERS, WHOLE, Kind

_OTHER_GROUPS, _NO_COLUMN = "otros", "ninguna"
_USUAL_LAST = 6


def aside(path: KeyPath, name: str) -> str:
    """The key of an answer about that part of the file, which only the dialog needs."""
    return "_".join(map(str, ("", *path, name)))


def name_of(section: type[Any], key: str) -> str:
    return label_of(section, key) or key.replace("_", " ").capitalize()


def yes_or_no() -> dict[Any, str]:
    return {False: _("no"), True: _("sí")}


def _are_bounds(ages: Any) -> bool:
    whole = isinstance(ages, list) and all(age in range(OLDEST_AGE + 1) for age in ages)
    return whole and len(ages) > 1 and all(low < high for low, high in pairwise(ages))


def _fault_of_bounds(ages: Any) -> str | None:
    return None if _are_bounds(ages) else _("Escriba dos o más edades enteras, de menor a mayor.")


def _age_question(
    a: Answers, key: str, label: str, prompt: str, usual: int, ages: Sequence[int]
) -> tuple[Step, int]:
    """The question, and the age to build the grid on while the answer is not one of `ages`."""

    def fault(age: int) -> str | None:
        text = _("{age} no sirve; use la edad inicial de un grupo, de {low} a {high}.")
        return None if age in ages else text.format(age=age, low=ages[0], high=ages[-1])

    nearest = min(ages, key=lambda age: abs(age - usual))
    answer = a.recall(key, usual)
    help = _("La edad en que empieza el grupo: 80, si es «80 y más»; 15, si es «15-19».")
    question = Ask(key, prompt, help, WHOLE, complaint=fault, label=label)
    return question, answer if answer in ages else nearest


def _rows(
    a: Answers, path: KeyPath, section: type[AgeColumns], lowest: int
) -> tuple[list[Step], list[int]]:
    """The questions on the age groups, and the ages that their answers give."""
    if issubclass(section, FiveYearGroups):
        return [], list(range(section.FIRST, section.LAST + 1, 5))
    if section.ROWS:
        return [], list(section.ROWS)
    typed_key, key = aside(path, "limites"), aside(path, "edades")
    stored = a.recall(aside(path, "guardadas"), a.at(*path[:-1]).ages(str(path[-1])))
    fitting = section.grouping_of(stored) or _OTHER_GROUPS
    options = {name: _(name) for name in section.GROUPINGS}
    if section.ANY_GROUPS or fitting == _OTHER_GROUPS:
        options[_OTHER_GROUPS] = _("otros grupos")
    help = _("Cómo vienen agrupadas las edades. Una tabla pegada o importada trae las suyas.")
    choice = Choice(key, _("¿Cómo vienen las edades?"), options, help, label=_("Edades"))
    steps: list[Step] = [choice] * (len(options) > 1)
    if (grouping := a.recall(key, fitting)) == _OTHER_GROUPS:
        typed = a.recall(typed_key, stored or None)
        prompt = _("Edad inicial de cada grupo (por ejemplo: 0 1 5 15)")
        steps.append(
            Ask(typed_key, prompt, help, NUMBERS, complaint=_fault_of_bounds, label=_("Grupos"))
        )
        return steps, typed if _are_bounds(typed) else stored or [0, 5]
    questions, ages = _span(a, path, section, section.GROUPINGS[grouping], stored, lowest)
    return [*steps, *questions], ages


def _span(
    a: Answers,
    path: KeyPath,
    section: type[AgeColumns],
    every: Sequence[int],
    stored: Sequence[int],
    lowest: int,
) -> tuple[list[Step], list[int]]:
    """The questions on where the groups start and end, and those of `every` in between."""
    steps, first = [], section.FIRST_AGE
    usual = stored or section.USUAL_AGES
    if first is None:
        texts = _("Primera edad"), _("Edad inicial del primer grupo")
        question, first = _age_question(a, aside(path, "inicial"), *texts, usual[0], every[:-1])
        steps.append(question)
    texts = _("Último grupo"), _("Edad inicial del último grupo")
    if section.ends_open(first):
        texts = _("Grupo abierto"), _("Edad inicial del grupo abierto")
        usual = stored or (usual if section.IS_OPEN else AgeColumns.USUAL_AGES)
    later = [age for age in every if age > first and age >= lowest]
    question, last = _age_question(a, aside(path, "abierto"), *texts, usual[-1], later)
    return [*steps, question], [age for age in every if first <= age <= last]


def _source(
    a: Answers, path: KeyPath, section: type[Columns], stored: Sequence[str]
) -> tuple[list[Step], Sequence[str], bool]:
    """The choice among sets of columns, the set chosen, and whether it is the stored one."""
    if not (sets := section.SOURCES):
        return [], (), True
    fits = [(len({*keys} & {*stored}), {*keys} <= {*stored}) for keys in sets]
    closest, key = fits.index(max(fits, key=lambda fit: fit[::-1])), aside(path, "fuente")
    runs = {
        k: _(run.label) for name, run in section.NUMBERED.items() for k in section.numbered(name)
    }
    options = {
        n: series(dict.fromkeys(runs.get(k) or name_of(section, k) for k in keys))
        for n, keys in enumerate(sets)
    }
    help = _("Elija las columnas que tiene. Una tabla pegada o importada trae las suyas.")
    chosen = a.recall(key, closest)
    choice = Choice(key, _("¿Qué datos tiene?"), options, help, label=_("Columnas"))
    return [choice], sets[chosen], chosen == closest


def _optional_sources(
    a: Answers, path: KeyPath, section: type[Columns], stored: Sequence[str], source: Sequence[str]
) -> Iterator[tuple[Step | None, dict[str, bool]]]:
    """Each question, if it applies, and whether its answer takes each of its columns."""
    for keys, asked in section.OPTIONAL_SOURCES.items():
        applies = not asked.when or asked.when(dict.fromkeys(source, True))
        if not applies and set(keys).isdisjoint(stored):
            yield None, dict.fromkeys(keys, False)
            continue
        key = aside(path, f"con_{keys[0]}")
        options = {_NO_COLUMN: _(asked.blank)} | {k: _(asked.choices[k]) for k in keys}
        chosen = a.recall(key, next((k for k in keys if k in stored), _NO_COLUMN))
        question = Choice(key, _(asked.prompt), options, _(asked.help), label=_(asked.label))
        yield question, {k: k == chosen for k in keys}


def _numbered(
    a: Answers, path: KeyPath, section: type[Columns], stored: Sequence[str], source: Sequence[str]
) -> Iterator[tuple[Step | None, dict[str, bool]]]:
    """The same for each run of columns. One that is not in use has no question."""
    for prefix, asked in section.NUMBERED.items():
        keys = section.numbered(prefix)
        there = [n for n, key in enumerate(keys) if key in stored]
        if not there and set(keys).isdisjoint(source):
            yield None, dict.fromkeys(keys, False)
            continue
        first, allowed = min(there, default=0), range(min(there, default=0) + 1, len(keys))
        text = _("Escriba un número de {low} a {high}.").format(low=first + 1, high=len(keys) - 1)
        key, usual = aside(path, f"hasta_{prefix}"), max(there, default=_USUAL_LAST)
        last = answer if (answer := a.recall(key, usual)) in allowed else usual
        question = Ask(
            key,
            _(asked.prompt),
            _(asked.help),
            WHOLE,
            complaint=partial(_unless_among, allowed, text),
            label=_("Última columna"),
        )
        yield question, {key: first <= n <= last for n, key in enumerate(keys)}


def _unless_among(allowed: Sequence[int], complaint: str, answer: int) -> str | None:
    return None if answer in allowed else complaint


def _columns(
    a: Answers, path: KeyPath, section: type[Columns]
) -> tuple[list[Step], list[GridColumn]]:
    """The questions on which columns there are, and the columns that their answers give."""
    keys = [key for key in section.column_keys() if key != "edad"]
    stored = a.recall(aside(path, "columnas"), [key for key in keys if a.has(*path, key)])
    steps, source, is_stored_source = _source(a, path, section, stored)
    columns = []
    settled: dict[str, bool] = {}
    for question, taken in (
        *_numbered(a, path, section, stored, source),
        *_optional_sources(a, path, section, stored, source),
    ):
        steps += filter(None, [question])
        settled |= taken
    for key in keys:
        info, asked, name = section.model_fields[key], declared(section, key), name_of(section, key)
        needed = is_shown = info.is_required() or key in source
        if key in settled:
            needed = is_shown = settled[key]
        elif any(key in others for others in section.SOURCES):
            is_shown = needed or (is_stored_source and key in stored)
        elif asked.prompt and not needed:
            switch = aside(path, f"con_{key}")
            steps.append(Choice(switch, _(asked.prompt), yes_or_no(), _(asked.help), label=name))
            needed = is_shown = a.recall(switch, key in stored)
        elif not needed:
            is_shown = key in stored or not asked.extra
        if is_shown:
            kind = kind_of(held(marks_of(info), list), key in section.COUNTS)
            columns.append(GridColumn(key, _(asked.label or name), kind, optional=not needed))
    return steps, columns


def table_steps(
    a: Answers, path: KeyPath, section: type[Columns], asked: Asked, lowest_open_age: int
) -> list[Step]:
    """The grid comes last. One that is not by age grows as it is filled."""
    questions, columns = _columns(a, path, section)
    helps = ((name_of(section, c.key), declared(section, c.key).help) for c in columns)
    help = "\n".join([_(asked.help), *(f"- {name}: {_(text)}" for name, text in helps if text)])
    label = _(asked.label)
    grid = ColumnGrid(
        path, _(asked.prompt) or label, columns, help.strip(), alone=True, label=label
    )
    if issubclass(section, AgeColumns):
        of_ages, ages = _rows(a, path, section, max(lowest_open_age, section.LOWEST_OPEN_AGE))
        questions += of_ages
        in_part = issubclass(section, FiveYearGroups) and section.PARTIAL
        is_open = section.ends_open(ages[0])
        grid = replace(grid, help=help.strip(), ages=ages, open_ended=is_open, blank_rows=in_part)
    grid.keeps = section.NOT_COLUMNS
    if path != ("datos",):
        questions = [replace(step, label=f"{step.label} ({label})") for step in questions]
    return [*questions, grid]


class _FreeColumns(ColumnGrid):
    """Its rows are another table's, so it stores no ages."""

    @property
    def _keyed(self) -> bool:
        return False


def _fault_of_names(names: Sequence[str]) -> str | None:
    if len(set(names)) < len(names) or any(name.startswith("_") for name in names):
        return _("Use nombres distintos, que no empiecen con «_».")
    return None


def free_column_steps(
    a: Answers, path: KeyPath, asked: Asked, kind: Kind, rows: ColumnGrid
) -> list[Step]:
    """For a section whose columns the user names."""
    stored, key = a.get(*path), aside(path, "nombres")
    names = a.recall(key, list(stored) if isinstance(stored, dict) and stored else None) or []
    label, help = _(asked.label), _(asked.help)
    prompt = _("{table}: nombres de las columnas, separados por punto y coma").format(table=label)
    naming = _("{table}: nombres").format(table=label)
    columns = [GridColumn(name, name, kind) for name in dict.fromkeys(names) if name[:1] != "_"]
    grid = _FreeColumns(
        path,
        _(asked.prompt) or label,
        columns,
        help,
        ages=rows.ages,
        open_ended=rows.open_ended,
        alone=True,
        label=label,
    )
    question = Ask(key, prompt, help, NAMES, complaint=_fault_of_names, label=naming)
    return [question, grid if columns else Implied(path, None)]
