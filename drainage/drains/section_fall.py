"""The full solution of a fall: Boussinesq's equation, with drains that take what the section says at every head.

Where the section carries more than Hooghoudt's equation, the transmissivity is raised to match. Where it carries less,
the extra head is lost beside the drains, as it is round a pipe in clay, so the water table stays flat as it falls.
A steady recharge would then give exactly the section's water table.
"""

import numpy as np

from drainage.drains import falling, recession
from drainage.drains.capacity import SectionCapacity, hooghoudt_flows
from drainage.drains.design import Design
from drainage.groundwater.transient import History, boussinesq
from drainage.groundwater.transient.strip import EntryLoss
from drainage.numerics.arrays import Array, floats

# A flat water table gives the drains more than the steady flow at first, so their law is continued this many times.
_REACH = 1e3


class SectionFall:
    """The fall from a `shape`, for designs in one soil. It keeps the sections that it has solved."""

    def __init__(self, shape: recession.Shape = "parabola") -> None:
        self.shape = shape
        self._capacities: dict[float, SectionCapacity] = {}

    def capacity(self, design: Design) -> SectionCapacity:
        """What the design's drains carry, at any head up to that at which the fall starts."""
        depth = float(design.drains.depth)
        if depth not in self._capacities:
            self._capacities[depth] = SectionCapacity(design.drains, highest_head=float(design.initial_head))
        return self._capacities[depth]

    def __call__(self, design: Design, times: Array) -> History:
        """The history of the fall, at increasing times (d)."""
        heads, potentials, entry = self._matched(design)
        transmissivities = np.diff(potentials) / np.diff(heads)
        soil = recession.strip(design, lambda levels: transmissivities[np.searchsorted(heads, levels) - 1])
        return boussinesq(
            soil, times, initial_levels=lambda x: self.initial_heads(design, x / soil.length), entry=entry
        )

    def initial_heads(self, design: Design, across: Array) -> Array:
        """The heads (m) at first, at shares of the spacing. A parabola rises from the level beside the drains."""
        highest = float(design.initial_head)
        if self.shape == "flat":
            return np.full(across.shape, highest)
        heads, potentials, entry = self._matched(design)
        beside_drain = np.interp(entry.potentials[-2], potentials, heads)
        return floats(beside_drain + (highest - beside_drain) * falling.initial_shape(across))

    def _matched(self, design: Design) -> tuple[Array, Array, EntryLoss]:
        """Heads (m) from zero, the potential ∫T dh (m³/d) at each, and the part of it that is lost beside a drain."""
        capacity, spacing = self.capacity(design), float(design.spacing)
        by_section = np.append(0, capacity.flows(spacing))
        by_formula = np.append(0, hooghoudt_flows(design, capacity.heads))
        shortfall = np.append(0, np.cumsum(np.maximum(np.diff(by_formula) - np.diff(by_section), 0)))
        # A steady recharge q needs a potential of qL²/8 midway, and sends qL/2 into each side of a drain.
        potentials, lost = (by_section + shortfall) * spacing**2 / 8, shortfall * spacing**2 / 8
        flows = by_section * spacing / 2
        entry = EntryLoss(np.append(flows, _REACH * flows[-1]), np.append(lost, _REACH * lost[-1]))
        return np.append(0, capacity.heads), potentials, entry
