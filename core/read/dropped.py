"""A file that the analyst dropped without saying what it is."""

from core.model.refusal import Refusal
from core.read.circular.reader import is_circular
from core.read.columns import CLIENTS, POSITIONS
from core.read.intake import Intake
from core.read.source import Source
from core.read.tables import has_header

_LONG_LIST = 1_000


def intake_or_circular(source: Source) -> Intake | Source:
    """The source comes back as it is if it is an exchange's notice and no table of positions."""
    try:
        intake = Intake.of(source)
    except Refusal:
        if is_circular(source):
            return source
        raise
    # Looking through a long list of clients for a notice's words would take seconds.
    is_table = has_header(intake.grids, POSITIONS) or (
        len(intake.grids[0]) > _LONG_LIST and has_header(intake.grids, CLIENTS)
    )
    return intake if is_table or not is_circular(source) else source
