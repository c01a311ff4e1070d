"""The few figures that sum up a review."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from core.adjust.engine import Adjustment
from core.adjust.proof import Proof
from core.checks.review import Review
from core.model.coded import Coded, Rows
from core.model.finding import CheckName, Status
from core.model.rounding import CENT, Number, nearest
from core.text.message import Joined, Money, Text, counted, msg


class Total(NamedTuple):
    label: Text
    before: int | Money | None
    after: int | Money | None = None
    status: Status | None = None

    @property
    def text(self) -> Text:
        return Joined((self.before,) if self.after is None else (self.before, self.after), " → ")


def totals(review: Review) -> list[Total]:
    """Contracts count long and short alike; values and cash are net."""
    adjustment, currency = review.adjustment, review.event.currency
    series, quantities = adjustment.series, adjustment.book.quantities[adjustment.rows]
    factors = series.integers(lambda each: each.change.quantity_factor)
    is_option = series.where(lambda each: each.change.before.series.is_option)

    def net(per_contract: Coded[Number | None], contracts: Rows) -> Money | None:
        """Each position is rounded to the cent first, as its own row is."""
        if not len(contracts) or None in per_contract.values:
            return None
        exact = per_contract.map(lambda each: (each or 0).as_integer_ratio())
        # Where one contract is worth whole cents nothing is rounded, and its rows add up first.
        apart = exact.where(lambda ratio: 100 * ratio[0] % ratio[1])
        amounts = chain(
            zip(exact.values, exact.sums(np.where(apart, 0, contracts)).tolist(), strict=True),
            zip(exact.take(apart), contracts[apart].tolist(), strict=True),
        )
        cents = sum(nearest(100 * top * n, bottom) for (top, bottom), n in amounts)
        return Money(cents * CENT.size, currency)

    proofs = series.take(is_option).map(lambda s: s.proof if isinstance(s.proof, Proof) else None)
    figures = [
        Total(msg("Positions"), len(series)),
        Total(
            msg("Contracts"), sum(abs(quantities).tolist()), sum(abs(quantities * factors).tolist())
        ),
        Total(msg("Clients"), len(review.clients_to_tell)),
        Total(
            msg("Net intrinsic value"),
            net(proofs.map(lambda each: each.before if each else None), quantities[is_option]),
            net(proofs.map(lambda each: each.after if each else None), quantities[is_option]),
            review.findings[CheckName.INTRINSIC_VALUE].status,
        ),
    ]
    if has_cash(adjustment):
        cash = net(series.map(lambda each: each.equalisation), -quantities)
        status = review.findings[CheckName.EQUALISATION].status
        figures.append(Total(msg("Net cash to clients"), cash, status=status))
    return figures


def has_cash(adjustment: Adjustment) -> bool:
    return any(each.equalisation != 0 for each in adjustment.series.values)


def verdict(review: Review) -> tuple[Status, Text]:
    """The state of the checks in a few words."""
    if failed := len(review.checks_with(Status.FAIL)):
        return Status.FAIL, counted("{count} failure", "{count} failures", failed)
    if warnings := len(review.checks_with(Status.WARN)):
        return Status.WARN, counted("{count} warning", "{count} warnings", warnings)
    if review.findings[CheckName.INTRINSIC_VALUE].status is Status.SKIPPED:
        return Status.SKIPPED, msg("value not checked")
    return Status.PASS, msg("none failed")


def position_statuses(review: Review) -> Coded[Status]:
    """For each adjusted position, the worst finding that concerns it."""
    adjustment, order = review.adjustment, list(Status)
    proven = adjustment.series.where(lambda each: isinstance(each.proof, Proof))
    codes = np.where(proven, order.index(Status.PASS), order.index(Status.SKIPPED))
    for finding in review.findings.values():
        concerned = np.isin(adjustment.rows, finding.rows)
        codes[concerned] = np.minimum(codes[concerned], order.index(finding.status))
    return Coded(codes, order)
