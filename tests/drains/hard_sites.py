"""Drained sites drawn at random to be hard for the section. All of them are invented."""

from dataclasses import replace

import numpy as np

from drainage.groundwater.section import Ditch, Pipe
from drainage.soil import Layer, Profile
from tests.drains.random_sites import log_uniform


def hard_site(seed):
    """A profile, a drain, and the recharge, head and artesian inflow for which to find a spacing.

    K ranges from 0.01 to 10 m/d, often at those ends, and is up to 100 times less vertically. Layers are as thin as
    2 mm, and their boundaries pass through the drain, its rim or the water table. A fifth of the drains lie on the
    barrier, and a third of those that hold water feed the soil.
    """
    random = np.random.default_rng([12, seed])
    depth = round(random.uniform(0.6, 3), 2)
    below = 0 if random.random() < 0.2 else round(log_uniform(random, 0.02, 60), 2)
    drain = _drain(random, depth, below)
    held = drain.level - below
    feeds = held > 0 and random.random() < 1 / 3
    head = -random.uniform(0.1, 0.95) * held if feeds else random.uniform(0.05, 1) * (depth - held)
    rim = drain.radius if isinstance(drain, Pipe) else held
    awkward = [depth, depth - rim, depth + rim, depth - held - head]
    profile = _profile(random, depth + below, awkward)
    recharge = log_uniform(random, 0.0005, 0.03)
    if feeds:
        return profile, drain, {"recharge": -recharge / 3, "head": head, "artesian_inflow": 0.0}
    above = profile.down_to(depth - held - head).layers
    recharge = min(recharge, random.uniform(0.1, 0.95) * min(layer.k_vertical for layer in above))
    inflow = random.choice([0, 0, random.uniform(-0.8, 2)]) * recharge
    return profile, drain, {"recharge": recharge, "head": head, "artesian_inflow": inflow}


def _drain(random, depth, below):
    held = random.uniform(0.1, 0.5) * depth * (random.random() < 0.5)
    resistance = random.choice([0, 0, log_uniform(random, 0.05, 5)])
    if random.random() < 0.6:
        radius = log_uniform(random, 0.001, 0.2)
        return Pipe(level=below + held, radius=radius, submergence=held, entrance_resistance=resistance)
    width, slope = random.choice([0, 0.5, 3]), random.choice([0, 1, 3])
    ditch = Ditch(level=below + held, water_height=held, bottom_width=width, side_slope=slope)
    return replace(ditch, entrance_resistance=resistance * (held > 0))


def _profile(random, barrier, awkward):
    boundaries = set()
    for _ in range(random.integers(1, 5)):
        boundary = random.choice(awkward) if random.random() < 0.5 else random.uniform(0, min(barrier, 5))
        boundaries.add(round(boundary, 6))
        if random.random() < 0.4:
            boundaries.add(round(boundary + random.choice([-1, 1]) * log_uniform(random, 0.002, 0.05), 6))
    layers = []
    for bottom in [*sorted(depth for depth in boundaries if 0.01 < depth < barrier - 0.001), barrier]:
        k = random.choice([0.01, 10, log_uniform(random, 0.01, 10), log_uniform(random, 0.1, 3)])
        anisotropy = random.choice([1, 1, 1, 100, log_uniform(random, 0.2, 100)])
        layers.append(Layer(bottom=float(bottom), k=float(k), k_vertical=float(k / anisotropy)))
    return Profile(layers)
