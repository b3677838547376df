"""What every result carries."""

from importlib import metadata

from shakedown import version

FORMAT = 1  # of every result file
DIRECTIONS = {"push": 1.0, "pull": -1.0}


def versions() -> dict[str, str]:
    """The software that the numbers depend on."""
    libraries = ("gmsh", "highspy", "clarabel", "numpy", "scipy")
    return {"shakedown": version.__version__} | {n: metadata.version(n) for n in libraries}
