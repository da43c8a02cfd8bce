"""The results of many areas, of which a browser keeps only a row each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from datafiles.exports import folding
from datafiles.exports.area_summary import AreaSummary, row_of
from datafiles.jobs.runner import Failure, Run
from datafiles.running import Outcome, Progress
from routines.core.language import _
from routines.core.problems import InputError
from routines.core.report import Column
from screens.voice import ScreenVoice
from screens.widgets.area_table import Rows, State

Labels = Mapping[str, str]


class Source(NamedTuple):
    """Where the results come from, each time that one is opened or all are exported."""

    every: Callable[[Progress | None, Failure], Iterable[Outcome]]
    one: Callable[[int], Outcome]
    """By its place in `every`, in which the refused count too."""
    labels: Sequence[Labels] = ()
    """Of each place, if they are known beforehand. A refusal brings only a name."""


def computed_again(run: Run, labels: Sequence[Labels]) -> Source:
    """Holds no result, so that memory does not grow with the size of the listings."""

    def one(place: int) -> Outcome:
        return next(run.outcomes(share=(place / len(labels), (place + 1) / len(labels))))

    return Source(run.outcomes, one, labels)


def held(outcomes: Sequence[Outcome], refused: Sequence[tuple[str, InputError]]) -> Source:
    def every(progress: Progress | None, failed: Failure) -> Iterator[Outcome]:
        for place, outcome in enumerate(outcomes):
            if progress:
                progress(place / len(outcomes))
            yield outcome
        for area, error in refused:
            failed(area, error)

    return Source(every, outcomes.__getitem__)


class Kind(NamedTuple):
    """A warning or a refusal, and the rows that have it."""

    text: str
    rows: set[int]


class AreaResults:
    def __init__(self, source: Source, progress: Progress | None) -> None:
        self.source, self.summary = source, AreaSummary()
        self.labels: list[Labels] = []
        self.refused: dict[int, tuple[str, InputError]] = {}
        self.warnings: dict[int, Sequence[str]] = {}
        self._columns: dict[str, Column] = {}
        self._figures: dict[str, dict[int, Any]] = {}
        self._said: dict[str, str] = {}
        for outcome in source.every(progress, self._refuse):
            self._add(outcome)

    def _add(self, outcome: Outcome) -> None:
        row = len(self.labels)
        self.labels.append(outcome.labels)
        if outcome.entry.routine.across_areas:
            self.summary.add(outcome)
        for column in row_of(outcome):
            self._columns.setdefault(column.key, column)
            self._figures.setdefault(column.key, {})[row] = column.values[0]
        if warnings := outcome.report.warnings:
            self.warnings[row] = [self._said.setdefault(text, text) for text in warnings]

    def _refuse(self, area: str, error: InputError) -> None:
        row = len(self.labels)
        # A plain copy holds no traceback, nor the frames' data with it.
        self.refused[row] = area, InputError(error.problems, error.document)
        key = next(iter(self.labels[0]), "") if self.labels else ""
        self.labels.append(self.source.labels[row] if self.source.labels else {key: area})

    def _name(self, row: int) -> str:
        return " ".join(self.labels[row].values())

    def count(self) -> str:
        return _("Áreas calculadas: {done}. Con avisos: {warned}. Con error: {failed}.").format(
            done=len(self.labels) - len(self.refused),
            warned=len(self.warnings),
            failed=len(self.refused),
        )

    def cause(self, row: int, voice: ScreenVoice) -> str:
        area, error = self.refused[row]
        return f"{area}: {' '.join(voice.error(error).splitlines())}"

    def rows(self, voice: ScreenVoice) -> Rows:
        every = range(len(self.labels))

        def note(row: int) -> str:
            if row in self.refused:
                return self.cause(row, voice)
            first, *others = self.warnings.get(row, [""])
            template = _("{count} avisos: {first}") if others else "{first}"
            return template.format(count=len(others) + 1, first=voice.say(first))

        def state(row: int) -> State:
            return State.REFUSED if row in self.refused else State(row in self.warnings)

        keys = dict.fromkeys(key for labels in self.labels for key in labels) or [""]
        return Rows(
            [Column(k, k or _("Área"), [each.get(k, "") for each in self.labels]) for k in keys],
            [
                column._replace(values=list(map(self._figures[key].get, every)), labels=None)
                for key, column in self._columns.items()
                if column.heading is not None
            ],
            list(map(state, every)),
            note,
        )

    def kinds(self, voice: ScreenVoice) -> list[Kind]:
        """Refusals first, and then the warnings that most areas have."""
        rows = {self._name(row): row for row in (*self.warnings, *self.refused)}
        causes = (
            (self._name(row), [error.problems[0].message])
            for row, (_area, error) in self.refused.items()
        )
        found = []
        for kind in folding.folded(causes):
            cause = self.cause(rows[kind.areas[0]], voice)
            many = _("ERROR en {where}; por ejemplo, en {cause}")
            text = (many if kind.areas[1:] else _("ERROR en {cause}")).format(
                where=kind.where(), cause=cause
            )
            found.append(Kind(text, set(map(rows.__getitem__, kind.areas))))
        for kind in folding.folded((self._name(r), said) for r, said in self.warnings.items()):
            found.append(Kind(kind.line(voice), set(map(rows.__getitem__, kind.areas))))
        return found
