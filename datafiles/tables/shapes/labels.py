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
    headed = [panel for panel in panels if panel.brings_header]
    most = max((len(panel.titles) for panel in headed[1:]), default=0)
    if not most:
        return
    changing = _changing([panel.titles[-most:] for panel in headed])
    plain = [
        t for titles in changing for t in titles if not (_NAMED.match(t) or _VARIABLE.match(t))
    ]
    short = _without_shared_words(plain)
    for panel, titles in zip(headed, changing, strict=True):
        panel.labels[:0] = [short.get(title, title) for title in titles]
        panel.titles = [t for t in panel.titles if not (t in titles and _VARIABLE.match(t))]


def _changing(each: Sequence[Sequence[str]]) -> list[list[str]]:
    """Each panel's titles, without their numbering or those that all have."""
    bare = [[_NUMBERING.sub("", title).strip() for title in titles] for titles in each]
    titled = [set(titles) for titles in bare if titles]
    shared = set.intersection(*titled) if len(titled) > 1 else set()
    return [[title for title in titles if title and title not in shared] for titles in bare]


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
    known = label_words.of_each(_name_and_value(label)[1] for texts in labels for label in texts)
    if any(facets.sex for facets in known.values()):
        known |= {
            text: label_words.Facets(sex=text) for text in known if label_words.is_no_sex(text)
        }
    said = [_said(texts, known) for texts in labels]
    changes = Counter(kind for found in said for kind in found)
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
    for found in said:
        if found:
            widest = min(changes[kind] for kind in found)
            now = {kind: ALL if changes[kind] > widest else now[kind] for kind in kinds} | found
        values.append(tuple(now.values()))
    return kinds, values


def _said(labels: Sequence[str], known: Mapping[str, label_words.Facets]) -> dict[str, str]:
    found: dict[str, str] = {}
    areas = []
    for label in labels:
        name, value = _name_and_value(label)
        facets = known[value]
        if name and (facets.rest or not facets.named()):
            found[name] = value
        else:
            areas += [facets.rest] * bool(facets.rest)
            found |= facets.named()
    levels = [AREA if depth == 1 else f"{AREA} {depth}" for depth in range(len(areas), 0, -1)]
    return dict(zip(levels, areas, strict=True)) | found


def _name_and_value(label: str) -> tuple[str, str]:
    if found := _VARIABLE.fullmatch(label):
        return found[1], found[2]
    found = _NAMED.fullmatch(label)
    if not found or label_words.split(found[1]).named():
        return "", label
    facets = label_words.split(found[2])
    kind = next((kind for kind in (SEX, YEAR) if gist(kind) == gist(found[1])), found[1])
    return ("", label) if facets.rest and facets.named() else (kind, found[2])
