"""The balance of air, joined to the fluxes and Newton update of the Richards solver. Imports numba and scipy."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import LinAlgError, solve_banded

from drainage.errors import ConvergenceError
from drainage.numerics.arrays import Array, floats
from drainage.unsaturated import stepping
from drainage.unsaturated.air import ATMOSPHERE, SoilAir
from drainage.unsaturated.history import History, Snapshot
from drainage.unsaturated.kernel import layout
from drainage.unsaturated.kernel.compiling import entry
from drainage.unsaturated.kernel.fluxes import assemble
from drainage.unsaturated.kernel.newton import advance
from drainage.unsaturated.solver import Run

_MOST_ITERATIONS = 25
_MOST_STEPS = 20_000
# A trace of air that no water displaces, which keeps the air's pressure defined in saturated soil.
_TRACE = 1e-4
_assemble, _advance = entry(assemble), entry(advance)


@dataclass(frozen=True, eq=False)
class _Moment:
    """Heads of water less air and of air, both fluids `held` at each node, and the water `passed` by each end."""

    state: layout.State
    pressure: Array
    held: Array
    passed: Array


class _Phases:
    """Arrays run over [node or cell, balance of water or air, unknown head of water or air]."""

    def __init__(self, air: SoilAir, system: layout.System) -> None:
        self.air, self.system, self.lengths = air, system, system.cells.lengths
        self.volumes = (np.append(self.lengths, 0) + np.append(0, self.lengths)) / 2
        self.work = np.zeros((layout.WORK_ROWS, self.volumes.size))
        self.open = system.bottom.kind == layout.FREE

    def room(self, water: Array) -> Array:
        """The volume (m) that a node's air takes up, free and dissolved."""
        return floats((self.air.soil.theta_s + _TRACE) * self.volumes - (1 - self.air.solubility) * water)

    def _fluxes(self, pressure: Array) -> tuple[Array, Array, Array]:
        """Each cell's fluxes, and their derivatives by the unknowns above and below."""
        water, storage = self.work[layout.WATER], self.work[layout.STORAGE]
        flow, by_upper, by_lower, by_gravity = self.work[layout.FLUX : layout.FIRST_FLUX, :-1]
        cells, gradient = np.arange(flow.size), -np.diff(pressure) / self.lengths
        slopes = np.zeros((2, flow.size, 2, 2))
        slopes[:, :, 0, 0] = by_upper, by_lower
        slopes[:, :, 0, 1] = by_gravity / self.lengths, -by_gravity / self.lengths
        # Free air and dissolved air each come from their own upstream node. The pond is in balance with the atmosphere.
        density = 1 + pressure / ATMOSPHERE
        free, carried = (gradient < 0).astype(int), (flow < 0).astype(int)
        k, k_slope = self.air.conductivity_at(water / self.volumes)
        mobility = (k * density)[cells + free]
        dissolved = self.air.solubility * np.append(1, density[1:])[cells + carried]
        slopes[:, :, 1] = dissolved[:, None] * slopes[:, :, 0]
        slopes[:, :, 1, 1] += mobility / self.lengths, -mobility / self.lengths
        slopes[free, cells, 1, 0] += (k_slope * storage / self.volumes * density)[cells + free] * gradient
        slopes[free, cells, 1, 1] += k[cells + free] * gradient / ATMOSPHERE
        slopes[carried, cells, 1, 1] += self.air.solubility * flow / ATMOSPHERE
        return np.column_stack([flow, mobility * gradient + dissolved * flow]), slopes[0], slopes[1]

    def _linearise(self, state: layout.State, pressure: Array, base: Array, step: float) -> tuple[Array, ...]:
        """What the nodes hold, the water's flux at both ends, the residuals, and the banded matrix."""
        self.system.cells.gravity[:] = 1 - np.diff(pressure) / self.lengths
        k, k_slope = _assemble(self.system.tables, self.system.cells, state, self.work)
        water, storage, density = self.work[layout.WATER], self.work[layout.STORAGE], 1 + pressure / ATMOSPHERE
        fluxes, above, below = self._fluxes(pressure)
        held = np.column_stack([water, self.room(water) * density])
        blocks = np.zeros((3, water.size, 2, 2))
        blocks[1, :, 0, 0], blocks[1, :, 1, 0] = storage, -(1 - self.air.solubility) * storage * density
        blocks[1, :, 1, 1] = self.room(water) / ATMOSPHERE
        blocks[1, :-1] += step * above
        blocks[1, 1:] -= step * below
        blocks[0, 1:], blocks[2, :-1] = -step * above, step * below
        residual = held - base
        residual[:-1] += step * fluxes
        residual[1:] -= step * fluxes
        if self.open:
            residual[-1], blocks[:, -1, 1] = (residual[-1, 0] + step * k, 0), 0
            blocks[1, -1, 0, 0] += step * k_slope
            blocks[1, -1, 1, 1] = 1
        residual[0], blocks[:, 0] = 0, 0
        blocks[1, 0] = np.eye(2)
        self.work[layout.DIAGONAL] = blocks[1, :, 0, 0]
        return held, np.array([fluxes[0, 0], k * self.open]), residual, _banded(blocks)

    def solve(self, start: _Moment, held: Array, passed: Array, step: float) -> tuple[_Moment, Array] | None:
        """The moment that an implicit step from `held` and `passed` reaches, and the fluxes then; None if it fails."""
        state, pressure = layout.State(start.state.heads.copy(), start.state.places.copy()), start.pressure.copy()
        for _ in range(_MOST_ITERATIONS):
            now, ends, residual, matrix = self._linearise(state, pressure, held, step)
            if np.abs(residual).sum() < 1e-7 * step * np.abs(ends).max() + 1e-14:
                return _Moment(state, pressure, now, passed + step * ends), ends
            try:
                change = solve_banded((3, 3), matrix, -residual.ravel()).reshape(-1, 2)
            except (LinAlgError, ValueError):
                return None
            change[0] = 0
            self.work[layout.CHANGE] = change[:, 0]
            _advance(self.system.tables, self.system.cells, state, self.work, step, False)
            pressure = np.maximum(pressure + change[:, 1], -0.9 * ATMOSPHERE)
        return None


