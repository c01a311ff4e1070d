"""Messages, numbers and dates as a reader of one language expects them."""

import gettext
import io
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal

from babel.dates import format_date
from babel.lists import format_list
from babel.numbers import format_currency, get_decimal_symbol, get_group_symbol

import resources
from core.text.message import Bilingual, Joined, Message, Money

LanguageCode = Literal["en", "fr"]
MINUS = "−"
PENCE = "GBX"


@dataclass(frozen=True)
class Language:
    code: LanguageCode
    locale: str
    name: str

    def say(self, value: object) -> str:
        """Any value that a message can hold, as text. A tuple reads as "a, b and c"."""
        match value:
            case str():
                return value
            case Message():
                shown = {name: self.say(each) for name, each in value.values}
                return self._translate(value).format_map(shown)
            case Joined():
                return value.separator.join(self.say(part) for part in value.parts)
            case Bilingual():
                return value.fr if self.code == "fr" else value.en
            case Money():
                return self._money(value)
            case Decimal() | int():
                return self._number(value)
            case date():
                return _long_date(value, self.locale)
            case tuple():
                return format_list([self.say(each) for each in value], locale=self.locale)
            case None:
                return "—"
        return str(value)

    @property
    def decimal_mark(self) -> str:
        return _symbols(self.locale)[ord(".")]

    def is_singular(self, count: Decimal | int) -> bool:
        return -2 < count < 2 if self.code == "fr" else count in (1, -1)

    def month(self, day: date) -> str:
        return format_date(day, "MMMM y", locale=self.locale)

    def plain(self, number: Decimal | int) -> str:
        """A number to edit or to paste into a spreadsheet: no grouping, an ASCII minus."""
        return f"{Decimal(number):f}".replace(".", self.decimal_mark)

    def _number(self, number: Decimal | int) -> str:
        digits = f"{number:,f}" if isinstance(number, Decimal) else f"{number:,d}"
        return digits.translate(_symbols(self.locale))

    def _money(self, money: Money) -> str:
        if money.currency == PENCE:
            return f"{self._number(money.amount)}\u00a0p"
        return _currency(money.amount, money.currency, self.locale)

    def _translate(self, message: Message) -> str:
        catalogue = _catalogue(self.locale)
        if message.plural is None:
            return catalogue.gettext(message.template)
        count = Decimal(str(message.values[0][1]))
        return catalogue.ngettext(
            message.template, message.plural, 1 if self.is_singular(count) else 2
        )


ENGLISH = Language("en", "en_CA", "English")
FRENCH = Language("fr", "fr_CA", "Français")
LANGUAGES: dict[LanguageCode, Language] = {"en": ENGLISH, "fr": FRENCH}


@cache
def _symbols(locale: str) -> dict[int, str]:
    marks = {",": get_group_symbol(locale), ".": get_decimal_symbol(locale), "-": MINUS}
    return {ord(mark): local for mark, local in marks.items()}


@lru_cache(maxsize=4096)
def _currency(amount: Decimal, currency: str, locale: str) -> str:
    text = format_currency(amount, currency, locale=locale, decimal_quantization=False)
    return text.replace("-", MINUS)


@lru_cache(maxsize=1024)
def _long_date(day: date, locale: str) -> str:
    if locale == FRENCH.locale:
        pattern = "d'er'\u00a0MMMM y" if day.day == 1 else "d\u00a0MMMM y"
        return format_date(day, pattern, locale=locale)
    return format_date(day, "long", locale=locale)


@cache
def _catalogue(locale: str) -> gettext.NullTranslations:
    """Compiled in memory, so that there is no binary catalogue to fall out of date."""
    if locale == ENGLISH.locale:
        return gettext.NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    with (resources.FOLDER / "locale" / f"{locale}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
