"""Files for programs and spreadsheets."""

import csv
import io
import json
from collections.abc import Sequence
from typing import Any

from shakedown.text import printable

Record = dict[str, Any]


def json_text(data: Record) -> str:
    return json.dumps(data, indent=2, allow_nan=False) + "\n"


def csv_text(records: Sequence[Record]) -> str:
    """CSV with a byte-order mark, which tells Excel that it is UTF-8."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_defused(cell) for cell in row] for row in _rows(records))
    return "\ufeff" + stream.getvalue()


def xlsx_bytes(records: Sequence[Record], more: dict[str, list[Record]] | None = None) -> bytes:
    """`more` has further sheets, by their names."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    for name, own in {"results": records, **(more or {})}.items():
        sheet = book.create_sheet(name)
        for row in _rows(own):
            cells = [WriteOnlyCell(sheet, printable(v) if isinstance(v, str) else v) for v in row]
            for cell, value in zip(cells, row, strict=True):
                if isinstance(value, str):
                    cell.data_type, cell.quotePrefix = "s", value.startswith(tuple("=+-@"))
            sheet.append(cells)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _rows(records: Sequence[Record]) -> list[list[Any]]:
    columns = list(dict.fromkeys(key for record in records for key in record))
    return [columns, *([record.get(key) for key in columns] for record in records)]


def _defused(value: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return "'" + text if text.lstrip().startswith(tuple("=+-@")) else text
