"""A drain equation is one relation, so each of its keys must come back from the others. The sites are random."""

import numpy as np
import pytest

import drainage
from tests.support import codes, run

STEADY = ["hooghoudt", "donnan", "ernst", "kirkham", "youngs", "engelund"]
FALLING = ["glover-dumm", "van-schilfgaarde", "succession-drains", "boussinesq-drains", "compare"]
UNITS = {"spacing": "m", "water_table_depth": "m", "time": "d", "recharge": "m/d"}


def solved(method, site, known, unknown):
    keys = {key: f"{value} {UNITS[key]}" for key, value in known.items() if key != unknown}
    return drainage.run({"drains": {"d": {"method": method, **site, **keys}}}).value("d", unknown)


@pytest.mark.parametrize("share", [0.04, 0.25, 0.85])
@pytest.mark.parametrize("method", STEADY + FALLING)
def test_each_key_comes_back(method, share):
    """`share` is how far the water table stands, or falls, towards the drains."""
    random = np.random.default_rng([len(method), round(100 * share)])
    k, depth, barrier, days, recharge = random.uniform([0.3, 0.9, 2, 1, 0.002], [3, 1.8, 8, 6, 0.01])
    site = {"k": f"{k} m/d", "depth": f"{depth} m", "barrier_depth": f"{barrier} m", "radius": "5 cm"}
    known = {"water_table_depth": 0.1 + share * (depth - 0.1)}
    if method != "compare":
        site["full"] = False
    if method in STEADY:
        known["recharge"] = recharge
    else:
        known["time"] = days
        site |= {"initial_depth": "0.1 m", "specific_yield": 0.05}
    spacing = solved(method, site, known, "spacing")
    back = {key: solved(method, site, known | {"spacing": spacing}, key) for key in known}
    assert back == pytest.approx(known, rel=0.02 if method == "compare" else 0.002)


def test_ernst_is_out_of_range_where_it_overstates_the_section():
    layers = [{"bottom": "1.2 m", "k": "0.25 m/d"}, {"bottom": "5 m", "k": "2 m/d"}]
    keys = {"depth": "1.18 m", "radius": "5 cm", "water_table_depth": "0.5 m", "recharge": "7 mm/d"}
    result = run({"layer": layers, "drains": {name: {"method": name, **keys} for name in ("ernst", "section")}})
    assert result.value("ernst", "spacing") > 1.15 * result.value("section", "spacing")
    assert codes(result, "ernst") == ["differs-from-full", "outside-range"]


@pytest.mark.parametrize(
    ("layers", "depth", "water_table_depth", "recharge"),
    [
        ([(2, 0.53, 0.53), (4, 0.018, 0.018)], 1.8, 0.3, 7),
        ([(2.5, 0.81, 0.081), (2.6, 0.88, 0.176), (9.4, 0.078, 0.078)], 2.1, 0.2, 15),
    ],
)
def test_a_depth_just_above_a_tight_layer_comes_back(layers, depth, water_table_depth, recharge):
    """Only a narrow window of depths serves these spacings, because drains in the tight layer do far worse."""
    tables = [{"bottom": f"{bottom} m", "k": f"{k} m/d", "k_vertical": f"{down} m/d"} for bottom, k, down in layers]
    keys = {"method": "section", "radius": "4 cm", "water_table_depth": f"{water_table_depth} m"}
    case = {"layer": tables, "drains": {"d": keys | {"recharge": f"{recharge} mm/d"}}}
    spacing = run(case, drains__d__depth=f"{depth} m").value("d", "spacing")
    assert run(case, drains__d__spacing=f"{spacing} m").value("d", "depth") == pytest.approx(depth, rel=0.01)
