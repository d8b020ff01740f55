"""The yield of a water table that falls faster than the soil above it can drain."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np

from drainage.case.inputs import rule
from drainage.case.keys import Quantity
from drainage.case.layers import deeper
from drainage.case.method import Method
from drainage.case.rescaling import Watched, layer_soils, warn_of_rescaling
from drainage.case.site import Site
from drainage.errors import Problem, refusal
from drainage.methods import _sources
from drainage.methods.columns import _run_figures, _run_working, _times
from drainage.methods.columns._above_water_table import WATER_TABLE, AboveWaterTableInputs
from drainage.record.figures import Axis, Figure, Line
from drainage.record.worksheet import Worksheet
from drainage.units.measures import LENGTH, NUMBER, PERCENT, VELOCITY, WATER_DEPTH
from drainage.unsaturated import falling_water_table, richards

_TOLERANCE = 0.002


class FallInputs(AboveWaterTableInputs):
    initial_depth: Annotated[float, Quantity("Depth of the water table at first", LENGTH, symbol="z_0", at_least=0)]
    water_table_depth: Annotated[float, replace(WATER_TABLE, help="At the end.")]
    fall_rate: Annotated[float | None, Quantity("Rate of fall", VELOCITY, symbol="v")] = None
    time: Annotated[float | None, replace(_times.DURATION, help="In place of `fall_rate`.")] = None

    @rule
    def _falls(self) -> Iterator[Problem]:
        if not deeper(self.water_table_depth, self.initial_depth):
            remedy = "give a value less than `water_table_depth`"
            yield Problem("the water table does not fall", remedy, ("initial_depth",))

    @rule
    def _has_one_pace(self) -> Iterator[Problem]:
        if len(self.given("fall_rate", "time")) != 1:
            yield Problem("the fall needs one pace", "give one of `fall_rate` and `time`")


def _compute(inputs: FallInputs, site: Site, work: Worksheet) -> None:
    profile = site.listed_profile(inputs, work)
    first, last = inputs.initial_depth, min(inputs.water_table_depth, profile.barrier_depth)
    fall = last - first
    time = inputs.time or fall / (inputs.fall_rate or 1)
    depths = np.linspace(first, last, 61)
    at_rest = profile.drained_volume(depths) - profile.drained_volume(first)
    if at_rest[-1] < 1e-6 * fall:
        remedy = "give a deeper one, beyond the soil's air entry"
        raise refusal("the soil stays saturated, and releases nothing", remedy, "water_table_depth")
    _, bottoms, soils = zip(*profile.soils_between(0, last), strict=True)
    column = falling_water_table(soils, bottoms, initial_depth=first, final_depth=last, rate=fall / time)
    history = richards(
        column, time * np.linspace(0, 1, 61)[1:], accuracy=_TOLERANCE, progress=site.progress_between(0, 0.7)
    )
    released, equilibrium = history.outflow[-1] / fall, at_rest[-1] / fall
    work.step("Water released", "V", history.outflow[-1], WATER_DEPTH, note="The outflow, by Richards' equation.")
    work.step("Specific yield", "S = V / (z_w - z_0)", released)
    work.step("Water released on coming to rest", "V_e", at_rest[-1], WATER_DEPTH, note="From the retention curves.")
    work.step("Specific yield at rest", "S_e = V_e / (z_w - z_0)", equilibrium)
    work.value("specific_yield", "Specific yield", released)
    work.value("equilibrium_specific_yield", "Specific yield at rest", equilibrium)
    work.value("outflow", "Water released", history.outflow[-1], WATER_DEPTH)
    work.value("time", "Duration of the fall", time, _times.unit_for(time))
    _run_working.check_accuracy(history, _TOLERANCE, work)

    def unscaled() -> list[float]:
        other = replace(column, soils=[soil.unscaled() for soil in soils])
        return [richards(other, [time], progress=site.progress_between(0.7, 1)).outflow[-1] / fall]

    warn_of_rescaling(layer_soils(profile, 0, last), work, [Watched("the specific yield", released, NUMBER)], unscaled)
    reached = history.water_table_depth[-1]
    if reached < last - 0.05 * fall:
        message = f"The soil cannot drain so fast: it is still saturated up to {work.show(reached, LENGTH)} deep."
        work.warn("outside-range", f"{message} The fall is that of the head at the final depth.")
    lines = Line(np.append(0, history.outflow), depths, label="Falling"), Line(at_rest, depths, "comparison", "At rest")
    axes = Axis("Water released", WATER_DEPTH), Axis("Depth of the water table", LENGTH, downward=True)
    work.figure(Figure("The water released as the water table falls.", *axes, lines, leading=True))
    drawn = np.linspace(0, last * (1 - 1e-9), 200)
    lines = (
        Line(history.profiles[-1].theta.ravel(), _run_figures.cell_ends(history.depths), label="After the fall"),
        Line(profile.theta(drawn, last), drawn, "comparison", "At rest, later"),
    )
    axes = Axis("Water content", NUMBER), Axis("Depth", LENGTH, downward=True)
    work.figure(Figure("Water content above the final water table.", *axes, lines))
    work.assume(_run_working.RIGID_SOIL, "The soil starts at rest. Nothing enters or leaves at the ground.")
    pace = f"A fall of {work.show(fall, LENGTH)} in {work.show(time, _times.unit_for(time))}"
    share = work.show(released / equilibrium, PERCENT, digits=2)
    work.answer("specific_yield", f"{pace} releases {share} of the yield at rest, which is {work.show(equilibrium)}.")


METHOD = Method(
    kind="column",
    name="transient-specific-yield",
    title="Specific yield of a falling water table",
    summary="The water actually released during a fall at a given rate, beside the yield at rest.",
    holds="A steady fall from rest, with no rain or evaporation.",
    sources=(_sources.KUTILEK, _sources.YOUNGS),
    inputs=FallInputs,
    values={
        "specific_yield": "Water released by the end of the fall, over the fall",
        "equilibrium_specific_yield": "The same once the soil has come to rest",
        "outflow": "Water released by the end of the fall",
        "time": "Duration of the fall",
    },
    compute=_compute,
    example="""\
[soil.field]
texture = "loam"

[[layer]]
bottom = "3 m"
soil = "field"
k = "0.25 m/d"

[column.fall]
method = "transient-specific-yield"
initial_depth = "0.2 m"
water_table_depth = "0.6 m"
fall_rate = "0.15 m/d"           # or time = "3 d"
""",
)
