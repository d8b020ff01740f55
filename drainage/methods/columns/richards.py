"""Richards' equation in a layered column."""

import datetime

import numpy as np

from drainage.case.method import Method
from drainage.case.site import Site
from drainage.methods import _sources
from drainage.methods.columns import _run_figures, _run_working, _soil_checks, _times
from drainage.methods.columns._column import build_column
from drainage.methods.columns._column_inputs import ColumnInputs
from drainage.numerics.arrays import Array, floats
from drainage.record.worksheet import Worksheet
from drainage.units.measures import FLUX, INFILTRATION_RATE, LENGTH, NUMBER, SUCTION, WATER_DEPTH
from drainage.unsaturated import Atmosphere, Column, DrainLaw, Flux, History, richards
from drainage.unsaturated.ponding import first_ponding
from drainage.unsaturated.solver import ACCURACY

_TOLERANCE = 0.001
_DRIFT = 0.1
_PROFILE_SHARES = np.array([0.1, 0.25, 0.5])
_LABELS = {name: label for name, (_, label) in _run_working.FLOWS.items()} | {"runoff": "Runoff"}


def _reported_times(inputs: ColumnInputs, column: Column) -> Array:
    end = inputs.duration
    if inputs.weather is not None and end > 50:
        return np.append(np.arange(1.0, end), end)
    if isinstance(column.top, Atmosphere):
        return np.union1d(np.linspace(0, end, 201)[1:], column.top.ends[column.top.ends < end])
    return _times.drawn_times(end)


def _compute(inputs: ColumnInputs, site: Site, work: Worksheet) -> None:
    column, end = build_column(inputs, site.listed_profile(inputs, work), work), inputs.duration
    tolerance = inputs.tolerance or (_TOLERANCE if inputs.weather is None else ACCURACY)
    at_time = np.minimum(inputs.at_time, end)
    history = richards(
        column,
        _reported_times(inputs, column),
        accuracy=tolerance,
        profile_times=at_time if inputs.at_time else end * _PROFILE_SHARES,
        checked_times=at_time,
        progress=site.progress_between(0, 0.7),
    )
    totals = {name: getattr(history, name) for name in _LABELS}
    occurring = {name: total for name, total in totals.items() if total.any()} or {"infiltration": history.infiltration}
    for name, total in totals.items():
        work.value(name, _LABELS[name] * (name in occurring or name == "infiltration"), total[-1], WATER_DEPTH)
    if isinstance(column.top, Atmosphere):
        _write_surface(column.top, history, work)
    if inputs.rain is not None:
        ponding_time = first_ponding(column, history, accuracy=tolerance, progress=site.progress_between(0.7, 0.9))
        if ponding_time is not None:
            work.value("ponding_time", "Time to ponding", ponding_time, _times.unit_for(ponding_time))
    _run_working.write_balance(history, tolerance, work)
    _write_end(inputs, column, history, work)
    _write_tables(inputs, history, occurring, work)
    _check_fluxes(column, history, work)
    _check_water_table(inputs, column, history, work)
    _soil_checks.check_rescaling(column, history, site.progress_between(0.9, 1), work)
    _soil_checks.check_infiltration(column, history, work)
    _write_answer(column, history, work)

    labelled = {_LABELS[name]: total for name, total in occurring.items()}
    work.figure(_run_figures.totals_against_time("The flows, summed from the start.", history.times, labelled))
    depth = _run_figures.depth_axis(history, "Depth" if column.gravity else "Distance")
    work.figure(_run_figures.theta_profiles(history, depth, work))
    work.figure(_run_figures.head_profiles(history, depth, work))
    if column.gravity and np.isfinite(history.water_table_depth).mean() > 0.02 and column.bottom != "free-drainage":
        work.figure(_run_figures.water_table(history))
    work.assume(
        _run_working.RIGID_SOIL,
        "A layer's K along the column scales its soil's curve of K, unless that has a `k_matrix`.",
    )


