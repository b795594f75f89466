"""The orders of the phases that a case could state, and a search among them. It knows no cables."""

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from calcreport.engine import progress
from calcreport.engine.arrays import Array

Orders = NDArray[np.intp]
"""A row for each order, with the phase of every cable: 0, 1 or 2."""
Score = Callable[[Orders], Array]

MOST_TO_LIST = 16_000
_TIE = 1e-9  # scores that differ by less are those of mirror images, whatever the processor
_CABLES_IN_ALL_STARTS, _FEWEST_STARTS, _MOST_STARTS = 900, 4, 60
_RELABELLINGS = np.array(list(itertools.permutations(range(3))))


class SearchedOrder(list[int]):
    """Stands for a `phase_order` that the case leaves out, so that a note does not call it given."""


@dataclass(frozen=True)
class Block:
    """The cables of one three-phase circuit, which has a third of them in each phase."""

    places: range
    starts_with_r: bool = False  # where turning R to S, S to T and T to R would change nothing

    @property
    def count(self) -> int:
        size = len(self.places)
        every = math.factorial(size) // math.factorial(size // 3) ** 3
        return every // 3 if self.starts_with_r else every

    def orders(self) -> Orders:
        cables, found = range(len(self.places)), []
        for in_r in itertools.combinations(cables, len(cables) // 3):
            if self.starts_with_r and in_r[0]:
                break
            for in_s in itertools.combinations([k for k in cables if k not in in_r], len(in_r)):
                found.append([0 if k in in_r else 1 if k in in_s else 2 for k in cables])
        return np.array(found)


@dataclass(frozen=True)
class OrderSpace:
    """The `blocks` may take any order. All other cables keep their phase in `base`."""

    base: Sequence[int]
    blocks: Sequence[Block]

    @property
    def count(self) -> int:
        return math.prod(block.count for block in self.blocks)

    @property
    def is_listed(self) -> bool:
        """Whether every order is tried."""
        return self.count <= MOST_TO_LIST

    def lowest(self, score: Score) -> tuple[Orders, Array]:
        """Orders with their scores, from the lowest. Of orders that score alike, only one is kept."""
        orders = self._every_order if self.is_listed else self.improved(score)
        scores = score(orders)
        ranked = np.argsort(scores, kind="stable")
        new_scores = np.flatnonzero(np.diff(scores[ranked], prepend=-np.inf) > _TIE)
        kept = np.minimum.reduceat(ranked, new_scores)
        return orders[kept], scores[kept]

    def improved(self, score: Score) -> Orders:
        """A local search from many starts: each makes its best change, until none lowers its score.

        The neighbours of the best order are returned too, as the next best are often among them.
        """
        orders = self._starts()
        scores, moving = score(orders), np.arange(len(orders))
        while len(moving):
            before = scores[moving]
            for change in self._changes():
                progress.beat()
                tried = change(orders[moving])
                found = score(tried.reshape(-1, len(self.base))).reshape(tried.shape[:2])
                best = (found <= found.min(axis=1, keepdims=True) + _TIE).argmax(axis=1)
                rows = np.flatnonzero(found[range(len(best)), best] < scores[moving] - _TIE)
                orders[moving[rows]] = tried[rows, best[rows]]
                scores[moving[rows]] = found[rows, best[rows]]
            moving = moving[scores[moving] < before]
        winner = orders[[np.argmax(scores <= scores.min() + _TIE)]]
        neighbours = (change(winner)[0] for change in self._changes())
        return np.unique(np.concatenate([orders, *neighbours]), axis=0)

    @cached_property
    def _every_order(self) -> Orders:
        orders = np.tile(self.base, (self.count, 1))
        choices = np.indices([block.count for block in self.blocks])
        for block, chosen in zip(self.blocks, choices, strict=True):
            orders[:, block.places] = block.orders()[chosen.ravel()]
        return orders

    def _starts(self) -> Orders:
        """RST RST, RST TSR, RR SS TT and TT SS RR, and then orders from a fixed random sequence."""
        count = min(max(_CABLES_IN_ALL_STARTS // len(self.base), _FEWEST_STARTS), _MOST_STARTS)
        orders, draw = np.tile(self.base, (count, 1)), random.Random(0)
        for block in self.blocks:
            places = np.array(block.places)
            repeated = (places - places[0]) % 3
            mirrored = np.where(
                (places[0] // 3 + (places - places[0]) // 3) % 2, 2 - repeated, repeated
            )
            regular = [repeated, mirrored, np.sort(repeated), np.sort(repeated)[::-1]]
            shuffled = (sorted(repeated, key=lambda _: draw.random()) for _ in orders[4:])
            orders[:, places] = [*regular, *shuffled]
        return orders

    def _changes(self) -> Iterator[Callable[[Orders], Orders]]:
        """Each gives, for every order, the several that one kind of change makes of it."""
        for block in self.blocks:
            yield partial(_relabelled, block.places)
            if len(block.places) > 3:
                yield from (partial(_exchanged, block.places, k) for k in block.places)


def _relabelled(places: range, orders: Orders) -> Orders:
    """With whole phases of one circuit exchanged."""
    tried = np.repeat(orders[:, None], len(_RELABELLINGS), axis=1)
    tried[:, :, places] = _RELABELLINGS[:, orders[:, places]].transpose(1, 0, 2)
    return tried


def _exchanged(places: range, one: int, orders: Orders) -> Orders:
    """With one cable exchanged for each other of its circuit."""
    tried = np.repeat(orders[:, None], len(places), axis=1)
    tried[:, range(len(places)), places] = orders[:, [one]]
    tried[:, :, one] = orders[:, places]
    return tried
