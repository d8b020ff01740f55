"""The water at each node and the flux through each cell, from the heads."""

from drainage.numerics.arrays import Array
from drainage.unsaturated.kernel.compiling import inner
from drainage.unsaturated.kernel.layout import (
    BY_GRAVITY,
    BY_LOWER,
    BY_UPPER,
    CAPACITY,
    FLUX,
    FROM_DRY,
    FROM_WET,
    K_SLOPE,
    STORAGE,
    THETA,
    WATER,
    Cells,
    K,
    State,
    Tables,
)

# The share of the capillary flux that is kept where gravity is taken from upstream.
_KEPT = 0.25
# Newton's method is told that a rise of the head below holds back at least this share of what it would without gravity.
# With none, saturated soil under such a cell could have any head, and the matrix would be singular.
_LEAST_BACK_PRESSURE = 0.01


@inner
def place_of(knots: Array, head: float, place: int) -> int:
    while place > 0 and head < knots[place]:
        place -= 1
    while place < knots.size - 1 and head >= knots[place + 1]:
        place += 1
    return place


@inner
def _cell_flux(
    fall: float, potential: float, above: tuple[float, float], below: tuple[float, float], per: float, gravity: float
) -> tuple[float, float, float, float]:
    """The flux along gravity, and its derivatives by the head above, the head below and gravity.

    The head and Kirchhoff's potential drop by `fall` and `potential` over a length 1/`per`; each end gives K and dK/dh.
    The flux is exact at rest, in saturated soil and under gravity alone. Steady flow into drier soil exceeds the K
    above, and into wetter soil falls short of it. Holding the flux to these bounds keeps it free of oscillation.
    """
    (k_above, slope_above), (k_below, slope_below) = above, below
    mean, by_above, by_below = (k_above + k_below) / 2, slope_above / 2, slope_below / 2
    if potential != 0 and (fall < 0 or potential > mean * fall):
        mean = potential / fall
        by_above, by_below = (k_above - mean) / fall, (mean - k_below) / fall
    capillary = (potential if potential != 0 else mean * fall) * per
    flux = capillary + gravity * mean
    if fall > 0:
        bound = gravity * k_above + _KEPT * capillary
        if flux < bound:
            return bound, gravity * slope_above + _KEPT * k_above * per, -_KEPT * k_below * per, k_above
    elif flux > 0:
        gradient = gravity + _KEPT * fall * per
        if flux > k_above * gradient or (fall == 0 and gravity * by_below > k_below * per):
            return k_above * gradient, slope_above * gradient + _KEPT * k_above * per, -_KEPT * k_above * per, k_above
    by_head_below = min(gravity * by_below - k_below * per, -_LEAST_BACK_PRESSURE * k_below * per)
    return flux, k_above * per + gravity * by_above, by_head_below, mean


@inner
def _look_up(rows: Array, medium: int, place: int, rise: float) -> tuple[float, float, float, float, float, float]:
    """θ, dθ/dh, K, dK/dh and both potentials, at a `rise` above a knot."""
    capacity, k, slope = rows[medium, place, CAPACITY], rows[medium, place, K], rows[medium, place, K_SLOPE]
    gain = (k + slope * rise / 2) * rise
    theta = rows[medium, place, THETA] + capacity * rise
    wet, dry = rows[medium, place, FROM_WET] + gain, rows[medium, place, FROM_DRY] + gain
    return theta, capacity, k + slope * rise, slope, wet, dry


@inner
def assemble(tables: Tables, cells: Cells, state: State, work: Array) -> tuple[float, float]:
    """Fill in each node's water and each cell's flux, with their derivatives. Returns K and dK/dh at the bottom."""
    (knots, rows), (heads, places), lengths, media = tables, state, cells.lengths, cells.media
    work[WATER, 0] = work[STORAGE, 0] = 0.0
    lower = _look_up(rows, media[0], places[0], heads[0] - knots[places[0]])
    for cell in range(lengths.size):
        medium, length, gravity, upper = media[cell], lengths[cell], cells.gravity[cell], lower
        if cell > 0 and medium != media[cell - 1]:
            upper = _look_up(rows, medium, places[cell], heads[cell] - knots[places[cell]])
        lower = _look_up(rows, medium, places[cell + 1], heads[cell + 1] - knots[places[cell + 1]])
        work[WATER, cell] += upper[0] * length / 2
        work[STORAGE, cell] += upper[1] * length / 2
        work[WATER, cell + 1], work[STORAGE, cell + 1] = lower[0] * length / 2, lower[1] * length / 2
        fall, potential = heads[cell] - heads[cell + 1], 0.0
        if places[cell] != places[cell + 1] and abs(fall) > 1e-13 + 1e-8 * abs(heads[cell]):
            potential = upper[4] - lower[4] if -upper[4] < upper[5] else upper[5] - lower[5]
        above, below = (upper[2], upper[3]), (lower[2], lower[3])
        if gravity >= 0:
            flux, by_upper, by_lower, mean = _cell_flux(fall, potential, above, below, 1 / length, gravity)
        else:
            flux, by_lower, by_upper, mean = _cell_flux(-fall, -potential, below, above, 1 / length, -gravity)
            flux, by_upper, by_lower = -flux, -by_upper, -by_lower
        work[FLUX, cell], work[BY_GRAVITY, cell] = flux, mean
        work[BY_UPPER, cell], work[BY_LOWER, cell] = by_upper, by_lower
    return lower[2], lower[3]
