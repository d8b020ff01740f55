"""Every method against readings that an independent forward solution made. `simulations` names each solution."""

import numpy as np
import pytest

from drainage.methods import REGISTRY
from drainage.permeameters import Piezometer
from tests.permeameters import volumes
from tests.permeameters.simulations import SIMULATIONS
from tests.support import codes, inline, refused, run
from tests.unsaturated import columns

# Cavity over radius, and A/r for a pipe 20 radii below the water table: two separate finite-element computations.
PIEZOMETER_FACTORS = [(0, 5.85), (2, 14.23), (4, 19.46), (8, 28.28)]
# The validation page has more trials. Here the slow fits get few, and variants that share their limits get none.
TRIALS = dict.fromkeys(SIMULATIONS, 60) | {"infiltration": 20, "hantush": 40, "anisotropy": 6}
for variant in ("auger hole over gravel", "auger hole in two layers", "ring on the surface", "double ring"):
    del TRIALS[variant]


def test_every_method_is_simulated():
    simulated = {make().case()["test"]["T"]["method"] for make in SIMULATIONS.values()}
    methods = {method.name for method in REGISTRY.all() if method.kind == "test"}
    assert methods - simulated == {"campaign", "geometric-mean"}


@pytest.mark.parametrize("name", SIMULATIONS)
def test_the_readings_return_the_k_that_made_them(name):
    simulation = SIMULATIONS[name]()
    result = run(simulation.case())
    found = {key: result.value("T", key) for key in simulation.truth}
    assert found == pytest.approx(simulation.truth, rel=simulation.tolerance)
    assert set(codes(result, "T")) <= {"capillarity-ignored", "rough-estimate", "differs-from-full"}
    assert ("differs-from-full" in codes(result, "T")) == (found != pytest.approx(simulation.truth, rel=0.15))


@pytest.mark.parametrize("suction", [1 / 36, 0.25, 1])
@pytest.mark.parametrize("heads", [(0.05,), (0.05, 0.15), (0.15, 0.05)])
@pytest.mark.parametrize("method", ["ring", "borehole"])
def test_the_full_solution_returns_the_k_of_the_finite_volumes(method, heads, suction):
    """Elements overstate a flow and volumes understate it, so the truth lies between the two."""
    if method == "ring":
        keys = {"radius": "15 cm", "insertion_depth": "5 cm"}
        flows = [volumes.ring_outflow(0.15, suction, 0.05, head) for head in heads]
    else:
        keys, flows = {"radius": "3 cm"}, [volumes.borehole_outflow(0.03, suction, head) for head in heads]
    for prefix, head, flow in zip(("", "second_"), heads, flows, strict=False):
        keys |= {f"{prefix}ponding_depth": f"{head} m", f"{prefix}discharge": f"{flow} m3/d"}
    given = {"wetting_front_suction": f"{suction} m"} if len(heads) == 1 else {}
    assert run(single(method, **keys, **given)).value("T", "k_full") == pytest.approx(1, abs=0.025)


@pytest.mark.parametrize("name", TRIALS)
def test_the_limits_hold_the_answer_nine_times_in_ten(name):
    """Within three standard deviations of the binomial. The limits leave out any error of the formula itself."""
    trials = TRIALS[name]
    for share in SIMULATIONS[name]().coverage(trials).values():
        assert share == pytest.approx(0.9, abs=3 * np.sqrt(0.09 / trials))


def test_the_leakage_factor_is_that_of_the_simulated_aquifer():
    """Hantush and Jacob's B = √(Tc), for T = 200 m²/d and c = 500 d."""
    assert run(SIMULATIONS["hantush"]().case()).value("T", "leakage_factor") == pytest.approx(316.2, rel=0.005)


@pytest.mark.parametrize(("cavity", "published"), PIEZOMETER_FACTORS)
def test_piezometer_factor(cavity, published):
    pipe = Piezometer(radius=1, length=20, cavity=cavity, gap=200)
    assert pipe.shape_factor() == pytest.approx(published, rel=0.005)


def single(method, **keys):
    return {"test": {"T": {"method": method, **keys}}}


@pytest.mark.parametrize("days", [0.1, 0.3, 0.5, 0.8, 1.2, 3])
def test_a_rate_is_called_steady_only_when_near_its_last(days):
    """Philip's exact solution for a linear soil, whose last rate is K."""
    times = np.linspace(0, days, 13)[1:]
    readings = inline(time_d=times, infiltration_m=columns.linear_infiltration(times))
    result = run(single("ring", radius="15 cm", alpha="4 1/m", readings=readings))
    assert ("not-steady" in codes(result, "T")) == (result.value("T", "infiltration_rate") > 1.08 * columns.K)


@pytest.mark.parametrize("suction", [1 / 36, 0.25, 1])
def test_two_heads_in_a_borehole_find_their_own_class_of_soil(suction):
    """Steady Richards' equation, by finite volumes, at K = 1 m/d."""
    first, second = (f"{volumes.borehole_outflow(0.03, suction, head)} m3/d" for head in (0.05, 0.1))
    heads = {"ponding_depth": "5 cm", "second_ponding_depth": "10 cm"}
    result = run(single("borehole", radius="3 cm", discharge=first, second_discharge=second, **heads))
    assert result.value("T", "k") == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(
    ("keys", "code"),
    [({"ponding_depth": "5 cm"}, "outside-range"), ({"outer_radius": "30 cm"}, "ponding-assumed")],
)
def test_a_ring_warns_where_the_pressure_of_its_pond_is_not_allowed_for(keys, code):
    assert code in codes(run(single("ring", radius="15 cm", alpha="12 1/m", discharge="2 L/h", **keys)), "T")


def test_an_air_entry_test_needs_room_for_its_water():
    case = SIMULATIONS["air entry"]().case()
    assert codes(run(case, test__T__theta_change=None, test__T__front_depth="4 cm"), "T") == ["outside-range"]
    assert "does not fit into the wetted soil" in refused(case, test__T__theta_change=0.01)


def test_an_infiltration_rate_that_ends_below_k_is_pointed_out():
    hours = np.linspace(0.1, 4, 40)
    totals = hours**0.5 + 3 * hours - 1.2 * np.maximum(hours - 2.7, 0) ** 1.2
    assert "k-above-rate" in codes(
        run(single("infiltration", readings=inline(time_h=hours, infiltration_cm=totals))), "T"
    )
