"""What all public results share."""

from dataclasses import fields
from typing import Any, Self

from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.text import printable


class Shown:
    """A result that shows its summary in Jupyter."""

    @classmethod
    def _of(cls, data: Any) -> Self:
        """The same result, from the plain data that the analysis made."""
        return cls(**{one.name: getattr(data, one.name) for one in fields(data)})

    def summary(self, units: Units = SI) -> Summary:
        """The answer, tables and warnings, as the command prints them."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return self.summary().html()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        # The full repr is long, and would leave file paths in a saved notebook.
        return {"text/plain": f"<{type(self).__name__}: {printable(self.summary().title)}>"}
