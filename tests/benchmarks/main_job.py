"""Start-up, spacings from arrays and auger-hole factors: python -m tests.benchmarks.main_job"""

import math

import numpy as np
from scipy.optimize import brentq

from drainage.drains import hooghoudt_spacing
from drainage.permeameters import AugerHole
from drainage.permeameters.hole_flow import inflow_curve
from tests.benchmarks.timing import DRAINAGE, best, process, python, report
from tests.permeameters.test_auger_hole import TABLE
from tests.support import CASES


def start_up():
    ours, click = best(process(*DRAINAGE, "--help"), python("import click"))
    report("--help over (2 × import click + 0.1 s)", ours / (2 * click + 0.1), at_most=1, detail=f"{ours:.3f} s")
    case = (*DRAINAGE, "run", CASES / "ilri-8-1.toml")
    alone = process(*case, "--set", "drains.design.full=false")
    in_full, alone, scipy = best(process(*case), alone, python("import scipy.optimize"), repeats=15)
    report("Hooghoudt case over import scipy.optimize", in_full / scipy, at_most=2.5, detail=f"{in_full:.2f} s")
    report("The same with full = false", alone / scipy, at_most=1.5, detail=f"{alone:.2f} s")


def _excess(spacing, k, thickness):
    """Hooghoudt's equation in plain floats, with the series summed only as far as it matters."""
    x = 2 * math.pi * thickness / spacing
    if x < 0.5:
        series = math.pi**2 / (4 * x) + math.log(x / (2 * math.pi))
    else:
        series = sum(4 / (n * math.expm1(2 * n * x)) for n in range(1, int(12 / x) + 2, 2))
    depth = min(math.pi * spacing / 8 / (math.log(spacing / (math.pi * 0.05)) + series), thickness)
    return 8 * k * depth * 0.7 + 4 * k * 0.49 - 0.007 * spacing**2


def spacings():
    random = np.random.default_rng(0)
    k, thickness = random.lognormal(-0.5, 0.8, 100_000), random.uniform(0.5, 10, 100_000)

    def arrays():
        return hooghoudt_spacing(recharge=0.007, head=0.7, k_above=k, k_below=k, thickness=thickness, radius=0.05)

    def loop():
        return [brentq(_excess, 1, 1000, site) for site in zip(k.tolist(), thickness.tolist(), strict=True)]

    assert np.allclose(arrays(), loop(), rtol=1e-8)
    ours, looped = best(arrays, loop, repeats=3)
    report("100,000 spacings, brentq over arrays", looped / ours, at_least=50, detail=f"{ours:.3f} s")


def auger_holes():
    def factor(slenderness, level, gap):
        inflow_curve.cache_clear()
        return 864 * AugerHole(radius=1, length=slenderness, gap=gap * slenderness).shape_factor(level * slenderness)

    report("Worst error of a factor, %", max(100 * abs(factor(*row[:3]) / row[3] - 1) for row in TABLE), at_most=0.5)
    report("Slowest hole, s", max(best(*(lambda row=row: factor(*row[:3]) for row in TABLE), repeats=3)), at_most=0.3)


if __name__ == "__main__":
    start_up()
    spacings()
    auger_holes()
