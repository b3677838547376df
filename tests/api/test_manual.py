"""The manual's worked examples run as they are printed, and give the numbers that it prints."""

import re
import shlex

import pytest
from helpers import ROOT, cli, write

BLOCK = re.compile(r'```(\w+)(?: title="(.*?)")?\n(.*?)```', re.DOTALL)
NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?")
MESHES_DIFFER = 0.015  # between machines


def holds(printed, output):
    """Its words stand in the output, and its numbers do too, to their last digit."""
    words = r"\s+".join(map(re.escape, NUMBER.sub("§", printed).split()))
    pattern = words.replace("§", f"({NUMBER.pattern})")
    return any(
        all(map(is_close, NUMBER.findall(printed), found.groups()))
        for found in re.finditer(pattern, output)
    )


def is_close(printed, found):
    last_digit = 10.0 ** -len(printed.partition(".")[2]) if "." in printed else 0
    expected = pytest.approx(float(printed.replace(",", "")), MESHES_DIFFER, 1.01 * last_digit)
    return float(found.replace(",", "")) == expected


def test_a_number_that_has_changed_is_noticed():
    assert holds("A  0.76  1,040 kN", "leg A 0.77   1,050 kN")
    assert not holds("A  0.76  1,040 kN", "leg A 0.79 1,040 kN")
    assert holds("30 bars of #11", "30 bars of #11")
    assert not holds("A passes", "A FAILS")


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", sorted((ROOT / "docs/examples").glob("*.md")), ids=lambda p: p.stem
)
def test_a_worked_example_prints_what_its_page_says(page, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    output, lines = "", []
    for language, name, content in BLOCK.findall(page.read_text("utf-8")):
        if name:
            write(name, content)
        elif language == "sh":
            done = cli(*shlex.split(content)[1:])
            assert done.exit_code in (0, 1), done.stderr
            output += done.stdout + done.stderr
        elif language != "console":  # which takes minutes; benchmarks/ has the like
            lines += [line for line in content.split("\n") if re.search(r"\w", line)]
    assert lines and [line for line in lines if not holds(line, output)] == []
