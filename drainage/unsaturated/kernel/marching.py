"""Steps through time, each as long as its estimated error allows."""

import numpy as np

from drainage.numerics.arrays import Array
from drainage.unsaturated.kernel.compiling import entry, inner
from drainage.unsaturated.kernel.layout import (
    END,
    FIRST_FLUX,
    FLOWS,
    FLUX,
    ITERATIONS,
    LAST_SUPPLY,
    MOVED,
    PATIENT_STEPS,
    POND,
    RAIN,
    SETBACKS,
    STEP,
    STEPS,
    SURFACE_DEMAND,
    THETA,
    TIME,
    WATER,
    WATER_TABLE,
    Scratch,
    State,
    System,
)
from drainage.unsaturated.kernel.newton import solve

_STAGE = 1 - 0.5**0.5
# Steps are held to a share of the water moved so far, but of no more than this (m).
_LARGEST_SCALE = 0.02
MOST_SETBACKS = 60
_USUAL_ITERATIONS, _MOST_ITERATIONS = 25, 3000
_PATIENT_STEPS = 8


@inner
def _water_table(depths: Array, heads: Array) -> float:
    """Depth (m) of the top of the saturated zone that stands on the bottom; NaN if there is none."""
    if heads[-1] < -1e-9:
        return np.nan
    for node in range(heads.size - 2, -1, -1):
        if heads[node] < -1e-9:
            share = heads[node] / (heads[node] - max(heads[node + 1], 0.0))
            return float(depths[node] + share * (depths[node + 1] - depths[node]))
    return 0.0


@inner
def _copy(source: State, target: State) -> None:
    for node in range(source.heads.size):
        target.heads[node], target.places[node] = source.heads[node], source.places[node]


@inner
def _extrapolate(system: System, water: Array) -> bool:
    """Carry the first stage's gains on, into row 1 of `water`. A node that would run dry borrows from the next.

    Returns whether there was water enough.
    """
    rows, lengths, media = system.tables.rows, system.cells.lengths, system.cells.media
    count, owed = lengths.size + 1, 0.0
    for node in range(count):
        water[1, node] = water[0, node] + (water[2, node] - water[0, node]) * (1 - _STAGE) / _STAGE
    for turn in range(2 * count):
        node = turn if turn < count else 2 * count - 1 - turn
        if turn == count and owed == 0:
            break
        dry = lengths[node - 1] * rows[media[node - 1], 0, THETA] / 2 if node > 0 else 0.0
        dry += lengths[node] * rows[media[node], 0, THETA] / 2 if node < count - 1 else 0.0
        least, left = dry + 0.1 * (water[2, node] - dry), water[1, node] - owed
        water[1, node], owed = max(left, least), max(least - left, 0.0)
    return owed < 1e-15


@inner
def _try_step(
    system: System, state: State, scratch: Scratch, forcing: Array, clock: Array, step: float, most: int
) -> tuple[float, float]:
    """Try a step by Alexander's two-stage, L-stable rule. Returns the time covered and the error (m) in any flux.

    The new state is left in the scratch's `first`, and its water in the last row of `water`. If only the first stage
    converges, it stands as a shorter step by the implicit Euler rule.
    """
    work, water, rates, _, trial, second = scratch
    count, part = state.heads.size, _STAGE * step
    _copy(state, trial)
    taken = solve(system, trial, work, water[0], part, clock[TIME] + part, forcing, rates[0], most)
    clock[ITERATIONS] += taken + 1 if taken >= 0 else most
    if taken < 0:
        return 0.0, 0.0
    _copy(trial, second)
    for node in range(count):
        water[2, node], work[FIRST_FLUX, node] = work[WATER, node], work[FLUX, node]
    taken = -1
    if _extrapolate(system, water):
        taken = solve(system, second, work, water[1], part, clock[TIME] + step, forcing, rates[1], most)
    clock[ITERATIONS] += taken + 1 if taken >= 0 else most
    if taken < 0:
        for flow in range(FLOWS):
            rates[1, flow] = rates[0, flow]
        return part, 0.0
    _copy(second, trial)
    difference = 0.0
    for node in range(count):
        water[2, node] = work[WATER, node]
        difference = max(difference, abs(work[FLUX, node] - work[FIRST_FLUX, node]))
    for flow in range(FLOWS):
        difference = max(difference, abs(rates[1, flow] - rates[0, flow]))
        rates[0, flow] += _STAGE * (rates[1, flow] - rates[0, flow])
    return step, part * difference


