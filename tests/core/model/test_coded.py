"""A coded column behaves as the plain list that it stands for."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.model import coded
from core.model.coded import Coded, as_slice, code_type, encode, encode_integers, zipped
from tests.builders import book

SMALL = st.integers(0, 6)
TABLES = st.lists(st.tuples(SMALL, SMALL, st.just("same"), SMALL), max_size=200)


@pytest.mark.parametrize("few_keys", [4, 40, coded._FEW_KEYS])
@given(rows=TABLES)
def test_zipped_has_each_combination_once_in_order_of_appearance(few_keys, rows):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coded, "_FEW_KEYS", few_keys)
        patch.setattr(coded, "_ROWS_AT_A_TIME", 7)
        together = zipped(*(encode(row[place] for row in rows) for place in range(4)))
    assert list(together) == rows
    assert together.values == list(dict.fromkeys(rows))


@given(st.lists(SMALL, min_size=1, max_size=200), st.data())
def test_take_keeps_only_the_values_of_those_rows(cells, data):
    cells = ["header", *cells, "late"]
    start = data.draw(st.integers(0, len(cells) - 1))
    anywhere = st.lists(st.integers(0, len(cells) - 1))
    rows = data.draw(anywhere | st.just(list(range(start, len(cells)))))
    taken = encode(cells).take(as_slice(np.array(rows, np.int64)))
    assert list(taken) == [cells[row] for row in rows]
    assert Counter(taken.values) == Counter(set(taken))


def test_a_value_that_first_comes_late_is_kept():
    cells = [0] * 1000 + [1, 2]
    assert encode(cells).take(slice(1, -1)).values == [0, 1]


@given(st.lists(st.integers(-(10**9), 10**9) | SMALL))
def test_integers_are_encoded_however_far_apart(integers):
    assert list(encode_integers(np.array(integers, np.int64))) == integers


def test_sums_do_not_wrap_round():
    totals = encode("aaba").sums(np.array([2**62, 2**62, -1, 2**62]))
    assert totals.tolist() == [3 * 2**62, -1]


@given(st.lists(st.tuples(SMALL, st.integers(40, 42), st.integers(-2, 2)), min_size=1, max_size=30))
def test_repeated_rows_are_those_with_a_twin(rows):
    loaded = book(*(f"{account},EXA,call,2026-06-19,{strike},{n}" for account, strike, n in rows))
    twins = [place for place, row in enumerate(rows) if row[2] and rows.count(row) > 1]
    assert loaded.repeated_rows.tolist() == twins


@pytest.mark.parametrize("sizes", [(127, 1), (128, 2), (2, 64), (129, 255), (32_768, 3)])
def test_narrow_codes_do_not_wrap_round(sizes):
    rows = range(max(sizes) * 2)
    cells = [[(row * 7 + row // size) % size for row in rows] for size in sizes]
    columns = [
        Coded(np.array(each, code_type(size)), range(size))
        for each, size in zip(cells, sizes, strict=True)
    ]
    assert list(zipped(*columns)) == list(zip(*cells, strict=True))
    assert list(columns[0].take(slice(len(rows) - 1, None))) == cells[0][-1:]
