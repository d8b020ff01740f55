"""From a table's keys and sheets to one soil."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from drainage.errors import InputError, refusal
from drainage.methods.soil import _sheets
from drainage.methods.soil._inputs import SoilInputs
from drainage.record.worksheet import Worksheet
from drainage.soil import MeasuredCurve, Soil, SoilFit, measured_curve
from drainage.soil.fitting.fit import fit_points
from drainage.soil.fitting.measurements import ConductivityPoints, RetentionPoints
from drainage.soil.fitting.objective import Objective
from drainage.soil.models import K_MODELS, MODELS, build, with_conductivity


@dataclass(frozen=True)
class Sample:
    """The measurements of one sample."""

    name: str
    retention: RetentionPoints | None
    conductivity: ConductivityPoints | None


@dataclass(frozen=True)
class Described:
    """A soil with its `parameters`, among which `k` stands only if it is known, and how it was found."""

    soil: Soil
    parameters: Mapping[str, float]
    sample: Sample
    fit: SoilFit | None = None
    polygon: MeasuredCurve | None = None

    @property
    def rmse(self) -> float | None:
        """The root-mean-square error in θ."""
        points = self.sample.retention
        return (
            None if points is None else float(np.sqrt(np.mean((self.soil.theta(points.suction) - points.theta) ** 2)))
        )


def samples(inputs: SoilInputs, work: Worksheet) -> list[Sample]:
    """The samples that the table asks for."""
    retention: dict[str, RetentionPoints | None] = {inputs.sample: None}
    if sheet := inputs.retention:
        suction, theta = _sheets.suctions(sheet), inputs.water_contents(sheet)
        rows = _sheets.sample_rows(sheet)
        retention = {
            name: RetentionPoints(suction[rows[name]], theta[rows[name]])
            for name in ([inputs.sample] if inputs.sample else rows)
        }
    conductivity = _conductivities(inputs, list(retention), work)
    return [Sample(name, points, conductivity.get(name)) for name, points in retention.items()]


def _conductivities(inputs: SoilInputs, names: list[str], work: Worksheet) -> dict[str, ConductivityPoints]:
    sheet = inputs.conductivity
    if sheet is None:
        return {}
    rows = _sheets.sample_rows(sheet)
    if len(rows) == len(names) == 1 and "" in (*rows, *names):
        rows = {names[0]: list(range(len(sheet)))}
    at = inputs.water_contents(sheet) if "theta" in sheet else _sheets.suctions(sheet)
    wanted = np.isin(np.arange(len(sheet)), [row for name in names for row in rows.get(name, [])])
    if (unusable := wanted & (sheet["k"] <= 0)).any():
        work.warn("k-not-positive", f"K is zero or negative at {sheet.places(unusable)}, and is left out of the fit.")
    usable = {name: [row for row in rows.get(name, []) if not unusable[row]] for name in names}
    if not any(usable.values()):
        raise InputError(
            [sheet.problem(None, "there is no positive K for this soil", "check the values and the sample names")]
        )
    return {
        name: ConductivityPoints(at[kept], sheet["k"][kept], "theta" in sheet) for name, kept in usable.items() if kept
    }


@contextmanager
def _about_the_sheet(inputs: SoilInputs) -> Iterator[None]:
    """Lay a refusal that names no key at the door of the retention sheet."""
    try:
        yield
    except InputError as error:
        sheet = inputs.retention
        placed = (sheet.problem(None, p.message, p.remedy) if sheet and not p.path else p for p in error.problems)
        raise InputError(placed) from None


def describe(inputs: SoilInputs, sample: Sample) -> Described:
    """The soil of one sample."""
    with _about_the_sheet(inputs):
        described = _unmatched(inputs, sample)
    if inputs.match_suction is None or inputs.match_k is None:
        return described
    if described.soil.conductivity(inputs.match_suction) <= 1e-100 * described.soil.k:
        raise refusal("the model has no flow at this suction", "match at a lower one", "match_suction")
    soil = described.soil.matched(inputs.match_suction, inputs.match_k, macropores=bool(inputs.given("k", "k_matrix")))
    return replace(described, soil=soil, parameters={**described.parameters, "k": soil.k})


def _unmatched(inputs: SoilInputs, sample: Sample) -> Described:
    k_model, fixed = inputs.chosen_k_model, inputs.fixed
    defaults = {**(MODELS[inputs.family].defaults if inputs.family in MODELS else {}), **K_MODELS[k_model].parameters}
    parameters = {name: value for name, value in {**defaults, **fixed}.items() if value is not None}
    if inputs.family not in MODELS:
        return _polygon(inputs, sample, parameters)
    if sample.retention is None and sample.conductivity is None:
        return Described(build(inputs.family, k_model, parameters), parameters, sample)
    objective = Objective(inputs.family, k_model, sample.retention, sample.conductivity)
    fit = fit_points(objective, fixed, inputs.bounds)
    return Described(fit.soil, fit.parameters, sample, fit)


def _polygon(inputs: SoilInputs, sample: Sample, parameters: dict[str, float]) -> Described:
    assert sample.retention is not None
    given = {name: parameters.get(name) for name in ("air_entry", "theta_r", "theta_s")}
    curve = measured_curve(sample.retention.suction, sample.retention.theta, **given)
    parameters |= {"theta_r": curve.theta_r, "theta_s": curve.theta_s, "air_entry": curve.retention.air_entry}
    parameters["lambda"] = curve.retention.lambda_
    soil = with_conductivity(curve.retention, inputs.chosen_k_model, parameters)
    if sample.conductivity is not None and "k" not in parameters:
        soil = replace(soil, k=soil.k * float(np.exp(-sample.conductivity.misses(soil).mean())))
        parameters["k"] = soil.k
    return Described(soil, parameters, sample, polygon=curve)
