"""Each node's balance of water over a step, with the conditions at the ends, the roots and the drains."""

from drainage.numerics.arrays import Array
from drainage.unsaturated.kernel.compiling import inner
from drainage.unsaturated.kernel.fluxes import assemble, place_of
from drainage.unsaturated.kernel.layout import (
    BY_LOWER,
    BY_UPPER,
    DIAGONAL,
    DRAINAGE,
    EVAPORATION,
    FLUX,
    FREE,
    HELD,
    INFLOW,
    OPEN,
    OUTFLOW,
    RAIN,
    RESIDUAL,
    ROOT_DEMAND,
    RUNOFF,
    STORAGE,
    SURFACE_DEMAND,
    TRANSPIRATION,
    WATER,
    End,
    Sinks,
    State,
    System,
)


@inner
def _settle_end(end: End, head: float, residual: float, demand: float) -> tuple[bool, float, float]:
    """Whether an end's head is pinned, the water that it sheds, and the part of the demand that it meets."""
    if end.kind == HELD:
        return True, -residual, 0.0
    if head >= end.wettest and residual + demand < 0:
        return True, -residual - demand, demand
    if head > end.driest or (head == end.driest and residual + demand < 0):
        return False, 0.0, demand
    if head == end.driest and residual <= 0:
        return True, 0.0, -residual
    return False, 0.0, 0.0


@inner
def drain_flow(sinks: Sinks, head: float) -> tuple[float, float]:
    """The drains' flow (m/d) at a pressure head (m) at their level, and its derivative."""
    if head <= 0:
        return 0.0, 0.0
    levels, flows = sinks.drain_heads, sinks.drain_flows
    at = min(place_of(levels, head, 0), levels.size - 2)
    slope = (flows[at + 1] - flows[at]) / (levels[at + 1] - levels[at])
    return flows[at] + slope * (head - levels[at]), slope


@inner
def _add_sinks(system: System, heads: Array, work: Array, step: float, demand: float, rates: Array) -> None:
    sinks, roots = system.sinks, system.cells.roots
    rates[TRANSPIRATION] = rates[DRAINAGE] = 0.0
    for node in range(roots.size if demand > 0 else 0):
        share = (heads[node] - sinks.wilting) / (sinks.stress - sinks.wilting)
        uptake = demand * roots[node] * min(max(share, 0.0), 1.0)
        rates[TRANSPIRATION] += uptake
        work[RESIDUAL, node] += step * uptake
        if 0 <= share < 1:
            work[DIAGONAL, node] += step * demand * roots[node] / (sinks.stress - sinks.wilting)
    node = sinks.drain_node
    if node >= 0:
        rates[DRAINAGE], slope = drain_flow(sinks, heads[node])
        work[RESIDUAL, node] += step * rates[DRAINAGE]
        work[DIAGONAL, node] += step * slope


@inner
def balance(
    system: System, state: State, work: Array, base: Array, step: float, forcing: Array, rates: Array
) -> tuple[bool, bool]:
    """Each node's excess of water over `base` plus its gains in a step. Returns whether each end is pinned."""
    heads, last, top, bottom = state.heads, state.heads.size - 1, system.top, system.bottom
    k, k_slope = assemble(system.tables, system.cells, state, work)
    if top.ponds and heads[0] >= 0:
        work[WATER, 0] += heads[0]
        work[STORAGE, 0] += 1.0
    for node in range(last + 1):
        net, slope = 0.0, 0.0
        if node > 0:
            net, slope = -work[FLUX, node - 1], -work[BY_LOWER, node - 1]
        if node < last:
            net, slope = net + work[FLUX, node], slope + work[BY_UPPER, node]
        work[RESIDUAL, node] = work[WATER, node] - base[node] + step * net
        # The trace added keeps a wholly saturated column from having a singular matrix.
        work[DIAGONAL, node] = work[STORAGE, node] + step * slope * (1 + 1e-12)
    _add_sinks(system, heads, work, step, forcing[ROOT_DEMAND], rates)

    excess = work[RESIDUAL, 0] / step - forcing[RAIN]
    top_pinned, shed, met = _settle_end(top, heads[0], excess, forcing[SURFACE_DEMAND])
    rates[INFLOW], rates[EVAPORATION] = forcing[RAIN] - shed, met
    rates[RUNOFF] = 0.0 if top.kind == HELD else shed
    work[RESIDUAL, 0] = 0.0 if top_pinned else step * (excess + met)

    supply, demand = (max(-bottom.value, 0.0), max(bottom.value, 0.0)) if bottom.kind == OPEN else (0.0, 0.0)
    if bottom.kind == FREE:
        demand = k * system.cells.gravity[-1]
        work[DIAGONAL, last] += step * k_slope * system.cells.gravity[-1]
    excess = work[RESIDUAL, last] / step - supply
    bottom_pinned, shed, met = _settle_end(bottom, heads[last], excess, demand)
    rates[OUTFLOW] = shed + met - supply
    work[RESIDUAL, last] = 0.0 if bottom_pinned else step * (excess + met)
    return top_pinned, bottom_pinned
