"""Runs each variant in blocks, so that memory does not grow with the cohort."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from routines.core.routine import BlockMap, Progress, one_by_one
from routines.projections.repsim.chances import Chances
from routines.projections.repsim.engine import Simulation
from routines.projections.repsim.inputs import Input
from routines.projections.repsim.tallies import Ratios
from routines.projections.repsim.women import Log, Women

BLOCK = 100_000
"""Each block has its own random stream: changing this changes what a seed gives."""
WORTH_SHARING = 200_000
"""Women, over all variants. Fewer are done before another process is of use."""


class Run(NamedTuple):
    name: str
    tallies: dict[str, Ratios]
    has_planning: bool


class Block(NamedTuple):
    variant: int
    name: str
    first_woman: int
    """Counted from 0."""
    chances: Chances

    def simulate(self, data: Input, *, logged: bool = False) -> Simulation:
        stream = np.random.SeedSequence(data.semilla, spawn_key=(self.variant, self.first_woman))
        random = np.random.Generator(np.random.SFC64(stream))
        women = Women(self.chances, min(BLOCK, data.mujeres - self.first_woman), random, logged)
        simulation = Simulation(women, data.cohorte == "matrimonios", data.edad_matrimonio)
        simulation.run()
        return simulation

    def log(self, data: Input) -> Log:
        """The same histories that the results come from, with women numbered from 1."""
        log = self.simulate(data, logged=True).women.log()
        return log._replace(woman=log.woman + self.first_woman + 1)


def blocks(data: Input, progress: Progress | None = None) -> Iterator[Block]:
    decks = data.decks()
    for variant, (name, deck) in enumerate(decks.items()):
        chances = Chances(deck)
        for first in range(0, data.mujeres, BLOCK):
            if progress:
                progress((variant + first / data.mujeres) / len(decks))
            yield Block(variant, name, first, chances)


def history(data: Input, woman: int, variant: int = 0) -> Log:
    first = (woman - 1) // BLOCK * BLOCK
    name, deck = list(data.decks().items())[variant]
    log = Block(variant, name, first, Chances(deck)).log(data)
    return Log(*(column[log.woman == woman] for column in log))


def _tallies(data: Input, block: Block) -> dict[str, Ratios]:
    return block.simulate(data).observer.tallies()


def compute(
    data: Input, progress: Progress | None = None, map_blocks: BlockMap = one_by_one
) -> list[Run]:
    if data.mujeres * len(data.decks()) < WORTH_SHARING:
        map_blocks = one_by_one
    every = list(blocks(data))
    results = map_blocks(partial(_tallies, data), every, progress)
    runs: dict[str, Run] = {}
    # Added in order, so that not even the rounding depends on which block ended first.
    for block, tallies in zip(every, results, strict=True):
        if earlier := runs.get(block.name):
            tallies = {key: earlier.tallies[key].plus(added) for key, added in tallies.items()}
        runs[block.name] = Run(block.name, tallies, 3500 in block.chances.deck)
    return list(runs.values())
