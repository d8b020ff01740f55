"""A column for the solver, from its keys."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from drainage.errors import refusal
from drainage.methods.columns import _rain
from drainage.methods.columns._column_inputs import ColumnInputs
from drainage.methods.columns._ends import bottom_condition
from drainage.methods.columns._start import suction_at
from drainage.numerics.arrays import Array, floats
from drainage.record.worksheet import Worksheet
from drainage.soil import Profile, Soil
from drainage.units.measures import LENGTH, PERCENT, SUCTION
from drainage.unsaturated import Atmosphere, Column, Flux, Roots, SoilWithVapour
from drainage.unsaturated.column import Top


def _roots(inputs: ColumnInputs, work: Worksheet) -> Roots | None:
    if inputs.root_depth is None:
        return None
    stress, wilting = inputs.stress_suction or Roots.stress_suction, inputs.wilting_suction or Roots.wilting_suction
    if stress >= wilting:
        suctions = f"{work.show(stress, SUCTION)} against {work.show(wilting, SUCTION)}"
        raise refusal(f"`stress_suction` is not below `wilting_suction`: {suctions}", "check both")
    cover = Roots.cover if inputs.cover is None else inputs.cover
    work.assume(
        f"Roots spread evenly to {work.show(inputs.root_depth, LENGTH)}, and are asked for {work.show(cover, PERCENT)} "
        f"of the potential evaporation all year. Uptake falls linearly to nothing from a suction of "
        f"{work.show_range(stress, wilting, SUCTION)}, and does not fall in wet soil."
    )
    work.credit("Uptake by roots after Feddes et al. (1978).")
    return Roots(depth=inputs.root_depth, cover=cover, stress_suction=stress, wilting_suction=wilting)


def _top(inputs: ColumnInputs, work: Worksheet) -> Top:
    if inputs.top is not None:
        return Flux(0) if isinstance(inputs.top, str) else inputs.top.condition
    if inputs.weather is not None:
        rain, demand, until = inputs.weather["rain"], inputs.weather["evaporation"], None
        work.assume(
            "Each day's rain falls evenly through the day, so short storms give too little runoff. No snow lies."
        )
    else:
        assert inputs.rain is not None
        (rain, until), demand = _rain.showers(inputs.rain, inputs.duration), floats(inputs.evaporation or 0)
    top = Atmosphere(
        rain=rain,
        evaporation=demand * (inputs.crop_factor or 1),
        until=until,
        ponding_depth=inputs.ponding_depth or 0,
        dry_suction=inputs.surface_suction or Atmosphere.dry_suction,
        roots=_roots(inputs, work),
    )
    if not top.ponding_depth:
        work.assume("Rain that the soil cannot take runs off at once.")
    if demand.any() and (top.roots is None or top.roots.cover < 1):
        work.assume(f"The surface dries no further than a suction of {work.show(top.dry_suction, SUCTION)}.")
    return top


def _initial_head(
    inputs: ColumnInputs, soils: Sequence[Soil], bottoms: Sequence[float], work: Worksheet
) -> Callable[[Array], Array]:
    sheet = inputs.initial_profile

    def head(depths: Array) -> Array:
        if inputs.initial_depth is not None:
            return depths - inputs.initial_depth
        if inputs.initial_suction is not None:
            return np.full(depths.shape, -inputs.initial_suction)
        if sheet is not None and "suction" in sheet:
            return -np.interp(depths, sheet["depth"], sheet["suction"])
        layers = np.minimum(np.searchsorted(bottoms, depths), len(soils) - 1)
        if sheet is None:
            return -floats([suction_at(soil, inputs.initial_theta or 0, work) for soil in soils])[layers]
        states = zip(layers, np.interp(depths, sheet["depth"], sheet["theta"]), strict=True)
        return -floats([suction_at(soils[layer], theta, work, "initial_profile") for layer, theta in states])

    return head


def build_column(inputs: ColumnInputs, profile: Profile, work: Worksheet) -> Column:
    """The column. Each soil is scaled to its layer's K along the column."""
    vertical = inputs.direction == "vertical"
    along = profile if vertical else Profile(replace(layer, k_vertical=None) for layer in profile.layers)
    _, bottoms, soils = zip(*along.soils_between(0, inputs.length), strict=True)
    return Column(
        soils=[SoilWithVapour(soil=soil) for soil in soils] if inputs.vapour else soils,
        bottoms=bottoms,
        initial_head=_initial_head(inputs, soils, bottoms, work),
        top=_top(inputs, work),
        bottom=bottom_condition(inputs.bottom, inputs.length, profile, work, full=inputs.full is not False),
        gravity=float(vertical),
    )
