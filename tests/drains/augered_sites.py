"""Invented fields whose K(z) is known, tested with auger holes and then designed from those tests alone."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import stats

import drainage
from tests.drains.random_sites import log_uniform
from tests.support import codes, inline

WATER_TABLE, REACH = 0.3, 1.8
HOLES = (0.9, 1.1, 1.3, 1.5, 1.8, 1.8)
DRAINS = {"method": "hooghoudt", "depth": "1.2 m", "radius": "5 cm", "water_table_depth": "0.5 m", "recharge": "7 mm/d"}


def _hole(depth, barrier, seconds):
    start = WATER_TABLE + 0.4 * (depth - WATER_TABLE)
    levels = start - 0.4 * (depth - WATER_TABLE) * np.array([0, 0.0917, 0.175])
    return {
        "method": "auger-hole",
        "radius": "4 cm",
        "hole_depth": f"{depth} m",
        "water_table_depth": f"{WATER_TABLE} m",
        "barrier_depth": f"{barrier} m",
        "readings": inline(time_s=[0, seconds, 2 * seconds], depth_m=levels),
    }


@cache
def _k_for_one_second(depth, barrier):
    return drainage.run({"test": {"T": _hole(depth, barrier, 1)}}).value("T", "k")


def holes(k, barrier, depths=HOLES):
    """Auger holes to some depths (m) that give these K (m/d), which is inversely proportional to their times."""
    return {
        f"AH{number}": _hole(depth, barrier, _k_for_one_second(depth, barrier) / each)
        for number, (depth, each) in enumerate(zip(depths, k, strict=True), 1)
    }


def case(tests, bottoms, **drains):
    """A design on one soil that takes all the tests, and is typed as layers with these bottoms (m)."""
    layers = [{"bottom": f"{bottom} m", "k": {"from": list(tests)}} for bottom in bottoms]
    return {"test": tests, "layer": layers, "drains": {"d": DRAINS | drains}}


@dataclass(frozen=True)
class Ground:
    """K falls by e in every `decay` (m), down to `levels_off`. Below the holes it has a further factor, `deep`."""

    barrier: float
    decay: float = np.inf
    levels_off: float = np.inf
    deep: float = 1.0

    def k(self, depth):
        """K (m/d) at some depths."""
        return np.exp(-np.minimum(depth, self.levels_off) / self.decay) * np.where(depth > REACH, self.deep, 1)

    def in_holes(self):
        """The mean K over the wet wall of each hole."""
        return np.array([self.k(np.linspace(WATER_TABLE, depth, 200)).mean() for depth in HOLES])

    def spacing(self, **drains):
        """The spacing (m) for the true K(z), in layers of 10 cm."""
        bottoms = np.linspace(0, self.barrier, round(10 * self.barrier) + 1)[1:]
        layers = [{"bottom": f"{bottom} m", "k": f"{self.k(bottom - 0.05)} m/d"} for bottom in bottoms]
        return drainage.run({"layer": layers, "drains": {"d": DRAINS | drains}}).value("d", "spacing")


GROUNDS = {
    "Uniform, tested nearly to the barrier": lambda random: Ground(2),
    "Uniform, with the barrier at 5 m": lambda random: Ground(5),
    "K below the holes differs, by a factor of 2": lambda random: Ground(5, deep=2 ** random.normal()),
    "The same, by a factor of 3": lambda random: Ground(5, deep=3 ** random.normal()),
    "K falls down to the deepest hole": lambda random: Ground(5, log_uniform(random, 0.5, 3), REACH),
    "K falls down to the barrier": lambda random: Ground(5, log_uniform(random, 0.5, 3)),
}


@dataclass(frozen=True)
class Trial:
    """Whether the reliable spacing is safe, whether that from the error of the mean alone is, and the warnings."""

    is_safe: bool
    mean_is_safe: bool
    share_of_truth: float
    warnings: frozenset[str]


def trial(kind, seed, scatter):
    """One field of a kind. Its holes differ from place to place by the geometric standard deviation `scatter`."""
    random = np.random.default_rng([12, seed])
    ground = GROUNDS[kind](random)
    k = ground.in_holes() * scatter ** random.normal(size=len(HOLES))
    result = drainage.run(case(holes(k, ground.barrier), [ground.barrier], samples=500, full=False))
    low_k = np.exp(np.log(k).mean() + stats.t.ppf(0.1, k.size - 1) * stats.sem(np.log(k)))
    uniform = {"full": False, "k": f"{low_k} m/d", "barrier_depth": f"{ground.barrier} m"}
    from_mean = drainage.run({"drains": {"d": DRAINS | uniform}}).value("d", "spacing")
    truth, reliable = ground.spacing(full=False), result.value("d", "reliable_spacing")
    return Trial(reliable <= truth, from_mean <= truth, reliable / truth, frozenset(codes(result, "d")))
