"""What follows from a soil's curves: available water, capillarity, diffusivity and Fuentes' condition."""

import numpy as np

from drainage.errors import refusal
from drainage.methods import _sources
from drainage.methods._admissibility import check_condition
from drainage.methods.soil._described import Described
from drainage.methods.soil._inputs import SoilInputs
from drainage.numerics.arrays import Array
from drainage.record.figures import Axis, Figure, Line
from drainage.record.worksheet import Worksheet
from drainage.soil import ExponentialDiffusivity, PowerDiffusivity, Soil, infiltration_condition, mean_diffusivity
from drainage.soil.soil import FIELD_CAPACITY, WILTING_POINT
from drainage.units.measures import CONDUCTIVITY, DIFFUSIVITY, NUMBER, PER_LENGTH, SORPTIVITY, SUCTION, Measure

VALUES = {
    "field_capacity": "Water content at field capacity",
    "wilting_point": "Water content at 1500 kPa",
    "available_water": "The difference of those two",
    "capillary_length": "∫K dψ/K_s over all suctions",
    "lambda_d": "Fuentes' λ_d, which is the capillary length",
    "lambda_s": "Fuentes' λ_s",
    "mu": "Fuentes' μ = λ_s/λ_d, which should lie from 0 to 1",
    "wetting_front_suction": "Green and Ampt's suction at a front that enters the initial state",
    "sorptivity": "Sorptivity from the initial state",
    "theta_at_suction": "Water content at each of `at_suction`",
    "capacity_at_suction": "Water capacity at each",
    "k_at_suction": "Conductivity at each",
    "kirchhoff_potential_at_suction": "∫K dψ from each to dryness",
    "diffusivity_at_suction": "Diffusivity at each, if the soil is draining at all of them",
    "wetting_diffusivity": "Crank's mean, from the initial state to saturation, with `diffusivity = true`",
    "drying_diffusivity": "Crank's mean, from saturation to the initial state",
    "exponential_diffusivity": "D₀ of D = D₀ exp(βS_e)",
    "exponential_diffusivity_beta": "Its β",
    "power_diffusivity": "a of D = aθ^β/(θ_s − θ)^α",
    "power_diffusivity_beta": "Its β",
    "power_diffusivity_alpha": "Its α",
}


def write_water(inputs: SoilInputs, soil: Soil, work: Worksheet) -> None:
    """Field capacity and available water."""
    suction = inputs.field_capacity_suction or FIELD_CAPACITY
    wet, dry, available = soil.field_capacity(suction), soil.theta(WILTING_POINT), soil.available_water(suction)
    work.step("Field capacity", "theta_fc", wet, note=f"From the curve, at a suction of {work.show(suction, SUCTION)}.")
    work.step("Wilting point", "theta_wp", dry, note="At 1500 kPa.")
    work.step("Available water", "theta_av = theta_fc - theta_wp", available)
    work.value("field_capacity", "Field capacity", wet)
    work.value("wilting_point", "Wilting point", dry)
    work.value("available_water", "Available water", available)


def _initial_state(inputs: SoilInputs, soil: Soil) -> tuple[float, float]:
    """θ and suction."""
    if inputs.initial_suction is not None:
        return float(soil.theta(inputs.initial_suction)), inputs.initial_suction
    theta = soil.theta_r if inputs.initial_theta is None else inputs.initial_theta
    if not soil.theta_r <= theta < soil.theta_s:
        raise refusal(
            "the soil cannot start so",
            f"give a value from {soil.theta_r:.4g} to below {soil.theta_s:.4g}",
            "initial_theta",
        )
    return theta, float(soil.suction(theta)) if theta > soil.theta_r else 1e100


def write_capillarity(
    inputs: SoilInputs, described: Described, k_is_known: bool, work: Worksheet, *, is_subject: bool
) -> None:
    """The integrals of K over suction. Fuentes' condition is checked if the soil or its sorptivity is the subject."""
    soil = described.soil
    if not soil.has_capillary_length():
        work.warn(
            "k-falls-slowly",
            "K falls so slowly with suction that its integral depends on soil drier than an oven makes it. Sorptivity, "
            "capillary length and Fuentes' condition have no meaning, and are not given. Choose a steeper model of K.",
        )
        return
    theta, suction = _initial_state(inputs, soil)
    front = soil.wetting_front_suction(suction)
    state = f"from a water content of {work.show(theta)}"
    work.step("Wetting-front suction", "psi_f", front, SUCTION, note=f"∫K dψ/Kₛ by quadrature, {state} to saturation.")
    work.value("wetting_front_suction", "Wetting-front suction", front, SUCTION)
    if k_is_known:
        sorptivity = soil.sorptivity(theta)
        work.step("Sorptivity", "S", sorptivity, SORPTIVITY, note=f"S² = ∫(θₛ + θ − 2θᵢ)K dψ, after Parlange, {state}.")
        work.value("sorptivity", "Sorptivity", sorptivity, SORPTIVITY)
    _write_condition(described, work, is_checked=is_subject or bool(inputs.given("initial_theta", "initial_suction")))
    if inputs.diffusivity:
        if not k_is_known or theta >= soil.theta_s:
            raise refusal(
                "diffusivity needs a known K and an unsaturated start", "check `k` and the initial state", "diffusivity"
            )
        _write_diffusivity(soil, theta, work)


