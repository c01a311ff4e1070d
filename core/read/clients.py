"""The clients file: a name, an address and a language for each account."""

import unicodedata
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from core.model.book import LeftOut
from core.model.client import Client, ClientList
from core.model.coded import Coded, constant, zipped
from core.model.refusal import concerning
from core.read.accounts import account_in
from core.read.columns import CLIENTS, Answers
from core.read.containers import grids_of
from core.read.grid import Cell, Grid, content
from core.read.leftovers import NOTE, Leftovers
from core.read.numbers import Unreadable
from core.read.source import Source, open_source
from core.read.tables import Table, find_tables
from core.read.vocabulary import meaning
from core.text.language import LanguageCode
from core.text.message import msg

_DETAILS = ("name", "email", "language", "address")
_NAME = (("first_name", "name"),)
_ADDRESS = (("address",), ("address_2",), ("city", "province", "postal_code"), ("country",))
_LONGEST = {"name": 200, "address": 400}


def read_clients(path: Path, answers: Answers | None = None) -> ClientList:
    return clients_in(open_source(path), answers or Answers())


def clients_in(source: Source, answers: Answers, grids: Sequence[Grid] = ()) -> ClientList:
    with concerning(source.name):
        tables = find_tables(grids or grids_of(source), CLIENTS, answers)
    described: dict[str, Client | None] = {}
    rejected = [row for table in tables for row in _describe(table, source.name, described)]
    # The first row of a client speaks for all its accounts; later ones only fill its gaps.
    clients: dict[str, Client] = {}
    for client in filter(None, described.values()):
        first = clients.setdefault(client.id, client)
        if first is not client:
            gaps = {name: getattr(client, name) for name in _DETAILS if not getattr(first, name)}
            clients[client.id] = first._replace(**gaps)
    by_account = {account: clients[each.id] for account, each in described.items() if each}
    return ClientList(source.file, by_account, tuple(rejected))


def _describe(table: Table, file: str, described: dict[str, Client | None]) -> tuple[LeftOut, ...]:
    """An account that two rows describe differently goes to neither: it could be the wrong one."""
    left = Leftovers(table, file)
    group, email, language = (table.column(n).map(content) for n in ("client", "email", "language"))
    texts = {"name": _joined(table, _NAME if "name" in table.cells else ())}
    texts["address"] = _joined(table, _ADDRESS)
    columns = (group, email, language, *texts.values())
    is_bare = ~np.logical_or.reduce([each.where(bool) for each in columns])
    left.skip(is_bare | table.above_header, NOTE)
    left.skip_totals()
    left.reject_cut_short()
    left.reject_misplaced()
    accounts = table.cells["account"].map(account_in)
    left.reject_unreadable(np.arange(len(accounts)), accounts)
    for name, longest in _LONGEST.items():
        cause = Unreadable(msg("Keep this within {limit} characters.", limit=longest), name)
        left.reject(texts[name].integers(len) > longest, cause)

    names = texts["name"]
    if "name" not in table.cells:
        # A lone "Client" column holds names, and two people can share one.
        group, names = constant("", len(group)), group
    details = zip(
        names.map(lambda name: _tidy(" ".join(name.split()))),
        email,
        language.map(_language),
        texts["address"].map(_tidy),
        strict=True,
    )
    rows = zip(left.remaining.tolist(), accounts, group, details, strict=True)
    for row, (remains, account, number, detail) in enumerate(rows):
        if not remains or not isinstance(account, str):
            continue
        client = Client(number or account, *detail)
        if (earlier := described.setdefault(account, client)) is not client and earlier != client:
            described[account] = None
            cause = Unreadable(msg("Another row describes this account differently."), "account")
            left.reject(np.array([row]), cause)
    return left.rejected


def _joined(table: Table, lines: Sequence[Sequence[str]]) -> Coded[str]:
    """A name or an address that is spread over several columns, as an envelope shows it."""
    names = [name for line in lines for name in line if name in table.cells]
    if len(names) < 2:
        return table.column("".join(names)).map(content)

    def join(cells: tuple[Cell, ...]) -> str:
        parts = dict(zip(names, map(content, cells), strict=True))
        texts = (" ".join(filter(None, map(parts.get, line))) for line in lines)
        return "\n".join(filter(None, texts))

    return zipped(*map(table.column, names)).map(join)


def _language(text: str) -> LanguageCode | None:
    code = meaning(text, "en", "fr")
    return "en" if code == "en" else "fr" if code == "fr" else None


def _tidy(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)
