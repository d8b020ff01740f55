"""Parallel pipes or ditches by the full two-dimensional solution, in layered and anisotropic soil."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from drainage.drains.flooding import FloodError
from drainage.errors import ConvergenceError, InputError, refusal
from drainage.groundwater.section import TOLERANCE, Ditch, Pipe, Section, SectionFlow, solve_section
from drainage.numerics.arrays import require
from drainage.soil import Profile

# The search closes in on coarse meshes, which cost little, before it turns to fine ones.
_ROUGH_TOLERANCE = 0.2
_ROUGH_MISS = 0.03
_MOST_TRIALS = 30
_LONGEST_STEP = math.log(4)
_WIDEST_SPACING = 1e5
_LINEAR_BELOW = 0.1
_NEGLIGIBLE = 1e-6


@dataclass(frozen=True)
class SectionDrains:
    """A steady state: the `spacing` (m) between centres, the `recharge` (m/d), and the `head` (m) midway.

    `error` (m) estimates the numerical error of the head. `flow` is the section from a drain, at x = 0, to the
    midpoint. Its top layer is continued above the ground, which alters nothing below the ground.
    """

    spacing: float
    recharge: float
    head: float
    error: float
    flow: SectionFlow


def solve_drains(
    profile: Profile,
    drain: Pipe | Ditch,
    *,
    spacing: float | None = None,
    recharge: float | None = None,
    head: float | None = None,
    artesian_inflow: float = 0.0,
    tolerance: float = TOLERANCE,
) -> SectionDrains:
    """Solve for whichever of `spacing` (m), `recharge` (m/d) and `head` (m) is left out.

    The head is the height of the uppermost water table above the water in the drains, midway between them.
    `artesian_inflow` (m/d) is negative for deep seepage, and the recharge for evaporation from the water table. A
    ditch, or a pipe with a `submergence`, may feed the soil, and then the head is negative. It holds for any steady
    flow that keeps the water table between the barrier and the ground, with no capillary fringe.

    >>> from drainage.soil import Layer
    >>> soil, pipe = Profile([Layer(bottom=6.4, k=0.5)]), Pipe(level=5, radius=0.004)
    >>> round(solve_drains(soil, pipe, spacing=30, recharge=0.0075).head, 2)
    0.8
    """
    require([spacing, recharge, head].count(None) == 1, "spacing", "given with one of recharge and head, or left out")
    drains = _Drains(profile, drain, artesian_inflow, tolerance)
    drains.check(spacing, recharge, head)
    if head is None:
        assert spacing is not None
        assert recharge is not None
        return drains.head(spacing, recharge)
    if spacing is None:
        assert recharge is not None
        return drains.spacing(recharge, head)
    return drains.recharge(spacing, head)


@dataclass(frozen=True)
class _Drains:
    profile: Profile
    drain: Pipe | Ditch
    inflow: float
    tolerance: float

    @property
    def depth(self) -> float:
        return self.profile.barrier_depth - self.drain.level

    @property
    def narrowest(self) -> float:
        """The least spacing (m) that leaves soil between the drains."""
        return max(2.2 * float(self.drain.wall(self.depth)[0].max()), 1e-3 * self.depth)

    @property
    def can_feed(self) -> bool:
        """Whether the water in the drains is held, so that they can give as well as take."""
        return self.drain.water_height > 0 if isinstance(self.drain, Ditch) else self.drain.submergence > 0

    def check(self, spacing: float | None, recharge: float | None, head: float | None) -> None:
        require(self.depth >= 0, "depth", "below the ground")
        if spacing is not None:
            require(spacing >= self.narrowest, "spacing", "wide enough to leave soil between the drains")
        if head is not None:
            require(head > 0 or (head < 0 and self.can_feed), "head", "above zero, unless drains feed the soil")
            require(head <= self.depth * (1 + 1e-9), "head", "no more than the depth of the drains")
            require(head > -self.drain.level, "head", "such that the water table is above the barrier")
        if recharge is not None:
            require(math.isfinite(recharge), "recharge", "a finite number")
            if not (recharge + self.inflow > 0 or self.can_feed):
                raise refusal("no water reaches the drains", "give a recharge above any deep seepage", "recharge")
            if recharge >= self._tightest_above(self.depth if head is None else head):
                raise _perched("recharge")

    def head(self, spacing: float, recharge: float) -> SectionDrains:
        found = self._solve(spacing, recharge, self.tolerance)
        if found.head > self.depth + found.error:
            raise FloodError.at_spacing()
        return _wet_throughout(replace(found, head=min(found.head, self.depth)), "spacing")

    def spacing(self, recharge: float, head: float) -> SectionDrains:
        supply = recharge + self.inflow
        if supply * head <= 0:
            need = "above the water in the drains needs a net gain" if head > 0 else "below that water needs a net loss"
            raise refusal(f"a water table {need}", "check the signs of the recharge and the seepage", "recharge")
        guess = 10 * self.profile.barrier_depth
        for _ in range(_MOST_TRIALS):
            guess *= (self._rough_supply(guess, head) / supply) ** 0.25
        remedy = "lay the drains deeper, or allow a higher water table" if head > 0 else "raise the water in the drains"
        touching = f"even drains that touch would not hold the water table so {'low' if head > 0 else 'high'}"
        faults = (
            refusal(touching, remedy, "water_table_depth"),
            refusal("drains 100 km apart would suffice", "check the units of K and the recharge", "recharge"),
        )

        def solve(point: float, tolerance: float) -> SectionDrains:
            return self._solve(math.exp(point), recharge, tolerance)

        search = _Search(solve, head, (math.log(self.narrowest), math.log(_WIDEST_SPACING)), faults, slope=1.5)
        return _wet_throughout(search.run(math.log(guess), self.tolerance), "water_table_depth")

    def recharge(self, spacing: float, head: float) -> SectionDrains:
        # The search runs along arsinh(supply/unit), which is like a logarithm but passes through zero.
        unit = _LINEAR_BELOW * self._rough_supply(spacing, head)
        most = 0.999 * self._tightest_above(head) + self.inflow
        least = -1e4 * abs(unit) if head < 0 else self.inflow if self.can_feed else max(self.inflow, 1e-6 * unit)
        if most <= least:
            raise _perched("water_table_depth")
        too_high = "with no recharge" if least == self.inflow else "by the time that water reaches the drains,"
        faults = [
            refusal(
                f"{too_high} the water table is already higher than that", "allow a higher one", "water_table_depth"
            ),
            _perched("water_table_depth"),
        ]
        low, high = sorted(math.asinh(supply / unit) for supply in (least, most))

        def solve(point: float, tolerance: float) -> SectionDrains:
            return self._solve(spacing, unit * math.sinh(point) - self.inflow, tolerance)

        search = _Search(solve, head, (low, high), faults if head > 0 else faults[::-1], slope=0.85)
        return _wet_throughout(search.run(math.asinh(1 / _LINEAR_BELOW), self.tolerance), "water_table_depth")

    def _solve(self, spacing: float, recharge: float, tolerance: float) -> SectionDrains:
        # With room above the ground, the head goes on rising past it, and a search can close in from both sides.
        room = max(self.depth, 0.01 * self.profile.barrier_depth)
        raised = Profile(replace(layer, bottom=layer.bottom + room) for layer in self.profile.layers)
        section = Section(
            profile=raised, end=spacing / 2, drain=self.drain, recharge=recharge, artesian_inflow=self.inflow
        )
        flow = solve_section(section, tolerance=tolerance)
        return SectionDrains(spacing, recharge, float(flow.field.water_table[-1]) - self.drain.level, flow.error, flow)

    def _tightest_above(self, head: float) -> float:
        """The least vertical K (m/d) between the ground and a water table."""
        layers = self.profile.down_to(max(self.depth - head, 1e-9 * self.profile.barrier_depth)).layers
        return min(layer.k_vertical or layer.k for layer in layers)

    def _rough_supply(self, spacing: float, head: float) -> float:
        """A first guess of the flux (m/d) that holds a head: Dupuit's flow, then radial flow, then the drain's wall."""
        level, ground = self.drain.level, self.profile.barrier_depth
        rise = float(self.profile.potential(min(level + head, ground)) - self.profile.potential(level))
        x, heights = self.drain.wall(0)
        layer = self.profile.down_to(min(self.depth - heights[0] / 2 - heights[-1] / 2 + 1e-9, ground)).layers[-1]
        reach = max(x.max(), np.ptp(heights) / 2) + abs(head) / 100
        radial = math.log(max(min(level, spacing) / (math.pi * reach), 1)) / math.pi
        resistance = radial / math.sqrt(layer.k * (layer.k_vertical or layer.k)) + self.drain.entrance_resistance
        return 1 / (spacing**2 / (8 * rise) + spacing * resistance / head)


def _wet_throughout(found: SectionDrains, key: str) -> SectionDrains:
    field = found.flow.field
    if field.shortfall > _NEGLIGIBLE * abs(field.outflows[0]):
        raise refusal("the loss of water would empty the soil down to the barrier", "narrow the spacing", key)
    return found


def _perched(key: str) -> InputError:
    message = (
        "the recharge cannot get down through the soil above the water table, so water perches whatever the drains"
    )
    return refusal(message, "the recharge must be less than the vertical K of that soil", key)


@dataclass
class _Search:
    """Secant steps towards the point at which `solve` gives a `head`. The size of the head rises with the point.

    `faults` are raised if it is still too large at the lower of the `bounds`, or too small at the upper.
    """

    solve: Callable[[float, float], SectionDrains]
    head: float
    bounds: tuple[float, float]
    faults: Sequence[InputError]
    slope: float

    def run(self, guess: float, tolerance: float) -> SectionDrains:
        point, _ = self._close_in(guess, _ROUGH_TOLERANCE, _ROUGH_MISS)
        _, found = self._close_in(point, tolerance, tolerance / 5)
        if found is None:
            raise ConvergenceError(
                f"no steady state had that head in {_MOST_TRIALS} trials; the water table may jump past it, as it does "
                "when water begins to perch"
            )
        return replace(found, head=self.head, error=found.error + abs(found.head - self.head))

    def _close_in(self, point: float, tolerance: float, allowed: float) -> tuple[float, SectionDrains | None]:
        """The next point to try, and the last solution if it missed the head by no more than is allowed."""
        low, high = -math.inf, math.inf
        last: tuple[float, float] | None = None
        for trial in range(_MOST_TRIALS):
            point = min(max(point, self.bounds[0]), self.bounds[1])
            found = self.solve(point, tolerance)
            miss = math.asinh(found.head / self.head / _LINEAR_BELOW) - math.asinh(1 / _LINEAR_BELOW)
            if last and abs(point - last[0]) > 0.01:
                self.slope = min(max((miss - last[1]) / (point - last[0]), 0.05), 20)
            step = -min(max(miss / self.slope, -_LONGEST_STEP), _LONGEST_STEP)
            # Each trial has a mesh of its own, so a miss well within its error cannot be improved for long.
            noise = min(found.error / abs(self.head), tolerance) * (0 if trial < 1 else 0.5 if trial < 3 else 1)
            if abs(miss) <= max(allowed, noise):
                return point + step, found
            if point == self.bounds[miss < 0]:
                if tolerance == _ROUGH_TOLERANCE:
                    break
                raise self.faults[miss < 0]
            low, high = (point, high) if miss < 0 else (low, point)
            if high - low < 1e-4:
                break
            last, point = (point, miss), point + step if low < point + step < high else (low + high) / 2
        return point, None
