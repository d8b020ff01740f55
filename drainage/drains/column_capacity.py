"""The capacity of drains under a model of the soil that works out for itself what the upper layers let down."""

import numpy as np

from drainage.drains.capacity import SectionCapacity
from drainage.drains.design import Drains
from drainage.numerics.arrays import Array, floats


class ColumnCapacity(SectionCapacity):
    """The section's discharge at heads up to the ground, without the limit that a tight layer sets on steady rain.

    In a steady section no more reaches the drains than the tightest layer lets down. A water table that falls beneath
    that layer is not so limited. There the discharge is that of a section from which the layer is left out.
    """

    def __init__(self, drains: Drains, *, spacing: float = 1.0) -> None:
        super().__init__(drains, highest_head=float(drains.water_depth), spacing=spacing)

    def flows(self, spacing: float) -> Array:
        """The discharge (m/d) at each of the `heads`, for drains at a spacing (m)."""
        capacity = SectionCapacity(self.drains, highest_head=float(self.heads[-1]), spacing=self.spacing)
        flows = capacity.flows(spacing)
        while (head := capacity.head_beneath_perching(spacing)) is not None:
            capacity = SectionCapacity(self.drains, highest_head=head, spacing=self.spacing)
            flows = floats(np.maximum(flows, np.interp(self.heads, capacity.heads, capacity.flows(spacing))))
        return flows
