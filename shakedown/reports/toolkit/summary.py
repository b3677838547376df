"""Words and tables that read the same in a terminal, in Jupyter and in the report."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from shakedown.reports.toolkit import html
from shakedown.text import printable


@dataclass(frozen=True)
class Sheet:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""  # "l" or "r" for each column; left by default

    def sides(self) -> list[str]:
        return ["right" if c == "r" else "left" for c in self.align.ljust(len(self.columns))]

    def html(self) -> str:
        return html.part("table", self)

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
        return html.part("body", self)

    def html(self) -> str:
        return str(html.part("notebook", self))

    def print(self, console: Any) -> None:
        from rich.text import Text

        console.print(Text(printable(self.title), "bold"))
        for part in self.parts:
            console.print()
            console.print(Text(printable(part)) if isinstance(part, str) else part.rich())
