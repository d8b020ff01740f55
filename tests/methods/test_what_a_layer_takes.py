"""What a test passes to a layer: each measurement once, and nothing that was only a default."""

import math

import numpy as np
import pytest

from tests.permeameters import forward
from tests.support import codes, example, inline, run

DRAINS = {"method": "donnan", "depth": "1.1 m", "water_table_depth": "0.5 m", "recharge": "7 mm/d", "full": False}
PAIR, SLUG = example("anisotropy")["test"], example("hvorslev")["test"]["slug"]


def layered(tests, names, bottoms=("5 m",), **keys):
    layers = [{"bottom": bottom, "k": {"from": names, **keys}} for bottom in bottoms]
    return run({"test": tests, "layer": layers, "drains": {"d": DRAINS}})


def test_a_default_anisotropy_does_not_dilute_a_measured_one():
    result = layered(PAIR | {"slug": SLUG}, ["both", "slug"])
    assert result.value("layer.1", "anisotropy") == pytest.approx(result.value("both", "anisotropy"))
    assert result.value("layer.1", "k") == pytest.approx(
        math.sqrt(result.value("both", "k") * result.value("slug", "k"))
    )


def test_a_stated_anisotropy_counts_even_if_it_is_one():
    result = layered(PAIR | {"slug": SLUG | {"anisotropy": 1}}, ["both", "slug"])
    assert result.value("layer.1", "anisotropy") == pytest.approx(math.sqrt(result.value("both", "anisotropy")))


def test_an_anisotropy_and_its_two_sources_count_once():
    result = layered(PAIR, list(PAIR))
    assert result.value("layer.1", "count") == 1
    for key in ("k", "k_vertical"):
        assert result.value("layer.1", key) == pytest.approx(result.value("both", key))


def test_two_anisotropies_from_one_auger_hole_are_one_test():
    assert layered(PAIR | {"again": PAIR["both"]}, ["both", "again"]).value("layer.1", "count") == 1


def outflow(k_above, k_below):
    """Drains 1.1 m deep over a barrier at 3 m, by Kirkham's series beside Dupuit's flow."""
    heads = np.linspace(0.1, 0.85, 12)
    flows = forward.drain_flows(heads, k_below, k_above, 20, 1.9, 0.05) * 20 * 250
    readings = inline(water_table_depth_m=1.1 - heads) | {"discharge [m3/d]": flows.tolist()}
    keys = {"spacing": "20 m", "depth": "1.1 m", "radius": "5 cm", "drain_length": "250 m"}
    return {"out": {"method": "drain-outflow", **keys, "readings": readings}}


@pytest.mark.parametrize(("k_above", "k_below"), [(0.9, 0.3), (0.2, 0.8)])
def test_the_layers_on_either_side_of_tested_drains_take_their_own_k(k_above, k_below):
    result = layered(outflow(k_above, k_below), ["out"], ("0.5 m", "1.1 m", "2 m", "3 m"))
    found = [result.value(f"layer.{number}", "k") for number in (1, 2, 3, 4)]
    assert found == pytest.approx([k_above, k_above, k_below, k_below], rel=0.03)
    assert not any("layers-differ" in codes(result, name) for name in result["results"])


def test_one_layer_across_drains_that_show_two_is_warned_of():
    assert "layers-differ" in codes(layered(outflow(0.9, 0.3), ["out"], ("3 m",)), "layer.1")


@pytest.mark.parametrize("method", ["ring", "borehole"])
def test_a_layer_takes_the_full_solution_on_request(method):
    tests = example(method)["test"]
    (name,) = tests
    handbook, full = layered(tests, [name]), layered(tests, [name], full=True)
    assert handbook.value("layer.1", "k") == pytest.approx(handbook.value(name, "k"))
    assert full.value("layer.1", "k") == pytest.approx(full.value(name, "k_full"))
    assert full.value("layer.1", "k") != pytest.approx(handbook.value("layer.1", "k"), rel=1e-3)
    assert "differs-from-full" not in codes(full, name)
