"""The arrays that the loops work on. Nodes lie on the layers' boundaries, and each cell between two is of one soil."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drainage.numerics.arrays import Array

Indices = NDArray[np.int64]

# Kinds of end. An open one takes a supply and a demand, within limits of head.
OPEN, HELD, FREE = range(3)
# Flows, as rates or totals. A row of results has the last two as well.
INFLOW, RUNOFF, EVAPORATION, TRANSPIRATION, OUTFLOW, DRAINAGE, POND, WATER_TABLE = range(8)
FLOWS = POND
# Rows of the forcing, and places on the clock.
END, RAIN, SURFACE_DEMAND, ROOT_DEMAND = range(4)
TIME, STEP, MOVED, STEPS, ITERATIONS, LAST_SUPPLY, SETBACKS, PATIENT_STEPS = range(8)
CLOCK_PLACES = PATIENT_STEPS + 1
# Rows of the scratch array: by node, then by cell.
WATER, STORAGE, RESIDUAL, DIAGONAL, CHANGE, FACTOR, FLUX, BY_UPPER, BY_LOWER, BY_GRAVITY, FIRST_FLUX = range(11)
WORK_ROWS = FIRST_FLUX + 1
# The columns of a soil's table. Each row holds from its knot up to the next; the last holds for saturated soil.
THETA, CAPACITY, K, K_SLOPE, FROM_WET, FROM_DRY, MEAN_K = range(7)


class Tables(NamedTuple):
    """Rising pressure heads (m) that end at zero, and `rows[medium, knot, column]`.

    Kirchhoff's potential ∫K dh is the exact integral of the polygon. It is counted from both ends, because
    differences taken far from its origin lose their digits.
    """

    knots: Array
    rows: Array


class Cells(NamedTuple):
    """The nodes' depths; each cell's length, medium and gravity; and each node's share of the roots."""

    depths: Array
    lengths: Array
    media: Indices
    gravity: Array
    roots: Array


class End(NamedTuple):
    """A boundary. A held one has the head `value` + `rate` × time; an open bottom lets out the flux `value`."""

    kind: int
    value: float = 0.0
    rate: float = 0.0
    driest: float = -np.inf
    wettest: float = np.inf
    ponds: bool = False


class Sinks(NamedTuple):
    """The heads between which root uptake fades, and the drain flow against the head at one node."""

    stress: float
    wilting: float
    drain_node: int
    drain_heads: Array
    drain_flows: Array


class System(NamedTuple):
    """A column, ready to be stepped."""

    tables: Tables
    cells: Cells
    top: End
    bottom: End
    sinks: Sinks


class State(NamedTuple):
    """Each node's pressure head, and the row of the tables that holds there."""

    heads: Array
    places: Indices


class Scratch(NamedTuple):
    """Room to work in. The rows of `water` are the nodes' water now, as a stage's base, and after a stage.

    The rows of `rates` are a step's mean flows and those at its end. `totals` sums the flows since the start.
    """

    work: Array
    water: Array
    rates: Array
    totals: Array
    first: State
    second: State
