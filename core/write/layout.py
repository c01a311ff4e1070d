"""A letter's blocks as horizontal strips, and strips as pages.

Strips are plain values, so a paragraph that every client shares is broken into lines once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from core.write.letter import Block, Bullet, Callout, Comparison, Facts, Gap, Heading, Paragraph
from core.write.typeface import ACCENT, BOLD, MUTED, REGULAR, Style, wrap

BODY, SMALL = Style(9.3), Style(7.6, colour=MUTED)
STRONG, HEADING = Style(9.3, BOLD), Style(10, BOLD, ACCENT)
RULE, TINT, AMBER = "#CBD3DC", "#EDF3F9", "#FDF3DC"
_PADDING = 4.0


class Words(NamedTuple):
    x: float
    baseline: float
    """Down from the top of the strip."""
    text: str
    style: Style


class Fill(NamedTuple):
    x: float
    top: float
    width: float
    height: float
    colour: str


@dataclass(frozen=True, eq=False)
class Strip:
    height: float
    words: tuple[Words, ...] = ()
    fills: tuple[Fill, ...] = ()
    keep_with_next: bool = False
    header: "Strip | None" = None
    """To repeat above this strip if it opens a page."""


def lines(
    text: str, style: Style, x: float, width: float, top: float = 0, right: bool = False
) -> list[Words]:
    return [
        Words(
            x + (width - style.width(line) if right else 0),
            top + n * style.leading + style.size,
            line,
            style,
        )
        for n, line in enumerate(wrap(text, style, width))
    ]


def strip_of(words: Sequence[Words], space_after: float = 0) -> Strip:
    return Strip(_bottom(words) + space_after, tuple(words))


@lru_cache(maxsize=256)
def strips_of(block: Block, width: float) -> tuple[Strip, ...]:
    match block:
        case Gap():
            return (Strip(7),)
        case Heading(text):
            return (
                replace(strip_of(lines(text, HEADING, 0, width, top=7), 2), keep_with_next=True),
            )
        case Paragraph(text, small):
            return _line_by_line(text, SMALL if small else BODY, 0, width, space_before=2)
        case Bullet(text):
            first, *rest = _line_by_line(text, BODY, 11, width - 11, space_before=1)
            return replace(first, words=(*lines("•", BODY, 2, 9, top=1), *first.words)), *rest
        case Callout(title, text):
            head = strip_of(lines(title, STRONG, 9, width - 18, top=6))
            body = _line_by_line(text, BODY, 9, width - 18, space_before=1)
            tinted = [head, *body, Strip(5)]
            return Strip(3), *(
                replace(s, fills=(Fill(0, 0, width, s.height + 0.3, AMBER),)) for s in tinted
            )
        case Facts(pairs):
            indent = min(max(BODY.width(label) for label, _ in pairs) + 14, width / 2)
            muted = BODY._replace(colour=MUTED)
            rows = (
                [*lines(a, muted, 0, indent - 8, 1), *lines(b, BODY, indent, width - indent, 1)]
                for a, b in pairs
            )
            return tuple(map(strip_of, rows))
        case Comparison():
            return tuple(_comparison(block, width))


def paginate(strips: Sequence[Strip], first_height: float, height: float) -> list[list[Strip]]:
    pages: list[list[Strip]] = [[]]
    room = first_height
    for index, strip in enumerate(strips):
        needed, following = strip.height, index
        while strips[following].keep_with_next and following + 1 < len(strips):
            following += 1
            needed += strips[following].height
        if needed > room and pages[-1]:
            pages.append([strip.header] if strip.header else [])
            room = height - (strip.header.height if strip.header else 0)
        pages[-1].append(strip)
        room -= strip.height
    return pages


def _bottom(words: Sequence[Words]) -> float:
    return max([w.baseline + w.style.leading - w.style.size for w in words], default=0)


def _line_by_line(
    text: str, style: Style, x: float, width: float, space_before: float
) -> tuple[Strip, ...]:
    """A strip for each line, so that a long text can run over a page."""
    broken = wrap(text, style, width) or ("",)
    tops = [space_before, *[0] * (len(broken) - 1)]
    return tuple(
        Strip(
            top + style.leading,
            (Words(x, top + style.size, line, style),),
            keep_with_next=n == 0 < len(broken) - 1,
        )
        for n, (line, top) in enumerate(zip(broken, tops, strict=True))
    )


def _comparison(table: Comparison, width: float) -> Iterator[Strip]:
    titles = (*table.leading, *table.compared, *table.compared)
    first, span = len(table.leading), len(table.compared)
    size, widths = _fitted(titles, table.rows, table.leading, width)
    edges = [0, *accumulate(widths)]
    plain, changed, title = Style(size), Style(size, BOLD), Style(size * 0.88, colour=MUTED)
    after = edges[first + span]

    def row(cells: Sequence[str], styles: Sequence[Style], top: float) -> list[Words]:
        words: list[Words] = []
        for i, (cell, style) in enumerate(zip(cells, styles, strict=True)):
            is_figure = i >= first and (i - first) % span > 0
            room = widths[i] - 2 * _PADDING + 0.1
            words += lines(cell, style, edges[i] + _PADDING, room, top, is_figure)
        return words

    def ruled(words: list[Words], header: Strip | None = None) -> Strip:
        height = _bottom(words) + 2
        fills = Fill(after, 0, width - after, height, TINT), Fill(0, height - 0.4, width, 0.4, RULE)
        return Strip(height, tuple(words), fills, header=header)

    group = Style(size, BOLD, ACCENT)
    groups = [
        *lines(
            table.before,
            group._replace(colour=MUTED),
            edges[first] + _PADDING,
            after - edges[first],
            3,
        ),
        *lines(table.after, group, after + _PADDING, width - after - _PADDING, 3),
    ]
    header = ruled([*groups, *row(titles, [title] * len(titles), strip_of(groups).height + 1)])
    yield replace(header, keep_with_next=True)
    for cells in table.rows:
        styles = [
            changed if i >= first + span and cell != cells[i - span] else plain
            for i, cell in enumerate(cells)
        ]
        yield ruled(row(cells, styles, 2.5), header)
    yield Strip(2)


def _fitted(
    titles: Sequence[str], rows: Sequence[Sequence[str]], leading: Sequence[str], width: float
) -> tuple[float, list[float]]:
    """The type size and column widths. Words wrap before the type shrinks; figures never wrap."""
    least, ideal = [], []
    for index, (title, *cells) in enumerate(zip(titles, *rows, strict=True)):
        needs = [_needs(cell, is_words=index < len(leading)) for cell in set(cells)]
        heading = 0.88 * _widest_word(title)
        least.append(max(heading, *(narrowest for narrowest, _ in needs)))
        ideal.append(max(heading, *(whole for _, whole in needs)))
    room = width - 2 * _PADDING * len(titles)
    size = max(min(8.3, room / sum(ideal)), min(7.2, room / sum(least)))
    spare, wanted = room / size - sum(least), sum(ideal) - sum(least)
    share = min(1, spare / wanted) if wanted else 0
    evenly = (spare - wanted * share) / len(titles)
    return size, [
        (a + (b - a) * share + evenly) * size + 2 * _PADDING
        for a, b in zip(least, ideal, strict=True)
    ]


@lru_cache(maxsize=4096)
def _needs(cell: str, is_words: bool) -> tuple[float, float]:
    """The least width and the width on one line, in type sizes."""
    whole = Style(1, REGULAR if is_words else BOLD).width(cell)
    return min(_widest_word(cell), 12) if is_words else whole, whole


@lru_cache(maxsize=256)
def _widest_word(text: str) -> float:
    return max(map(Style(1).width, text.split(" ")))
