"""A soil whose saturated K need not be that of its matrix: the key `k_matrix`, and what stands without it."""

from dataclasses import replace

from drainage.methods.soil._described import Described
from drainage.methods.soil._inputs import SoilInputs
from drainage.record.worksheet import Worksheet
from drainage.soil import Calibrated, Soil
from drainage.soil.cracks import CRACKS_EMPTY, CurveScale
from drainage.units.measures import CONDUCTIVITY, SUCTION

VALUES = {"k_matrix": "Saturated conductivity of the soil between its cracks, if it is given"}


def whole_soil(inputs: SoilInputs, described: Described) -> Soil:
    """The soil with its cracks, or else with a note of the K that its curve came with. `described` is the matrix."""
    soil = described.soil
    if inputs.k_matrix is not None:
        return replace(soil, k=inputs.k if isinstance(inputs.k, float) else soil.k, k_matrix=soil.k)
    is_measured = isinstance(soil.k_model, Calibrated) or bool(inputs.given("match_k", "conductivity"))
    if is_measured:
        return replace(soil, scale=CurveScale(soil.k, is_measured=True))
    return replace(soil, scale=CurveScale(inputs.supplied.get("k", soil.k)))


def write_matrix(soil: Soil, work: Worksheet) -> None:
    """Give the two conductivities of a soil with a `k_matrix`, and say how they join."""
    if soil.k_matrix is None:
        return
    work.value("k", "Saturated conductivity", soil.k, CONDUCTIVITY)
    work.value("k_matrix", "Saturated conductivity of the matrix", soil.k_matrix, CONDUCTIVITY)
    empty = work.show(CRACKS_EMPTY, SUCTION)
    work.assume(
        f"K follows the curve of the matrix. A greater saturated K, of the soil or of a layer, is that of cracks: "
        f"the excess fades as (1 − ψ/{empty})³, and is gone at that suction. A smaller one caps the curve."
    )
