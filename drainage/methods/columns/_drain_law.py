"""Drains at the bottom of a column: what they carry at each height of the water table."""

from functools import partial

import numpy as np

from drainage.drains.capacity import hooghoudt_flows
from drainage.drains.column_capacity import ColumnCapacity
from drainage.drains.design import Design, Drains
from drainage.errors import DrainageError, refusal
from drainage.methods._capacity import write_capacity
from drainage.record.worksheet import Worksheet
from drainage.soil import Profile
from drainage.units.measures import CONDUCTIVITY, FLUX, LENGTH, TIME
from drainage.unsaturated import DrainLaw

_AT_THE_GROUND = "Drain flow with the water table at the ground"
_AT_LOWER_HEADS = "The same law gives the flow at each lower head h of the water table above the drains."


def resisted_drains(depth: float, resistance: float, work: Worksheet) -> DrainLaw:
    """Drains at a depth (m) whose flow is the head over a drainage resistance (d)."""
    work.let("h", depth, LENGTH)
    work.let("c", resistance, TIME)
    work.step(_AT_THE_GROUND, "q_d = h / c", depth / resistance, FLUX, note=_AT_LOWER_HEADS)
    return DrainLaw(depth=depth, flow=lambda heads: heads / resistance)


def pipe_drains(
    profile: Profile, work: Worksheet, *, depth: float, spacing: float, radius: float, full: bool
) -> DrainLaw:
    """Parallel pipes, with lengths in metres. With `full`, the section's law replaces Hooghoudt's where they differ."""
    if spacing <= np.pi * radius:
        raise refusal("the drains would touch", "check the units of `spacing` and `radius`", "bottom", "spacing")
    if radius >= depth:
        raise refusal("the pipe reaches the ground", "check it and `drain_depth`", "bottom", "radius")
    design = Design(drains=Drains(profile=profile, strata=profile.strata, depth=depth, radius=radius), spacing=spacing)
    _write_hooghoudt(design, depth, work)
    work.assume("The column stands midway between the drains, which carry the steady flow for its water table.")
    by_formula = DrainLaw(depth=depth, flow=partial(hooghoudt_flows, design))
    if not full:
        work.assume("The drains follow Hooghoudt's equation, which was not checked against the full section.")
        return by_formula
    capacity = ColumnCapacity(design.drains, spacing=spacing)
    try:
        flow = capacity.law(spacing)
    except DrainageError:
        work.warn(
            "differs-from-full",
            "The full section could not be solved, so the drains follow Hooghoudt's equation unchecked. In layered "
            "soil it can be out severalfold. Check the drains' keys, or give a measured `resistance`.",
        )
        return by_formula
    write_capacity(capacity, spacing, work)
    return DrainLaw(depth=depth, flow=flow)


def _write_hooghoudt(design: Design, head: float, work: Worksheet) -> None:
    work.let("h", head, LENGTH)
    work.let("L", design.spacing, LENGTH)
    note = "After van der Molen and Wesseling."
    work.step("Equivalent depth below the drains", "d", design.equivalent_depth, LENGTH, note=note)
    work.step("Conductivity below the drains", "K_b", design.drains.k_below, CONDUCTIVITY)
    work.step("Conductivity above the drains", "K_a", design.k_above(head), CONDUCTIVITY)
    work.step(
        f"{_AT_THE_GROUND}, by Hooghoudt's equation",
        "q_d = (8 * K_b * d * h + 4 * K_a * h ** 2) / L ** 2",
        float(hooghoudt_flows(design, head)),
        FLUX,
        note=_AT_LOWER_HEADS,
    )
