"""`size` over two dimensions."""

import json
from itertools import product

import numpy as np
import pytest
from helpers import cli, small
from made_up import made_up_case, table

import shakedown
from shakedown.design.size_plane import MOST_TRIALS, next_pairs
from shakedown.design.size_trials import without_lesser_legs
from shakedown.design.tower import Tower
from shakedown.results.check import Rules

PAIRS = np.array(list(product(np.arange(1, 18.1, 0.25), np.arange(0.3, 4.55, 0.1))))


def made_up(seed):
    """A cost, and a utilisation that is the highest of three limits, each a power of the sizes."""
    random = np.random.default_rng(seed)
    depth, width = PAIRS.T
    cost = width**2 * depth + random.uniform(0, 3) * width * depth
    powers = random.uniform([[1.5, 0.5], [0.5, 1.5], [0, 2]], [[3, 1], [1.5, 2.5], [0.3, 4]])
    met_at = random.uniform([4, 1], [9, 2.2], (3, 2))
    return cost, np.prod((met_at[:, None] / PAIRS) ** powers[:, None], axis=2).max(axis=0)


def searched(cost, use):
    tried, indices = {}, [int(np.abs(PAIRS - [6, 1.5]).sum(axis=1).argmin())]
    while indices:
        tried |= {index: use[index] for index in indices}
        indices = next_pairs(PAIRS, cost, tried)
    return tried


@pytest.mark.parametrize("seed", range(200, 215))
def test_the_search_ends_within_five_percent_of_the_least_cost_after_few_trials(seed):
    cost, use = made_up(seed)
    tried = searched(cost, use)
    assert min(cost[index] for index in tried if use[index] <= 1) < 1.05 * cost[use <= 1].min()
    assert len(tried) < 25


def test_it_ends_where_nothing_passes():
    cost, use = made_up(0)
    assert len(searched(cost, 2 + use)) <= MOST_TRIALS + 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--vary", "depth,depth"], "two different"),
        (["--vary", "depth,pad"], "not a size"),
        (["--vary", "depth,diameter", "--min", "2"], "one value for each size"),
        (["--vary", "depth", "--step", "0,5"], "decimal comma"),
        (["--vary", "depth,diameter", "--step", "0.01"], "larger steps"),
    ],
)
def test_sizes_that_are_unclear_are_refused(options, message):
    done = cli("size", "--example", "clay_shaft", "--push", "900", "--pull", "500", *options)
    assert done.exit_code == 2 and message in done.stderr


@pytest.mark.slow
def test_the_cheapest_pair_is_that_of_trying_them_all():
    steel = {"code": "en1992", "concrete_strength": 3e4, "steel_yield": 5e5, "cover": 0.06}
    prices = {"concrete": 200, "excavation": 100, "steel": 1500}
    case = small("clay_shaft", 50, design={"cycles": 1, "basis": "movement"})
    case = case.changed({"reinforcement": steel, "prices": prices})
    loads, spans = shakedown.Reactions.of(2000, 1000), {"minimum": (4, 0.8), "maximum": (10, 1.6)}
    found = shakedown.size(case, loads, "depth,diameter", step=(2, 0.4), **spans)
    checks = {
        (depth, width): shakedown.check(
            case.changed({"foundation.depth": depth, "foundation.diameter": width}),
            loads,
            store="kept",
        )
        for depth, width in product((4, 6, 8, 10), (0.8, 1.2, 1.6))
    }
    costs = {sizes: one.quantities["cost"] for sizes, one in checks.items() if one.passes}
    assert 1 < len(costs) < len(checks)
    assert tuple(found.values_m.values()) == min(costs, key=costs.get)
    assert found.best.cost == pytest.approx(min(costs.values()))
    assert "sizes.png" in {path.name for path in found.save("out")}
    loaded = shakedown.load_result("out")
    assert json.loads(json.dumps(loaded.to_dict())) == json.loads(json.dumps(found.to_dict()))


def test_a_trial_spares_only_the_legs_that_another_outdoes():
    legs = {
        "small": {"push": (500, 40, 0), "pull": (-300, 30, 0)},
        "large": {"push": (600, 60, 0), "pull": (-400, 40, 0)},
        "sheared": {"push": (100, 70, 0)},
    }
    for design, kept in (({}, ["large", "sheared"]), ({"leg_spacing": 8}, list(legs))):
        tower = Tower(made_up_case(**design), table(legs), Rules(shear=True))
        assert [leg.name for leg in without_lesser_legs(tower).legs] == kept
