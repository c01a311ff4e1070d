"""A file that the analyst dropped without saying what it is."""

from core.model.refusal import Refusal
from core.read.circular.reader import is_circular
from core.read.columns import POSITIONS
from core.read.intake import Intake
from core.read.source import Source
from core.read.tables import has_header


def intake_or_circular(source: Source) -> Intake | Source:
    """The source comes back as it is if it is an exchange's notice and no table of positions."""
    try:
        intake = Intake.of(source)
    except Refusal:
        if is_circular(source):
            return source
        raise
    return intake if has_header(intake.grids, POSITIONS) or not is_circular(source) else source
