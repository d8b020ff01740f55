"""A slotted pipe acts as a fully open one of its effective radius, in every method that takes the key."""

import math

import numpy as np
import pytest

from drainage.methods import REGISTRY
from tests.support import example, run

METHODS = [method.name for method in REGISTRY.all() if "effective_radius" in method.inputs.model_fields]
# These equations have no term for the drain's size. It enters only their checks and the full solution.
WITHOUT_SIZE = {"donnan", "dupuit-girinskii", "engelund", "youngs"}


def outcome(method, **size):
    """The answer of the method's example with a pipe of that size, and all its values and checks."""
    case = example(method)
    name, keys = case["drains"].popitem()
    case["drains"][name] = {key: value for key, value in keys.items() if not key.endswith("radius")} | size
    calculation = run(case)._record.calculations[-1]
    return calculation.values[calculation.answer].value, calculation.values, calculation.checks


@pytest.mark.parametrize("method", METHODS)
def test_a_slotted_pipe_is_an_open_pipe_of_its_effective_radius(method):
    """That is the definition of the effective radius."""
    slotted = outcome(method, radius="15 cm", effective_radius="4 mm")
    assert slotted == outcome(method, radius="4 mm")
    open_pipe = outcome(method, radius="15 cm")
    assert slotted != open_pipe
    if method not in WITHOUT_SIZE:
        assert slotted[0] != pytest.approx(open_pipe[0], rel=0.05)


@pytest.mark.parametrize("bore", [{}, {"radius": "5 cm"}], ids=["alone", "with a radius"])
@pytest.mark.parametrize("effective_radius", [0.004, 0.016, 0.059])
def test_hooghoudts_head_follows_the_effective_radius(effective_radius, bore):
    """By van der Molen and Wesseling's series for d, and qL² = 8Kdh + 4Kh², for Ghane's three pipes."""
    k, thickness, spacing, recharge = 0.6, 2.8, 25, 0.007
    odd = np.arange(1, 41, 2)
    series = np.sum(4 / odd / np.expm1(4 * np.pi * odd * thickness / spacing))
    depth = math.pi * spacing / 8 / (math.log(spacing / (math.pi * effective_radius)) + series)
    keys = {"method": "hooghoudt", "k": "0.6 m/d", "barrier_depth": "4 m", "depth": "1.2 m", "spacing": "25 m"}
    keys |= {"recharge": "7 mm/d", "effective_radius": f"{effective_radius} m", **bore}
    head = math.sqrt(depth**2 + recharge * spacing**2 / (4 * k)) - depth
    assert run({"drains": {"x": keys}}).value("x", "head") == pytest.approx(head, rel=1e-6)
