"""A cone test or a boring in the Dutch GEF format."""

import io
import re
from pathlib import Path
from typing import Any

import numpy as np

from shakedown.arrays import Array
from shakedown.errors import InputError, missing_extra
from shakedown.inputs.borehole.cone import cone_of
from shakedown.inputs.borehole.hole import Hole, Stratum, level_ground, size_of

_QUANTITIES = {"coneResistance": "2", "localFriction": "3", "porePressureU2": "6"}
_SOILS = {"Z": "SAND", "K": "CLAY", "L": "SILT", "G": "GRAVEL", "V": "PEAT"}  # of NEN 5104


def read_gef(path: Path, text: str) -> Hole:
    try:
        import pygef
    except ImportError:
        raise missing_extra("Reading GEF files", "gef") from None
    header, end, data = re.split(r"(#EOH\s*=.*)", text.lstrip() + "\n#EOH=", maxsplit=1)
    data = data.removesuffix("#EOH=")
    if not re.search(r"#COLUMNSEPARATOR\s*=\s*,", header):
        data = re.sub(r"(?<=\d),(?=\d)", ".", data)
    stream = io.BytesIO(f"{header}{end}{data}".encode())
    is_boring = bool(re.search(r"(?i)#(REPORT|PROCEDURE)CODE\s*=\s*GEF-BORE", header))
    try:
        if is_boring:
            found: Any = pygef.read_bore(stream, engine="gef")
        else:
            found = pygef.read_cpt(stream, engine="gef", replace_column_voids=False)
    except Exception as error:  # noqa: BLE001 - pygef and Polars raise many kinds
        raise InputError(f"{path} is not valid GEF: {str(error).splitlines()[0]}") from None
    hole = Hole(found.alias or path.stem)
    try:
        if is_boring:
            hole.strata = level_ground(_strata(found), hole.notes)
        else:
            hole.cone, hole.notes = cone_of(*_readings(found), found.cone_surface_quotient)
    except ValueError as error:
        hole.problem = str(error)
    return hole


def _strata(found: Any) -> list[Stratum]:
    rows = found.data.select("upperBoundary", "lowerBoundary", "geotechnicalSoilCode").rows()
    return [Stratum(top, base, f"{_SOILS.get(code[:1], '')} ({code})") for top, base, code in rows]


def _readings(found: Any) -> tuple[Array, Array, Array, Array | None]:
    units = {row[3].strip(): row[1].strip() for row in found.raw_headers["COLUMNINFO"]}

    def column(name: str) -> Array:
        values = np.array(found.data[name].to_list(), float)
        void = found.column_void_mapping.get(name, np.nan)
        return np.where(np.abs(values) == abs(void), np.nan, values)

    def stress(name: str) -> Array:
        return column(name) * size_of(units[_QUANTITIES[name]], "kPa")

    names = found.data.columns
    if not {"coneResistance", "localFriction"} <= set(names):
        raise ValueError("it needs both the cone resistance and the sleeve friction")
    # pygef would take a void inclination for a real one, so only a measured depth is used.
    depth = column("depth" if "11" in units else "penetrationLength")
    depth = depth * size_of(units.get("11") or units["1"], "m")
    pore = stress("porePressureU2") if "porePressureU2" in names else None
    return depth, stress("coneResistance"), stress("localFriction"), pore