@inner
def _iterations_allowed(clock: Array, nodes: int) -> int:
    """How long Newton's method may take over the next step.

    A shorter step cures most failures. It does not where saturated soil starts to drain, or fills up: the heads then
    jump at once, and the edge of the saturated zone moves a node or so in each iteration. So after two setbacks many
    iterations are allowed, and for several steps. A very short step succeeds by moving no water, which proves nothing.
    """
    if clock[SETBACKS] >= 2:
        clock[PATIENT_STEPS] = _PATIENT_STEPS
    if clock[PATIENT_STEPS] == 0:
        return _USUAL_ITERATIONS
    clock[PATIENT_STEPS] -= 1
    return min(50 + 4 * nodes, _MOST_ITERATIONS)


@inner
def _accept(state: State, scratch: Scratch, clock: Array, covered: float) -> None:
    """Take on the step that was tried, which `covered` a time (d)."""
    water, rates = scratch.water, scratch.rates
    fastest = shifted = 0.0
    for flow in range(FLOWS):
        scratch.totals[flow] += covered * rates[0, flow]
        fastest = max(fastest, abs(rates[0, flow]))
    for node in range(state.heads.size):
        shifted += abs(water[2, node] - water[0, node]) / 2
        water[0, node] = water[2, node]
    _copy(scratch.first, state)
    clock[MOVED] += max(covered * fastest, shifted)


@entry
def march(
    system: System,
    state: State,
    scratch: Scratch,
    clock: Array,
    periods: Array,
    tolerance: float,
    pause: float,
    results: Array,
) -> int:
    """Step through `periods` of constant forcing, filling a row of `results` for each. Returns how many were completed.

    It stops early once the clock's iterations reach `pause`, and can be called again with the periods that are left.
    It also stops after more than `MOST_SETBACKS` failures in a row, which the clock counts.
    """
    least_scale = 0.01 * system.cells.lengths[0]
    for period in range(periods.shape[0]):
        forcing = periods[period]
        supply = forcing[RAIN] - forcing[SURFACE_DEMAND]
        allowed = tolerance * (min(clock[MOVED], _LARGEST_SCALE) + least_scale)
        if supply != clock[LAST_SUPPLY]:
            clock[STEP] = min(clock[STEP], 12 * allowed / abs(supply - clock[LAST_SUPPLY]))
        clock[LAST_SUPPLY] = supply
        while clock[TIME] < forcing[END]:
            if clock[ITERATIONS] >= pause or clock[SETBACKS] > MOST_SETBACKS:
                return period
            left = forcing[END] - clock[TIME]
            step = left / np.ceil(left / clock[STEP] * 0.9)
            most = _iterations_allowed(clock, state.heads.size)
            covered, error = _try_step(system, state, scratch, forcing, clock, step, most)
            allowed = tolerance * (min(clock[MOVED], _LARGEST_SCALE) + least_scale)
            clock[STEPS] += 1
            if covered == 0 or error > 2 * allowed:
                clock[SETBACKS] += 1
                clock[STEP] = step * (max(0.1, 0.8 * np.sqrt(allowed / error)) if covered else 0.25)
            else:
                _accept(state, scratch, clock, covered)
                clock[TIME] = forcing[END] if covered == left else clock[TIME] + covered
                growth = 0.9 * np.sqrt(allowed / (error + 1e-300))
                clock[STEP] = min(step * growth, max(4 * step, clock[STEP])) if covered == step else step / 2
                clock[SETBACKS] = 0 if covered == step else clock[SETBACKS] + 1
        for flow in range(FLOWS):
            results[period, flow] = scratch.totals[flow]
        results[period, POND] = max(state.heads[0], 0.0) if system.top.ponds else 0.0
        results[period, WATER_TABLE] = _water_table(system.cells.depths, state.heads)
    return int(periods.shape[0])
