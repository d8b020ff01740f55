"""A saturated K from cracks must not pass silently into K(h)."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from drainage.soil import texture
from tests.support import codes, example, refused, run

CLAY, CRACKED = {"texture": "silty clay"}, "0.5 m/d"
RISE = {"method": "capillary-rise", "root_depth": "0.5 m", "flux": "1 mm/d"}
PIPES = {"depth": "1.2 m", "radius": "5 cm", "water_table_depth": "0.6 m"}
FALL = {"initial_depth": "0.5 m", "water_table_depth": "1 m"}
POND = {"method": "richards", "initial_suction": "3 m", "top": {"pressure_head": "0 m"}, "bottom": "free-drainage"}
POND |= {"time": "2 h", "column_depth": "2 m", "tolerance": "1%"}


def site(kind, table, soil=CLAY, **layer):
    return {"soil": {"c": soil}, "layer": [{"bottom": "8 m", "soil": "c", **layer}], kind: {"x": table}}


@pytest.mark.parametrize(
    ("kind", "table", "depends_on_k_under_suction"),
    [
        ("column", RISE, True),
        ("column", {"method": "specific-yield", **FALL, "recharge": "2 mm/d"}, True),
        ("column", {"method": "specific-yield", **FALL}, False),
        ("column", {"method": "transient-specific-yield", **FALL, "time": "2 d"}, True),
        ("column", POND | {"top": {"flux": "-3 mm/d"}, "time": "10 d"}, True),
        (
            "column",
            POND | {"top": "closed", "bottom": "closed", "initial_suction": None, "initial_depth": "1 m"},
            False,
        ),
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
    keys = dict(re.findall(r'(k_matrix) = "(.+?)"', warning["message"]))
    mended = run(site("column", RISE, CLAY | keys, k=CRACKED))
    matrix = run(site("column", RISE))
    assert codes(mended, "x") == []
    assert f"is {mended.value('x', 'water_table_depth'):.3g} m and not 4.58 m" in warning["message"]
    assert 0 < mended.value("x", "water_table_depth") - matrix.value("x", "water_table_depth") < 0.1


def test_the_layers_k_as_k_matrix_keeps_the_scaling_without_the_warning():
    warned, confirmed = (run(site("column", RISE, soil, k=CRACKED)) for soil in (CLAY, CLAY | {"k_matrix": CRACKED}))
    assert confirmed.value("x", "water_table_depth") == pytest.approx(warned.value("x", "water_table_depth"))
    assert codes(confirmed, "x") == []


def test_a_design_shows_both_rises_and_keeps_its_spacing():
    design = {"method": "hooghoudt", **PIPES, "recharge": "7 mm/d", "full": False}
    scaled = run(site("drains", design, k=CRACKED))
    mended = run(site("drains", design, CLAY | {"k_matrix": "4.8 mm/d"}, k=CRACKED))
    assert scaled.value("x", "capillary_rise_matrix") == pytest.approx(mended.value("x", "capillary_rise"))
    assert scaled.value("x", "spacing") == mended.value("x", "spacing")


def test_cracks_add_their_k_at_saturation_and_a_quarter_of_ten_centimetres_to_its_integral():
    """∫(1 − ψ/0.1)³ dψ is 0.025 m."""
    matrix = texture("silty clay")
    cracked = replace(matrix, k=0.5, k_matrix=matrix.k)
    assert cracked.conductivity([0, 0.1, 3]) == pytest.approx([0.5, *matrix.conductivity([0.1, 3])])
    assert cracked.kirchhoff_potential(0) == pytest.approx(matrix.kirchhoff_potential(0) + (0.5 - matrix.k) * 0.025)


def test_a_k_below_that_of_the_matrix_caps_the_curve():
    loam = texture("loam")
    compacted = replace(loam, k=0.01, k_matrix=loam.k)
    by_quadrature = quad(lambda suction: np.minimum(loam.conductivity(suction), 0.01), 0, 2, limit=200)[0]
    assert 0.01 * compacted.wetting_front_suction(2) == pytest.approx(by_quadrature, rel=1e-6)


def test_a_ponded_cracked_column_ends_by_passing_the_k_of_its_cracks():
    """Darcy's law at a unit gradient."""
    result = run(site("column", POND | {"time": "1 d"}, CLAY | {"k_matrix": "4.8 mm/d"}, k=CRACKED))
    assert result.value("x", "outflow_rate") == pytest.approx(0.5, rel=0.005)
    assert codes(result, "x") == []


@pytest.mark.parametrize(
    "curve",
    [
        {},
        {"k_model": "calibrated"},
        {"match_suction": "50 cm", "match_k": "0.1 mm/d"},
        {"conductivity": {"suction [cm]": [20, 50, 100], "k [mm/d]": [0.2, 0.08, 0.03]}},
    ],
)
def test_with_k_matrix_the_soils_k_leaves_any_curve_alone_beyond_ten_centimetres(curve):
    soil = CLAY | curve | {"at_suction": ["0 cm", "50 cm"]}
    matrix = run({"soil": {"c": soil | {"k": "5 mm/d"}}}).value("c", "k_at_suction")
    cracked = run({"soil": {"c": soil | {"k_matrix": "5 mm/d", "k": CRACKED}}})
    assert cracked.value("c", "k_at_suction") == pytest.approx([0.5, matrix[1]])
    assert cracked.value("c", "k") == 0.5


def test_k_matrix_is_refused_where_it_contradicts_a_measurement():
    soil = CLAY | {"k_matrix": "1 mm/d", "match_suction": "50 cm", "match_k": "2 mm/d"}
    assert "more than the saturated `k_matrix`" in refused({"soil": {"c": soil}})
