"""Invented storms on invented layered columns, most of them over drains: python -m tests.unsaturated.storms COUNT"""

import sys
import time

import numpy as np

import drainage
from drainage.soil.textures import TEXTURES


def _soil(random):
    """A texture class; or a curve with n near 1, a steep one, or one with an air entry."""
    kind = random.choice(["texture", "flat", "steep", "air entry"], p=[0.64, 0.14, 0.08, 0.14])
    if kind == "texture":
        return {"texture": str(random.choice(sorted(TEXTURES)))}
    soil = {"theta_r": 0.05, "theta_s": 0.42, "k": f"{10 ** random.uniform(-2.5, 1):.2g} m/d"}
    if kind == "air entry":
        entry, index = f"{random.uniform(2, 50):.0f} cm", round(random.uniform(0.1, 2), 2)
        return {**soil, "model": "brooks-corey", "air_entry": entry, "lambda": index}
    n = random.uniform(1.02, 1.15) if kind == "flat" else random.uniform(3, 8)
    return {**soil, "alpha": f"{10 ** random.uniform(-0.3, 1.1):.2g} 1/m", "n": round(n, 3)}


def _rain(random):
    """Steady rain; or showers with dry spells between, in which a pond ends and the soil drains."""
    hours = int(random.choice([1, 6, 24, 72]))
    rates = [0.5, 2, 10, 30, 80]
    if random.random() < 0.5:
        return {"rain": f"{random.choice(rates)} mm/h", "time": f"{hours} h"}
    ends = np.cumsum(random.uniform(0.05, 0.4, 5)) * hours
    intensities = random.choice(rates, 5) * [1, 0, 1, 0, 1]
    showers = {"time [h]": ends.round(3).tolist(), "intensity [mm/h]": intensities.tolist()}
    return {"rain": showers, "time": f"{3 * hours} h", "evaporation": f"{random.choice([0, 4])} mm/d"}


def storm_case(seed):
    """A case with one to four layers, some with cracks or a K of their own, wet or dry at the start."""
    random = np.random.default_rng(seed)
    count = random.choice([1, 2, 2, 3, 4])
    bottoms = np.cumsum(random.uniform(0.15, 0.9, count)).round(2) + 0.4
    length = bottoms[-1]
    soils = {f"s{index}": _soil(random) for index in range(count)}
    layers = [{"bottom": f"{bottom:.2f} m", "soil": name} for bottom, name in zip(bottoms, soils, strict=True)]
    for layer in layers:
        if random.random() < 0.25:
            layer |= {"k": f"{10 ** random.uniform(-2, 0.5):.2g} m/d"}
    drain_depth = f"{random.uniform(0.5, 0.95) * length:.2f} m"
    pipes = {"drain_depth": drain_depth, "spacing": f"{random.choice([5, 10, 20, 40])} m", "radius": "5 cm"}
    resisted = {"drain_depth": drain_depth, "resistance": f"{random.choice([2, 20, 100])} d"}
    held = {"water_table_depth": f"{random.uniform(0.3, 1) * length:.2f} m"}
    ends = [pipes, pipes, pipes, pipes, resisted, resisted, held, "free-drainage", "seepage-face", "closed"]
    column = {"method": "richards", "bottom": ends[random.integers(len(ends))], **_rain(random)}
    if random.random() < 0.8:
        column["initial_depth"] = f"{random.uniform(0, 1) * length:.2f} m"
    else:
        column["initial_suction"] = f"{random.choice([0.1, 1, 10, 100])} m"
    if random.random() < 0.35:
        column["ponding_depth"] = "2 cm"
    for soil in soils.values():
        if random.random() < 0.15:
            soil["k_matrix"] = f"{10 ** random.uniform(-2.5, 0):.2g} m/d"
    return {"soil": soils, "layer": layers, "column": {"storm": column}}


def main(count):
    """Run the first storms. Print each that fails or is slow, and then the counts."""
    seconds, failed, coarse, worst_balance = [], 0, 0, 0.0
    drainage.run(storm_case(0))
    for seed in range(count):
        began = time.process_time()
        try:
            result = drainage.run(storm_case(seed))
        except drainage.DrainageError as error:
            failed += 1
            print(f"{seed}: {error}", flush=True)
        else:
            coarse += any(warning["code"] == "coarse-mesh" for warning in result["results"]["storm"]["warnings"])
            worst_balance = max(worst_balance, abs(result.value("storm", "balance_error")))
        seconds.append(time.process_time() - began)
        if seconds[-1] > 10:
            print(f"{seed}: {seconds[-1]:.0f} s", flush=True)
    print(f"{count} storms: {failed} without an answer, {coarse} short of the tolerance.")
    print(f"Worst water balance {worst_balance:.1g}. CPU: median {np.median(seconds):.2f} s, most {max(seconds):.0f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]))
