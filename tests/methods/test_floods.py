"""Drains that cannot hold the water table below the ground are a finding, with a report."""

import pytest

from tests.drains.sweep import STEADY
from tests.methods.test_full_solution import IN_CLAY, message, solved
from tests.support import codes

SOIL = [{"bottom": "3 m", "k": "0.2 m/d"}]
OLD_DRAINS = {"depth": "1 m", "radius": "4 cm", "spacing": "40 m", "recharge": "10 mm/d"}


@pytest.mark.parametrize("method", [*STEADY, "section", "compare"])
def test_the_drains_carry_what_they_would_with_the_water_table_at_the_ground(method):
    """The flow and the spacing must each put the water table just at the ground, and the water must balance."""
    result = solved(method, SOIL, OLD_DRAINS)
    assert "floods" in codes(result, "d")
    assert result.value("d", "water_table_depth") == 0
    assert result.value("d", "recharge") == pytest.approx(0.01)
    assert result.value("d", "drain_flow") + result.value("d", "surplus") == pytest.approx(0.01)
    at_ground = OLD_DRAINS | {"water_table_depth": "0 m"}
    carried = solved(method, SOIL, at_ground, recharge=None).value("d", "recharge")
    assert result.value("d", "drain_flow") == pytest.approx(carried, rel=0.01)
    closer = solved(method, SOIL, at_ground, spacing=None).value("d", "spacing")
    assert result.value("d", "flooding_spacing") == pytest.approx(closer, rel=0.01)


def test_ditches_on_the_barrier_carry_what_the_ellipse_gives():
    result = solved("donnan", SOIL, OLD_DRAINS, depth="3 m", spacing="60 m", radius=None)
    assert result.value("d", "drain_flow") == pytest.approx(4 * 0.2 * 3**2 / 60**2)


def test_a_flood_that_only_the_full_solution_finds():
    """MODFLOW 6 floods this site at 16.8 m, where Hooghoudt's water table is half a metre down."""
    result = solved("hooghoudt", IN_CLAY, {"spacing": "16.8 m", "recharge": "7 mm/d"})
    assert result.value("d", "water_table_depth") == pytest.approx(0.5, abs=0.01)
    assert result.value("d", "water_table_depth_full") == 0
    assert result.value("d", "drain_flow_full") < 0.007
    assert {"floods", "differs-from-full"} <= set(codes(result, "d"))


def test_the_remedy_for_a_formulas_flood_is_the_full_solutions():
    """At the spacing that the warning names, the section must put the water table just at the ground."""
    result = solved("hooghoudt", IN_CLAY, {"spacing": "60 m", "recharge": "7 mm/d"})
    onset = result.value("d", "flooding_spacing_full")
    assert onset < 16.8 < result.value("d", "flooding_spacing")
    assert f"less than {onset:.3g} m" in message(result, "floods")
    section = solved("section", IN_CLAY, {"spacing": f"{0.99 * onset} m", "recharge": "7 mm/d"})
    assert 0 < section.value("d", "water_table_depth") < 0.1


def test_a_flood_that_only_the_formula_finds_is_not_called_a_fact():
    """Hooghoudt understates drains in a seam of sand, so a recharge between his and the section's floods only his."""
    layers = [{"bottom": f"{bottom} m", "k": f"{k} m/d"} for bottom, k in [(1.1, 0.3), (1.3, 5), (9, 0.3)]]
    capacity = solved("hooghoudt", layers, OLD_DRAINS, depth="1.2 m", water_table_depth="0 m", recharge=None)
    by_formula, in_full = capacity.value("d", "recharge"), capacity.value("d", "recharge_full")
    assert by_formula < in_full
    result = solved("hooghoudt", layers, OLD_DRAINS, depth="1.2 m", recharge=f"{(by_formula + in_full) / 2} m/d")
    assert "By the full solution it does not" in message(result, "floods")
    assert result.value("d", "water_table_depth_full") > 0


def test_rain_above_the_vertical_k_floods_at_any_spacing():
    """Under a unit gradient a crust lets down its own K."""
    result = solved("section", [{"bottom": "0.2 m", "k": "4 mm/d"}, *SOIL], OLD_DRAINS, spacing="8 m")
    assert result.value("d", "drain_flow") == pytest.approx(0.004, rel=0.01)
    assert "No spacing prevents that" in message(result, "floods")


@pytest.mark.parametrize("method", ["hooghoudt", "compare"])
def test_a_flood_with_uncertain_inputs(method):
    result = solved(method, [{"bottom": "3 m", "k": "0.1 to 0.4 m/d"}], OLD_DRAINS)
    assert "floods" in codes(result, "d")
    assert result.value("d", "water_table_depth") == 0


def test_a_storm_on_drains_far_apart_runs_off_once_the_soil_is_full():
    """Midway, the soil stores S times the depth, and drains 2 km apart take nothing in three days."""
    storm = {"recharge": ["30 mm/d"] * 3, "specific_yield": 0.05, "depth": "1 m", "spacing": "2000 m"}
    result = solved("kraijenhoff", SOIL, storm)
    assert "floods" in codes(result, "d")
    assert result.value("d", "runoff_depth") == pytest.approx(0.09 - 0.05, rel=0.005)
    assert min(result.value("d", "water_table_depths")) == pytest.approx(0, abs=1e-9)
