"""The report of a check, as a checker reads and prints it."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from helpers import small

import shakedown
from shakedown import Reactions
from shakedown.design.given import inputs_hash
from shakedown.design.tower import Tower
from shakedown.results.check import Rules
from shakedown.version import __version__

PROJECT = {"name": "Line <b>7</b>", "number": 4711, "by": '"};</style>', "checked": "B"}
DESIGN = {"code": "en1997-da3", "cycles": 2}
LOADS = Reactions.of(900, 500)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    case, folder = (
        small("clay_shaft", 60, project=PROJECT, design=DESIGN),
        tmp_path_factory.mktemp("r"),
    )
    found = shakedown.check(case, LOADS, loads="characteristic", jobs=1)
    found.save(folder)
    return found, folder / "report.html"


def test_it_has_a_title_block_and_a_checkers_order(report):
    found, path = report
    page = path.read_text("utf-8")
    headings = re.findall(r"<h2[^>]*>(.*?)</h2>", page)
    order = ["Verdict", "Foundation", "Ground", "Loads", "Collapse", "Movement"]
    order += ["Drift and shakedown", "Quantities"]
    assert headings[:10] == [
        f"{i}. {name}" for i, name in enumerate([*order, "Hand checks", "Assumptions"], 1)
    ]
    assert all(heading.startswith("Appendix") for heading in headings[10:])
    main, _, appendix = page.partition("Appendix 1.")
    assert "duality gap" in appendix and "duality gap" not in main and "Clarabel" not in main
    assert "Line &lt;b&gt;7" in main and "<td>4711</td>" in main and page.count("</style>") == 1
    assert f"shakedown {__version__}, inputs {found.inputs_hash}" in page
    strength = found.result.case["layers"][0]["undrained_strength"]
    assert f">{strength / 1.4:.1f}<" in main.partition("Design strength in DA3")[2]


def hashed(*given):
    return inputs_hash(Tower(*given))


def test_the_hash_changes_with_any_value_and_not_with_a_name():
    case, rules = small("clay_shaft", design=DESIGN), Rules(loads="factored")
    same = hashed(case, LOADS, rules)
    assert hashed(case.changed({"project": PROJECT, "title": "x"}), LOADS, rules) == same
    others = {
        hashed(case.changed({"foundation.depth": 10.01}), LOADS, rules),
        hashed(case, Reactions.of(900, 501), rules),
        hashed(case, LOADS, replace(rules, service_factor=0.7)),
    }
    assert len(others - {same}) == 3


@pytest.mark.browser
@pytest.mark.parametrize(("paper", "width"), [("A4", 210), ("Letter", 215.9)])
def test_it_fits_the_width_of_the_paper(report, paper, width):
    from playwright.sync_api import sync_playwright

    pixels = round((width - 2 * 16) / 25.4 * 96)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": pixels, "height": 900})
        page.goto(report[1].as_uri())
        page.emulate_media(media="print")
        assert page.evaluate("document.documentElement.scrollWidth") <= pixels
        page.pdf(path="report.pdf", format=paper)
    assert 5 <= len(re.findall(rb"/Type /Page\b", Path("report.pdf").read_bytes())) <= 16
