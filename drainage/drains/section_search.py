"""The search for the spacing or the recharge at which the section has a given head."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from drainage.errors import ConvergenceError, InputError
from drainage.groundwater.section import Section
from drainage.groundwater.section.midway import Estimate, NestedMeshes

# Heads are compared by arsinh(head/(this share of the one sought)), which is like a logarithm but passes through zero.
LINEAR_BELOW = 0.1
_MOST_TRIALS = 40
_LONGEST_STEP = math.log(4)
_SLOPES = (1e-3, 100)
_NARROWEST_BRACKET = 1e-6
# The steps that are short enough to turn from one mesh to two, and from two to as many as the tolerance needs.
_ROUGH_STEPS = (0.1, 0.005)


class Root(NamedTuple):
    """The `point` that gives the head, the `error` (m) of the head there, and the `meshes` of the last trial."""

    point: float
    error: float
    meshes: NestedMeshes


class Search:
    """Secant steps towards the point whose `section` has a `head` (m), kept within a bracket once there is one.

    A point is the logarithm of the unknown, or much like it, and the size of the head rises with it at about the
    `slope`. The first of the `faults` is raised if the head is still too large at the lower of the `bounds`, and the
    second if it is too small at the upper. The search closes in on the coarse meshes, which cost little, so that the
    finest is seldom solved twice.
    """

    def __init__(
        self,
        section: Callable[[float], Section],
        head: float,
        bounds: tuple[float, float],
        faults: Sequence[InputError],
        slope: float,
    ) -> None:
        self._section, self._head, self._bounds, self._faults, self._slope = section, head, bounds, faults, slope
        # How far apart the two points were that gave the slope.
        self._baseline = math.inf

    def run(self, guess: float, tolerance: float) -> Root:
        """The root, with an error of the head within a share `tolerance` of it."""
        self._try(guess, first=True)
        self._close_in(lambda: self._meshes.estimate(1), lambda miss, step: abs(step) <= _ROUGH_STEPS[0])
        self._close_in(lambda: self._meshes.estimate(2), lambda miss, step: abs(step) <= _ROUGH_STEPS[1])

        def estimate() -> Estimate:
            # A trial that is far off need only be sure of its side.
            off = abs(self._miss(self._meshes.estimate(2)))
            return self._meshes.within(max(tolerance, off / 10) if self._point in self._bounds else tolerance)

        def is_close(miss: float, step: float) -> bool:
            # The last step is taken on trust, so it must be short, and the shorter the less local its slope.
            return max(abs(miss), abs(step)) <= tolerance * min(max(0.05 / self._baseline, 0.1), 1)

        found, step, closed = self._close_in(estimate, is_close)
        miss = self._miss(found)
        if not closed and self._point == self._bounds[miss < 0] and abs(miss) > tolerance / 10:
            raise self._faults[miss < 0]
        if not closed and abs(miss) > tolerance:
            raise ConvergenceError(
                f"no steady state had that head in {_MOST_TRIALS} trials; the water table may jump past it, as it does "
                "when water begins to perch"
            )
        point = self._clipped(self._point + step) if closed else self._point
        unconfirmed = abs(miss * self._head) * (0.1 if closed else 1)
        return Root(point, found.error + unconfirmed, self._meshes)

    def _close_in(
        self, estimate: Callable[[], Estimate], is_close: Callable[[float, float], bool]
    ) -> tuple[Estimate, float, bool]:
        """Go on from the last trial. Return the last estimate, the step that would follow, and whether it is close."""
        low, high = -math.inf, math.inf
        last: tuple[float, float] | None = None
        steps = [math.inf, math.inf]
        for trial in range(_MOST_TRIALS + 1):
            point, found = self._point, estimate()
            miss = self._miss(found)
            if last:
                self._baseline = abs(point - last[0])
                self._slope = min(max((miss - last[1]) / (point - last[0]), _SLOPES[0]), _SLOPES[1])
            step = -min(max(miss / self._slope, -_LONGEST_STEP), _LONGEST_STEP)
            if is_close(miss, step):
                return found, step, True
            low, high = (point, high) if miss < 0 else (low, point)
            if point == self._bounds[miss < 0] or high - low < _NARROWEST_BRACKET or trial == _MOST_TRIALS:
                break
            # As in Brent's method, a step that leaves the bracket or fails to shrink gives way to bisection.
            if math.isfinite(high - low) and (not low < point + step < high or abs(step) > abs(steps[-2]) / 2):
                step = (low + high) / 2 - point
            last = point, miss
            steps.append(step)
            self._try(point + step)
        return found, step, False

    def _try(self, point: float, *, first: bool = False) -> None:
        self._point = self._clipped(point)
        section = self._section(self._point)
        near = None if first else self._meshes.fields[0]
        self._meshes: NestedMeshes = NestedMeshes(section, section.levels[0] + self._head, near)

    def _clipped(self, point: float) -> float:
        return min(max(point, self._bounds[0]), self._bounds[1])

    def _miss(self, found: Estimate) -> float:
        """About the share by which the head is too large."""
        head = found.level - self._meshes.section.levels[0]
        return math.asinh(head / self._head / LINEAR_BELOW) - math.asinh(1 / LINEAR_BELOW)
