"""Drains at the bottom of a column: what they carry at each height of the water table."""

from functools import partial
from typing import Literal

import numpy as np

from drainage.drains.capacity import KEPT_WITHIN, hooghoudt_flows, section_share
from drainage.drains.column_capacity import ColumnCapacity
from drainage.drains.design import Design, Drains
from drainage.errors import DrainageError, refusal
from drainage.methods import _section
from drainage.methods._capacity import ratio_in_words, write_section_flows
from drainage.record.worksheet import Worksheet
from drainage.soil import Profile
from drainage.units.measures import CONDUCTIVITY, FLUX, LENGTH, TIME
from drainage.unsaturated import DrainLaw

# The pipes follow Hooghoudt's equation, alone or with the section as its check, or else they follow the section.
PipeLaw = Literal["unchecked", "checked", "section"]

_AT_THE_GROUND = "Drain flow with the water table at the ground"
_AT_LOWER_HEADS = "The same law gives the flow at each lower head h of the water table above the drains."


def resisted_drains(depth: float, resistance: float, work: Worksheet) -> DrainLaw:
    """Drains at a depth (m) whose flow is the head over a drainage resistance (d)."""
    work.let("h", depth, LENGTH)
    work.let("c", resistance, TIME)
    work.step(_AT_THE_GROUND, "q_d = h / c", depth / resistance, FLUX, note=_AT_LOWER_HEADS)
    return DrainLaw(depth=depth, flow=lambda heads: heads / resistance)


def pipe_drains(
    profile: Profile, work: Worksheet, *, depth: float, spacing: float, radius: float, law: PipeLaw
) -> DrainLaw:
    """Parallel pipes, with lengths in metres."""
    if spacing <= np.pi * radius:
        raise refusal("the drains would touch", "check the units of `spacing` and `radius`", "bottom", "spacing")
    if radius >= depth:
        raise refusal("the pipe reaches the ground", "check it and `drain_depth`", "bottom", "radius")
    design = Design(drains=Drains(profile=profile, strata=profile.strata, depth=depth, radius=radius), spacing=spacing)
    _write_hooghoudt(design, depth, work)
    work.assume("The column stands midway between the drains, which carry the steady flow for its water table.")
    by_formula = DrainLaw(depth=depth, flow=partial(hooghoudt_flows, design))
    if law == "unchecked":
        work.assume("The drains follow Hooghoudt's equation, which was not checked against the full section.")
        return by_formula
    capacity = ColumnCapacity(design.drains, spacing=spacing)
    try:
        flows = capacity.flows(spacing)
    except DrainageError:
        if law == "section":
            raise
        work.warn(
            "differs-from-full",
            "The full section could not be solved, so the drains follow Hooghoudt's equation unchecked. In layered "
            "soil it can be out severalfold. Check the drains' keys, or give a measured `resistance`.",
        )
        return by_formula
    write_section_flows(capacity, spacing, work)
    work.credit(_section.ALT)
    if law == "section":
        work.assume("The drains carry what the full section gives, and Hooghoudt's equation is shown for comparison.")
        return DrainLaw(depth=depth, flow=partial(capacity.discharge, flows))
    _judge_hooghoudt(capacity.farthest_ratio(spacing), work)
    return by_formula


def _judge_hooghoudt(ratio: float, work: Worksheet) -> None:
    """Say how far Hooghoudt's discharge is out, and to which side, for the section's discharge over his."""
    found = ratio_in_words(ratio, work)
    side = "too low, which is the unsafe side" if ratio < 1 else "too high, which is the safe side"
    work.check(
        "differs-from-full",
        section_share(ratio) == 0,
        f"{found}. That is within {KEPT_WITHIN:.0%}.",
        f"{found}, at the head where they differ most. The drains follow the equation, so at that head the water "
        f'table stands {side}. Add `law = "section"` to `bottom` to make them follow the section.',
    )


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
