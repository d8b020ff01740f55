"""The limits of the design recharge, on simulated yearly maxima.

`python -m tests.drains.test_gumbel_limits` prints how often each limit misses.
"""

import datetime

import numpy as np
import pytest
from scipy.stats import gumbel_r

from drainage.drains.record.years import gumbel_limit_factors
from tests.support import example, run
from tests.validation._tables import table

COUNTS, PERIODS = (5, 10, 20, 50, 100), (2, 5, 25, 100)
PEAKS = gumbel_r(loc=0.011, scale=0.003)


def misses(count, period, records=20_000):
    """The shares of records whose true value, by SciPy's distribution, is below the lower limit and above the upper."""
    peaks = PEAKS.rvs((records, count), random_state=np.random.default_rng([7, count, period]))
    low, high = (peaks.mean(axis=1) + each * peaks.std(axis=1, ddof=1) for each in gumbel_limit_factors(period, count))
    truth = PEAKS.isf(1 / period)
    return np.mean(truth < low), np.mean(truth > high)


@pytest.mark.parametrize("period", PERIODS)
@pytest.mark.parametrize("count", COUNTS)
def test_each_limit_misses_once_in_twenty_times(count, period):
    assert misses(count, period) == pytest.approx((0.05, 0.05), abs=0.006)


def test_a_record_gives_those_limits_for_its_own_yearly_peaks():
    dates = [datetime.date(2001, 1, 1) + datetime.timedelta(day) for day in range(8 * 365 + 2)]
    random = np.random.default_rng(3)
    rain = random.exponential(5, len(dates)) * (random.random(len(dates)) < 0.4)
    case = example("record")
    ((name, keys),) = case["drains"].items()
    case["drains"][name] = {key: value for key, value in keys.items() if not key.startswith("max_")} | {
        "spacing": "8 m",
        "weather": {"date": dates, "rain [mm]": rain.tolist(), "evaporation [mm]": [1] * len(dates)},
    }
    result = run(case)
    flows, years = np.array(result.value(name, "drain_flows")), np.array([date.year for date in dates])
    peaks = np.array([flows[years == year].max() for year in range(2001, 2009)])
    low, middle, high = (result.value(name, f"design_recharge{end}") for end in ("_low", "", "_high"))
    assert (low, high) == pytest.approx(peaks.mean() + np.array(gumbel_limit_factors(5, 8)) * peaks.std(ddof=1))
    assert high - middle > 1.5 * (middle - low) > 0


if __name__ == "__main__":
    shares = [["{:.1%}, {:.1%}".format(*misses(count, period, 200_000)) for period in PERIODS] for count in COUNTS]
    heads = ["Years", *(f"Once in {period} years: below, above" for period in PERIODS)]
    print(table(heads, [(count, *row) for count, row in zip(COUNTS, shares, strict=True)]))
