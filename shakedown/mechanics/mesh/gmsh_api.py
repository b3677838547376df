"""Starting and stopping Gmsh."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from shakedown.errors import InputError

_LOCK = threading.Lock()  # Gmsh has one global state
_INSTALL = (
    "sudo apt-get install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libxrender1 libgomp1"
)
# Quiet and repeatable, with plain simplices whose size only our own field sets.
_OPTIONS: dict[str, float] = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeFactor": 1,
}


@contextmanager
def gmsh_model(options: dict[str, float]) -> Iterator[Any]:
    """Gmsh with an empty model. A caller's own Gmsh model and options are put back."""
    try:
        import gmsh
    except OSError as error:
        raise InputError(
            f"Gmsh cannot load a system library ({error}). On Debian or Ubuntu:\n  {_INSTALL}"
        ) from None
    options = _OPTIONS | options
    with _LOCK:
        ours = not gmsh.isInitialized()
        if ours:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        current = gmsh.model.getCurrent()
        before = {name: gmsh.option.getNumber(name) for name in options}
        try:
            for name, value in options.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add("shakedown")
            yield gmsh
        finally:
            if ours:
                gmsh.finalize()
            else:
                gmsh.model.remove()
                gmsh.model.setCurrent(current)
                for name, value in before.items():
                    gmsh.option.setNumber(name, value)
