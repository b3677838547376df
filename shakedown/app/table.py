"""The reaction table: what was read, its corrections, and the rules of the check."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import run, ui

from shakedown.app.desk import READING, Desk
from shakedown.app.form import heading
from shakedown.app.upload import upload
from shakedown.limits import MAX_TABLE_MB
from shakedown.reports.toolkit.summary import Sheet
from shakedown.reports.toolkit.units import units_named

_SIGNS = {"compression": "compression (push)", "uplift": "uplift (pull)"}
_LEGS_SHOWN = 12


class TablePanel:
    def __init__(self, desk: Desk, changed: Callable[[], None]) -> None:
        self._desk, self._changed = desk, changed
        upload("Drop a reaction table here: CSV, xlsx or a text report", MAX_TABLE_MB, self._take)
        sign = ui.select(_SIGNS, label="a positive force is", value=desk.options.get("positive"))
        sign.props("dense").classes("w-full").on_value_change(partial(self._set, "positive"))
        self._problem = ui.label().classes("text-negative whitespace-pre-line")
        self._read = ui.label().classes("whitespace-pre-line")
        self._legs = ui.html(sanitize=False).classes("sheet")
        heading("Corrections, where it was read wrongly")
        self._inputs(READING, "found by itself")
        heading("Check")
        self._inputs(("load_factor", "resistance_factor", "permanent_case"))
        kinds, label = ["characteristic", "factored"], "for a code, the loads are"
        loads = ui.select(kinds, label=label, value=desk.options.get("loads"), clearable=True)
        loads.props("dense").classes("w-full").on_value_change(partial(self._set, "loads"))
        shear = ui.checkbox("take shear and moment too", value=bool(desk.options.get("shear")))
        shear.on_value_change(partial(self._set, "shear"))
        self.show()

    def _inputs(self, keys: tuple[str, ...], hint: str = "") -> None:
        with ui.grid(columns=3).classes("w-full gap-x-3 gap-y-0"):
            for key in keys:
                field = ui.input(
                    key.replace("_", " "), value=self._desk.options.get(key, ""), placeholder=hint
                )
                field.props("dense stack-label" + " debounce=300" * bool(hint)).props["name"] = key
                field.on_value_change(partial(self._set, key))

    async def _take(self, name: str, content: bytes) -> None:
        desk = self._desk
        desk.table = desk.keep(name, content)
        await self._reread()

    async def _set(self, key: str, event: Any) -> None:
        self._desk.options[key] = (
            event.value.strip() if isinstance(event.value, str) else event.value
        )
        if key in ("positive", *READING):
            await self._reread()
        self._changed()

    async def _reread(self) -> None:
        self._desk.reactions, self._desk.table_problem = None, "Reading the table…"
        self.show()
        await run.io_bound(self._desk.read_table)
        self.show()
        self._changed()

    def show(self) -> None:
        units = units_named(self._desk.units)
        found, force = self._desk.reactions, units.force
        self._problem.text = self._desk.table_problem
        self._read.text = units.restate("\n".join([found.read, *found.warnings])) if found else ""
        self._legs.content = ""
        if found:
            rows = [
                [f"{leg.tower} {leg.name}".strip()]
                + [force.show(max(0, *(sign * f for _, f in leg.forces))) for sign in (1, -1)]
                for leg in found.legs[:_LEGS_SHOWN]
            ]
            title = f"The first of {len(found.legs):,} legs" * (len(found.legs) > _LEGS_SHOWN)
            columns = ["leg", f"most push, {force.name}", f"most pull, {force.name}"]
            self._legs.content = str(Sheet(title, columns, rows, "lrr").html())
