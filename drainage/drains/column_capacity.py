"""The capacity of drains under a column of soil, which works out for itself what the upper layers let down."""

import numpy as np

from drainage.drains.capacity import SectionCapacity
from drainage.drains.design import Drains
from drainage.numerics.arrays import Array, floats

# A discharge that reaches this share of the vertical K of the soil above the water table is held back by that soil.
_HELD_BACK = 0.9


class ColumnCapacity(SectionCapacity):
    """The section's discharge at heads up to the ground, without the limit that a tight layer sets on steady rain.

    In a steady section no more reaches the drains than the tightest layer lets down. A water table that falls beneath
    that layer is not so limited. There the discharge is that of a section from which the layer is left out.
    """

    def __init__(self, drains: Drains, *, spacing: float) -> None:
        super().__init__(drains, highest_head=float(drains.water_depth), spacing=spacing)
        self._beneath: dict[int, SectionCapacity] = {}

    def flows(self, spacing: float) -> Array:
        """The discharge (m/d) at each of the `heads`, for drains at a spacing (m)."""
        flows, strata = super().flows(spacing), self.drains.strata
        uppermost = 0
        for layer in list(self.drains.layers_between(0, float(self.drains.water_depth)))[1:]:
            head = float(self.drains.water_depth - strata.tops[layer])
            percolation = strata.k_vertical[uppermost:layer].min()
            is_held_back = np.interp(head, self.heads, flows) >= _HELD_BACK * percolation
            if is_held_back and strata.k_vertical[layer] > percolation:
                if layer not in self._beneath:
                    self._beneath[layer] = SectionCapacity(self.drains, highest_head=head, spacing=self.spacing)
                beneath, uppermost = self._beneath[layer], layer
                flows = floats(np.maximum(flows, np.interp(self.heads, beneath.heads, beneath.flows(spacing))))
        return flows
