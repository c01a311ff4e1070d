"""First uses are slow: validators are compiled, locales and calendars read. A worker makes them."""

from core.model.settings import Settings
from core.read.appraisal import appraise, cum_day_of
from core.read.event_draft import EventDraft
from core.read.event_file import read_event
from core.read.examples import EXAMPLES
from core.text.language import ENGLISH, LANGUAGES


def rehearse_forms() -> None:
    Settings()
    for language in LANGUAGES.values():
        language.say(tuple(appraise(_draft(), language).sentences))


def rehearse_calendar() -> None:
    cum_day_of(_draft())


def _draft() -> EventDraft:
    return EventDraft.of(read_event(EXAMPLES["national-bank"].event), ENGLISH)
