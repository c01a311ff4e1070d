"""Each client's two sides of the market, as position limits count them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.adjust.engine import Adjustment
from core.model.client import Client
from core.model.coded import Coded, Mask, Rows
from core.model.contract import ContractType


class Sides(NamedTuple):
    rising: int
    """Long calls and short puts."""
    falling: int
    """Short calls and long puts."""


class Exposure(NamedTuple):
    client: Client
    before: Sides
    after: Sides
    limit: int | None
    headroom: int | None
    is_over_limit: bool
    crosses_threshold: bool


class Exposures:
    """Over all of a client's accounts and all the event's option classes.

    `holders` has the client of each adjusted position. Masks have an entry for each of its values.
    """

    def __init__(self, adjustment: Adjustment, holders: Coded[Client]) -> None:
        plan, event = adjustment.plan, adjustment.plan.event
        stated = (event.published_for(each).position_limit for each in event.classes)
        self.limit = min(filter(None, stated), default=None)
        self.threshold = plan.rulebook.reporting_threshold.get(event.underlying_kind)
        self._rows, self._holders = adjustment.rows, holders

        leanings = {ContractType.CALL: 1, ContractType.PUT: -1, ContractType.FUTURE: 0}
        signed = adjustment.book.quantities[adjustment.rows] * adjustment.series.integers(
            lambda each: leanings[each.change.before.series.type]
        )
        factors = adjustment.series.integers(lambda each: each.change.quantity_factor)
        self._sides = [
            holders.sums(np.maximum(side * contracts, 0))
            for contracts in (signed, signed * factors)
            for side in (1, -1)
        ]
        before, self._larger = np.maximum(*self._sides[:2]), np.maximum(*self._sides[2:])
        self._hold_options: Mask = before > 0
        nobody = np.zeros(len(before), bool)
        self.over_limit: Mask = nobody if self.limit is None else self._larger > self.limit
        self.crossing: Mask = nobody
        if self.threshold is not None:
            self.crossing = (before <= self.threshold) & (self._larger > self.threshold)

    def __iter__(self) -> Iterator[Exposure]:
        for code in self._largest_first(self._hold_options):
            sides = [int(each[code]) for each in self._sides]
            yield Exposure(
                self._holders.values[code],
                Sides(*sides[:2]),
                Sides(*sides[2:]),
                self.limit,
                None if self.limit is None else self.limit - int(self._larger[code]),
                bool(self.over_limit[code]),
                bool(self.crossing[code]),
            )

    def clients(self, chosen: Mask) -> list[Client]:
        return [self._holders.values[code] for code in self._largest_first(chosen)]

    def rows(self, chosen: Mask) -> Rows:
        """The adjusted positions of those clients, as rows of the book."""
        return self._rows[chosen[self._holders.codes]]

    def _largest_first(self, chosen: Mask) -> list[int]:
        clients, larger = self._holders.values, self._larger.tolist()
        return sorted(np.flatnonzero(chosen).tolist(), key=lambda c: (-larger[c], clients[c].id))
