"""Drains that cannot hold the water table below the ground, and what they carry with it at the ground."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from drainage.drains.design import Design
from drainage.errors import InputError, Problem
from drainage.numerics.arrays import Array


class FloodError(InputError):
    """No steady water table below the ground exists. The methods report this as a finding."""

    @classmethod
    def at_spacing(cls) -> "FloodError":
        """The usual form: the drains are too far apart."""
        remedy = "narrow the spacing, or give `water_table_depth` in its place to find it"
        return cls([Problem("the water table would rise to the ground", remedy, ("spacing",))])

    @classmethod
    def at_surface(cls) -> "FloodError":
        """The form in which no spacing helps."""
        fault = "the recharge cannot get down through the top layer, so water ponds whatever the drains"
        return cls([Problem(fault, "the recharge must be less than the vertical K of that soil", ("recharge",))])


def at_capacity(find_recharge: Callable[[Design], Design], design: Design) -> Design:
    """The design with its water table at the ground, and the recharge that its drains can then carry.

    If an artesian inflow alone is more than they carry, they are taken to be filled from above.
    """
    at_ground = design.with_("water_table_depth", 0.0)
    try:
        return find_recharge(at_ground)
    except InputError:
        return find_recharge(replace(at_ground, artesian_inflow=0.0))


def without_runoff(heads_of: Callable[[Design], Array], design: Design) -> Design:
    """A storm with its water table at the ground, and each recharge cut to what the soil can take in its step.

    `heads_of` is a linear theory, which gives heads (m) at equal intervals that include the end of each step.
    """
    design, count = design.with_("water_table_depth", 0.0), len(design.recharges)
    heads = heads_of(replace(design, recharges=(0.0,) * count))
    pulse = heads_of(replace(design, recharges=(1.0,) + (0.0,) * (count - 1))) - heads
    per_step, taken = heads.size // count, []
    for step, recharge in enumerate(design.recharges):
        start = step * per_step
        room = (design.level_depth - heads[start : start + per_step]) / pulse[:per_step]
        taken.append(float(np.clip(room.min(), 0, recharge)))
        heads[start:] += taken[-1] * pulse[: heads.size - start]
    return replace(design, recharges=tuple(taken))
