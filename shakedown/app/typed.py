"""Load cases as they are being typed."""

from dataclasses import dataclass, field

from shakedown import InputError
from shakedown.inputs.quantities import to_number

_SI, _US = ("kN", "kN", "kN*m"), ("kip", "kip", "kip*ft")


@dataclass
class TypedLoads:
    rows: list[list[str]] = field(default_factory=lambda: [["", "", ""]])  # V, H and M

    def add(self) -> None:
        self.rows.append(["", "", ""])

    def type_in(self, row: int, column: int, text: str, units: str) -> None:
        """A bare number is in the units shown."""
        try:
            to_number(text, "")
            text = f"{text.strip()} {(_US if units == 'us' else _SI)[column]}"
        except ValueError:
            text = text.strip()
        self.rows[row][column] = text

    def shown(self, row: int, column: int, units: str) -> str:
        text, base = self.rows[row][column], _SI[column]
        try:
            size = to_number(f"1 {_US[column]}", base) if units == "us" else 1
            return f"{to_number(text, base) / size:.6g}"
        except ValueError:
            return text

    def numbers(self) -> list[list[float]]:
        """In kN and kN·m, without the empty rows."""
        loads = []
        for number, row in enumerate(self.rows, 1):
            load = []
            for name, text, unit in zip("VHM", row, _SI, strict=True):
                try:
                    load.append(to_number(text or 0, unit))
                except ValueError as error:
                    raise InputError(f"{name} of load case {number} {error}") from None
            if any(row):
                loads.append(load)
        return loads

    @property
    def problem(self) -> str:
        try:
            self.numbers()
        except InputError as error:
            return str(error)
        return ""
