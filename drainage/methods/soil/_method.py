"""What every soil method does, whichever model it stands for."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from drainage.case.inputs import keys_of
from drainage.case.method import Method
from drainage.case.rescaling import warn_of_rescaling
from drainage.case.site import Site
from drainage.methods import _sources
from drainage.methods.soil import _curve_working, _derived, _figures, _fit_working, _matrix, _samples
from drainage.methods.soil._described import Described, describe, samples
from drainage.methods.soil._inputs import SoilInputs
from drainage.methods.soil._keys import PARAMETERS
from drainage.numerics.arrays import floats
from drainage.record.worksheet import Worksheet
from drainage.soil import Calibrated
from drainage.soil.conductivity.calibrated import ERROR_BAND
from drainage.units.measures import CONDUCTIVITY, SUCTION

# A laboratory sheet for the examples, simulated from a loam with scatter.
SIMULATED_RETENTION = """\
# Simulated measurements. A file serves too: retention = "cores.csv"
retention."suction [cm]" = [0, 3, 10, 20, 32, 50, 100, 200, 500, 1000, 3000, 15000]
retention.theta = [0.432, 0.424, 0.409, 0.373, 0.343, 0.301, 0.244, 0.191, 0.149, 0.124, 0.104, 0.087]
"""


def compute(inputs: SoilInputs, site: Site, work: Worksheet) -> None:
    """Build or fit the soil, and set out what follows from it."""
    work.assume("The soil is rigid and drying: there is no hysteresis or swelling.")
    found = samples(inputs, work)
    if len(found) > 1:
        _samples.compute(inputs, found, site, work)
        return
    described = describe(inputs, found[0])
    soil = work.product = _matrix.whole_soil(inputs, described)
    k_is_known = _write_parameters(inputs, described, work)
    retention, conductivity = described.sample.retention, described.sample.conductivity
    if described.polygon:
        _fit_working.write_polygon(described.polygon, work)
    if retention:
        _fit_working.write_retention_checks(inputs, described, retention, work)
    if described.fit:
        _fit_working.write_fit(described.fit, work)
    if retention and inputs.compare:
        _fit_working.write_ranking(retention, work)
    if conductivity:
        _fit_working.write_conductivity_checks(described, conductivity, work)
    _write_point(inputs, described, k_is_known, work)
    _matrix.write_matrix(soil, work)
    described = replace(described, soil=soil)
    _derived.write_water(inputs, soil, work)
    _derived.write_capillarity(inputs, described, k_is_known, work, is_subject=not site.is_used)
    if not site.is_used or inputs.at_suction:
        warn_of_rescaling({"this soil": soil}, work)
    if inputs.at_suction:
        _derived.write_table(inputs.at_suction, soil, k_is_known, work)
    work.figure(_figures.retention_figure(described))
    work.figure(_figures.conductivity_figure(described, k_is_known))
    fitted = (
        f", and follows its {retention.theta.size} points to {work.show(described.rmse or 0, digits=2)}"
        if retention
        else ""
    )
    work.answer(
        "available_water",
        f"The water content runs from {work.show(soil.theta_s)} to {work.show(soil.theta_r)}{fitted}.",
    )


def _write_parameters(inputs: SoilInputs, described: Described, work: Worksheet) -> bool:
    """Record the parameters. Tells whether K has a scale that can be shown."""
    parameters, soil = dict(described.parameters), described.soil
    calibrated = isinstance(soil.k_model, Calibrated)
    if "k" not in parameters:
        message = (
            "Kₛ is not measured. It is estimated from the retention curve, and may be wrong tenfold or more. Give `k`."
        )
        work.caveat("k-estimated", message)
        if calibrated:
            parameters["k"] = soil.k
            work.warn("k-estimated", message)
    for name, key in PARAMETERS.items():
        if name in parameters:
            work.let(key.symbol, parameters[name], key.quantity.measure)
            work.value(
                name, key.label if parameters[name] or name == "theta_r" else "", parameters[name], key.quantity.measure
            )
    if calibrated:
        work.credit(_sources.UNSODA)
        work.value("k_error_factor", "Factor that holds 90% of measured K", 10**ERROR_BAND)
        work.assume(
            f"Nine in ten measured conductivities lie within a factor of {10**ERROR_BAND:.0f} of this prediction."
        )
    elif described.sample.conductivity is None:
        work.assume(
            "K in unsaturated soil is predicted and not measured. It is commonly wrong by a factor of ten or more."
        )
    if inputs.match_k is not None:
        work.credit(_sources.KUTILEK)
    return "k" in parameters


def _write_point(inputs: SoilInputs, described: Described, k_is_known: bool, work: Worksheet) -> None:
    soil, curve = described.soil, described.soil.retention
    draining = (at for at in (*inputs.at_suction, 1.0, 0.1, 10.0) if 1e-3 < curve.saturation(floats(at)) < 1 - 1e-4)
    suction = floats(next(draining, None) or curve.suction(floats(0.5)))
    work.step("Suction, for one worked point of the curves", "psi", float(suction), SUCTION)
    _curve_working.write_saturation(curve, suction, described.parameters, work)
    work.step("Water content", "theta = theta_r + (theta_s - theta_r) * S_e", soil.theta(suction))
    if inputs.chosen_k_model == "brooks-corey" and curve.pore_index:
        work.let("lamda", curve.pore_index)
        work.step("Exponent of K", "eta = 2 / lamda + 2 + p", 2 / curve.pore_index + 2 + described.parameters["p"])
    _curve_working.write_relative(soil.k_model, curve, suction, work)
    if inputs.k_matrix is not None:
        work.step("Conductivity of the matrix", "K = K_matrix * K_r", soil.conductivity(suction), CONDUCTIVITY)
    elif k_is_known:
        work.step("Conductivity", "K = K_s * K_r", soil.conductivity(suction), CONDUCTIVITY)


def soil_method(
    inputs: type[SoilInputs],
    *,
    title: str,
    summary: str,
    holds: str,
    sources: tuple[str, ...],
    keys: str,
    further: Mapping[str, str] | None = None,
    computed_by: Callable[[Any, Site, Worksheet], None] = compute,
) -> Method[Any]:
    """The method of a model. `keys` is the body of its example, and `further` explains any values of its own."""
    names = [name for field in keys_of(inputs) if (name := field.rstrip("_")) in PARAMETERS]
    values = {name: PARAMETERS[name].label for name in names}
    values |= {
        f"{name}_{end}": f"{word} 90% limit, if fitted"
        for name in names
        for end, word in (("low", "Lower"), ("high", "Upper"))
    }
    values |= {"k_error_factor": "The factor within which 90% of measurements lie of a calibrated prediction"}
    return Method(
        kind="soil",
        name=inputs.family,
        title=title,
        summary=summary,
        holds=holds,
        sources=sources,
        inputs=inputs,
        values={
            **values,
            **_matrix.VALUES,
            **(further or {}),
            **_derived.VALUES,
            **_fit_working.VALUES,
            **_samples.VALUES,
        },
        compute=computed_by,
        example=f'[soil.field]\nmodel = "{inputs.family}"\n{keys}',
    )
