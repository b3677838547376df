"""One self-contained HTML page that works offline and prints well."""

import base64
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shakedown.output import figures
from shakedown.output.summary import Sheet, Summary, safe

_STYLE = """
body{font:15px/1.45 system-ui,sans-serif;color:#111;background:#fff;max-width:50rem;
margin:2rem auto;padding:0 1rem;overflow-wrap:break-word}
h1{font-size:1.5rem}h2{font-size:1.15rem;border-bottom:1px solid #888;margin-top:2rem}
h1+p{font-size:1.1rem;border-left:4px solid #17456e;padding-left:.8rem}
table{border-collapse:collapse;margin:1rem 0;font-size:.9rem;font-variant-numeric:tabular-nums}
caption{text-align:left;font-weight:600;white-space:nowrap;padding:.2rem 0}
th,td{padding:.18rem .55rem;border-bottom:1px solid #ccc;vertical-align:top}
td[style*=left]{overflow-wrap:anywhere;min-width:6.5em}
th{border-bottom:1px solid #333;vertical-align:bottom}
figure{margin:1rem 0}img{max-width:100%;display:block;margin:auto}
figcaption{font-size:.85rem;color:#333}
.warnings{border:1.5px solid #333;padding:.5rem .8rem;margin:1rem 0}.warnings ul{margin:.3rem 0}
figure,tr,.warnings{break-inside:avoid}h2,caption{break-after:avoid}
@page{margin:16mm}@media print{body{font-size:10pt;margin:0;max-width:none}
table{font-size:9pt}h1+p{font-size:11pt}img{max-height:125mm}}
"""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def page(summary: Summary, sections: Sequence[tuple[str, Sequence[str]]]) -> str:
    """The answer first, then each section that has content."""
    body = "".join(
        f"\n<h2>{safe(title)}</h2>\n" + "\n".join(parts) for title, parts in sections if parts
    )
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f'<link rel="icon" href="data:,"><title>{safe(summary.title)}</title>\n'
        f"<style>{_STYLE}</style></head>\n<body><h1>{safe(summary.title)}</h1>\n"
        f"{summary.body()}{body}\n</body></html>\n"
    )


def picture(figure: Figure, caption: str, kind: str = "svg") -> str:
    data = base64.b64encode(figures.render(figure, kind, dpi=130)).decode()
    media = "svg+xml" if kind == "svg" else kind
    return (
        f'<figure><img alt="{safe(caption)}" src="data:image/{media};base64,{data}">'
        f"<figcaption>{safe(caption)}</figcaption></figure>"
    )


def panels(
    views: Sequence[Callable[[Axes], Any]], caption: str, kind: str = "png", height: float = 3.9
) -> list[str]:
    """Views side by side, two to a figure, with the caption under the last."""
    parts = []
    for start in range(0, len(views), 2):
        figure, pair = figures.new_figure(height=height), views[start : start + 2]
        for i, view in enumerate(pair, 1):
            view(figure.add_subplot(1, len(pair), i))
        parts.append(picture(figure, caption if start + 2 >= len(views) else "", kind))
    return parts


def bullets(items: Sequence[str]) -> str:
    return "<ul>" + "".join(f"<li>{safe(item)}</li>" for item in items) + "</ul>"


def pairs(columns: tuple[str, str], values: dict[str, Any], title: str = "") -> str:
    return Sheet(title, columns, [[key, str(value)] for key, value in values.items()]).html()
