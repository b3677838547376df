"""Tables in text reports, whose columns stand at fixed places.

A gutter is a place that is blank in the header and in every row under it:

       Load Case Joint   Vert.
                 Label   Force
      NESC Heavy    1P -270.00
                ^     ^
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from shakedown.inputs.tables.grid import Cell
from shakedown.inputs.tables.numbers import is_number

Span = tuple[int, int]
_TALLEST = 4  # lines of a header
_SAMPLE = 200  # rows from which the gutters are found


def _is_rule(line: str) -> bool:
    return not line.strip("-=_:+*| ")


def _is_row(line: str) -> bool:
    words = line.split()
    return (
        len(words) > 1
        and any(map(is_number, words[1:]))
        and 3 * sum(map(is_number, words)) >= min(len(words), 4)
    )


def layouts(lines: list[str]) -> Iterator[list[Span]]:
    """The columns of each table that may start among the lines, with its tallest header first."""
    content = [line for line in lines if not _is_rule(line)]
    rows = list(map(_is_row, content))
    for start in range(1, len(content)):
        if not rows[start] or rows[start - 1]:
            continue
        count = next((i for i, row in enumerate(rows[start : start + _SAMPLE]) if not row), _SAMPLE)
        body = content[start : start + count]
        gutters = [(a[1], b[0]) for a, b in pairwise(_runs(body)) if b[0] - a[1] > 1]
        for height in range(min(_TALLEST, start), 0, -1):
            if not any(rows[start - height : start]):
                spans = _spans(content[start - height : start], body)
                # A title would bridge a gutter, and make two columns one.
                bridged = any(left < a and b < right for a, b in gutters for left, right in spans)
                yield from [spans] * (len(spans) > 1 and not bridged)


def _runs(lines: list[str]) -> list[Span]:
    width = max(map(len, lines))
    inked = "".join(
        " #"[any(c != " " for c in cells)]
        for cells in zip(*(line.ljust(width) for line in lines), strict=True)
    )
    return [found.span() for found in re.finditer("#+", inked)]


def _spans(header: list[str], rows: list[str]) -> list[Span]:
    spans: list[Span] = []
    for start, stop in _runs([*header, *rows]):
        if (
            spans
            and start - spans[-1][1] == 1
            and _one_column(spans[-1], (start, stop), header, rows)
        ):
            start = spans.pop()[0]
        spans.append((start, stop))
    return spans


def _one_column(left: Span, right: Span, header: list[str], rows: list[str]) -> bool:
    """A single space may lie within a name, or within a label."""
    parts = [[line[slice(*span)].strip() for line in rows] for span in (left, right)]
    if not all(map(any, parts)):
        return True
    named = all(any(line[slice(*span)].strip() for line in header) for span in (left, right))
    worded = not any(is_number(cell) for part in parts for cell in part if cell)
    touching = all(
        line[left[1] - 1 : right[0] + 1].count(" ") == 1
        for line in rows
        if line[slice(*right)].strip()
    )
    return not named or (worded and touching)


def cut(line: str, spans: list[Span]) -> list[Cell]:
    """Each word goes to the column that it overlaps; a line that does not fit is one cell."""
    cells = [""] * len(spans)
    column = 0
    for word in re.finditer(r"\S+", line):
        while column < len(spans) and spans[column][1] <= word.start():
            column += 1
        inside = [start < word.end() for start, _ in islice(spans, column, column + 2)]
        if (
            inside[:1] != [True]
            or inside[1:] == [True]
            or (cells[column] and is_number(word[0]) and is_number(cells[column]))
        ):
            return [line.strip()]
        cells[column] = f"{cells[column]} {word[0]}".lstrip()
    return list(cells)
