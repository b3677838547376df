"""The last result: its diagram, its summary and its files."""

from collections.abc import Callable
from functools import partial

from nicegui import ui

from shakedown.app.desk import Desk, Job
from shakedown.app.diagram import Line, chart, previous
from shakedown.reports.toolkit.units import units_named

_SHEETS = {
    "run": "ratios.csv",
    "movement": "contours.csv",
    "check": "legs.xlsx",
    "size": "trials.csv",
}


class Results:
    def __init__(self, desk: Desk, rebuild: Callable[[], None]) -> None:
        self._desk, self._rebuild = desk, rebuild
        with ui.row().classes("w-full no-wrap gap-3 items-start"):
            self.section = ui.html(sanitize=False).classes("section w-56 shrink-0")
            with ui.column().classes("grow min-w-0 gap-0") as self._plot:
                self._chart = ui.echart({}, renderer="svg").classes("diagram w-full h-96")
                self._whole = ui.checkbox("show out to collapse", on_change=self.show).props(
                    "dense"
                )
            self._empty = ui.label("Run the case to see its interaction diagram.").classes("m-auto")
        self._stale = ui.label("The input has changed since this result.").classes("stale")
        self._actions = ui.row().classes("items-center")
        self._summary = ui.html(sanitize=False).classes("sheet summary")

    def show(self) -> None:
        desk, lines = self._desk, self._lines()
        self._plot.visible, self._empty.visible = bool(lines), not lines
        self._chart.options.clear()
        if lines:
            self._chart.options.update(
                chart(lines, units_named(desk.units), bool(self._whole.value))
            )
        self._chart.update()
        self._actions.clear()
        if desk.done:
            self._summary.content = desk.done[-1].view[desk.units]  # escaped by its template
            with self._actions:
                self._offer(desk.done[-1])
        self.mark_stale()

    def mark_stale(self) -> None:
        done = self._desk.done
        self._stale.visible = stale = bool(done) and self._desk.outdated(done[-1])
        for part in (self._summary, self._actions):
            part.classes(**{"add" if stale else "remove": "opacity-40"})
        drawn = [job for job in done if "lines" in job.view]
        faded = bool(drawn) and self._desk.outdated(drawn[-1])
        self._chart.classes(**{"add" if faded else "remove": "opacity-40"})

    def _lines(self) -> list[Line]:
        jobs = [job for job in reversed(self._desk.done) if "lines" in job.view]
        if not jobs:
            return []
        last, rules, units = jobs[0], jobs[0].asked.get("rules", {}), self._desk.units
        same = [job for job in jobs if job.asked["case"] == last.asked["case"]]
        # Contours are drawn about the case's own permanent load.
        contours = [job.view["contours"][units] for job in same if "contours" in job.view]
        earlier = [previous(job.view["lines"][units]) for job in jobs if job not in same]
        kept = contours[0] if contours and not rules.get("permanent_case") else []
        return [*last.view["lines"][units], *kept, *earlier[:1]]

    def _offer(self, job: Job) -> None:
        if (passes := job.view.get("passes")) is not None:
            ui.badge("PASSES" if passes else "FAILS", color="positive" if passes else "negative")
        files = {"Report": "report.html", "Spreadsheet": _SHEETS[job.asked["kind"]]}
        for label, name in files.items():
            if (path := job.folder / "out" / name).exists():
                save = partial(ui.download.content, path.read_bytes(), name)
                ui.button(label, icon="download", on_click=lambda save=save: save()).props(
                    "outline dense no-caps"
                )
        if size := job.view.get("size"):
            ui.button("Use this size", on_click=lambda: self._use(*size)).props("dense no-caps")

    def _use(self, key: str, metres: float) -> None:
        self._desk.draft.put(f"foundation.{key}", metres)
        self._rebuild()
