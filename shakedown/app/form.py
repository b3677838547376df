"""The case's fields, each with its unit and its error."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import ui

from shakedown.app.desk import Desk
from shakedown.app.draft import unit_of
from shakedown.inputs.case.foundation import shape_keys
from shakedown.limits import MAX_LAYERS

_SHAPES = ("shaft", "belled", "pad", "footing")
_LAYER = (
    "thickness unit_weight undrained_strength cohesion friction_angle dilation_angle young_modulus "
    "poisson_ratio"
)
_RARE = (
    "strength_gradient modulus_gradient modulus_exponent tensile_strength k0 strength_factor "
    "bearing_limit soil spt_n"
)
_GROUPS = {
    "Water and loads": "ground.water_depth ground.surcharge loads.permanent loads.shear_ratio",
    "Size of the modelled ground": "ground.radius ground.depth",
    "Interface": "interface.strength_factor interface.adhesion interface.friction_angle",
    "Design and analysis": "design.movement design.cycles analysis.local_zone analysis.tolerance",
}


def heading(text: str) -> None:
    ui.label(text).classes("text-sm font-bold mt-2")


class Form:
    def __init__(self, desk: Desk, changed: Callable[[], None]) -> None:
        self._desk, self._changed = desk, changed
        self._fields: dict[str, ui.input] = {}
        self._box = ui.column().classes("w-full gap-1")
        self.build()

    def build(self) -> None:
        draft, self._fields = self._desk.draft, {}
        self._box.clear()
        with self._box:
            self._field("title").classes("w-full")
            shape = str(draft.value("foundation.type") or "")
            heading("Foundation")
            with ui.grid(columns=3).classes("w-full gap-x-3 gap-y-0"):
                shapes = list(dict.fromkeys([*_SHAPES, shape]))
                choice = ui.select(shapes, label="shape", value=shape).props("dense")
                choice.on_value_change(lambda event: self._rebuilt(draft.reshape, event.value))
                for key in shape_keys(shape):
                    if key != "points":
                        self._field(f"foundation.{key}")
            heading("Layers, from the top")
            for i, note in enumerate(draft.notes):
                self._layer(i, note)
            more = ui.button("Add a layer", on_click=lambda: self._rebuilt(draft.add_layer))
            more.props("flat dense no-caps").set_enabled(len(draft.notes) < MAX_LAYERS)
            for title, keys in _GROUPS.items():
                heading(title)
                self._grid(keys.split())
            slip = "analysis.tolerate_slip"
            box = ui.checkbox("tolerate slip along the wall", value=draft.value(slip) is True)
            box.on_value_change(lambda event: self._rebuilt(draft.put, slip, event.value))
            self._rest({slip, "foundation.type"})

    def _rest(self, shown: set[str]) -> None:
        """No key is hidden."""
        flat: dict[str, Any] = {}
        for name, content in self._desk.draft.tables.items():
            if name == "layers":
                flat |= {f"layers[{i}].{k}": v for i, t in enumerate(content) for k, v in t.items()}
            elif isinstance(content, dict):
                flat |= {f"{name}.{key}": value for key, value in content.items()}
            else:
                flat[name] = content
        shown |= {key for key in flat if key.endswith(".estimated")}
        if rest := [f"{k} = {v}" for k, v in flat.items() if k not in {*shown, *self._fields}]:
            heading("Also in the case (see “Edit as text”)")
            ui.label("\n".join(rest)).classes("text-xs whitespace-pre-line text-gray-600")

    def _layer(self, index: int, note: str) -> None:
        draft, at = self._desk.draft, f"layers[{index}]."
        with ui.card().classes("w-full p-2 gap-0").props("flat bordered"):
            with ui.row().classes("w-full items-center no-wrap"):
                self._field(f"{at}name").classes("grow")
                remove = ui.button(
                    "Remove", on_click=lambda: self._rebuilt(draft.remove_layer, index)
                )
                remove.props("flat dense no-caps").set_enabled(len(draft.notes) > 1)
            if note:
                ui.label(note).classes("text-xs whitespace-pre-line text-gray-600 mt-1")
            keys, rare = ([at + key for key in text.split()] for text in (_LAYER, _RARE))
            endless = index == len(draft.notes) - 1 and draft.value(keys[0]) is None
            self._grid(keys[endless:])
            given = any(draft.value(key) is not None for key in rare)
            with ui.expansion("More", value=given).props("dense").classes("w-full text-xs"):
                self._grid(rare)

    def _grid(self, keys: list[str]) -> None:
        with ui.grid(columns=3).classes("w-full gap-x-3 gap-y-0"):
            for key in keys:
                self._field(key)

    def _field(self, key: str) -> ui.input:
        desk, is_estimate = self._desk, self._desk.draft.is_estimate(key)
        self._fields[key] = field = ui.input(
            key.rpartition(".")[2].replace("_", " ") + (" (estimate)" if is_estimate else ""),
            value=desk.draft.shown(key, desk.units),
            suffix=unit_of(key, desk.units).replace("degrees", "deg"),
            on_change=partial(self._typed, key),
        )
        field.without_auto_validation()  # which would clear the error that `mark` sets
        field.props("dense stack-label hide-bottom-space no-error-icon").props["name"] = key
        return field

    def _typed(self, key: str, event: Any) -> None:
        self._desk.draft.type_in(key, event.value, self._desk.units)
        self._changed()

    def _rebuilt(self, change: Callable[..., None], *arguments: Any) -> None:
        change(*arguments)
        self.build()
        self._changed()

    def mark(self, errors: dict[str, str]) -> list[str]:
        """Put each error beside its field; returns those that have none."""
        for key, field in self._fields.items():
            line = errors.get(key)
            field.error = line and (line.partition(": ")[2] or "is missing")
        return [line for key, line in errors.items() if key not in self._fields]
