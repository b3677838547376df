"""The loads, as a table of reactions, typed or for a whole line, and how they are checked."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import run, ui

from shakedown.app.desk import READING, SOURCES, Desk
from shakedown.app.form import grid, heading, with_help
from shakedown.app.help import with_controls
from shakedown.app.upload import upload, upload_several
from shakedown.limits import MAX_TABLE_MB
from shakedown.reports.toolkit.summary import Sheet
from shakedown.reports.toolkit.units import units_named

_SIGNS = {"compression": "compression (push)", "uplift": "uplift (pull)"}
_KINDS = {"characteristic": "characteristic (unfactored)", "factored": "factored already"}
_LEGS_SHOWN = 40
_TYPED = (
    "Each row is one load case of one leg. V is the total push on the head, and is negative for "
    "pull. H is the shear, and M the moment."
)
_LINE = (
    "The table of towers has the columns tower, case and reactions, which name the other files. "
    "The name case.toml stands for the case on this page, unless you drop a file of that name."
)


class LoadsPanel:
    def __init__(self, desk: Desk, changed: Callable[[], None]) -> None:
        self._desk, self._changed = desk, changed
        self._box = ui.column().classes("w-full gap-2")
        self._build()

    def _build(self) -> None:
        desk = self._desk
        self._box.clear()
        with self._box:
            source = ui.toggle(list(SOURCES), value=desk.source).props(
                "dense no-caps padding='2px 12px'"
            )
            source.on_value_change(
                lambda event: self._rebuilt(setattr, desk, "source", event.value)
            )
            {"table": self._table, "typed": self._typed, "line of towers": self._line}[
                desk.source
            ]()
            self._problem = ui.label().classes("text-negative whitespace-pre-line")
            self._read = ui.label().classes("whitespace-pre-line")
            self._legs = ui.html(sanitize=False).classes("sheet")
            self._rules()
            if desk.source != "typed":
                heading("Corrections, where a table was read wrongly")
                self._inputs(READING, "found by itself")
        self.show()

    def _table(self) -> None:
        upload("Drop a reaction table here: CSV, xlsx or a text report", MAX_TABLE_MB, self._take)
        self._select("positive", "a positive force is", _SIGNS)

    def _typed(self) -> None:
        desk, units = self._desk, units_named(self._desk.units)
        ui.label(_TYPED).classes("text-gray-600")
        for row in range(len(desk.typed.rows)):
            with ui.row().classes("w-full no-wrap items-center"):
                for column, unit in enumerate((units.force, units.force, units.moment)):
                    shown = desk.typed.shown(row, column, desk.units)
                    field = ui.input("VHM"[column], value=shown, suffix=unit.name, placeholder="0")
                    field.props("dense stack-label").props["name"] = f"{'VHM'[column]}{row + 1}"
                    field.on_value_change(partial(self._type, row, column))
                remove = ui.button(
                    "Remove", on_click=partial(self._rebuilt, desk.typed.rows.pop, row)
                )
                remove.props("flat dense no-caps").set_enabled(len(desk.typed.rows) > 1)
        more = ui.button("Add a load case", on_click=lambda: self._rebuilt(desk.typed.add))
        more.props("flat dense no-caps")

    def _line(self) -> None:
        desk = self._desk
        ui.label(_LINE).classes("text-gray-600")
        upload_several("Drop all the line's files here", MAX_TABLE_MB, self._take_for_line)
        self._select("towers", "the table of towers is", {name: name for name in desk.line.tables})
        ui.label(f"Files: {', '.join(desk.line.files) or 'none yet'}").classes("text-gray-600")
        self._select("positive", "a positive force is", _SIGNS)

    def _rules(self) -> None:
        heading("Check")
        self._select("loads", "the loads are", _KINDS)
        self._inputs(("service_factor", "permanent_case", "load_factor", "resistance_factor"))
        shear = ui.checkbox("take shear and moment too", value=self._desk.options["shear"])
        shear.on_value_change(partial(self._set, "shear"))

    def _select(self, key: str, label: str, options: dict[str, str]) -> None:
        value = self._desk.options.get(key)
        choice = ui.select(options, label=label, value=value if value in options else None)
        choice.props("dense").classes("w-full").on_value_change(partial(self._set, key))

    def _inputs(self, keys: tuple[str, ...], hint: str = "") -> None:
        with grid():
            for key in keys:
                field = ui.input(
                    key.replace("_", " "), value=self._desk.options.get(key, ""), placeholder=hint
                )
                field.props("dense stack-label" + (" debounce=300" if hint else ""))
                field.on_value_change(partial(self._set, key))
                with_help(field, key, self._desk.units)

    def _rebuilt(self, change: Callable[..., object], *arguments: Any) -> None:
        change(*arguments)
        self._build()
        self._changed()

    def _type(self, row: int, column: int, event: Any) -> None:
        self._desk.typed.type_in(row, column, event.value, self._desk.units)
        self.show()
        self._changed()

    async def _take(self, name: str, content: bytes) -> None:
        self._desk.table = self._desk.keep(name, content)
        await self._reread()

    async def _take_for_line(self, files: list[tuple[str, bytes]]) -> None:
        for name, content in files:
            self._desk.line.add(name, content)
        options = self._desk.options
        options["towers"] = options.get("towers") or self._desk.line.likely_towers()
        self._build()
        self._changed()

    async def _set(self, key: str, event: Any) -> None:
        value = event.value
        self._desk.options[key] = value.strip() if isinstance(value, str) else value
        if key in ("positive", *READING) and self._desk.table:
            await self._reread()
        self._changed()

    async def _reread(self) -> None:
        self._desk.reactions, self._desk.table_problem = None, "Reading the table…"
        self.show()
        await run.io_bound(self._desk.read_table)
        self.show()
        self._changed()

    def show(self) -> None:
        desk, units = self._desk, units_named(self._desk.units)
        problems = {"table": desk.table_problem, "typed": desk.typed.problem}
        self._problem.text = with_controls(problems.get(desk.source, ""))
        found, force = desk.reactions if desk.source == "table" else None, units.force
        words = "\n".join([found.read, *found.warnings]) if found else ""
        self._read.text, self._legs.content = with_controls(units.restate(words)), ""
        if found:
            rows = [
                [f"{leg.tower} {leg.name}".strip()]
                + [force.show(max(0, *(sign * f for _, f in leg.forces))) for sign in (1, -1)]
                for leg in found.legs[:_LEGS_SHOWN]
            ]
            title = f"The first of {len(found.legs):,} legs" if found.legs[_LEGS_SHOWN:] else ""
            columns = ["leg", f"most push, {force.name}", f"most pull, {force.name}"]
            self._legs.content = str(Sheet(title, columns, rows, "lrr").html())
