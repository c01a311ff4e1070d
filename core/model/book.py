"""The positions that were loaded, with every row of their files accounted for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.model.coded import Coded, Mask, Rows, stacked
from core.model.contract import STANDARD_LOT, Series
from core.model.refusal import Problem, Refusal, refusal
from core.text.message import Text, msg


@dataclass(frozen=True)
class SourceFile:
    name: str
    sha256: str


class Listing(NamedTuple):
    """A series as the book describes it. None means that the file does not say."""

    series: Series
    stated_multiplier: Decimal | None = None
    settlement_price: Decimal | None = None
    currency: str | None = None

    @property
    def multiplier(self) -> Decimal:
        return self.stated_multiplier or STANDARD_LOT


class Position(NamedTuple):
    file: str
    line: int
    account: str | None
    listing: Listing
    quantity: int


@dataclass(frozen=True)
class LeftOut:
    """A row that gave no position: skipped for what it is, or rejected for a cell."""

    file: str
    line: int
    reason: Text
    column: str = ""
    cell: str = ""

    @property
    def text(self) -> Text:
        place = msg("Line {line}", line=str(self.line))
        if self.column:
            place = msg("{line}, {column} “{cell}”", line=place, column=self.column, cell=self.cell)
        return msg("{place}: {cause}", place=place, cause=self.reason)


@dataclass(frozen=True, eq=False)
class Book:
    """Parallel columns with one entry for each position, in the order of the files."""

    sources: tuple[SourceFile, ...]
    files: Coded[str]
    lines: Rows
    accounts: Coded[str | None]
    listings: Coded[Listing]
    quantities: Rows
    adjusted_for: Coded[str]
    rejected: tuple[LeftOut, ...] = ()
    skipped: tuple[LeftOut, ...] = ()

    @classmethod
    def empty(cls) -> "Book":
        none = np.zeros(0, np.int64)
        return cls(
            (), Coded(none, []), none, Coded(none, []), Coded(none, []), none, Coded(none, [])
        )

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[Position]:
        lines, quantities = self.lines.tolist(), self.quantities.tolist()
        return map(Position, self.files, lines, self.accounts, self.listings, quantities)

    @cached_property
    def classes(self) -> dict[str, int]:
        """How many positions each class has, by symbol."""
        counts: Counter[str] = Counter()
        for listing, count in zip(
            self.listings.values, np.bincount(self.listings.codes).tolist(), strict=True
        ):
            counts[listing.series.symbol] += count
        return dict(sorted(counts.items()))

    @cached_property
    def repeated_rows(self) -> Rows:
        """Positions with the same account, contract and quantity as another."""
        return self.repeated_among(np.flatnonzero(self.quantities))

    def repeated_among(self, rows: Rows) -> Rows:
        holdings = self.accounts.codes[rows] * np.int64(len(self.listings.values))
        holdings += self.listings.codes[rows]
        order = np.argsort(holdings)
        # An account seldom has one contract twice, so few rows are left to compare in full.
        twice = order[_beside_an_equal(holdings[order])]
        twice = twice[np.lexsort((self.quantities[rows[twice]], holdings[twice]))]
        return np.sort(rows[twice[_beside_an_equal(holdings[twice], self.quantities[rows[twice]])]])

    def accounts_of(self, rows: Rows) -> tuple[str, ...]:
        return tuple(sorted(filter(None, self.accounts.take(rows).values)))

    def require_accounts(self) -> None:
        if None in self.accounts.values:
            cause = msg("The positions name no account. Say which account holds them.")
            raise refusal(cause, "account")

    def held_by(self, account: str) -> "Book":
        """The book with `account` on the positions that name none."""
        return replace(self, accounts=self.accounts.map(lambda own: own or account).merged())


def combine(books: Sequence[Book]) -> Book:
    """Several files as one book. The same file twice is refused, not doubled."""
    seen: dict[str, SourceFile] = {}
    for source in (source for book in books for source in book.sources):
        if source.sha256 in seen:
            cause = msg(
                "It has the same contents as {first}, which is already in the book. "
                "Load it only once.",
                first=seen[source.sha256].name,
            )
            raise Refusal(Problem(cause, file=source.name))
        seen[source.sha256] = source
    if len(books) == 1:
        return books[0]
    return Book(
        sources=tuple(seen.values()),
        files=stacked([book.files for book in books]),
        lines=np.concatenate([book.lines for book in books]),
        accounts=stacked([book.accounts for book in books]),
        listings=stacked([book.listings for book in books]),
        quantities=np.concatenate([book.quantities for book in books]),
        adjusted_for=stacked([book.adjusted_for for book in books]),
        rejected=tuple(row for book in books for row in book.rejected),
        skipped=tuple(row for book in books for row in book.skipped),
    )


def _beside_an_equal(*columns: Rows) -> Mask:
    same = np.logical_and.reduce([each[1:] == each[:-1] for each in columns])
    beside = np.zeros(len(columns[0]), bool)
    beside[1:] |= same
    beside[:-1] |= same
    return beside
