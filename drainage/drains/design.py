"""Parallel drains in a layered profile and what is asked of them, reduced to the terms of the spacing equations."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from drainage.drains.falling import FlowDepth
from drainage.drains.radial import Correction, reduced_depth
from drainage.numerics.arrays import Array, Values, floats
from drainage.soil import Profile
from drainage.soil.strata import Strata, over_layers

# A thickness (m) so small that the soil in it is that at one depth.
_FILM = 1e-7
_LEAST_YIELD = 1e-12


class Trapezoid(NamedTuple):
    """The wet part of a ditch, in metres. `side_slope` is horizontal over vertical."""

    bottom_width: Values
    water_height: Values
    side_slope: Values


@dataclass(frozen=True, kw_only=True, eq=False)
class Drains:
    """Drains at a `depth` (m) in the `strata`. Any number may be an array. `profile` gives the layers their soils.

    Their water stands at `outlet_depth` if it is held up. `entrance_resistance` (d/m) is the head that is lost on
    entry, per unit of flow into a metre of drain. A `ditch` has the `radius` of the pipe that stands in for it.
    """

    profile: Profile
    strata: Strata
    depth: Values
    radius: Values | None = None
    ditch: Trapezoid | None = None
    correction: Correction = "series"
    outlet_depth: Values | None = None
    entrance_resistance: Values = 0.0

    @cached_property
    def thickness(self) -> Values:
        """D (m), from the drains to the barrier."""
        thickness = self.strata.barrier_depth - self.depth
        return np.where(thickness > 1e-9 * self.depth, thickness, 0)[()]

    @cached_property
    def _shares_below(self) -> Array:
        """Each layer's share of the soil below the drains, or of that which they lie on."""
        barrier = self.strata.barrier_depth
        parts = self.strata.thicknesses(np.minimum(self.depth, barrier - _FILM), barrier)
        return floats(parts / over_layers(parts, np.ones(1))[..., None])

    @cached_property
    def k_below(self) -> Values:
        """K_b (m/d): the mean by thickness below the drains."""
        return over_layers(self._shares_below, self.strata.k)

    @cached_property
    def shrinkage(self) -> Values:
        """√(K_v/K) below the drains: the factor on horizontal lengths that makes the soil there isotropic."""
        if np.array_equal(self.strata.k, self.strata.k_vertical):
            return 1.0
        return 1 / over_layers(self._shares_below, np.sqrt(self.strata.k / self.strata.k_vertical))

    def scaled_radius(self, shrinkage: Values) -> Values:
        """The mean radius (m) of the ellipse that the drain becomes in the isotropic equivalent."""
        return floats(0 if self.radius is None else self.radius) * (1 + shrinkage) / 2

    @property
    def narrowest(self) -> Values:
        """The spacing (m) at which the drains would touch."""
        return np.maximum(np.pi * self.scaled_radius(self.shrinkage) / np.minimum(self.shrinkage, 1), 1e-3) * (1 + 1e-9)

    def equivalent_depth(self, spacing: Values) -> Values:
        """d (m)."""
        radius = self.scaled_radius(self.shrinkage)
        return reduced_depth(floats(spacing * self.shrinkage), floats(self.thickness), radius, self.correction)[()]

    @property
    def water_depth(self) -> Values:
        """Depth (m) of the water in the drains."""
        return self.depth if self.outlet_depth is None else np.minimum(self.outlet_depth, self.depth)

    def k_between(self, top: Values, bottom: Values) -> Values:
        """2G/h² (m/d) of the soil between a water table and a level h below it.

        This makes the term 4 K_a h² exact for Dupuit flow through any layers. A layer near the crest of the water table
        carries flow over only a small part of the span, so it counts for less than its thickness.
        """
        bottom = np.maximum(bottom, _FILM)
        top = np.clip(top, 0, bottom - _FILM)
        return 2 * self.strata.potential(top, bottom) / (bottom - top) ** 2

    def layers_between(self, top: float, bottom: float) -> dict[int, float]:
        """The thickness (m) of each layer between two depths, by its index. Slivers left by rounding are dropped."""
        parts = self.strata.thicknesses(top, bottom)
        return {int(index): float(parts[index]) for index in np.flatnonzero(parts > 1e-9 * parts.sum())}


