"""The dimensions that label rows make, such as an area's name above its ages."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from datafiles.tables.shapes.panels import Panel
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import ALL, AREA, SEX, YEAR
from datafiles.tables.words.matching import gist

_NAMED = re.compile(r"((?:[^\W\d]+ ?){1,4}?) ?: (.+)")
_VARIABLE = re.compile(r"(vari[aá]vel|variable|indicador|indicator) ?[-\u2013:=] (.+)", re.I)
_NUMBERING = re.compile(
    r"^(cuadro|tabla|tabela|table|quadro)\s*(n\S{0,3}\s*)?[\d.]+\w?\b\W*|\((contin|conclu)\w*\)",
    re.I,
)


def promote_titles(panels: Sequence[Panel]) -> None:
    """Titles that change from one panel to the next are labels."""
    headed = [panel for panel in panels if panel.has_own_header]
    most = max((len(panel.titles) for panel in headed[1:]), default=0)
    if not most:
        return
    own = [[_NUMBERING.sub("", title).strip() for title in p.titles[-most:]] for p in headed]
    titled = [set(titles) for titles in own if titles]
    shared = set.intersection(*titled) if len(titled) > 1 else set()
    own = [[title for title in titles if title and title not in shared] for titles in own]
    plain = [t for titles in own for t in titles if not (_NAMED.match(t) or _VARIABLE.match(t))]
    short = _without_shared_words(plain)
    for panel, titles in zip(headed, own, strict=True):
        panel.labels[:0] = [short.get(title, title) for title in titles]
        panel.titles = [t for t in panel.titles if not (t in titles and _VARIABLE.match(t))]


def _without_shared_words(texts: Sequence[str]) -> dict[str, str]:
    """Long titles, cut down to the words in which they differ."""
    split = {text: text.split() for text in texts}
    if len(split) < 2 or min(map(len, split.values())) < 4:
        return {text: text for text in texts}
    for end in (0, -1):
        while (
            all(len(w) > 1 for w in split.values()) and len({w[end] for w in split.values()}) == 1
        ):
            for words in split.values():
                words.pop(end)
    return {text: " ".join(words).strip(" .,:;-") for text, words in split.items()}


def label_values(labels: Sequence[Sequence[str]]) -> tuple[list[str], list[tuple[str, ...]]]:
    """The dimensions that labels make, and each panel's values.

    A label holds until another of its kind, or until one of a wider kind: one that changes less.
    """
    known = label_words.of_each(_name_and_value(label)[1] for own in labels for label in own)
    if any(own.sex for own in known.values()):
        known |= {
            text: label_words.Facets(sex=text) for text in known if label_words.is_no_sex(text)
        }
    said = [_said(own, known) for own in labels]
    changes = Counter(kind for own in said for kind in own)
    # A bare "Total" is a sibling of the labels that change most.
    innermost = sorted(changes, key=changes.__getitem__)[-1:]
    for texts, found in zip(labels, said, strict=True):
        if (
            texts
            and label_words.is_total(texts[-1])
            and not any(kind in found for kind in innermost)
        ):
            whole = dict.fromkeys(innermost * (not _said(texts[-1:], known)), ALL)
            found |= whole
            changes.update(whole.keys())
    kinds = sorted(changes, key=changes.__getitem__)
    now = dict.fromkeys(kinds, ALL)
    values = []
    for own in said:
        if own:
            widest = min(changes[kind] for kind in own)
            now = {kind: ALL if changes[kind] > widest else now[kind] for kind in kinds} | own
        values.append(tuple(now.values()))
    return kinds, values


def _said(labels: Sequence[str], known: Mapping[str, label_words.Facets]) -> dict[str, str]:
    found: dict[str, str] = {}
    areas = []
    for label in labels:
        name, value = _name_and_value(label)
        own = known[value]
        if name and (own.rest or not own.named()):
            found[name] = value
        else:
            areas += [own.rest] * bool(own.rest)
            found |= own.named()
    levels = [AREA if depth == 1 else f"{AREA} {depth}" for depth in range(len(areas), 0, -1)]
    return dict(zip(levels, areas, strict=True)) | found


def _name_and_value(label: str) -> tuple[str, str]:
    if found := _VARIABLE.fullmatch(label):
        return found[1], found[2]
    found = _NAMED.fullmatch(label)
    if not found or label_words.split(found[1]).named():
        return "", label
    own = label_words.split(found[2])
    kind = next((kind for kind in (SEX, YEAR) if gist(kind) == gist(found[1])), found[1])
    return ("", label) if own.rest and own.named() else (kind, found[2])