def _write_surface(top: Atmosphere, history: History, work: Worksheet) -> None:
    rain, demand = (float(rate @ np.diff(history.times, prepend=0)) for rate in top.rates_before(history.times))
    work.step("Rain", "P", rain, WATER_DEPTH)
    work.value("rain", "Rain", rain, WATER_DEPTH)
    work.value("potential_evaporation", "Potential evaporation" * bool(demand), demand, WATER_DEPTH)
    work.value("ponding", "Water on the ground at the end" * bool(top.ponding_depth), history.ponding[-1], WATER_DEPTH)
    if history.runoff[-1] or history.ponding[-1]:
        work.step("Runoff", "R", history.runoff[-1], WATER_DEPTH)
        work.step("Water on the ground at the end", "H", history.ponding[-1], WATER_DEPTH)


def _write_end(inputs: ColumnInputs, column: Column, history: History, work: Worksheet) -> None:
    steady_top, rates = not isinstance(column.top, Atmosphere), history.final_rates
    work.value("infiltration_rate", "Final rate at the top" * steady_top, rates["infiltration"], INFILTRATION_RATE)
    work.value(
        "outflow_rate", "Final rate at the bottom" * (steady_top and rates["outflow"] != 0), rates["outflow"], FLUX
    )
    if column.gravity and np.isfinite(history.water_table_depth[-1]):
        work.value("water_table_depth", "Final depth of the water table", history.water_table_depth[-1], LENGTH)
    if inputs.at_depth:
        last, depths = history.profiles[-1], floats(inputs.at_depth)
        theta = np.interp(depths * (1 - 1e-9), _run_figures.cell_ends(history.depths), last.theta.ravel())
        heads = np.interp(depths, history.depths, last.pressure_head)
        work.value("theta_at_depth", "", theta)
        work.value("pressure_head_at_depth", "", heads, SUCTION)
        columns = [("Depth", LENGTH), ("Water content", NUMBER), ("Pressure head", SUCTION)]
        work.table("The column at the end.", columns, zip(depths, theta, heads, strict=True))


def _write_tables(inputs: ColumnInputs, history: History, totals: dict[str, Array], work: Worksheet) -> None:
    columns = [(_LABELS[name], WATER_DEPTH) for name in totals]
    table = np.column_stack(list(totals.values()))
    if inputs.at_time:
        rows = _times.nearest(history.times, inputs.at_time)
        for name in _LABELS:
            work.value(f"{name}_at_time", "", getattr(history, name)[rows], WATER_DEPTH)
        heading = ("Time", _times.unit_for(inputs.duration))
        work.table("Totals since the start.", [heading, *columns], np.column_stack([inputs.at_time, table[rows]]))
    if inputs.weather is not None and inputs.duration > 50:
        form, period = ("%Y-%m", "Month") if inputs.duration <= 731 else ("%Y", "Year")
        days = (inputs.weather.start + datetime.timedelta(int(np.ceil(time)) - 1) for time in history.times)
        last_rows = {day.strftime(form): row for row, day in enumerate(days)}
        parts = np.diff(table[list(last_rows.values())], axis=0, prepend=0).round(4)
        listed = ((name, *part) for name, part in zip(last_rows, parts, strict=True))
        work.table(f"The water balance of each {period.lower()}.", [(period, None), *columns], listed)


def _check_fluxes(column: Column, history: History, work: Worksheet) -> None:
    """A flux that is imposed may be more than the soil can give or take."""
    ends = (("top", column.top, history.infiltration - history.evaporation), ("bottom", column.bottom, history.outflow))
    for (name, end, passed), node in zip(ends, (0, -1), strict=True):
        if not isinstance(end, Flux):
            continue
        if abs(passed[-1]) < 0.999 * abs(end.flux) * history.times[-1]:
            message = f"The {name} became oven-dry, and passed {work.show(abs(passed[-1]), WATER_DEPTH)}"
            work.warn("limited-supply", f"{message}: less than the flux asks.")
        head = max(profile.pressure_head[node] for profile in history.profiles[1:])
        if node == 0 and end.flux > 0 and head > 1e-3:
            message = f"The flux enters only under a pressure head of {work.show(head, SUCTION)}."
            work.warn("forced-flux", f"{message} To let the excess run off, give it as `rain`.")


