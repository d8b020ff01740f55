"""Infiltration into a soil that swells, in material coordinates."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from drainage.case.keys import Choice, Quantity
from drainage.case.method import Method
from drainage.case.site import Site
from drainage.methods import _sources
from drainage.methods.columns import _equation, _run_figures, _run_working, _times
from drainage.methods.columns._start import SoilWettingInputs
from drainage.record.figures import Axis, Figure, Line
from drainage.record.worksheet import Worksheet
from drainage.units.measures import LENGTH, NUMBER, SHORT_LENGTH, WATER_DEPTH
from drainage.unsaturated import Flux, Head, History, SwellingSoil, richards

_TOLERANCE = 0.002


class SwellingInputs(SoilWettingInputs):
    shrinkage_slope: Annotated[
        float,
        Quantity(
            "Slope of the shrinkage line",
            NUMBER,
            symbol="s",
            at_least=0,
            at_most=1,
            help="Gain of volume per volume of water: 0 in rigid soil, near 1 in a clay that stays saturated.",
        ),
    ]
    column_depth: Annotated[float, Quantity("Depth of the column at first", LENGTH, symbol="z_c")]
    time: Annotated[float, _times.DURATION]
    specific_gravity: Annotated[
        float, Quantity("Specific gravity of the solids", NUMBER, symbol="gamma_s", at_least=1, at_most=6)
    ] = 2.65
    direction: Annotated[str, Choice("Direction", ("vertical", "horizontal"))] = "vertical"


def _profiles(soil: SwellingSoil, history: History, inputs: SwellingInputs) -> Figure:
    """Back from the material coordinate: depths are from the first surface, above a bottom that stays put."""
    first, last = history.profiles[0].theta, history.profiles[-1].theta
    volumes = [1 + soil.dry_void_ratio + soil.shrinkage_slope * ratios for ratios in (first, last)]
    lengths = volumes[1].mean(axis=1) * np.diff(history.depths)
    depths = inputs.column_depth - np.append(np.cumsum(lengths[::-1])[::-1], 0)
    changed = depths[1:][np.abs(last - first).max(axis=1) > 1e-3]
    reach = float(min(1.3 * np.abs(changed).max(), depths[-1]) if changed.size else depths[-1])
    lines = (
        Line([(first / volumes[0])[-1, -1]] * 2, [0, inputs.column_depth], "guide", "At first"),
        Line((last / volumes[1]).ravel(), _run_figures.cell_ends(depths), label="At the end"),
    )
    y = Axis("Distance from the first surface", SHORT_LENGTH, (min(float(depths[0]), 0), reach), downward=True)
    return Figure("Profiles of water content.", Axis("Water content", NUMBER), y, lines)


def _compute(inputs: SwellingInputs, site: Site, work: Worksheet) -> None:
    wetting, slope, end = inputs.wetting(site, work), inputs.shrinkage_slope, inputs.time
    soil = SwellingSoil(soil=wetting.soil, shrinkage_slope=slope, specific_gravity=inputs.specific_gravity)
    vertical, void_ratio = inputs.direction == "vertical", float(soil.void_ratio(wetting.suction))
    solids = inputs.column_depth / (1 + void_ratio)
    work.step("Void ratio when dry", "e_0 = (1 - s) * theta_s / (1 - theta_s)", soil.dry_void_ratio)
    work.step("Void ratio at first", "e_i = (1 + e_0) / (1 - s * theta_i) - 1", void_ratio)
    work.step("Depth of solids", "m = z_c / (1 + e_i)", solids, LENGTH)
    if vertical:
        note = "The weight of the soil works against gravity. Below zero, it draws water upward."
        work.step("Factor on gravity", "g = 1 + e_0 - s * gamma_s", soil.gravity, note=note)
    times = _times.drawn_times(end)
    rigid = replace(wetting.column(end, gravity=float(vertical)), bottoms=[inputs.column_depth], bottom=Flux(0))
    # The pond's weight bears on the solids too.
    top = Head((1 - slope * vertical) * wetting.ponding_depth)
    column = replace(rigid, soils=[soil], bottoms=[solids], top=top, gravity=soil.gravity * vertical)
    history = richards(column, times, accuracy=_TOLERANCE, progress=site.progress_between(0, 0.5))
    unswollen = richards(rigid, times, accuracy=_TOLERANCE, progress=site.progress_between(0.5, 1)).infiltration
    total = history.infiltration[-1]
    note = "By Richards' equation in m, with water per volume of solids for θ, and K/(1 + e) for K."
    work.step("Infiltration", "I", total, WATER_DEPTH, note=note)
    work.step("Rise of the surface", "Delta_z = s * I", slope * total, WATER_DEPTH)
    work.value("infiltration", "Infiltration", total, WATER_DEPTH)
    work.value("infiltration_richards", "Infiltration into rigid soil", unswollen[-1], WATER_DEPTH)
    work.value("heave", "Rise of the surface", slope * total, WATER_DEPTH)
    work.value("balance_error", "", history.balance_error)
    _run_working.check_accuracy(history, _TOLERANCE, work)
    totals = {"Swelling": history.infiltration, "Rigid": unswollen}
    work.figure(_run_figures.totals_against_time("Infiltration, summed from the start.", times, totals))
    work.figure(_profiles(soil, history, inputs))
    work.assume(
        "The soil swells along the column only, and does not crack. Its void ratio is linear in its moisture ratio.",
        "The soil's curves are those of an unloaded sample. The bottom is closed.",
    )
    entering = f"In {work.show(end, _times.unit_for(end))}, {work.show(total, WATER_DEPTH)} enters"
    rigid_total = work.show_beside(unswollen[-1], total, WATER_DEPTH)
    moving = f"the surface moves out by {work.show(slope * total, WATER_DEPTH)}"
    work.answer("infiltration", f"{entering}, and {moving}. Rigid soil would take {rigid_total}.")


METHOD = Method(
    kind="column",
    name="swelling",
    title="Infiltration into swelling soil",
    summary="Infiltration and heave in material coordinates, beside the same soil taken as rigid.",
    holds="Uniform soil that swells in one direction, without cracks.",
    sources=(_sources.KUTILEK,),
    inputs=SwellingInputs,
    values={
        "infiltration": "Total that enters",
        "infiltration_richards": "The same if the soil were rigid",
        "heave": "Rise of the surface",
        "balance_error": _run_working.VALUES["balance_error"],
    },
    compute=_compute,
    example=_equation.SOIL_EXAMPLE
    + """\
[column.core]
method = "swelling"
soil = "field"
initial_theta = 0.25
shrinkage_slope = 0.4
column_depth = "1 m"
time = "3 h"
""",
)
