"""The last result: its diagram, its summary and its files."""

from collections.abc import Callable
from functools import partial

from nicegui import ui

from shakedown.app.desk import Desk
from shakedown.app.diagram import Line, chart, previous
from shakedown.app.help import with_controls
from shakedown.app.solver import Job
from shakedown.reports.toolkit.units import units_named

_SHEETS = {
    "run": "ratios.csv",
    "movement": "contours.csv",
    "check": "legs.xlsx",
    "size": "trials.csv",
    "line": "line.xlsx",
}
_PROVISIONAL = "This diagram is provisional. It is from a coarse mesh, and usually reads high."


class Results:
    def __init__(self, desk: Desk, rebuild: Callable[[], None]) -> None:
        self._desk, self._rebuild = desk, rebuild
        with ui.row().classes("w-full no-wrap gap-3 items-start"):
            self.section = ui.html(sanitize=False).classes("section w-56 shrink-0")
            with ui.column().classes("grow min-w-0 gap-0"):
                self._tabs = ui.toggle([]).props("dense no-caps flat padding='2px 10px'")
                self._tabs.on_value_change(lambda event: self._turn_to(event.value))
                with ui.column().classes("w-full gap-0") as self._plot:
                    self._chart = ui.echart({}, renderer="svg").classes("diagram w-full h-96")
                    self._whole = ui.checkbox("show out to collapse", on_change=self.show)
                    self._whole.props("dense")
                self._picture = ui.image().props("fit=contain no-transition")
                self._picture.classes("picture w-full h-[400px]")
                self._states = ui.html(sanitize=False).classes("sheet states w-full")
                self._empty = ui.label(
                    "Press Run for the interaction diagram, or Check for the legs."
                )
                self._empty.classes("m-auto py-24")
        self._early: list[Line] | None = None
        self._provisional = ui.label(_PROVISIONAL).classes("provisional")
        self._stale = ui.label("The input has changed since this result.").classes("stale")
        self._actions = ui.row().classes("items-center")
        self._summary = ui.html(sanitize=False).classes("sheet summary")

    def follow(self) -> None:
        """Draw the coarse diagram of a solve that is under way."""
        running = self._desk.running
        early = running.written("provisional.json") if running else None
        if early != self._early:
            self._early = early
            self.show()

    def _turn_to(self, name: str | None) -> None:
        if name and name != self._desk.picture:
            self._desk.picture = name
            self.show()

    def show(self) -> None:
        desk, lines = self._desk, self._early or self._lines()
        view = desk.done[-1].view if desk.done else {}
        pictures = view.get("pictures", {}) | ({"Log": desk.log} if desk.log else {})
        names = ["Diagram", *(["Limit states"] if "states" in view else []), *pictures]
        chosen = desk.picture if desk.picture in names else "Diagram"
        self._tabs.set_options(names, value=chosen)
        self._tabs.visible, self._provisional.visible = len(names) > 1, bool(self._early)
        self._plot.visible = chosen == "Diagram" and bool(lines)
        self._empty.visible = chosen == "Diagram" and not lines
        self._picture.visible, self._states.visible = chosen in pictures, chosen == "Limit states"
        self.section.visible = chosen != "Limit states"  # their tables need the whole width
        self._picture.source = pictures.get(chosen, "")
        self._states.content = view.get("states", {}).get(desk.units, "")  # escaped by its template
        self._chart.options.clear()
        if lines:
            whole = bool(self._whole.value)
            self._chart.options.update(chart(lines, units_named(desk.units), whole))
        self._chart.update()
        self._actions.clear()
        if desk.done:
            self._summary.content = with_controls(view[desk.units])
            with self._actions:
                self._offer(desk.done[-1])
        self.mark_stale()

    def mark_stale(self) -> None:
        done = self._desk.done
        self._stale.visible = stale = bool(done) and self._desk.outdated(done[-1])
        for part in (self._summary, self._actions, self._states):
            part.classes(**{"add" if stale else "remove": "opacity-40"})
        drawn = [job for job in done if "lines" in job.view]
        faded = bool(drawn) and not self._early and self._desk.outdated(drawn[-1])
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
            ui.button("Use this size", on_click=lambda: self._use(size)).props("dense no-caps")

    def _use(self, sizes: dict[str, float]) -> None:
        for key, metres in sizes.items():
            self._desk.draft.put(key, metres)
        self._rebuild()
