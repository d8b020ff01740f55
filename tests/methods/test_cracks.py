"""A saturated K from cracks must not pass silently into K(h)."""

import re

import pytest

from tests.support import codes, example, run

CLAY, CRACKED = {"texture": "silty clay"}, "0.5 m/d"
RISE = {"method": "capillary-rise", "root_depth": "0.5 m", "flux": "1 mm/d"}
PIPES = {"depth": "1.2 m", "radius": "5 cm", "water_table_depth": "0.6 m"}
FALL = {"initial_depth": "0.5 m", "water_table_depth": "1 m"}


def site(kind, table, soil=CLAY, **layer):
    return {"soil": {"c": soil}, "layer": [{"bottom": "8 m", "soil": "c", **layer}], kind: {"x": table}}


@pytest.mark.parametrize(
    ("kind", "table", "depends_on_k_under_suction"),
    [
        ("column", RISE, True),
        ("column", {"method": "specific-yield", **FALL, "recharge": "2 mm/d"}, True),
        ("column", {"method": "specific-yield", **FALL}, False),
        ("drains", {"method": "subirrigation", **PIPES, "outlet_depth": "0.3 m", "evaporation": "4 mm/d"}, True),
        ("drains", {"method": "hooghoudt", **PIPES, "recharge": "7 mm/d"}, False),
        ("drains", example("record")["drains"]["design"], True),
    ],
)
def test_only_an_answer_that_depends_on_the_curve_is_warned_of(kind, table, depends_on_k_under_suction):
    assert ("k-rescaled" in codes(run(site(kind, table, k=CRACKED)), "x")) == depends_on_k_under_suction


@pytest.mark.parametrize("layer", [{"k": "0.015 m/d"}, {"k": CRACKED, "k_vertical": "0.005 m/d"}])
def test_a_vertical_k_near_that_of_the_class_is_ordinary(layer):
    assert "k-rescaled" not in codes(run(site("column", RISE, **layer)), "x")


def test_the_same_k_in_the_soil_or_in_an_infiltration_equation_is_warned_of():
    assert "k-rescaled" in codes(run(site("column", RISE, CLAY | {"k": CRACKED})), "x")
    table = {"method": "green-ampt", "soil": "c", "initial_theta": 0.25, "time": "1 h", "richards": False}
    assert "k-rescaled" in codes(run(site("column", table | {"k": CRACKED})), "x")
    assert "k-rescaled" not in codes(run(site("column", table, {"texture": "loam", "k_model": "calibrated"})), "x")


def test_the_remedy_restores_the_rise_of_the_matrix():
    """The cracks then conduct only below 10 cm of suction, so they can add no more than 10 cm to the rise."""
    (warning,) = run(site("column", RISE, k=CRACKED))["results"]["x"]["warnings"]
    keys = dict(re.findall(r'(match_\w+) = "(.+?)"', warning["message"]))
    mended = run(site("column", RISE, CLAY | keys | {"k": CRACKED}, k=CRACKED))
    matrix = run(site("column", RISE))
    assert codes(mended, "x") == []
    assert 0 < mended.value("x", "water_table_depth") - matrix.value("x", "water_table_depth") < 0.1
