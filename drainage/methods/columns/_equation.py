"""What the infiltration equations share: the course from a curve to its answer, under a pond or rain."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from drainage.case.site import Site
from drainage.errors import refusal
from drainage.methods.columns import _rain, _run_figures, _run_working, _times
from drainage.methods.columns._equation_inputs import EquationInputs
from drainage.methods.columns._start import Wetting
from drainage.numerics.arrays import Array, floats
from drainage.record.worksheet import Worksheet
from drainage.units.measures import INFILTRATION_RATE, PERCENT, WATER_DEPTH
from drainage.unsaturated import Atmosphere, History, infiltrate_rain, richards
from drainage.unsaturated.ponding import Curve, first_ponding, rate_of
from drainage.unsaturated.solver import ACCURACY

VALUES = {
    "infiltration": "Total that enters the soil",
    "infiltration_rate": "The rate at the end",
    "infiltration_at_time": "The total at each of `at_time`",
    "rain": "Total rain",
    "effective_rain": "The rain that does not enter, and so runs off",
    "ponding_time": "When the rain first ponds, if it does",
    "infiltration_richards": "The total by Richards' equation",
    "ponding_time_richards": "The time of ponding by Richards' equation",
}
PHYSICAL_VALUES = {**VALUES, "sorptivity": "Sorptivity"}
HOLDS = "Deep, uniform soil at one initial water content, without a crust or trapped air."
SOIL_EXAMPLE = """\
[soil.field]
model = "van-genuchten-brooks-corey"
theta_r = 0.066
theta_s = 0.426
alpha = "5.21 1/m"
n = 2.44
k = "1 cm/h"

