"""Falls and storms against an independent two-dimensional transient solution with a free water table.

The reference solves S ∂χ/∂t = div K(∇p + χ e_z), with p ≥ 0 and a saturation χ that is 1 wherever p > 0, by
vertex-centred finite volumes and implicit steps. It has no released version: it was written for this comparison, and
shares no code with the section. Its grids have 48 to 88 columns and 87 to 115 rows, graded from a fifth of the pipe's
radius. Grids and steps twice as coarse move the times by less than 0.8%, and the peaks by less than 0.5%. Its steady
heads are within 0.3% of the section's for pipes, and 1% for the ditch. MODFLOW 6.8.1 (Newton, 28 to 30 columns, 51 to
66 layers, 200 steps) gives times that are 0.6 to 1.1% longer at the deep site, and 2.2 to 2.6% with sand below.

The sites are invented. All have a specific yield of 0.05.
"""

from dataclasses import replace

import pytest

from drainage.drains.design import Trapezoid
from drainage.drains.full import solve_in_full
from tests.drains.layered_sites import LayeredSite
from tests.support import run

SPECIFIC_YIELD, INITIAL_DEPTH = 0.05, 0.1


def site(*layers, depth=1.2, radius=0.05, ditch=None):
    """Drains in layers, each given as (bottom, K, vertical K)."""
    return LayeredSite(layers, depth, radius, ditch, water_table_depth=0.5, recharge=0.0)


# Each site, with its spacing (m).
SITES = {
    "deep": (site((10, 0.8, 0.8)), 48),
    "shallow": (site((1.6, 0.5, 0.5)), 17),
    "clay under sand": (site((0.8, 2, 2), (4, 0.05, 0.05)), 9.7),
    "sand below": (site((1.4, 0.1, 0.1), (4, 3, 3)), 23),
    "tight topsoil": (site((0.6, 0.03, 0.03), (4, 1, 1)), 42),
    "anisotropic": (site((5, 1, 0.05)), 25),
    "clay": (site((3, 0.04, 0.04), depth=1.0, radius=0.01), 3.1),
    "ditch": (site((4, 0.6, 0.6), depth=1.4, radius=None, ditch=Trapezoid(0.5, 0.2, 1)), 41),
}
# The times (d) in which a flat water table falls midway to three quarters, a half and a quarter of its first head.
FALL_TIMES = {
    "deep": (1.734, 3.516, 6.728),
    "shallow": (1.643, 3.511, 7.383),
    "clay under sand": (1.482, 3.679, 10.68),
    "sand below": (1.576, 3.498, 6.884),
    "tight topsoil": (2.136, 3.878, 6.940),
    "anisotropic": (1.724, 3.710, 7.110),
    "clay": (1.248, 2.770, 5.207),
    "ditch": (2.479, 4.824, 8.971),
}
# The highest heads (m) under these daily recharges, which go straight to a water table that starts at the drains.
STORM = ["6 mm/d", "20 mm/d", "12 mm/d", "4 mm/d", "0 mm/d"]
PEAKS = {"deep": 0.637, "shallow": 0.668, "clay under sand": 0.644, "sand below": 0.602}


def time_in_full(name, share):
    """The time (d) that the full solution takes to fall to a share of the first head."""
    drained, spacing = SITES[name]
    last_depth = drained.depth - share * (drained.depth - INITIAL_DEPTH)
    fall = replace(
        drained.design(),
        spacing=spacing,
        initial_depth=INITIAL_DEPTH,
        water_table_depth=last_depth,
        specific_yield=SPECIFIC_YIELD,
    )
    return solve_in_full(fall, "time", "flat").time


@pytest.mark.parametrize("name", FALL_TIMES)
def test_the_full_solution_takes_the_time_of_the_two_dimensional_fall(name):
    """It leaves out the vertical flow that starts the fall midway at once, so an early fall may come out slow."""
    early, half, late = FALL_TIMES[name]
    assert 0.975 < time_in_full(name, 0.75) / early < 1.15
    assert 0.975 < time_in_full(name, 0.5) / half < 1.06
    assert 0.975 < time_in_full(name, 0.25) / late < 1.05


@pytest.mark.parametrize("method", ["kraijenhoff", "de-zeeuw-hellinga"])
@pytest.mark.parametrize("name", PEAKS)
def test_a_linear_theory_does_not_understate_the_peak_of_a_storm(name, method):
    drained, spacing = SITES[name]
    keys = {"method": method, "spacing": f"{spacing} m", "specific_yield": SPECIFIC_YIELD, "recharge": STORM}
    result = run({"layer": drained.layer_tables(), "drains": {"x": drained.drain_keys() | keys}})
    assert 0.98 < result.value("x", "head") / PEAKS[name] < 1.2