def _banded(blocks: Array) -> Array:
    """Blocks below, on and above the diagonal, in the form that `solve_banded` takes."""
    matrix = np.zeros((7, 2 * blocks.shape[1] + 4))
    for side, row, column in np.ndindex(3, 2, 2):
        matrix[5 - 2 * side + row - column, 2 * side + column :: 2][: blocks.shape[1]] = blocks[side, :, row, column]
    return matrix[:, 2:-2]


def _step(phases: _Phases, before: _Moment, now: _Moment, step: float, ratio: float) -> tuple[_Moment, Array] | None:
    """A step by the backward formula of second order, or failing that of first. `ratio` is to the step before."""
    carry = ratio**2 / (1 + 2 * ratio)
    held, passed = now.held + carry * (now.held - before.held), now.passed + carry * (now.passed - before.passed)
    # An iteration that diverges overflows, and then fails.
    with np.errstate(over="ignore", invalid="ignore"):
        second = phases.solve(now, held, passed, step * (1 + ratio) / (1 + 2 * ratio))
        return second or phases.solve(now, now.held, now.passed, step)


def _snapshot(system: layout.System, time: float, now: _Moment) -> Snapshot:
    profile = stepping.snapshot(system, time, now.state.heads)
    return replace(profile, pressure_head=profile.pressure_head + now.pressure, air_pressure=now.pressure)


def step_through(air: SoilAir, ponding_depth: float, run: Run) -> History:
    """Solve the flow of water and air on the run's mesh, in steps that lengthen as infiltration slows."""
    system, state, initial, results = stepping.start(run, run.times.size)
    phases, water = _Phases(air, system), stepping.node_water(system, state.heads)
    pressure = np.append(ponding_depth, np.zeros(water.size - 1))
    before = now = _Moment(
        state, pressure, np.column_stack([water, phases.room(water)]), results[0, [0, layout.OUTFLOW]]
    )
    profiles, rates = [replace(initial, air_pressure=np.zeros(water.size))], np.zeros(layout.FLOWS)
    time, last_step, steps, share = 0.0, np.inf, 0, np.sqrt(run.tolerance)
    wanted = 1e-4 * share * run.times[0]
    for row, end in enumerate(run.times, 1):
        while time < end:
            step, steps = (end - time) / np.ceil((end - time) / wanted), steps + 1
            if steps > _MOST_STEPS or step < 1e-13 * end:
                why = "no step balances both water and air; try a shorter time, or a looser `accuracy`"
                raise ConvergenceError(f"the flow of water and air did not converge after {time:.4g} d: {why}")
            if found := _step(phases, before, now, step, step / last_step):
                before, (now, rates[[layout.INFLOW, layout.OUTFLOW]]) = now, found
                time, last_step = end if step == end - time else time + step, step
            wanted = min(2 * step, 2 * share * time, share * np.sqrt(time * run.times[-1]) / 3) if found else step / 3
            run.progress(time / run.times[-1])
        results[row, [layout.INFLOW, layout.OUTFLOW, layout.WATER_TABLE]] = *now.passed, np.nan
        if end in run.profile_times:
            profiles.append(_snapshot(system, time, now))
    return stepping.history(run, results, rates, profiles, steps)
