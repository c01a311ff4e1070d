"""A long column of few distinct values, so that work is done once for each."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, count, pairwise
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
T = TypeVar("T", covariant=True)
U = TypeVar("U")
N = TypeVar("N", bound=np.generic)
H = TypeVar("H", bound=Hashable)

_ROWS_AT_A_TIME = 1 << 16
_FEW_KEYS = 1 << 20
"""Up to this many possible keys, a table with a place for each is quicker than hashing."""


@dataclass(frozen=True, eq=False)
class Coded(Generic[T]):
    """Row `i` holds `values[codes[i]]`. Unlike a pandas categorical, it holds any object."""

    codes: Rows
    values: Sequence[T]

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> T:
        return self.values[int(self.codes[row])]

    def __iter__(self) -> Iterator[T]:
        return map(self.values.__getitem__, self.codes.tolist())

    def map(self, convert: Callable[[T], U]) -> "Coded[U]":
        return Coded(self.codes, [convert(value) for value in self.values])

    def where(self, test: Callable[[T], object]) -> Mask:
        return self._spread(np.fromiter(map(bool, map(test, self.values)), bool, len(self.values)))

    def integers(self, convert: Callable[[T], int]) -> NDArray[np.int64]:
        return self._spread(np.fromiter(map(convert, self.values), np.int64, len(self.values)))

    def sums(self, integers: Rows) -> Rows:
        """For each of `values`, the total of `integers` over its rows. It cannot wrap round."""
        fits = int(np.abs(integers).max(initial=0)) * len(integers) < 2**63
        totals = np.zeros(len(self.values), np.int64 if fits else object)
        np.add.at(totals, self.codes, integers.astype(totals.dtype, copy=False))
        return totals

    def places(self) -> list[list[int]]:
        """For each of `values`, the rows that hold it."""
        rows = np.argsort(self.codes, kind="stable").tolist()
        ends = np.bincount(self.codes, minlength=len(self.values)).cumsum().tolist()
        return [rows[start:end] for start, end in pairwise([0, *ends])]

    def take(self, rows: Rows | Mask | slice) -> "Coded[T]":
        """Those rows, with only the values that they hold."""
        codes = self.codes[rows]
        if len(self.values) == 1:
            return constant(self.values[0], len(codes))
        held = _held(codes, len(self.values))
        dropped = len(held) - int(held.sum())
        if held[dropped:].all():  # Nothing is dropped, or only a header.
            return Coded(codes - dropped if dropped else codes, self.values[dropped:])
        renumbered = np.cumsum(held, dtype=np.int32) - 1
        return Coded(_looked_up(renumbered, codes), list(compress(self.values, held.tolist())))

    def merged(self) -> "Coded[T]":
        """The same rows, with equal values under one code."""
        distinct = encode(self.values)
        if len(distinct.values) == len(self.values):
            return self
        return Coded(self._spread(distinct.codes), distinct.values)

    def _spread(self, by_value: NDArray[N]) -> NDArray[N]:
        if len(by_value) and (by_value == by_value[0]).all():
            return np.full(len(self), by_value[0])
        return _looked_up(by_value, self.codes)


def encode(values: Iterable[H]) -> Coded[H]:
    index: defaultdict[H, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(index.__getitem__, values), np.int32)
    return Coded(codes, list(index))


def encode_integers(integers: Rows) -> Coded[int]:
    least, most = int(integers.min(initial=0)), int(integers.max(initial=0))
    codes, samples = _numbered(integers - least, most - least + 1)
    return Coded(codes, integers[samples].tolist())


def constant(value: U, length: int) -> Coded[U]:
    return Coded(np.broadcast_to(np.int32(0), length), [value] if length else [])


def flags(mask: Mask) -> Coded[bool]:
    if mask.all() or not mask.any():
        return constant(bool(mask.any()), len(mask))
    return Coded(mask.view(np.int8), [False, True])


def as_slice(rows: Rows) -> Rows | slice:
    """Rows that follow one another, as they do in most files, can be taken without a copy."""
    if len(rows) and rows[-1] - rows[0] == len(rows) - 1 and (rows[1:] > rows[:-1]).all():
        return slice(int(rows[0]), int(rows[-1]) + 1)
    return rows


def stacked(columns: Sequence[Coded[U]]) -> Coded[U]:
    """The columns end to end."""
    if len(columns) == 1:
        return columns[0]
    values: list[U] = []
    codes = [np.zeros(0, np.int64)]
    for column in columns:
        codes.append(column.codes.astype(np.int64) + len(values))
        values += column.values
    return Coded(np.concatenate(codes), values).merged()


def zipped(*columns: Coded[Any]) -> Coded[tuple[Any, ...]]:
    """The columns side by side: one tuple for each distinct combination."""
    keys: Rows = constant(None, len(columns[0])).codes
    possible = 1
    for column in (each for each in columns if len(each.values) > 1):
        size = len(column.values)
        if possible > 1 and possible * size > _FEW_KEYS:
            keys, samples = _numbered(keys, possible)
            possible = len(samples)
        possible *= size
        keys = np.multiply(keys, size, dtype=code_type(possible))
        keys += column.codes
    codes, samples = _numbered(keys, possible)
    parts = [Coded(column.codes[samples], column.values) for column in columns]
    return Coded(codes, list(zip(*parts, strict=True)))


def code_type(values: int) -> np.dtype[Any]:
    """The narrowest integer that holds that count. A long column is quicker the less it weighs."""
    return np.min_scalar_type(-values - 1)


def _looked_up(table: NDArray[N], codes: Rows) -> NDArray[N]:
    """`table[codes]`, a piece at a time: NumPy would first copy all the codes to 64 bits."""
    found = np.empty(len(codes), table.dtype)
    for start in range(0, len(codes), _ROWS_AT_A_TIME):
        part = slice(start, start + _ROWS_AT_A_TIME)
        table.take(codes[part], out=found[part], mode="clip")
    return found


def _held(codes: Rows, possible: int) -> Mask:
    """Which codes occur. The first rows show nearly all of them."""
    held, enough = np.zeros(possible, bool), 15 * possible
    held[codes[:enough]] = True
    if len(unseen := np.flatnonzero(~held)) > 4:
        held[codes[enough:]] = True
    else:
        held[unseen] = [(codes == code).any() for code in unseen.tolist()]
    return held


def _numbered(keys: Rows, possible: int) -> tuple[Rows, Rows]:
    """Keys below `possible`, numbered in order of appearance, and the first row of each."""
    if possible > _FEW_KEYS:
        import pandas  # It takes longer to import than most books take to adjust.

        keys, distinct = pandas.factorize(keys)
        possible = len(distinct)
    first = np.full(possible, len(keys), np.int32)
    for start in range(0, len(keys), _ROWS_AT_A_TIME):
        part = keys[start : start + _ROWS_AT_A_TIME]
        np.minimum.at(first, part, np.arange(start, start + len(part), dtype=np.int32))
        if first.max() < len(keys):
            break
    samples = np.sort(first[first < len(keys)])
    numbers = np.zeros(possible, np.int32)
    numbers[keys[samples]] = np.arange(len(samples))
    return _looked_up(numbers, keys), samples
