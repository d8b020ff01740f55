"""The diffusivity of water as vapour, and the total with that of the liquid."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from drainage.case.inputs import Inputs
from drainage.case.keys import Quantity
from drainage.case.method import Method
from drainage.case.rescaling import warn_of_rescaling
from drainage.case.site import Site
from drainage.errors import refusal
from drainage.methods import _sources
from drainage.methods.columns._start import SOIL, named_soil
from drainage.numerics.arrays import Array, floats
from drainage.record.figures import Axis, Figure, Line
from drainage.record.worksheet import Worksheet
from drainage.soil.soil import OVEN_DRY
from drainage.units.measures import CONDUCTIVITY, DIFFUSIVITY, LENGTH, NUMBER, PER_LENGTH, SUCTION, TEMPERATURE
from drainage.unsaturated import SoilWithVapour

_SUCTIONS = np.geomspace(0.01, OVEN_DRY, 701)
# A capacity (1/m) below which the retention curve has ended.
_LEAST_CAPACITY = 1e-20
_DRY_SUCTION = replace(SUCTION, example="pF 5", shown=LENGTH.shown)


class VapourInputs(Inputs):
    soil: Annotated[str, SOIL]
    suction: Annotated[float, Quantity("Suction", _DRY_SUCTION, symbol="psi", at_most=OVEN_DRY)]
    temperature: Annotated[float, Quantity("Temperature", TEMPERATURE, at_least=0, at_most=60)] = 20.0
    pore_factor: Annotated[float, Quantity("Factor of the pores", NUMBER, symbol="alpha", at_most=10)] = 0.66
    pore_exponent: Annotated[float, Quantity("Exponent of the air content", NUMBER, symbol="mu", at_most=5)] = 1.0


def _write_steps(medium: SoilWithVapour, suction: float, capacity: float, work: Worksheet) -> None:
    soil = medium.soil
    work.let("theta_s", soil.theta_s)
    work.step("Water content", "theta", soil.theta(suction), note="From the soil's curves, like the next two.")
    work.step("Capacity", "C", capacity, PER_LENGTH)
    work.step("Conductivity for the liquid", "K_L", soil.conductivity(suction), CONDUCTIVITY)
    work.step("Diffusivity of vapour in free air", "D_a", medium.air_diffusivity, DIFFUSIVITY)
    equation = "D_p = D_a * alpha * (theta_s - theta) ** mu"
    work.step("The same through the pores", equation, medium.pore_diffusivity(suction), DIFFUSIVITY)
    work.step("Density of saturated vapour over water's", "rho_0", medium.saturated_vapour, note="After Tetens.")
    work.step("Kelvin's suction", "psi_K", medium.kelvin_suction, _DRY_SUCTION, note="RT/g.")
    work.step("Relative humidity", "p = exp(-psi / psi_K)", medium.humidity(suction))
    vapour = medium.vapour_conductivity(suction)
    work.step("Conductivity for vapour", "K_G = D_p * rho_0 * p / psi_K", vapour, CONDUCTIVITY)


def _figure(medium: SoilWithVapour, suctions: Array) -> Figure:
    soil = medium.soil
    theta, capacity = soil.theta(suctions), soil.capacity(suctions)
    total, vapour = medium.conductivity(suctions) / capacity, medium.vapour_conductivity(suctions) / capacity
    least = float(total.min()) / 30
    parts = {"Liquid": soil.conductivity(suctions) / capacity, "Vapour": vapour}
    lines = [Line(theta, np.where(part > least, part, np.nan), "comparison", label) for label, part in parts.items()]
    axes = Axis("Water content", NUMBER), Axis("Diffusivity", DIFFUSIVITY, logarithmic=True)
    return Figure("Diffusivity, with its two parts.", *axes, (Line(theta, total, label="Total"), *lines), leading=True)


def _compute(inputs: VapourInputs, site: Site, work: Worksheet) -> None:
    soil, suction = named_soil(inputs.soil, site, work), inputs.suction
    warn_of_rescaling({f"soil {inputs.soil}": soil}, work)
    medium = SoilWithVapour(
        soil=soil, temperature=inputs.temperature, pore_factor=inputs.pore_factor, pore_exponent=inputs.pore_exponent
    )
    capacity = float(soil.capacity(suction))
    if capacity < _LEAST_CAPACITY:
        remedy = "give one at which the soil is still draining"
        raise refusal("the water content does not change here, so there is no diffusivity", remedy, "suction")
    _write_steps(medium, suction, capacity, work)
    liquid, vapour = soil.conductivity(suction) / capacity, medium.vapour_conductivity(suction) / capacity
    for key, label, equation, value in (
        ("liquid_diffusivity", "Diffusivity of the liquid", "D_L = K_L / C", liquid),
        ("vapour_diffusivity", "Diffusivity of the vapour", "D_G = K_G / C", vapour),
        ("diffusivity", "Total diffusivity", "D = D_L + D_G", liquid + vapour),
    ):
        work.step(label, equation, value, DIFFUSIVITY)
        work.value(key, label, value, DIFFUSIVITY)
    work.value("theta", "Water content", soil.theta(suction))
    work.value("humidity", "Relative humidity", medium.humidity(suction))
    suctions = _SUCTIONS[(soil.capacity(_SUCTIONS) > _LEAST_CAPACITY) & (medium.conductivity(_SUCTIONS) > 1e-100)]
    statement = f"At a water content of {work.show(soil.theta(suction))}, vapour carries "
    statement += f"{100 * vapour / (liquid + vapour):.0f}% of the flow."
    vapours = floats(medium.vapour_conductivity(suctions))
    if (leading := suctions[vapours > soil.conductivity(suctions)]).size:
        work.value("vapour_suction", "Suction from which vapour carries most", leading[0], _DRY_SUCTION)
        statement += f" It carries most from a suction of about {work.show(leading[0], _DRY_SUCTION, digits=2)}."
    work.figure(_figure(medium, suctions))
    work.assume(
        "The temperature is the same throughout, and the porosity is the saturated water content.",
        "The retention curve holds in dry soil. One with a residual water content flattens there, which overstates D.",
    )
    work.answer("diffusivity", statement)


METHOD = Method(
    kind="column",
    name="vapour-diffusivity",
    title="Diffusivity of liquid and vapour",
    summary="The vapour's part of D(θ), and the total. For a run with vapour, give `richards` vapour = true.",
    holds="Soil at one temperature, from 0 to 60 °C.",
    sources=(_sources.KUTILEK,),
    inputs=VapourInputs,
    values={
        "diffusivity": "Total diffusivity at the `suction`",
        "liquid_diffusivity": "The liquid's part",
        "vapour_diffusivity": "The vapour's part",
        "theta": "Water content at the `suction`",
        "humidity": "Relative humidity of the soil's air",
        "vapour_suction": "The suction from which vapour carries more than liquid, within 3%",
    },
    compute=_compute,
    example="""\
[soil.field]
model = "brooks-corey"
theta_r = 0
theta_s = 0.43
air_entry = "20 cm"
lambda = 0.25
k = "0.25 m/d"

[column.dry]
method = "vapour-diffusivity"
soil = "field"
suction = "pF 5"
""",
)
