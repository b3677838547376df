"""The case and the uploads that the page holds, with no server or browser."""

import tomllib

import pytest
from helpers import case_file

from shakedown import InputError
from shakedown.app.desk import Desk
from shakedown.app.draft import Draft
from shakedown.inputs.examples import example_names, example_path, text_of


def test_a_layer_keeps_its_values_through_other_kinds_of_soil():
    draft = Draft.read(example_path("clay_shaft"))
    before = draft.checked()[0]
    draft.set_kind("layers[0]", "blow count")
    draft.type_in("layers[0].spt_n", "20", "si")
    assert draft.checked()[0].layers[0].young_modulus == 20_000
    for kind in ("drained", "undrained"):
        draft.set_kind("layers[0]", kind)
        assert draft.kind_of("layers[0]") == kind
    assert draft.checked()[0] == before


@pytest.mark.parametrize("name", example_names())
def test_a_draft_saves_the_case_that_it_opened(name):
    draft = Draft.read(example_path(name))
    assert tomllib.loads(draft.text) == tomllib.loads(text_of(name)) and draft.checked()[0]


def test_a_bare_number_is_in_the_units_shown_and_a_shape_keeps_its_sizes():
    draft = Draft.read(example_path("belled_shaft"))
    before = draft.checked()[0]
    for shape in ("pad", "belled"):
        draft.reshape(shape)
    assert draft.checked()[0] == before
    for text, units, kpa in (("1", "us", 47.880), ("1 MPa", "us", 1000), (".5e3", "si", 500)):
        draft.type_in("ground.surcharge", text, units)
        assert draft.checked()[0].ground.surcharge == pytest.approx(kpa, rel=1e-4)


def test_an_upload_stays_in_its_folder_and_obeys_the_limits(tmp_path):
    (folder := tmp_path / "desk").mkdir()
    desk = Desk(folder, Draft.read(case_file()))
    for name in ("../../x.toml", "..", "C:\\x", "/x", "a" * 999):
        assert desk.keep(name, b"").resolve().parent.parent == folder
    for content, words in ((b"#" * (2**20 + 1), "^c.toml is larger"), (b"layers = 3", "layers")):
        with pytest.raises(InputError, match=words):
            desk.open(desk.keep("c.toml", content))
    assert desk.draft.checked()[0]


def test_steel_and_prices_are_typed_in_an_engineers_units():
    draft = Draft.read(example_path("clay_shaft"))
    draft.choose("reinforcement.code", "aci-318")
    typed = {"concrete_strength": "4000", "steel_yield": "60000", "cover": "3", "bar_count": "20"}
    for key, text in (typed | {"bar_diameter": "#8"}).items():
        draft.type_in(f"reinforcement.{key}", text, "us")
    draft.type_in("prices.concrete", "200", "us")
    case, _ = draft.checked()
    assert case.reinforcement.concrete_strength == pytest.approx(27_579, abs=1)
    assert case.prices.concrete == pytest.approx(200 / 0.9144**3)
    assert [draft.shown("reinforcement.cover", units) for units in ("us", "si")] == ["3", "76.2"]
    assert [draft.shown("prices.concrete", units) for units in ("us", "si")] == [
        "200",
        "200 per yd3",
    ]
    draft.choose("reinforcement.code", None)
    assert draft.checked()[0].reinforcement is None
    draft.choose("reinforcement.code", "aci-318")
    assert draft.checked()[0] == case


def test_a_layer_turns_into_rock_and_back():
    draft = Draft.read(example_path("clay_shaft"))
    before = draft.checked()[0]
    for kind, key, text in (("blow count", "spt_n", "20"), ("rock", "rock_strength", "5000")):
        draft.set_kind("layers[0]", kind)
        draft.type_in(f"layers[0].{key}", text, "si")
        assert draft.kind_of("layers[0]") == kind and draft.checked()[0].layers[0].estimated
    draft.set_kind("layers[0]", "blow count")
    assert draft.checked()[0].layers[0].young_modulus == 20_000
    draft.set_kind("layers[0]", "undrained")
    assert draft.checked()[0] == before
