"""The layered profile, from the ground to the barrier."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from drainage.errors import refusal
from drainage.numerics.arrays import Array, Values, floats, require, require_not_negative, require_positive
from drainage.soil.soil import Soil
from drainage.soil.strata import Strata


@dataclass(frozen=True, kw_only=True)
class Layer:
    """One layer: the depth of its `bottom` (m), its horizontal `k` (m/d), and optionally its soil and vertical K."""

    bottom: float
    k: float
    soil: Soil | None = None
    k_vertical: float | None = None

    def __post_init__(self) -> None:
        require_positive(bottom=self.bottom, k=self.k)
        if self.k_vertical is not None:
            require_positive(k_vertical=self.k_vertical)

    @cached_property
    def vertical_soil(self) -> Soil | None:
        """The soil, with the layer's own vertical K. That scales its whole curve, unless it has a `k_matrix`."""
        k = self.k_vertical or self.k
        return self.soil if self.soil is None or self.soil.k == k else replace(self.soil, k=k)


class Profile:
    """Layers listed from the top. The last bottom is the barrier.

    A depth is measured down from the ground and a level up from the barrier, both in metres.

    >>> profile = Profile([Layer(bottom=2, k=0.5), Layer(bottom=6, k=2)])
    >>> float(profile.transmissivity(1, 6))
    8.5
    """

    def __init__(self, layers: Iterable[Layer]) -> None:
        self.layers = tuple(layers)
        require(len(self.layers) > 0, "layers", "a list of at least one layer")
        self._bottoms = floats([layer.bottom for layer in self.layers])
        self._k = floats([layer.k for layer in self.layers])
        self.strata = Strata(self._bottoms, self._k, floats([layer.k_vertical or layer.k for layer in self.layers]))
        self._tops = self.strata.tops
        require(self._bottoms > self._tops, "layers", "listed from the top, each bottom deeper than the last")

    @property
    def barrier_depth(self) -> float:
        """Depth of the impermeable base (m)."""
        return self.layers[-1].bottom

    @property
    def soil_depth(self) -> float:
        """Depth (m) down to which every layer has a soil."""
        bare = (top for top, layer in zip(self._tops.tolist(), self.layers, strict=True) if layer.soil is None)
        return next(bare, self.barrier_depth)

    def k_at(self, depth: ArrayLike) -> Values:
        """Horizontal conductivity (m/d) at a depth. A boundary belongs to the layer below it."""
        return self._k[self._index(depth)]

    def thicknesses(self, top: ArrayLike, bottom: ArrayLike) -> Array:
        """How much (m) of each layer lies between two depths. The layers lie along a new last axis."""
        require_not_negative(top=top, bottom=bottom)
        return self.strata.thicknesses(top, bottom)

    def transmissivity(self, top: ArrayLike, bottom: ArrayLike) -> Values:
        """∫K dz (m²/d) between two depths."""
        return self.thicknesses(top, bottom) @ self._k

    def down_to(self, depth: float) -> "Profile":
        """The same profile with its barrier raised to `depth`."""
        require(0 < depth <= self.barrier_depth, "depth", "below the ground and not below the barrier")
        return Profile(
            Layer(bottom=min(layer.bottom, depth), k=layer.k, soil=layer.soil, k_vertical=layer.k_vertical)
            for layer, top in zip(self.layers, self._tops, strict=True)
            if top < depth
        )

    def unscaled(self) -> "Profile":
        """The same profile, in which a K that is far from a soil's own acts only near saturation."""
        return Profile(
            replace(layer, soil=layer.vertical_soil.unscaled()) if layer.vertical_soil else layer
            for layer in self.layers
        )

    def potential(self, level: ArrayLike) -> Values:
        """Girinskii's potential G = ∫₀ᴴ K(z)(H − z) dz (m³/d) for a water table at level H (Youngs 1987)."""
        require((floats(level) >= 0) & (floats(level) <= self.barrier_depth), "level", "within the profile")
        return self.strata.potential(self.barrier_depth - floats(level), self.barrier_depth)

    def level_at_potential(self, potential: ArrayLike) -> Values:
        """The inverse of `potential`: the level (m) of the water table."""
        bases = (self.barrier_depth - self._bottoms)[::-1]
        at_bases = self.potential(bases)
        target = floats(potential)
        most = self.potential(self.barrier_depth) * (1 + 1e-12)
        require((target >= 0) & (target <= most), "potential", "between zero and that of a saturated profile")
        index = np.searchsorted(at_bases, target, side="right") - 1
        excess = target - at_bases[index]
        below = self.transmissivity(self._bottoms[::-1], self.barrier_depth)[index]
        divisor = below + np.sqrt(below**2 + 2 * self._k[::-1][index] * excess)
        return np.minimum(bases[index] + 2 * excess / np.where(divisor > 0, divisor, 1), self.barrier_depth)

    def theta(self, depth: ArrayLike, water_table_depth: ArrayLike) -> Values:
        """Water content at a depth, at rest above a water table."""
        index, suction = self._index(depth), floats(water_table_depth) - floats(depth)
        theta = np.empty(suction.shape)
        for number in np.unique(index):
            theta[index == number] = self._soil(int(number)).theta(suction[index == number])
        return theta[()]

    def drained_volume(self, water_table_depth: ArrayLike) -> Values:
        """Air-filled volume (m³ per m²) between the ground and a water table at rest."""
        depth = floats(water_table_depth)
        require((depth >= 0) & (depth <= self.barrier_depth), "water_table_depth", "within the profile")
        volume = np.zeros(depth.shape)
        for number in np.flatnonzero(self._tops < depth.max(initial=0)):
            soil = self._soil(int(number))
            volume += soil.drained_volume(np.maximum(depth - self._tops[number], 0))
            volume -= soil.drained_volume(np.maximum(depth - self._bottoms[number], 0))
        return volume[()]

    def specific_yield(self, initial_depth: ArrayLike, final_depth: ArrayLike) -> Values:
        """Water released per metre of fall of the water table, between two states of rest."""
        fall = floats(final_depth) - floats(initial_depth)
        require(fall != 0, "final_depth", "different from initial_depth")
        return (self.drained_volume(final_depth) - self.drained_volume(initial_depth)) / fall

    def specific_yield_at(self, water_table_depth: ArrayLike) -> Values:
        """Water released per metre of a small fall from a depth. In uniform soil it is θ_s less θ at the ground."""
        depth = floats(water_table_depth)
        released = np.zeros(depth.shape)
        for top, bottom, soil in self.soils_between(0, float(depth.max())):
            released += soil.theta(np.maximum(depth - bottom, 0)) - soil.theta(np.maximum(depth - top, 0))
        return np.maximum(released, 0)

    def soils_between(self, top: float, bottom: float) -> list[tuple[float, float, Soil]]:
        """The top, bottom and `vertical_soil` of each layer's part between two depths, from the top down."""
        require(0 <= top <= bottom <= self.barrier_depth * (1 + 1e-9), "depth", "within the profile")
        parts = zip(np.maximum(self._tops, top).tolist(), np.minimum(self._bottoms, bottom).tolist(), strict=True)
        return [(upper, lower, self._soil(at)) for at, (upper, lower) in enumerate(parts) if lower > upper * (1 + 1e-9)]

    def _index(self, depth: ArrayLike) -> Values:
        require((floats(depth) >= 0) & (floats(depth) <= self.barrier_depth), "depth", "within the profile")
        return np.searchsorted(self._tops, floats(depth), side="right") - 1

    def _soil(self, index: int) -> Soil:
        soil = self.layers[index].vertical_soil
        if soil is None:
            raise refusal(f"layer {index + 1} has no retention curve", "give it a `soil`")
        return soil
