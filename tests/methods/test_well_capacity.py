"""The wells round an excavation against Sichardt's limit, Q = 2πr·h·√K/15 in metres and seconds."""

import math
import re

import pytest

from tests.support import codes, run

K, REACH, OUTER, TARGET = 20, 250, 13, 8.5


def pit(**well):
    """A round excavation, whose water table must be 8.5 m above the barrier, with wells 15 m from its centre."""
    keys = {"method": "dewatering", "coordinate_unit": "m", "nodes": 3000, "excavation_depth": "5 m"}
    keys |= {"boundary": {"centre": [0, 0], "radius": f"{REACH} m"}, "boundary_level": f"{OUTER} m"}
    keys |= {"excavation": {"centre": [0, 0], "radius": "3 m"}}
    return run({"layer": [{"bottom": "14 m", "k": f"{K} m/d"}], "flow": {"x": keys | well}})


def by_hand(count, radius):
    """The yield and the capacity (m³/d) of each well of the ring, by Forchheimer's equation for many wells."""
    each = math.pi * K * (OUTER**2 - TARGET**2) / math.log(REACH / 15) / count
    level = math.sqrt(TARGET**2 - each / (math.pi * K) * math.log(15 / (count * radius)))
    return each, 2 * math.pi * radius * level * math.sqrt(K / 86400) / 15 * 86400


@pytest.mark.parametrize(
    ("count", "radius", "enough"), [(4, 0.14, False), (4, 0.16, True), (6, 0.07, False), (6, 0.09, True)]
)
def test_a_screen_that_cannot_take_its_share_is_warned_of(count, radius, enough):
    needed, capacity = by_hand(count, radius)
    assert (capacity > needed) == enough
    result = pit(well=[{"count": count, "offset": "12 m", "radius": f"{radius} m"}])
    assert ("well-capacity" not in codes(result, "x")) == enough
    (check,) = [check for check in result._record.calculations[-1].checks if check.code == "well-capacity"]
    stated = [float(number) for number in re.findall(r"([\d.]+) m³/d", check.message)]
    assert stated == pytest.approx([capacity] if enough else [capacity, needed], rel=0.01)


def test_one_narrow_well_among_wide_ones_is_named():
    wide = {"position": [[15, 0], [0, 15], [-15, 0]], "radius": "30 cm"}
    result = pit(well=[wide, {"name": "Narrow", "position": [0, -15], "radius": "5 cm"}])
    (message,) = [each["message"] for each in result["results"]["x"]["warnings"] if each["code"] == "well-capacity"]
    assert "Narrow" in message
