"""Words and tables that read the same in a terminal, in Jupyter and in the report."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any


def printable(text: str) -> str:
    """Users' text without the control characters that steer a terminal or break XML."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)


def safe(text: str) -> str:
    return escape(printable(text))


@dataclass(frozen=True)
class Sheet:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""  # "l" or "r" for each column; left by default

    def sides(self) -> list[str]:
        return ["right" if c == "r" else "left" for c in self.align.ljust(len(self.columns))]

    def html(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            parts = (
                f'<{tag} style="text-align:{side}">{safe(cell)}</{tag}>'.replace("\n", "<br>")
                for cell, side in zip(cells, self.sides(), strict=True)
            )
            return f"<tr>{''.join(parts)}</tr>"

        body = "".join(row(cells, "td") for cells in self.rows)
        caption = f"<caption>{safe(self.title)}</caption>" if self.title else ""
        return (
            f"<table>{caption}<thead>{row(self.columns, 'th')}</thead><tbody>{body}</tbody></table>"
        )

    def rich(self) -> Any:
        from rich import box
        from rich.table import Table
        from rich.text import Text

        title = Text(printable(self.title), "bold") if self.title else None
        table = Table(
            title=title, title_justify="left", box=box.SIMPLE_HEAD, show_edge=False, padding=0
        )
        for i, (name, side) in enumerate(zip(self.columns, self.sides(), strict=True)):
            # Words may wrap, but a number must never be cut.
            widest = max((len(row[i]) for row in self.rows), default=0) if side == "right" else None
            justify: Any = side
            table.add_column(
                Text(" " + name.replace("\n", "\n ")),
                justify=justify,
                overflow="fold",
                min_width=widest and widest + 1,
            )
        for cells in self.rows:
            table.add_row(*(_padded(cell) for cell in cells))
        return table


def _padded(cell: str) -> Any:
    from rich.padding import Padding
    from rich.text import Text

    return Padding(Text(printable(cell)), (0, 0, 0, 1))


@dataclass(frozen=True)
class Summary:
    title: str
    parts: Sequence[str | Sheet]  # paragraphs and tables; the answer comes first
    warnings: Sequence[str] = ()

    def body(self) -> str:
        parts = [f"<p>{safe(p)}</p>" if isinstance(p, str) else p.html() for p in self.parts]
        if self.warnings:
            items = "".join(f"<li>{safe(warning)}</li>" for warning in self.warnings)
            parts.append(f'<div class="warnings"><b>Warnings</b><ul>{items}</ul></div>')
        return "\n".join(parts)

    def html(self) -> str:
        # The classes keep Jupyter from reading dollar signs as mathematics.
        heading = f"<h4>{safe(self.title)}</h4>"
        return f'<div class="tex2jax_ignore mathjax_ignore">{heading}{self.body()}</div>'

    def print(self, console: Any) -> None:
        from rich.text import Text

        console.print(Text(printable(self.title), "bold"))
        for part in self.parts:
            console.print()
            console.print(Text(printable(part)) if isinstance(part, str) else part.rich())
