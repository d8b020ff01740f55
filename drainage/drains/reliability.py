"""The answer to a design whose inputs are in doubt, by seeded sampling."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from drainage.drains.design import Design, Margin
from drainage.drains.solving import more_is_safer, solve
from drainage.numerics.arrays import Array, Values, floats
from drainage.numerics.distributions import Distribution, latin_hypercube, share_explained

TAILS = floats([0.05, 0.95])
# Samples times layers in one block, which then stays in the processor's cache.
_BLOCK = 40_000
_TOLERANCE = 1e-6
# The share of the samples, on each side of one, whose answers are as good as the same.
_NEIGHBOURS = 0.002
# Each tail is matched from its end inward, until the margin needs no more than a small offset.
_MATCHED_SHARES, _SMALL_OFFSET = ((0.05, 0.1, 0.25), (0.95, 0.9, 0.75)), 0.05


@dataclass(frozen=True, eq=False)
class Trials:
    """The `answers` for samples whose inputs had `values`, at `shares` of their distributions. Each input has a row.

    Where no value meets the criterion, the answer is infinite, on the safe side.
    """

    shares: Array
    values: Array
    answers: Array
    more_is_safer: bool

    def quantile(self, share: Values) -> Values:
        """The answer below which a share lies."""
        return np.quantile(self.answers, share, method="inverted_cdf", axis=-1)

    def reliable(self, probability: float) -> Values:
        """The value that meets the criterion with a probability."""
        return self.quantile(probability if self.more_is_safer else 1 - probability)

    def typical_at(self, probability: float) -> Array:
        """The inputs of one sample that gives the reliable value: of those ranked next to it, the least extreme."""
        count = self.answers.size
        rank = round(count * (probability if self.more_is_safer else 1 - probability))
        reach = max(round(_NEIGHBOURS * count), 1)
        neighbours = np.argsort(self.answers)[max(rank - reach, 0) : rank + reach]
        extremity = np.sum((self.shares[:, neighbours] - 0.5) ** 2, axis=0)
        return floats(self.values[:, neighbours[np.argmin(extremity)]])

    def failing(self, value: Values) -> Values:
        """The share of the samples in which each value fails the criterion."""
        below = np.searchsorted(np.sort(self.answers), value, "right" if self.more_is_safer else "left")
        return 1 - below / self.answers.size if self.more_is_safer else below / self.answers.size

    def influences(self) -> list[float]:
        """The share of the doubt that each input explains by itself. Ranks keep a long tail from deciding it."""
        ranks = np.empty(self.answers.size)
        ranks[np.argsort(self.answers)] = np.arange(ranks.size)
        return [share_explained(row, ranks) for row in self.shares]


@dataclass(frozen=True, eq=False)
class Problem:
    """A design that is built from the values of some inputs, in a row each, and solved for its `unknown`.

    `offsets` bring the margin of a quick equation onto that of a slow method. Each holds values of one input with
    what is added to the margin there, beyond the `offset` at the `central` values.
    """

    margin: Margin
    build: Callable[[Array], Design]
    unknown: str
    central: Array
    offset: float = 0.0
    offsets: tuple[tuple[int, Array, Array], ...] = ()

    def answers(self, values: Array) -> Array:
        """The answer for each column of values."""
        design = self.build(values)
        added = self.offset + sum(np.interp(values[row], knots, extra) for row, knots, extra in self.offsets)
        found = solve(lambda trial: self.margin(trial) + added, design, self.unknown, tolerance=_TOLERANCE)
        answers = found.design[self.unknown] + np.zeros(values.shape[1:])
        if self.unknown == "water_table_depth":
            return floats(answers)
        return np.where(found.falls_short, np.inf if more_is_safer(design, self.unknown) else -np.inf, answers)

    def varying(self, row: int, values: Array) -> Array:
        """Columns in which one input takes some values, and the others their central ones."""
        columns = np.repeat(self.central[:, None], len(values), axis=1)
        columns[row] = values
        return columns

    def sample(self, distributions: Sequence[Distribution], count: int, seed: int) -> Trials:
        """A Latin hypercube on the first inputs, which have `distributions`. Any others keep their central values."""
        shares = latin_hypercube(count, len(distributions), seed)
        values = np.repeat(self.central[:, None], count, axis=1)
        for row, distribution in enumerate(distributions):
            values[row] = distribution.quantile(shares[row])
        design = self.build(self.central)
        blocks = min(-(-count * len(design.drains.profile.layers) * np.size(design["depth"]) // _BLOCK), count)
        answers = [self.answers(block) for block in np.array_split(values, blocks, axis=1)]
        return Trials(shares, values, np.concatenate(answers, axis=-1), more_is_safer(design, self.unknown))

    def matched(self, row: int, distribution: Distribution, exact: Callable[[Design], Design | None]) -> "Problem":
        """The problem with its margin matched to the `exact` answers in each tail of one input."""
        knots = {float(self.central[row]): 0.0}
        for shares in _MATCHED_SHARES:
            for value in distribution.quantile(floats(shares)).tolist():
                design = self.build(self.varying(row, floats([value]))[:, 0])
                if (found := exact(design)) is None:
                    continue
                knots[value] = -float(self.margin(design.with_(self.unknown, found[self.unknown]))) - self.offset
                if abs(knots[value]) <= _SMALL_OFFSET:
                    break
        places, extra = floats(sorted(knots.items())).T
        return replace(self, offsets=(*self.offsets, (row, places, extra)))
