from itertools import product

import nbformat
import pytest
from helpers import ROOT
from nbclient import NotebookClient

# The code is run as it stands, but on coarse meshes and with a simpler case for shear.
COARSE = {
    '"sand_shaft").changed({"analysis.tolerance": 0.05': '"sand_shaft").changed({'
    '"analysis.elements": 200',
    "case, tolerance=0.05": "case, elements=80",
    "}), tolerance=0.05": "}), elements=80",
    '"analysis.tolerance": 0.05': '"analysis.elements": 80',
    '"clarabel", tolerance=0.05': '"clarabel", tolerance=0.3',
    'load_example("pole_shaft")': 'load_example("surface_footing")'
    '.changed({"interface.needs_contact": False})',
    "elements=120, planes=3": "elements=50, planes=2",
}

# What each notebook's text says, and its closed forms, as a last cell.
CLAIMS = {
    "belled_shaft": """
assert result.domain.reach([push, pull]) < 0.5
assert strict.domain.reach([1, 1]) < 0.5 * result.domain.reach([1, 1])
assert "on the wall" in strict.ratios[-1].where
""",
    "drift": """
assert wide.domain.reach([1, 1]) > 2 * narrow.domain.reach([1, 1])
assert abs(wide.ratios[1].drift_pull_kN / narrow.ratios[1].drift_pull_kN - 1) < 0.01
assert above.drifts and above.steady_drift_mm < 0 and not below.drifts
""",
    "paper_study": """
assert jointed.collapse.push_kN < bonded.collapse.push_kN
assert jointed.collapse.pull_kN < bonded.collapse.pull_kN
for result in (jointed, bonded):
    assert result.domain.reach([result.collapse.push_kN, result.collapse.pull_kN]) < 0.3
""",
    "pole": """
once, reverse = (load.collapse_factor for load in found.loads)
assert abs(once / reverse - 1) < 1e-3 and found.shakedown_factor <= once
shear, moment = max(envelopes.envelopes["HM"]["collapse"])
assert moment < 0 < shear
""",
    "reactions_to_size": """
a, b = checked.legs
assert a.fails_only_in_turn and not a.passes
assert 1 <= a.pull_utilisation * 768 * 3.1416 / 1900 < 1.02  # the top of the clay cracks away
assert sized.best.value_m > 8 and sized.best.utilisation <= 1
assert not any(trial.passes for trial in sized.trials if trial.value_m < sized.best.value_m)
""",
}


def pictures(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return sum("image/png" in output.get("data", {}) for output in outputs)


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda p: p.stem)
@pytest.mark.slow
def test_each_notebook_shows_what_it_says_and_is_committed_with_its_pictures(path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(path, as_version=4)
    committed = pictures(notebook)
    for cell, (fine, coarse) in product(notebook.cells, COARSE.items()):
        cell.source = cell.source.replace(fine, coarse)
    notebook.cells.append(nbformat.v4.new_code_cell(CLAIMS[path.stem]))
    NotebookClient(notebook, timeout=600).execute()
    assert pictures(notebook) == committed > 0
