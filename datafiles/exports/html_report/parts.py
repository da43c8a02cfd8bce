"""A run's outcomes gathered by step and routine, keeping no more than the report shows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from datafiles.comparing.runs import Run
from datafiles.entries import Entry
from datafiles.exports import records
from datafiles.exports.area_summary import AreaSummary
from datafiles.running import Outcome
from routines.core.language import _

MOST_DETAILED = 50
"""With more areas than this, a part shows their summary and none of their tables."""
_STEP = "paso"
_LONGEST_LIST = 10


@dataclass
class Part:
    """The results of one routine or, in a study, of one step."""

    entry: Entry
    step: str
    first: Outcome
    count: int = 0
    detailed: list[tuple[str, Outcome]] = field(default_factory=list)
    summary: AreaSummary = field(default_factory=AreaSummary)
    warnings: list[tuple[str, list[str]]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """Those that every result has, as with the conventions."""
    conventions: list[str] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)
    """None for one that is not the same in every result."""
    names: set[str] = field(default_factory=set)
    """What the user wrote that has a point in it."""

    @property
    def title(self) -> str:
        if self.step:
            return _("Paso «{step}»: {routine}").format(step=self.step, routine=self.entry.title)
        return self.entry.title

    @property
    def compared(self) -> list[Run]:
        """Its runs, if it is a comparison."""
        runs = self.first.result
        return runs if isinstance(runs, list) and all(isinstance(r, Run) for r in runs) else []

    def add(self, outcome: Outcome) -> None:
        report, name = outcome.report, " ".join(outcome.labels.values())
        options = _chosen(outcome)
        if not self.count:
            self.remarks, self.conventions = report.remarks, report.conventions
            self.options = options
        self.count += 1
        self.remarks = [text for text in self.remarks if text in report.remarks]
        self.conventions = [text for text in self.conventions if text in report.conventions]
        if options != self.options:
            self.options = {
                key: value if self.options.get(key) == options.get(key) else None
                for key, value in (self.options | options).items()
            }
        # Several files of one routine are summed up as areas are.
        self.summary.add(outcome if outcome.is_area else replace(outcome, is_area=True))
        if report.warnings:
            self.warnings.append((name, report.warnings))
        self.names.update(text for text in outcome.labels.values() if "." in text)
        if self.count <= MOST_DETAILED:
            self.detailed.append((name, outcome))
            self.names.update(text for text in _texts(outcome.data) if "." in text)
        else:
            self.detailed.clear()


def _chosen(outcome: Outcome) -> dict[str, Any]:
    """Not the defaults: some of them do not apply to the method that was used."""
    fields = type(outcome.data).model_fields
    given = records.given_options(outcome).items()
    return {k: v for k, v in given if k in fields and _is_brief(v) and v != fields[k].default}


def _is_brief(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return 0 < len(value) <= _LONGEST_LIST and all(map(_is_brief, value))
    return isinstance(value, str | int | float)


def _texts(node: Any) -> Iterator[str]:
    """The titles and names within an Input."""
    if isinstance(node, str):
        yield node
    elif isinstance(node, list | tuple | dict) or hasattr(node, "model_dump"):
        for item in node.values() if isinstance(node, dict) else node:
            if not isinstance(item, int | float):
                yield from _texts(item)


def gathered(outcomes: Iterable[Outcome]) -> list[Part]:
    parts: dict[tuple[str, str], Part] = {}
    for outcome in outcomes:
        labels, step = dict(outcome.labels), ""
        # A table's only dimension may be called as a study's label is.
        if _STEP in labels and (len(labels) > 1 or not outcome.is_area):
            step = labels.pop(_STEP)
            outcome = replace(outcome, labels=labels)
        if (key := (step, outcome.entry.name)) not in parts:
            parts[key] = Part(outcome.entry, step, outcome)
        parts[key].add(outcome)
    return list(parts.values())
