"""The seepage potential E = ∫K p dz, and the heights that follow from it (Youngs 1987).

The horizontal flow per metre is exactly −grad E. Where open water stands against the soil, E is Girinskii's potential
G of its level, whatever seepage face lies above. Elsewhere G = E gives only an estimate of the water table.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from drainage.numerics.arrays import Array, Values, floats, require, require_not_negative, require_positive
from drainage.soil import Layer, Profile

_SLICES = 500


def smooth_profile(depths: ArrayLike, k: ArrayLike, *, exponential: bool = False) -> Profile:
    """A profile whose K (m/d) varies linearly or exponentially between depths (m). The last depth is the barrier.

    It is made of thin slices, each with its exact mean K. Above the first depth K is constant.

    >>> round(float(smooth_profile([0, 3], [2, 0.5]).potential(3)), 4)
    4.5
    """
    depths, k = floats(depths), floats(k)
    require_not_negative(depths=depths)
    require_positive(k=k)
    require(len(depths) > 1 and np.all(np.diff(depths) > 0), "depths", "two or more, each deeper than the last")
    layers = [Layer(bottom=depths[0], k=k[0])] if depths[0] > 0 else []
    for (top, bottom), (upper, lower) in zip(pairwise(depths), pairwise(k), strict=True):
        count = int(np.ceil(_SLICES * (bottom - top) / (depths[-1] - depths[0])))
        ends = (np.geomspace if exponential else np.linspace)(upper, lower, count + 1)
        growth = np.log(lower / upper) / count
        means = ends[:-1] * np.expm1(growth) / growth if exponential and growth else (ends[:-1] + ends[1:]) / 2
        bottoms = np.linspace(top, bottom, count + 1)[1:]
        layers += [Layer(bottom=depth, k=mean) for depth, mean in zip(bottoms.tolist(), means.tolist(), strict=True)]
    return Profile(layers)


@dataclass(frozen=True)
class Aquifer:
    """A profile as horizontal flow sees it. With a `thickness` (m) it is confined: sealed at that level.

    >>> confined = Aquifer(Profile([Layer(bottom=10, k=2)]), thickness=4)
    >>> float(confined.potential(12)), float(confined.level(80))
    (80.0, 12.0)
    """

    profile: Profile
    thickness: float | None = None

    def __post_init__(self) -> None:
        require(0 < self.top <= self.ground * (1 + 1e-9), "thickness", "above zero and within the profile")

    @property
    def ground(self) -> float:
        """Level of the ground (m)."""
        return self.profile.barrier_depth

    @property
    def top(self) -> float:
        """Level (m) of the top of the soil that carries water."""
        return self.ground if self.thickness is None else self.thickness

    def transmissivity(self, level: ArrayLike) -> Values:
        """∫K dz (m²/d) from the barrier to a level, or to the top if that is lower."""
        return self.profile.transmissivity(self.ground - self._within(level), self.ground)

    def potential(self, level: ArrayLike) -> Values:
        """G = ∫K(z)(H − z) dz (m³/d) over the wet soil, for a head at the level H. Above the top it is linear in H."""
        wet = self._within(level)
        return self.profile.potential(wet) + self.transmissivity(self.top) * (floats(level) - wet)

    def level(self, potential: ArrayLike) -> Values:
        """The head (m above the barrier) at which G equals a potential. It may lie above the top."""
        within = np.minimum(potential, self.potential(self.top))
        return self.profile.level_at_potential(within) + (floats(potential) - within) / self.transmissivity(self.top)

    def water_table(self, potential: ArrayLike) -> Values:
        """Girinskii's estimate of the water table (m above the barrier), cut off at the ground."""
        return np.minimum(self.level(potential), self.ground)

    def level_bounds(self, potential: float, *, recharge: float, artesian_inflow: float = 0) -> tuple[float, float]:
        """Youngs' bounds (m) on the water table at a divide with the seepage potential E, cut off at the ground.

        A downward flux w at every height would give E = ∫₀ᴴ (1 − w/K_v) T(z) dz. At a divide w runs from the
        recharge at the water table to minus the artesian inflow at the barrier, and these two give the bounds.
        The upper one takes in any water that the recharge perches on tight soil higher up.

        >>> np.round(Aquifer(Profile([Layer(bottom=5, k=1)])).level_bounds(2, recharge=0.36), 6)
        array([2. , 2.5])
        """
        least, most = sorted((recharge, -artesian_inflow))
        upper = self._perched_above(self._level_under(most, potential, highest=True), recharge)
        return self._level_under(least, potential, highest=False), upper

    def potential_bounds(self, level: float, *, recharge: float) -> tuple[float, float]:
        """The potentials (m³/d) beyond which first the upper and then the lower of `level_bounds` is above a level (m).

        The first is negative if perched water stands above the level whatever the potential.

        >>> np.round(Aquifer(Profile([Layer(bottom=5, k=1)])).potential_bounds(2.5, recharge=0.36), 6)
        array([2.   , 3.125])
        """
        least, most = sorted((recharge, 0))
        levels, _, hydrostatic, reached = self._under(least)
        here = float(self.potential(level))
        lower = max(float(np.interp(here, hydrostatic, reached)), reached[levels <= level].max())
        if self._perched_above(0, recharge) > level:
            return -1.0, lower
        levels, _, hydrostatic, reached = self._under(most)
        return min(float(np.interp(here, hydrostatic, reached)), reached[levels >= level].min()), lower

    def _perched_above(self, level: float, recharge: float) -> float:
        """The top (m) of the uppermost water that soil too tight for the recharge holds up, or else the `level`."""
        pressure, highest = 0.0, level
        bases = [self.ground - layer.bottom for layer in self.profile.layers]
        for layer, base, top in reversed(list(zip(self.profile.layers, bases, [self.ground, *bases], strict=False))):
            if top <= level:
                continue
            start, gain = max(base, level), recharge / (layer.k_vertical or layer.k) - 1
            at_top = pressure + gain * (top - start)
            if at_top >= 0:
                highest = top
            elif pressure > 0:
                highest = start - pressure / gain
            pressure = max(at_top, 0)
        return highest

    def _under(self, flux: float) -> tuple[Array, Array, Array, Array]:
        """The levels that part the layers, each layer's 1 − w/K_v, and at those levels G, and E under the flux w."""
        layers = self.profile.layers[::-1]
        levels = np.append([self.ground - layer.bottom for layer in layers], self.ground)
        weights = floats([1 - flux / (layer.k_vertical or layer.k) for layer in layers])
        hydrostatic = floats(self.potential(levels))
        return levels, weights, hydrostatic, np.append(0, np.cumsum(weights * np.diff(hydrostatic)))

    def _level_under(self, flux: float, potential: float, *, highest: bool) -> float:
        """The lowest or highest level that has a potential under a flux. They differ if the flux exceeds some K_v."""
        _, weights, hydrostatic, reached = self._under(flux)
        short = reached <= potential
        if short[-1] if highest else short.all():
            return self.ground
        index = np.flatnonzero(short)[-1] if highest else np.argmin(short) - 1
        return float(self.water_table(hydrostatic[index] + (potential - reached[index]) / weights[index]))

    def _within(self, level: ArrayLike) -> Array:
        return floats(np.minimum(level, min(self.top, self.ground)))
