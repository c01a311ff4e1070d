"""Who is behind each account."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from core.model.book import LeftOut, SourceFile
from core.text.language import LanguageCode

MAIL_ADDRESS = re.compile(
    r"(?!.*=\?)[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@([\w-]+\.)+\w{2,}", re.ASCII
)


class Client(NamedTuple):
    """A tuple, for one is made and hashed for each of tens of thousands of accounts."""

    id: str
    name: str = ""
    email: str = ""
    language: LanguageCode | None = None
    """None when it is unknown: the notice then comes in both languages."""
    address: str = ""
    listed: bool = True
    """False for an account that no clients file describes."""

    @property
    def has_unusable_email(self) -> bool:
        return bool(self.email) and not self.is_reachable

    @property
    def is_reachable(self) -> bool:
        return len(self.email) < 255 and MAIL_ADDRESS.fullmatch(self.email) is not None

    @property
    def key(self) -> str:
        """An unlisted account may bear the number of a listed client, and is not that client."""
        return f"{'client' if self.listed else 'account'}:{self.id}"

    @property
    def label(self) -> str:
        return f"{self.id}  {self.name}".strip()


@dataclass(frozen=True)
class ClientList:
    source: SourceFile
    by_account: Mapping[str, Client]
    rejected: tuple[LeftOut, ...] = ()

    @cached_property
    def unusable(self) -> set[str]:
        """The accounts whose client has a mail address that cannot be used."""
        return {account for account, each in self.by_account.items() if each.has_unusable_email}
