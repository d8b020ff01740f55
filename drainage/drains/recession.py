"""The time that a water table takes to fall between drains in layered soil, by four methods."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from drainage.drains import falling
from drainage.drains.design import Design, log_ratio
from drainage.groundwater.transient import Forcing, History, Medium, Strip, boussinesq, succession
from drainage.groundwater.transient.strip import OfLevel
from drainage.numerics.arrays import Array, Values, floats

Shape = Literal["parabola", "flat"]
# A fall followed in time: its history at increasing times (d).
Fall = Callable[[Design, Array], History]


def mean_head(design: Design) -> Values:
    """Twice the depth of flow above the drains (m), by the design's `flow_depth`."""
    return 2 * falling.depth_above_drains(design.initial_head, np.maximum(design.net_head, 0), design.flow_depth)


def transmissivity(design: Design) -> Values:
    """T (m²/d) of the linear equations."""
    head = mean_head(design)
    return design.section_factor * (design.transmissivity_below + design.k_above(head) * head / 2)


def reaction_factor(design: Design) -> Values:
    """α (1/d)."""
    return falling.reaction_factor(transmissivity(design), design.mean_yield, design.spacing)


def _decay(design: Design, head: Values) -> Values:
    return np.log(falling.SHAPE * np.maximum(design.initial_head, 1e-100) / np.maximum(head, 1e-300))


def glover_dumm_margin(design: Design) -> Values:
    """The margin of the Glover–Dumm equation."""
    return log_ratio(reaction_factor(design) * design.time, _decay(design, design.net_head))


def van_schilfgaarde_time(design: Design) -> Values:
    """t = (SL²/9T) ln[h₀(2T + K_a h)/(h(2T + K_a h₀))] (d), after van Schilfgaarde (1963), with T = K_b d.

    It holds for drains on the barrier too, as the limit t = 2SL²(h₀ − h)/(9K_a h h₀).
    """
    first, last = design.initial_head, np.maximum(design.net_head, 1e-100)
    below = np.maximum(design.transmissivity_below, 1e-100)
    growth = 2 * below * np.maximum(first - last, 0) / (last * (2 * below + design.k_above(mean_head(design)) * first))
    return design.mean_yield * design.spacing**2 * np.log1p(growth) / (9 * below)


def van_schilfgaarde_margin(design: Design) -> Values:
    """The margin of van Schilfgaarde's equation."""
    return log_ratio(design.time, van_schilfgaarde_time(design))


def strip(design: Design, transmissivity: OfLevel | None = None) -> Strip:
    """The soil between two drains, with levels as net heads.

    Unless a `transmissivity` is given, it has the equivalent depth in place of the true one.
    """
    drains, level = design.drains, float(design.level_depth)
    given, below = design.specific_yield, float(design.transmissivity_below)

    def released(heads: Array) -> Array:
        return floats(drains.profile.specific_yield_at(np.clip(level - heads, 0, drains.profile.soil_depth)))

    medium = Medium(
        transmissivity=transmissivity or (lambda heads: below + drains.strata.transmissivity(level - heads, level)),
        specific_yield=released if given is None else float(given),
        lowest=0,
        highest=float(design.initial_head),
    )
    forcing = (Forcing(0, 0, 0, 0),)
    return Strip(medium=medium, length=float(design.spacing), initial_level=medium.highest, forcing=forcing)


def by_succession(design: Design, times: Array, *, shape_factor: float = 1.0) -> History:
    """The fall as a succession of Hooghoudt's steady states."""
    return succession(strip(design), times, shape_factor=shape_factor)


def by_boussinesq(design: Design, times: Array, *, shape: Shape = "parabola") -> History:
    """The fall by Boussinesq's equation in full, from a flat water table or from that of Glover and Dumm."""
    soil = strip(design)

    def parabola(distances: Array) -> Array:
        return soil.initial_level * falling.initial_shape(distances / soil.length)

    return boussinesq(soil, times, initial_levels=parabola if shape == "parabola" else None)


def head_left(fall: Fall, design: Design) -> float:
    """The net head (m) midway at the design's time."""
    return float(np.clip(fall(design, floats([design.time])).midpoint_levels[-1], 0, design.initial_head))


def fall_margin(fall: Fall, design: Design) -> Values:
    """The margin of a fall that is followed in time."""
    # Asking for no fall at all must leave a margin, or a search for the head would stop there.
    if not 0 < design.net_head <= 1.001 * design.initial_head:
        return log_ratio(design.net_head, design.initial_head)
    least = 1e-3 * design.net_head
    return log_ratio(_decay(design, head_left(fall, design) + least), _decay(design, design.net_head + least))
