"""The base of every table in an input file, and its error messages."""

from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from shakedown.errors import InputError, suggest


class KeyProblem(ValueError):
    """A problem that a table finds with its keys, as opposed to one value."""

    def __init__(self, *lines: str) -> None:
        super().__init__(*lines)
        self.lines = lines


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [k for k in data if k not in cls.model_fields]):
            raise KeyProblem(
                *(f"{key}: unknown key; {suggest(str(key), cls.model_fields)}" for key in unknown)
            )
        return data

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def require(self, key: str, holds: bool, allowed: str) -> None:
        if not holds:
            value = getattr(self, key)
            state = " is missing" if value is None else f" = {_show(value)}"
            raise KeyProblem(f"{key}{state}: {allowed}")


T = TypeVar("T", bound=Table)


def validate(table: type[T], data: dict[str, Any]) -> T:
    try:
        return table(**data)
    except ValidationError as error:
        raise explain(error) from None


def explain(error: ValidationError) -> InputError:
    """One line for each problem: the key, its value and what is allowed."""
    lines = []
    for item in error.errors():
        key = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in item["loc"]).lstrip(".")
        cause = item.get("ctx", {}).get("error")
        if isinstance(cause, KeyProblem):
            lines += [f"{key}.{line}".lstrip(".") for line in cause.lines]
        elif item["type"] == "missing":
            lines.append(f"{key} is missing")
        else:
            allowed = _PLAIN.get(item["type"]) or str(cause or item["msg"])
            lines.append(
                f"{key} = {_show(item['input'])}: {allowed.replace('Input should', 'must')}"
            )
    return InputError("\n".join(lines))


_PLAIN = {
    "tuple_type": "must be a list; a table that repeats has double brackets, as in [[layers]]",
    "model_type": "must be a table",
    "too_long": "has too many entries (a decimal comma splits a number in two)",
}


def _show(value: object) -> str:
    text = repr(list(value) if isinstance(value, tuple) else value)
    return text if len(text) < 70 else text[:67] + "..."