def _write_condition(described: Described, work: Worksheet, *, is_checked: bool) -> None:
    condition = infiltration_condition(described.soil)
    work.credit(_sources.FUENTES)
    work.step("Capillary length", "lamda_d", condition.lambda_d, SUCTION, note="∫Kᵣ dψ over all suctions.")
    work.step("Fuentes' second length", "lamda_s", condition.lambda_s, SUCTION, note="∫(2Kᵣ/Sₑ − 1)Kᵣ dψ.")
    note = "The theory of infiltration requires 0 to 1 of a soil without cracks."
    work.step("Fuentes' ratio", "mu = lamda_s / lamda_d", condition.mu, note=note)
    work.value("capillary_length", "Capillary length", condition.lambda_d, SUCTION)
    work.value("lambda_d", "Fuentes' first length", condition.lambda_d, SUCTION)
    work.value("lambda_s", "Fuentes' second length", condition.lambda_s, SUCTION)
    work.value("mu", "Fuentes' ratio μ", condition.mu)
    if is_checked and not described.soil.has_cracks:
        check_condition(described.soil, described.sample.retention, work)


def _write_diffusivity(soil: Soil, initial_theta: float, work: Worksheet) -> None:
    work.credit(_sources.KUTILEK)
    for key, word, ends in (
        ("wetting", "up to", (initial_theta, soil.theta_s)),
        ("drying", "down from", (soil.theta_s, initial_theta)),
    ):
        mean = mean_diffusivity(soil, *ends)
        work.step(
            f"Mean diffusivity for {key}",
            f"D_bar_{key[0]}",
            mean,
            DIFFUSIVITY,
            note=f"Crank's weighted mean, {word} saturation.",
        )
        work.value(f"{key}_diffusivity", f"Mean diffusivity for {key}", mean, DIFFUSIVITY)
    exponential, power = ExponentialDiffusivity.fitted(soil), PowerDiffusivity.fitted(soil)
    work.value("exponential_diffusivity", "D₀ in D = D₀ exp(βSₑ)", exponential.scale, DIFFUSIVITY)
    work.value("exponential_diffusivity_beta", "β of the exponential", exponential.beta)
    work.value("power_diffusivity", "a in D = aθ^β/(θₛ − θ)^α", power.scale, DIFFUSIVITY)
    work.value("power_diffusivity_beta", "β of the power form", power.beta)
    work.value("power_diffusivity_alpha", "α of the power form", power.alpha)
    theta = soil.theta_r + (soil.theta_s - soil.theta_r) * np.linspace(0.1, 0.98, 60)
    forms = (
        Line(theta, exponential(theta), "comparison", "Exponential"),
        Line(theta, power(theta), "comparison", "Power form"),
    )
    axes = Axis("Water content", NUMBER), Axis("Diffusivity", DIFFUSIVITY, logarithmic=True)
    work.figure(
        Figure(
            "Diffusivity, with its empirical forms.", *axes, (Line(theta, soil.diffusivity(theta), label="K/C"), *forms)
        )
    )


def write_table(suctions: tuple[float, ...], soil: Soil, k_is_known: bool, work: Worksheet) -> None:
    """The curves at the suctions that the case lists."""
    capacity, k = soil.capacity(suctions), soil.conductivity(suctions)
    lists: list[tuple[str, str, Measure, Array]] = [
        ("theta", "Water content", NUMBER, soil.theta(suctions)),
        ("capacity", "Capacity", PER_LENGTH, capacity),
    ]
    if k_is_known:
        lists += [
            ("k", "K", CONDUCTIVITY, k),
            ("kirchhoff_potential", "Potential", DIFFUSIVITY, soil.kirchhoff_potential(suctions)),
        ]
        if np.all(capacity > 1e-100):
            lists.append(("diffusivity", "Diffusivity", DIFFUSIVITY, k / capacity))
    for key, label, measure, values in lists:
        work.value(f"{key}_at_suction", f"{label} at each suction", values, measure)
    columns = [("Suction", SUCTION), *((label, measure) for _, label, measure, _ in lists)]
    work.table(
        "The soil at the suctions asked for.", columns, zip(suctions, *(values for *_, values in lists), strict=True)
    )
