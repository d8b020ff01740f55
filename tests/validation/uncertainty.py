"""How often a spacing that is called 90% sure is safe, on simulated fields."""

import numpy as np

from tests.drains.augered_sites import GROUNDS, HOLES, trial
from tests.validation._tables import table

FIELDS, SCATTERS = 100, (1.1, 1.5)


def _row(kind, scatter):
    trials = [trial(kind, seed, scatter) for seed in range(FIELDS)]
    shares = [
        [each.is_safe for each in trials],
        [each.mean_is_safe for each in trials],
        ["k-changes-with-depth" in each.warnings for each in trials],
        ["untested-depth" in each.warnings for each in trials],
    ]
    of_truth = np.median([each.share_of_truth for each in trials])
    return kind, scatter, *(f"{np.mean(share):.0%}" for share in shares), f"{of_truth:.2f}"


def section():
    headings = ["Ground", "Scatter", "Safe", "By the mean alone", "Trend", "Untested", "Median over the true spacing"]
    return f"""
## Reliable spacings

Each row is {FIELDS} invented fields, tested with {len(HOLES)} auger holes from {min(HOLES)} to {max(HOLES)} m deep.
A hole gives the mean K along its wall, times a log-normal scatter. Hooghoudt's spacing that is 90% sure is safe if it
is no wider than his spacing for the true K(z). "By the mean alone" allows only for the standard error of the tests.
"Trend" and "Untested" count the designs with the warnings `k-changes-with-depth` and `untested-depth`. A share near 90%
has a standard error of 3%.

{table(headings, [_row(kind, scatter) for kind in GROUNDS for scatter in SCATTERS])}
"""
