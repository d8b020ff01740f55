"""Solves any drain equation for any one of its quantities."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from drainage.drains.depths import bracket_shallowest, trial_depths
from drainage.drains.design import Design, Margin
from drainage.numerics.arrays import Array, Values, floats
from drainage.numerics.roots import increasing_root

WIDEST_SPACING = 1e5
# The unknowns that are depths below the ground. They may be zero, so they are compared by differences and not ratios.
DEPTH_UNKNOWNS = ("water_table_depth", "depth", "outlet_depth")
_LEAST_HEAD = 1e-12
_TOLERANCE = 1e-11
_FLUXES = (1e-12, 1e3)
_TIMES = (1e-9, 1e7)
# The width (m) to which the best depth is found, where that only just meets the criterion.
_PEAK_WIDTH = 1e-4
# The least first step from a guess, in the logarithm of the unknown.
_LEAST_STEP = 0.02
# A margin (a share of the discharge) within which an equation counts as met.
_MET = 1e-6


@dataclass(frozen=True)
class Solution:
    """A `design` with its unknown filled in, and the `margin` that is left.

    The margin is zero unless no value meets the equation. Then the unknown is at the end of its range, or at a jump.
    """

    design: Design
    margin: Values
    at_end: Values

    @property
    def falls_short(self) -> Values:
        """Where no value of the unknown is enough."""
        return self.at_end & (self.margin < -_MET)


@dataclass(frozen=True)
class _Range:
    """The unknown is `origin` + `sign`·exp(x), for exp(x) from `least` to `most`. The margin grows by `slope`·x."""

    least: Values
    most: Values
    slope: float
    origin: Values = 0.0
    sign: float = 1.0


def _range(design: Design, unknown: str) -> _Range:
    drains, supplied = design.drains, design.evaporation is not None
    if unknown == "spacing":
        return _Range(drains.narrowest, WIDEST_SPACING, -2)
    if unknown == "time":
        return _Range(*_TIMES, 1)
    if unknown == "evaporation":
        return _Range(*_FLUXES, -1)
    if unknown == "recharge":
        inflow = design.artesian_inflow
        return _Range(np.maximum(inflow, _FLUXES[0]), _FLUXES[1], -1, -inflow)
    if unknown == "outlet_depth":
        rise = np.maximum(design.water_table_depth - drains.depth, _LEAST_HEAD)
        return _Range(rise, design.water_table_depth, 1, design.water_table_depth, -1)
    level = design.level_depth
    if supplied:
        return _Range(_LEAST_HEAD, drains.strata.barrier_depth - level, 1, level)
    falling = design.initial_depth is not None and not design.recharges
    return _Range(_LEAST_HEAD, np.maximum(design.initial_head if falling else level, _LEAST_HEAD), 1, level, -1)


def more_is_safer(design: Design, unknown: str) -> bool:
    """Whether a greater value of the unknown widens the margin."""
    return unknown == "depth" or (span := _range(design, unknown)).slope * span.sign > 0


def solve(
    margin: Margin, design: Design, unknown: str, *, near: bool = False, tolerance: float = _TOLERANCE
) -> Solution:
    """Find the `unknown` at which the `margin` is zero, elementwise.

    A margin that is slow to compute does best from a design that is already `near` the answer. A depth is always sought
    from the top, since several may meet the equation.
    """
    if unknown == "depth":
        return shallowest(margin, design, tolerance=tolerance)
    span = _range(design, unknown)
    whole = np.log(span.least), np.log(np.maximum(span.most, span.least))

    def at(x: Values) -> Design:
        return design.with_(unknown, (span.origin + span.sign * np.exp(x))[()])

    def margin_anew(x: Values) -> Values:
        return margin(at(x))

    low, high = whole
    margin_at = _remembering(margin_anew) if near else margin_anew
    if near:
        guess = np.log(max(span.sign * (design[unknown] - span.origin), _LEAST_HEAD))
        low, high = _bracket_near(lambda x: margin_at(x) / span.slope, guess, float(low), float(high))
    x, left = _root(margin_at, low, high, span.slope, tolerance)
    at_low, at_high = x <= whole[0] + 10 * tolerance, x >= whole[1] - 10 * tolerance
    return Solution(at(np.where(at_low, whole[0], np.where(at_high, whole[1], x))), left, (at_low | at_high)[()])


def _remembering(function: Callable[[Values], Values]) -> Callable[[Values], Values]:
    """A slow function of one number, which is computed only once for each."""
    remembered = cache(function)
    return lambda x: remembered(float(x))


def _bracket_near(
    rising: Callable[[float], Values], guess: float, lowest: float, highest: float
) -> tuple[float, float]:
    """Two points between which a rising function is zero, by growing steps from a guess; or else an end, twice."""
    point = min(max(guess, lowest), highest)
    miss = float(rising(point))
    step = -np.sign(miss or 1) * min(max(1.2 * abs(miss), _LEAST_STEP), 1)
    while (following := min(max(point + step, lowest), highest)) != point:
        if rising(following) * step >= 0:
            return min(point, following), max(point, following)
        point, step = following, 1.5 * step
    return point, point


def _root(margin: Callable[[Array], Values], low: Values, high: Values, slope: float, tolerance: float) -> Values:
    """Where a margin is zero, and what is left of it. At a jump, the side is taken on which the criterion is met."""
    x = increasing_root(lambda x: floats(margin(x) / slope), low, high, tolerance=tolerance)
    left = margin(x)
    if np.any(short := left < -max(_MET, 10 * tolerance)):
        x = np.clip(x + 2 * tolerance * np.sign(slope) * short, low, high)
        left = margin(x)
    return x, left


def depth_range(design: Design) -> tuple[Values, Values]:
    """The least and greatest depths (m) at which the drains could lie."""
    drains, barrier = design.drains, design.drains.strata.barrier_depth
    least = np.maximum(design.water_table_depth, 0 if drains.outlet_depth is None else drains.outlet_depth)
    if design.initial_depth is not None:
        least = np.maximum(least, design.initial_depth)
    return np.minimum(least + 1e-6, barrier), barrier


def shallowest(
    margin: Margin,
    design: Design,
    *,
    tolerance: float = _TOLERANCE,
    slack: float = _MET,
    first: float | None = None,
    also: float | None = None,
) -> Solution:
    """The least depth at which the margin is zero, to a `tolerance` (m).

    A margin with a numerical error has that much `slack`. Depths above `first` (m) are known to fall short. The depth
    `also` (m) is tried beside the usual ones.
    """
    least, most = depth_range(design)
    depths = trial_depths(design.drains.strata, least, most)
    if also is not None and least < also < most:
        depths = np.sort(np.append(depths, also))
    if first is not None:
        depths = depths[depths >= min(first, most)]

    def margin_at(depth: Values) -> Values:
        return margin(design.with_("depth", floats(depth)[()]))

    width = max(10 * tolerance, _PEAK_WIDTH)
    shallow, deep, found = bracket_shallowest(margin_at, least, depths, width=width, slack=slack)
    depth, left = _root(margin_at, shallow, deep, 1, tolerance)
    return Solution(design.with_("depth", depth[()]), left, ~found)