def _check_water_table(inputs: ColumnInputs, column: Column, history: History, work: Worksheet) -> None:
    """A water table that is given for the bottom sets the head there, and flow through the soil above may move it."""
    given, last = getattr(inputs.bottom, "water_table_depth", None), history.water_table_depth[-1]
    if given is not None and given < column.length - _DRIFT and not abs(last - given) <= _DRIFT:
        found = f"{work.show(last, LENGTH)} deep" if np.isfinite(last) else "below the column"
        work.warn(
            "water-table-moves",
            f"`water_table_depth` sets the head at the bottom of the column, and the water table ends {found}. To hold "
            "it in place, give that depth as `column_depth` too.",
        )


def _write_answer(column: Column, history: History, work: Worksheet) -> None:
    def amount(name: str) -> float:
        return float(getattr(history, name)[-1])

    phrases = {
        "infiltration": "enters at the top" if amount("infiltration") >= 0 else "leaves at the top",
        "runoff": "runs off",
        "evaporation": "evaporates",
        "transpiration": "goes to the roots",
        "drainage": "goes to the drains",
        "outflow": "leaves at the bottom" if amount("outflow") >= 0 else "enters at the bottom",
    }
    notable = [name for name in phrases if abs(amount(name)) > 1e-3 * history.water_moved]
    parts = [f"{work.show(abs(amount(name)), WATER_DEPTH)} {phrases[name]}" for name in notable]
    flows = " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]])) or "no water passes the ends"
    change = history.storage_change
    stored = f" The soil {'gains' if change > 0 else 'loses'} {work.show(abs(change), WATER_DEPTH)}."
    leading = "drainage" if isinstance(column.bottom, DrainLaw) else next(iter(notable), "infiltration")
    end = history.times[-1]
    statement = f"In {work.show(end, _times.unit_for(end))}, {flows}."
    work.answer(leading, statement + stored * (len(notable) > 1 and abs(change) > 1e-3 * history.water_moved))


METHOD = Method(
    kind="column",
    name="richards",
    title="Richards' equation in a column",
    summary="Infiltration, runoff, evaporation and drainage in layered soil, under a head, a flux, rain or weather.",
    holds="Flow along one line through rigid soil, without cracks or hysteresis, whose air escapes freely.",
    sources=(_sources.KUTILEK, _sources.KUTILEK_INFILTRATION),
    inputs=ColumnInputs,
    values={
        "infiltration": "Total that enters at the top; negative if a head there draws water out",
        "runoff": "Total that runs off",
        "evaporation": "Total that evaporates from the surface, or that an upward flux takes from it",
        "transpiration": "Total that the roots take",
        "drainage": "Total that the drains take",
        "outflow": "Total that leaves at the bottom; negative for capillary rise",
        **_run_working.VALUES,
        "rain": "Total rain",
        "potential_evaporation": "Total potential evaporation",
        "ponding": "Water on the ground at the end",
        "ponding_time": "When `rain` first ponds, if it does",
        "infiltration_rate": "Rate at the top, at the end",
        "outflow_rate": "Rate at the bottom, at the end",
        "water_table_depth": "At the end, if the bottom is saturated",
        **{f"{name}_at_time": "That total at each of `at_time`" for name in _LABELS},
        "theta_at_depth": "Final water content at each of `at_depth`; on a boundary, that of the layer above",
        "pressure_head_at_depth": "Final pressure head at each of `at_depth`",
    },
    compute=_compute,
    example="""\
[soil.field]
texture = "loam"

[[layer]]
bottom = "1.5 m"
soil = "field"
k = "0.25 m/d"

[column.basin]
method = "richards"
initial_suction = "3 m"              # or initial_theta, or initial_depth for rest above a water table
top = { pressure_head = "5 cm" }     # or { flux = "5 mm/d" }; or in its place rain = "20 mm/h" or weather = "daily.csv"
bottom = "free-drainage"             # or "closed", "seepage-face", { water_table_depth = "1.2 m" }
time = "6 h"
""",
)
