"""Fuentes' μ is worth a warning only where the soil is the subject, or limits infiltration."""

import pytest

from tests.support import codes, example, run

SITE = {"soil": {"s": {"texture": "clay loam"}}, "layer": [{"bottom": "2 m", "soil": "s", "k": "0.06 m/d"}]}
COLUMN = {"method": "richards", "initial_suction": "3 m", "bottom": "free-drainage", "time": "2 h", "tolerance": "1%"}
GREEN_AMPT = {"method": "green-ampt", "soil": "s", "initial_suction": "3 m", "time": "1 h", "richards": False}
DESIGN = {"method": "hooghoudt", "depth": "1 m", "radius": "5 cm", "water_table_depth": "0.5 m", "recharge": "5 mm/d"}


def warned(case):
    result = run(case)
    return [name for name in result["results"] if "inadmissible-soil" in codes(result, name)]


@pytest.mark.parametrize(
    ("tables", "names"),
    [
        ({}, ["s"]),
        ({"drains": {"x": DESIGN | {"full": False}}}, []),
        ({"column": {"x": {"method": "capillary-rise", "water_table_depth": "1 m"}}}, []),
        ({"column": {"x": COLUMN | {"rain": "0.5 mm/h"}}}, []),
        ({"column": {"x": COLUMN | {"top": {"flux": "-1 mm/d"}}}}, []),
        ({"column": {"x": COLUMN | {"rain": "30 mm/h"}}}, ["x"]),
        ({"column": {"x": COLUMN | {"top": {"pressure_head": "2 cm"}}}}, ["x"]),
        ({"column": {"x": GREEN_AMPT}}, ["x"]),
        ({"drains": {"x": DESIGN}, "soil": {"s": {"texture": "clay loam", "initial_theta": 0.2}}}, ["s"]),
    ],
)
def test_where_the_warning_is_raised(tables, names):
    assert warned(SITE | tables) == names


def test_a_ring_that_takes_its_capillarity_from_the_soil_is_warned():
    (ring,) = example("ring")["test"].values()
    ring |= {"alpha": None, "wetting_front_suction": None, "soil": "s"}
    assert warned({"soil": SITE["soil"], "test": {"x": ring}}) == ["x"]


def test_the_warning_gives_the_change_in_sorptivity_that_the_offered_model_brings():
    case = SITE | {"column": {"x": GREEN_AMPT | {"initial_suction": "1500 kPa", "k": "0.06 m/d", "method": "philip"}}}
    before = run(case)
    (message,) = (each["message"] for each in before["results"]["x"]["warnings"] if each["code"] == "inadmissible-soil")
    offer = message.partition("with c = 2, ")[2].partition(" gives")[0].replace(" and", ",")
    keys = {key: value.strip('"') for key, value in (item.split(" = ") for item in offer.split(", "))}
    after = run(case | {"soil": {"s": {"model": "van-genuchten-brooks-corey", **keys}}})
    stated = float(message.partition("it has ")[2].partition(" times")[0])
    assert after.value("x", "sorptivity") / before.value("x", "sorptivity") == pytest.approx(stated, rel=0.05)
    assert "inadmissible-soil" not in codes(after, "x")
