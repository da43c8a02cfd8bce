"""Matching the areas of two censuses across splits, mergers and new codes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routines.core.language import _
from routines.core.messages import Message
from routines.core.problems import InputError, problem

MOST_NAMED = 10


class AreaSet(NamedTuple):
    """The same territory in both censuses, as positions among each one's areas, in order."""

    first: list[int]
    second: list[int]


@dataclass(frozen=True, eq=False)
class Matching:
    first_labels: Sequence[str]
    second_labels: Sequence[str]
    sets: list[AreaSet]
    """In the order of census 2. Each of its areas is in one set, or else is new. `first` is
    empty only for an area with nobody, which census 1 does not list."""
    new: list[int]
    """Positions in census 2."""
    vanished: list[int]
    """Positions in census 1."""

    def names(self) -> list[str]:
        """Each set's labels in census 2, joined with +."""
        return ["+".join(self.second_labels[i] for i in found.second) for found in self.sets]

    def first_by_set(self, counts: NDArray[np.float64]) -> NDArray[np.float64]:
        """Census 1's counts, whose first axis is its areas, added up for each set."""
        return _added(counts, [found.first for found in self.sets])

    def second_by_set(self, counts: NDArray[np.float64]) -> NDArray[np.float64]:
        return _added(counts, [found.second for found in self.sets])

    def warnings(self) -> list[Message]:
        found = []
        if self.new:
            found.append(
                Message(
                    "areas-nuevas",
                    "Hay áreas que solo tienen población en el segundo censo: {areas}. Las que "
                    "les cedieron territorio parecen perder población; enlácelas en {key:cambios}.",
                    areas=first_ten([self.second_labels[i] for i in self.new]),
                )
            )
        if self.vanished:
            found.append(
                Message(
                    "areas-desaparecidas",
                    "Hay áreas que solo figuran en el primer censo: {areas}. Las que recibieron "
                    "su territorio parecen ganar población; enlácelas en {key:cambios}.",
                    areas=first_ten([self.first_labels[i] for i in self.vanished]),
                )
            )
        return found


def first_ten(labels: Sequence[str]) -> str:
    """Labels for a message, which says how many more there are."""
    named = ", ".join(labels[:MOST_NAMED])
    rest = len(labels) - MOST_NAMED
    return _("{} y {} más").format(named, rest) if rest > 0 else named


def _added(counts: NDArray[np.float64], members: Sequence[Sequence[int]]) -> NDArray[np.float64]:
    sums = np.zeros((len(members), *counts.shape[1:]))
    targets = [position for position, areas in enumerate(members) for _area in areas]
    np.add.at(sums, targets, counts[[area for areas in members for area in areas]])
    return sums


def _usable_links(
    links: Iterable[tuple[str, str]], first: dict[str, int], second: dict[str, int]
) -> list[tuple[str, str]]:
    present = [(old, new) for old, new in links if old in first or new in second]
    lacking = {
        1: [f"{old} → {new}" for old, new in present if old not in first],
        2: [f"{old} → {new}" for old, new in present if new not in second],
    }
    problems = [
        problem(
            ("cambios",),
            "enlace-incompleto",
            "el censo {census} no tiene el área de la columna «{column}» en {links}; corrija "
            "el código o quite la fila.",
            census=census,
            column="anterior" if census == 1 else "actual",
            links=first_ten(rows),
        )
        for census, rows in lacking.items()
        if rows
    ]
    if problems:
        raise InputError(problems)
    return present


def match_areas(
    first_labels: Sequence[str],
    second_labels: Sequence[str],
    first_totals: ArrayLike,
    second_totals: ArrayLike,
    links: Iterable[tuple[str, str]] = (),
) -> Matching:
    """`links` are the rows of `cambios`: (anterior, actual). One with a single label present is
    refused, and one with neither is ignored."""
    first = {label: i for i, label in enumerate(first_labels)}
    second = {label: i for i, label in enumerate(second_labels)}
    pairs = [(label, label) for label in second if label in first]
    # Census 2's areas are the nodes from 0, and census 1's follow them.
    offset = len(second_labels)
    leader = list(range(offset + len(first_labels)))

    def root(node: int) -> int:
        while leader[node] != node:
            leader[node] = leader[leader[node]]
            node = leader[node]
        return node

    for old, new in pairs + _usable_links(links, first, second):
        leader[root(offset + first[old])] = root(second[new])
    joined: dict[int, AreaSet] = {}
    for node in range(len(leader)):
        members = joined.setdefault(root(node), AreaSet([], []))
        if node < offset:
            members.second.append(node)
        else:
            members.first.append(node - offset)

    before, after = np.asarray(first_totals), np.asarray(second_totals)
    matching = Matching(first_labels, second_labels, [], [], [])
    for members in joined.values():
        if not members.second:
            matching.vanished.extend(members.first)
        elif not before[members.first].any() and after[members.second].any():
            matching.new.extend(members.second)
        else:
            matching.sets.append(members)
    return matching