"""
_AGREEMENT = 0.1


@dataclass(frozen=True)
class Law:
    """A `curve` of ponded infiltration. `write` records the steps that give I at a time, whose symbol it is told.

    The curve `holds_until` a time (d).
    """

    curve: Curve
    write: Callable[[str, float, Worksheet], None]
    holds_until: float = np.inf


def explicit(curve: Curve, expression: str, holds_until: float = np.inf) -> Law:
    """The law of one `expression` for I, in which {t} stands for the time."""

    def write(symbol: str, time: float, work: Worksheet) -> None:
        work.step("Infiltration", f"I = {expression.format(t=symbol)}", curve(floats(time)), WATER_DEPTH)

    return Law(curve, write, holds_until)


Prepare = Callable[[Any, Wetting | None, Worksheet], Law]


def _under_pond(law: Law, times: Array, work: Worksheet) -> tuple[dict[str, Array], float, str]:
    end, totals = float(times[-1]), floats(law.curve(times))
    law.write("t", end, work)
    work.value("infiltration", "Infiltration", totals[-1], WATER_DEPTH)
    work.value("infiltration_rate", "Rate at the end", rate_of(law.curve, end), INFILTRATION_RATE)
    return {"Infiltration": totals}, end, f"{work.show(totals[-1], WATER_DEPTH)} enters from the pond."


def _under_rain(law: Law, rain: Atmosphere, times: Array, work: Worksheet) -> tuple[dict[str, Array], float, str]:
    found = infiltrate_rain(law.curve, rain, times)
    entered, excess = found.infiltration[-1], found.effective_rain[-1]
    work.step("Rain", "P", entered + excess, WATER_DEPTH)
    work.value("infiltration", "Infiltration", entered, WATER_DEPTH)
    work.value("infiltration_rate", "Rate at the end", found.final_rate, INFILTRATION_RATE)
    work.value("rain", "Rain", entered + excess, WATER_DEPTH)
    work.value("effective_rain", "Effective rain", excess, WATER_DEPTH)
    work.assume("Rain that the soil cannot take runs off at once. The soil does not recover between showers.")
    totals = {"Infiltration": found.infiltration, "Rain": found.infiltration + found.effective_rain}
    if found.ponding_time is None:
        work.step("Infiltration", "I = P", entered, WATER_DEPTH, note="The rain never exceeds what the soil can take.")
        return totals, found.equivalent_time, f"all {work.show(entered, WATER_DEPTH)} of rain enters without ponding."
    unit = _times.unit_for(found.ponding_time)
    note = "When the rain first exceeds the rate of a ponded soil that has taken in as much."
    work.step("Time to ponding", "t_p", found.ponding_time, unit, note=note)
    note = "The time in which a ponded soil would take in the same water."
    work.step("Equivalent time", "t_e", found.equivalent_time, _times.unit_for(found.equivalent_time), note=note)
    law.write("t_e", found.equivalent_time, work)
    work.step("Effective rain", "R = P - I", entered + excess - law.curve(floats(found.equivalent_time)), WATER_DEPTH)
    work.value("ponding_time", "Time to ponding", found.ponding_time, unit)
    words = f"{work.show(entered, WATER_DEPTH)} enters and {work.show(excess, WATER_DEPTH)} runs off."
    return totals, found.equivalent_time, f"{words} Water first ponds after {work.show(found.ponding_time, unit)}."


def _full_solution(wetting: Wetting, rain: Atmosphere | None, times: Array, site: Site, work: Worksheet) -> History:
    column = wetting.column(times[-1], rain)
    history = richards(column, times, progress=site.progress_between(0, 0.7))
    work.value("infiltration_richards", "Infiltration by Richards' equation", history.infiltration[-1], WATER_DEPTH)
    ponding_time = None
    if rain is not None:
        ponding_time = first_ponding(column, history, accuracy=ACCURACY, progress=site.progress_between(0.7, 1))
    if ponding_time is not None:
        label = "Time to ponding by Richards' equation"
        work.value("ponding_time_richards", label, ponding_time, _times.unit_for(ponding_time))
    _run_working.check_accuracy(history, ACCURACY, work)
    return history


def _compare(total: float, exact: float, work: Worksheet) -> str:
    if exact <= 0:
        return ""
    words = f"Richards' equation gives {work.show_beside(exact, total, WATER_DEPTH)}."
    warning = f"{words} The equation is more than {work.show(_AGREEMENT, PERCENT)} out for this soil and time."
    work.check("differs-from-richards", abs(total / exact - 1) <= _AGREEMENT, words, warning)
    return f" {words}"


def _check_time(law: Law, time: float, work: Worksheet) -> None:
    if np.isfinite(law.holds_until):
        limit = f"the gravity time (S/K)², {work.show(law.holds_until, _times.unit_for(law.holds_until))}"
        warning = f"The equation holds only up to {limit}. For longer times use `parlange-haverkamp`."
        work.check("outside-range", time <= law.holds_until, f"The time is within {limit}.", warning)


def compute(prepare: Prepare, inputs: EquationInputs, site: Site, work: Worksheet) -> None:
    """Work an equation through, and set it against Richards' equation if the soil is known."""
    wetting = inputs.wetting(site, work, getattr(inputs, "k", None)) if inputs.soil else None
    law, end = prepare(inputs, wetting, work), inputs.duration
    at_time = np.minimum(inputs.at_time, end)
    times, rain = np.union1d(_times.drawn_times(end), at_time), None
    if np.any(np.diff(law.curve(times), prepend=0) < 0):
        raise refusal("by this equation the total falls before the time is up", "shorten it", "time")
    if inputs.rain is None:
        totals, ponded_time, outcome = _under_pond(law, times, work)
    else:
        rates, until = _rain.showers(inputs.rain, end)
        times, rain = np.union1d(times, until[until < end]), Atmosphere(rain=rates, until=until)
        totals, ponded_time, outcome = _under_rain(law, rain, times, work)
    _check_time(law, ponded_time, work)
    if wetting is not None and inputs.richards is not False:
        history = _full_solution(wetting, rain, times, site, work)
        totals["Richards' equation"] = history.infiltration
        outcome += _compare(totals["Infiltration"][-1], history.infiltration[-1], work)
    work.figure(_run_figures.totals_against_time("Infiltration, summed from the start.", times, totals))
    if inputs.at_time:
        table = np.column_stack([times, *totals.values()])[_times.nearest(times, inputs.at_time)]
        work.value("infiltration_at_time", "", table[:, 1], WATER_DEPTH)
        columns = [("Time", _times.unit_for(end)), *((label, WATER_DEPTH) for label in totals)]
        work.table("Totals since the start.", columns, table)
    work.assume("The soil is deep and uniform, starts at one water content, and has no crust. Its air escapes freely.")
    work.answer("infiltration", f"In {work.show(end, _times.unit_for(end))}, {outcome}")