@dataclass(frozen=True, kw_only=True, eq=False)
class Design:
    """Drains at a `spacing` (m), with the water table midway at `water_table_depth` (m). Any number may be an array.

    A steady design has a `recharge` and an `artesian_inflow` (m/d), or an `evaporation` (m/d) that the drains supply.
    A transient one starts from `initial_depth` (m) and lasts a `time` (d), or takes each of the `recharges` (m/d) in
    turn for a `time_step` (d). Without a `specific_yield`, that comes from the soils. The linear theories multiply
    their transmissivity by `section_factor`, which brings it onto that of the full section.
    """

    drains: Drains
    spacing: Values = np.nan
    water_table_depth: Values = np.nan
    recharge: Values = 0.0
    artesian_inflow: Values = 0.0
    evaporation: Values | None = None
    initial_depth: Values | None = None
    time: Values = np.nan
    recharges: tuple[float, ...] = ()
    time_step: Values = 1.0
    specific_yield: Values | None = None
    flow_depth: FlowDepth = "mean"
    section_factor: Values = 1.0

    def __getitem__(self, key: str) -> Values:
        """A quantity of the design or of its drains."""
        return getattr(self.drains if key in Drains.__dataclass_fields__ else self, key)

    def with_(self, key: str, value: Values) -> "Design":
        """The design with one such quantity changed."""
        if key in Drains.__dataclass_fields__:
            return replace(self, drains=replace(self.drains, **{key: value}))
        return replace(self, **{key: value})

    @property
    def discharge(self) -> Values:
        """What the drains carry away in the steady state (m/d)."""
        return self.recharge + self.artesian_inflow - (0 if self.evaporation is None else self.evaporation)

    @property
    def entrance_loss(self) -> Values:
        """Head (m) lost where the water enters a drain."""
        return self.drains.entrance_resistance * self.discharge * self.spacing

    @cached_property
    def level_depth(self) -> Values:
        """Depth (m) of the level that the soil drains to: the water in the drains, raised by any loss on entry."""
        if not np.any(self.drains.entrance_resistance):
            return self.drains.water_depth
        return self.drains.water_depth - self.entrance_loss

    @property
    def head(self) -> Values:
        """Height (m) of the water table above the drains."""
        return self.drains.depth - self.water_table_depth

    @property
    def net_head(self) -> Values:
        """Height (m) of the water table above the level that it drains to."""
        return self.level_depth - self.water_table_depth

    @property
    def initial_head(self) -> Values:
        """The net head (m) at first."""
        return 0.0 if self.initial_depth is None else self.level_depth - self.initial_depth

    @cached_property
    def equivalent_depth(self) -> Values:
        """d (m)."""
        return self.drains.equivalent_depth(self.spacing)

    @cached_property
    def transmissivity_below(self) -> Values:
        """K_b d (m²/d), with the transmissivity of any soil between the drains and the level that they hold."""
        drains = self.drains
        below = drains.k_below * self.equivalent_depth
        if self.level_depth is drains.depth:
            return below
        return below + drains.strata.transmissivity(self.level_depth, drains.depth)

    def k_above(self, net_head: Values) -> Values:
        """K_a (m/d) for a water table at a net head."""
        return self.drains.k_between(self.level_depth - net_head, self.level_depth)

    @cached_property
    def mean_yield(self) -> Values:
        """The specific yield between the first depth of the water table and the last.

        Soil that stays saturated releases nothing, and the water table then falls at once.
        """
        if self.specific_yield is not None:
            return self.specific_yield
        profile, first = self.drains.profile, self.level_depth - self.initial_head
        deepest = profile.soil_depth
        upper = np.clip(np.minimum(first, self.water_table_depth), 0, deepest - 1e-6)
        lower = np.clip(np.maximum(first, self.water_table_depth), upper + 1e-6, deepest)
        return np.maximum(profile.specific_yield(upper, lower), _LEAST_YIELD)


# How far a design does better than is asked, as the logarithm of a ratio: zero where its equation is met.
Margin = Callable[[Design], Values]


def log_ratio(done: Values, asked: Values) -> Values:
    """The margin of what is done over what is asked. It stays finite where either is zero or less."""
    return np.log(np.maximum(done, 1e-100) / np.maximum(asked, 1e-90))
