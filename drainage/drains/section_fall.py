"""The full solution of a fall: Boussinesq's equation, with drains that take what the section says at every head.

Where the section carries more than Hooghoudt's equation, the transmissivity is raised to match. Where it carries less,
the extra head is lost beside the drains, as it is round a pipe in clay, so the water table stays flat as it falls.
A steady recharge would then give exactly the section's water table.
"""

from dataclasses import replace

import numpy as np

from drainage.drains import falling, recession
from drainage.drains.capacity import SectionCapacity, hooghoudt_flows
from drainage.drains.design import Design
from drainage.drains.recession import Shape
from drainage.groundwater.transient import Forcing, History, boussinesq
from drainage.groundwater.transient.strip import EntryLoss
from drainage.numerics.arrays import Array, floats

# A flat water table gives the drains more than the steady flow at first, so their law is continued this many times.
_REACH = 1e3
# The shares of the time at which perched water is looked at, to see when it has gone.
_LOOKS = np.linspace(0, 1, 41)[1:] ** 2


def capacity_of(design: Design) -> SectionCapacity:
    """What the drains of a fall carry, at any head up to that at which it starts."""
    return SectionCapacity(design.drains, highest_head=float(design.initial_head))


def by_section(design: Design, times: Array, *, shape: Shape = "parabola") -> History:
    """The fall from a `shape`, at increasing times (d).

    If a tight layer lets down less than the drains could carry, the water on it is perched, and falls no faster than
    it gets through. Meanwhile it feeds a second water table beneath the layer, which is the result once it has gone.
    """
    base = capacity_of(design).head_beneath_perching(float(design.spacing))
    if base is None:
        return _follow(design, times, shape)
    looks = np.union1d(times, times[-1] * _LOOKS)
    perched = _follow(design, looks, shape)
    heads = np.append(design.initial_head, perched.midpoint_levels)
    if heads[-1] >= base:
        return _follow(design, times, shape)
    emptied = float(np.interp(-base, -heads, np.append(0, looks)))
    perched_water = float(np.diff(recession.strip(design).medium.storage([base, design.initial_head]))[0])
    feeding = (Forcing(0, perched_water / emptied, 0, 0), Forcing(emptied, 0, 0, 0))
    beneath = _follow(design.with_("initial_depth", design.level_depth - base), times, shape, feeding)
    uppermost = np.where(times < emptied, np.interp(times, looks, perched.midpoint_levels), beneath.midpoint_levels)
    return replace(beneath, midpoint_levels=uppermost, released=beneath.released + perched_water)


def initial_heads(design: Design, shape: Shape, across: Array) -> Array:
    """The heads (m) at first, at shares of the spacing. A parabola rises from the level beside the drains."""
    highest = float(design.initial_head)
    if shape == "flat":
        return np.full(across.shape, highest)
    heads, potentials, entry = _matched(design)
    beside_drain = np.interp(entry.potentials[-2], potentials, heads)
    return floats(beside_drain + (highest - beside_drain) * falling.initial_shape(across))


def _follow(design: Design, times: Array, shape: Shape, forcing: tuple[Forcing, ...] = ()) -> History:
    """The fall of one water table, which a `forcing` may feed."""
    heads, potentials, entry = _matched(design)
    transmissivities = np.diff(potentials) / np.diff(heads)
    soil = recession.strip(design, lambda levels: transmissivities[np.searchsorted(heads, levels) - 1])
    soil = replace(soil, forcing=forcing or soil.forcing)
    return boussinesq(soil, times, initial_levels=lambda x: initial_heads(design, shape, x / soil.length), entry=entry)


def _matched(design: Design) -> tuple[Array, Array, EntryLoss]:
    """Heads (m) from zero, the potential ∫T dh (m³/d) at each, and the part of it that is lost beside a drain."""
    capacity, spacing = capacity_of(design), float(design.spacing)
    section_flows = np.append(0, capacity.flows(spacing))
    formula_flows = np.append(0, hooghoudt_flows(design, capacity.heads))
    shortfall = np.append(0, np.cumsum(np.maximum(np.diff(formula_flows) - np.diff(section_flows), 0)))
    # A steady recharge q needs a potential of qL²/8 midway, and sends qL/2 into each side of a drain.
    potentials, lost = (section_flows + shortfall) * spacing**2 / 8, shortfall * spacing**2 / 8
    flows = section_flows * spacing / 2
    entry = EntryLoss(np.append(flows, _REACH * flows[-1]), np.append(lost, _REACH * lost[-1]))
    return np.append(0, capacity.heads), potentials, entry
