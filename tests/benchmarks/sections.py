"""The section between drains, on ordinary sites and hard ones: python -m tests.benchmarks.sections"""

import time
from contextlib import suppress
from functools import partial

import numpy as np

from drainage import InputError
from drainage.drains.exact import solve_exactly
from drainage.drains.section import solve_drains
from drainage.groundwater.section import TOLERANCE, Pipe
from drainage.soil import Layer, Profile
from tests.benchmarks.timing import report
from tests.drains.hard_sites import hard_site
from tests.drains.layered_sites import layered_site

SITES = 500


def least_cpu_times(jobs, repeats=3):
    """The least CPU time (s) of each job, as they take turns. A refusal is timed like an answer."""
    times = np.empty((repeats, len(jobs)))
    for repeat, number in np.ndindex(times.shape):
        start = time.process_time()
        with suppress(InputError):
            jobs[number]()
        times[repeat, number] = time.process_time() - start
    return times.min(axis=0)


def drains_in_clay():
    profile = Profile([Layer(bottom=0.4, k=2.5), Layer(bottom=2, k=0.015)])
    return solve_drains(profile, Pipe(level=0.9, radius=0.005), recharge=0.007, head=0.9)


def ordinary():
    jobs = [partial(solve_exactly, layered_site(seed).design(), "spacing") for seed in range(SITES)]
    clay, *sites = least_cpu_times([drains_in_clay, *jobs])
    median = np.median(sites)
    detail = f"{max(sites):.3f} s for seed {np.argmax(sites)}; the median is {median:.3f} s"
    report(f"Slowest spacing of {SITES} layered sites, over the median", max(sites) / median, at_most=5, detail=detail)
    report("Drains in clay, over that median", clay / median, at_most=10, detail=f"{clay:.3f} s")


def hard():
    errors, times = [], []
    for seed in range(SITES):
        profile, drain, given = hard_site(seed)
        start = time.process_time()
        with suppress(InputError):
            errors.append(solve_drains(profile, drain, **given).flow.relative_error)
        times.append(time.process_time() - start)
    detail = f"{len(errors)} of {SITES} have a spacing; median {np.median(times):.3f} s, slowest {max(times):.1f} s"
    share = np.mean(np.less_equal(errors, TOLERANCE))
    report("Share of hard sites that reach the tolerance", share, at_least=0.95, detail=detail)


if __name__ == "__main__":
    ordinary()
    hard()
