"""Which start of a result's chains a step follows."""

from typing import Any, NamedTuple

from datafiles.jobs.studies.names import unknown
from datafiles.running import Outcome
from datafiles.tables.words.matching import gist
from routines.chains.starts import titled
from routines.core.problems import Document, InputError, refusal
from routines.core.routine import Chain
from routines.core.text import series, shown

NOT_OFFERED, NOT_CHOSEN = "eleccion-desconocida", "falta-elegir"


class _Start(NamedTuple):
    chain: str
    label: str
    name: str
    """What `elegir` calls it, in any area."""
    document: Document

    def is_called(self, words: tuple[str, ...]) -> bool:
        return words in map(gist, [self.name, self.label, f"{self.chain} {self.label}"])

    def has(self, words: tuple[str, ...]) -> bool:
        """Whether they come in a row, with or without the chain's name before them."""
        chain, label = gist(self.chain), gist(self.label)
        words = words[len(chain) :] if words[: len(chain)] == chain else words
        return any(label[n : n + len(words)] == words for n in range(len(label)))


def _starts(outcome: Outcome, target: str, words: tuple[str, ...] = ()) -> list[_Start]:
    """A label's figures, after its colon, are one area's and so no part of its name."""
    chains = [chain for chain in outcome.entry.routine.chains if chain.target == target]
    named = [chain for chain in chains if words[: len(gist(chain.name))] == gist(chain.name)]
    found, refused = [], []
    for chain in named or chains:
        try:
            starts = chain.starts(outcome.data, outcome.result)
        except InputError as error:
            refused.append(error)
            continue
        heads = [label.partition(":")[0] for label in starts]
        for (label, document), head in zip(starts.items(), heads, strict=True):
            short = head if heads.count(head) == 1 else label
            name = ", ".join(filter(None, [chain.name * bool(chains[1:] or not label), short]))
            found.append(_Start(chain.name, label, name, document))
    if refused and not found:
        raise refused[0]
    return found


def start_of(outcome: Outcome, target: str, choice: str) -> Document:
    words = gist(choice) if choice else ()
    every = _starts(outcome, target, words)
    found = [s for s in every if s.is_called(words)] if choice else every
    if not (found := found or [start for start in every if start.has(words)]):
        raise unknown(NOT_OFFERED, choice, (start.name for start in every))
    if found[1:]:
        text = "ese paso ofrece varias estimaciones; indique con elegir una de estas: {names}."
        raise refusal(NOT_CHOSEN, text, names=series((shown(s.name) for s in found), "o"))
    return titled(found[0].document, outcome.data.titulo)


def choice_of(outcome: Outcome, chain: Chain[Any, Any], label: str) -> str:
    """The value of `elegir` for that start; empty if there is nothing to choose."""
    starts = _starts(outcome, chain.target)
    rivals = sum(each.target == chain.target for each in outcome.entry.routine.chains) > 1
    name = next(s.name for s in starts if (s.chain, s.label) == (chain.name, label))
    return name if label or rivals else ""
