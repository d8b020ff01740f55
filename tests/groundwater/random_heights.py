"""The heights of the potential methods against the sections, on simulated layered sites.

`python -m tests.groundwater.random_heights 100` prints the counts for 100 banks and 100 wells, and for their maps.
"""

import sys
from collections import Counter

import numpy as np

import drainage
from tests.support import codes
from tests.validation._tables import table

OUTCOMES = ("wrong, warned", "wrong, silent", "between", "sound, warned", "sound, quiet", "flooded")


def _layers(random):
    """One to four layers from clay to coarse sand, half of them anisotropic, and the level of the ground."""
    bottoms = np.cumsum(random.uniform(0.6, 4, random.integers(1, 5))) + 1
    layers = []
    for bottom in bottoms:
        k = 10 ** random.uniform(-1.7, 1.3)
        anisotropy = 10 ** random.uniform(0, 1.3) if random.random() < 0.5 else 1
        layers.append({"bottom": f"{bottom} m", "k": f"{k} m/d", "k_vertical": f"{k / anisotropy} m/d"})
    return layers, bottoms[-1]


def _recharge(random):
    """Rain on three sites in five, evaporation on one, and neither on one."""
    return random.choice([1, 1, 1, -0.4, 0]) * random.uniform(1, 10)


def bank(seed):
    """Layers, ground level, the keys of a bank, and those of the same strip as a map. A third are dams."""
    random = np.random.default_rng([1, seed])
    layers, ground = _layers(random)
    length, high = 10 ** random.uniform(1, 2), ground - random.uniform(0.5, 1.5)
    low = high * random.uniform(0.1, 0.8) if random.random() < 1 / 3 else high - random.uniform(0, min(0.6, high))
    place, recharge = length * random.uniform(0.1, 0.98), f"{_recharge(random)} mm/d"
    keys = {"length": f"{length} m", "upstream_level": f"{high} m", "downstream_level": f"{low} m"}
    plan = {
        "boundary": [[0, 0], [length, 0], [length, length / 2], [0, length / 2]],
        "ditch": [{"edges": [4], "level": f"{high} m"}, {"edges": [2], "level": f"{low} m"}],
        "at_point": [[place, length / 4]],
        "target_depth": f"{random.uniform(0.3, 1.2)} m",
    }
    return layers, ground, keys | {"recharge": recharge, "at_distance": [f"{place} m"]}, plan | {"recharge": recharge}


def well(seed):
    """The same for a well at the centre of a circle."""
    random = np.random.default_rng([2, seed])
    layers, ground = _layers(random)
    reach, outer = 10 ** random.uniform(1.3, 2.3), ground - random.uniform(0.5, 1.5)
    level, place = f"{outer * random.uniform(0.3, 0.98)} m", reach * 10 ** random.uniform(-1.6, -0.2)
    recharge = f"{_recharge(random) / 3} mm/d"
    keys = {"radius": "15 cm", "outer_radius": f"{reach} m", "outer_level": f"{outer} m", "well_level": level}
    plan = {
        "boundary": {"centre": [0, 0], "radius": f"{reach} m"},
        "boundary_level": f"{outer} m",
        "well": [{"position": [0, 0], "radius": "15 cm", "level": level}],
        "at_point": [[place, 0]],
        "target_depth": f"{random.uniform(0.3, 1.2)} m",
    }
    return layers, ground, keys | {"recharge": recharge, "at_distance": [f"{place} m"]}, plan | {"recharge": recharge}


def _error(estimates, levels, ground, limits=()):
    """The worst error as a multiple of what matters: 10 cm and 5% of the depth, or 2 cm across a limit."""
    errors = [
        abs(level - ours) / max(0.1, 0.05 * (ground - ours)) for ours, level in zip(estimates, levels, strict=True)
    ]
    if any((estimates[0] > limit) != (levels[0] > limit) for limit in (ground - 1e-6, *limits)):
        errors.append(abs(levels[0] - estimates[0]) / 0.02)
    return max(errors)


def _area_error(share, levels, weights, target):
    """The error in the `share` of the area above a `target` level, as a multiple of 5%, with 2 cm to spare."""
    least, most = (np.average(levels > target + spare, weights=weights) for spare in (0.02, -0.02))
    return max(least - share, share - most) / 0.05


def _outcome(error, result):
    """The sections have errors of their own, so a site is wrong from 1.2 times what matters, and sound below half.

    A site whose estimate rises above the ground has a warning of its own, and is counted apart.
    """
    warned = "vertical-flow" in codes(result, "x")
    if "water-above-ground" in codes(result, "x"):
        return "flooded"
    if error > 1.2:
        return "wrong, warned" if warned else "wrong, silent"
    if error < 0.5:
        return "sound, warned" if warned else "sound, quiet"
    return "between"


def _metres(text):
    return float(text.split()[0])


def outcomes(site, seed):
    """The outcome for a `bank` or `well`, and for its map. A site that a loss would empty is refused, and left out."""
    name = site.__name__
    layers, ground, keys, plan = site(seed)
    if site is bank:
        grid, weights = (np.arange(100) + 0.5) / 100 * _metres(keys["length"]), np.ones(100)
    else:
        grid = weights = 0.15 + (np.arange(100) + 0.5) / 100 * (_metres(keys["outer_radius"]) - 0.15)

    def solved(method, keys):
        return drainage.run({"layer": layers, "flow": {"x": {"method": method, **keys}}})

    def heights(result, *names):
        return [np.ravel(result.value("x", key))[0] for key in ("highest_level", *names)]

    found = {}
    try:
        formula = solved(name, keys)
        section = solved(f"{name}-section", keys | {"at_distance": [*keys["at_distance"], *(f"{x} m" for x in grid)]})
        names = ("level_at_distance", "midpoint_level") if site is bank else ("level_at_distance",)
        found[f"`{name}`"] = _outcome(_error(heights(formula, *names), heights(section, *names), ground), formula)
        mapped = solved("water-table-map", plan | {"coordinate_unit": "m", "nodes": 1000})
    except drainage.InputError:
        return found
    target, share = (
        ground - _metres(plan["target_depth"]),
        mapped.value("x", "shallow_area") / mapped.value("x", "area"),
    )
    error = max(
        _error(heights(mapped, "level_at_point"), heights(section, "level_at_distance"), ground, [target]),
        _area_error(share, np.array(section.value("x", "level_at_distance")[1:]), weights, target),
    )
    return found | {f"`water-table-map` of the {name}": _outcome(error, mapped)}


def counts(seeds):
    """How often each method has each outcome."""
    return Counter(pair for site in (bank, well) for seed in seeds for pair in outcomes(site, seed).items())


def summary(count):
    """The counts for so many sites of each kind, as a Markdown table."""
    found = counts(range(count))
    methods = dict.fromkeys(method for method, _ in found)
    rows = [(method, *(found[method, outcome] for outcome in OUTCOMES)) for method in methods]
    return table(["Method", *map(str.capitalize, OUTCOMES)], rows)


if __name__ == "__main__":
    print(summary(int(sys.argv[1])))
