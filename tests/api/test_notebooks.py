from itertools import product

import nbformat
import pytest
from helpers import ROOT
from nbclient import NotebookClient

# The code is run as it stands, but on coarse meshes and with a simpler case for shear.
COARSE = {
    "case, tolerance=0.05": "case, elements=80",
    "}), tolerance=0.05": "}), elements=80",
    '"analysis.tolerance": 0.05': '"analysis.elements": 80',
    '"clarabel", tolerance=0.05': '"clarabel", tolerance=0.3',
    '"pole_shaft"': '"surface_footing"',
    "elements=120, planes=3": "elements=50, planes=2",
}


def pictures(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return sum("image/png" in output.get("data", {}) for output in outputs)


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda p: p.stem)
def test_each_notebook_runs_and_is_committed_with_its_pictures(path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(path, as_version=4)
    committed = pictures(notebook)
    for cell, (fine, coarse) in product(notebook.cells, COARSE.items()):
        cell.source = cell.source.replace(fine, coarse)
    NotebookClient(notebook, timeout=600).execute()
    assert pictures(notebook) == committed > 0
