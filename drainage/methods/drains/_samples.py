"""Variants of a design, kept true to its method: matched to it where it is slow, and checked for impossible ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from drainage.drains.design import Design
from drainage.drains.exact import with_own_profile
from drainage.drains.reliability import AT_GROUND, TAILS, Problem, Trials
from drainage.methods.drains._doubts import (
    PERSISTENCE,
    TREND,
    VARIATION,
    UncertainInput,
    varied_design,
    with_criterion_of,
)
from drainage.methods.drains._formula import Formula
from drainage.methods.drains._inputs import DrainInputs
from drainage.methods.drains._transient_inputs import StorageInputs
from drainage.numerics.arrays import Array, floats
from drainage.record.worksheet import Worksheet
from drainage.units.measures import PERCENT

# A slow method is solved anew in the tails of this many inputs.
_MOST_MATCHED = 6
_PILOT_SAMPLES = 1000
# The range of a K is narrow if its ends differ by less than this factor.
_NARROW = 1.2


def _needs_matching(doubt: UncertainInput) -> bool:
    """The problem is already set on the likely trend, and a K that hardly varies keeps it near there."""
    if doubt.key in (TREND, PERSISTENCE):
        return False
    low, high = doubt.distribution.quantile(TAILS)
    return doubt.key not in ("k", VARIATION) or bool(high > _NARROW * low)


@dataclass(frozen=True, eq=False)
class Variants:
    """A `design` that the `formula` solved for its `unknown`, with other values of its inputs.

    If it `keeps_criterion`, its own steady criterion stands in for that of the inputs.
    """

    formula: Formula
    inputs: DrainInputs
    design: Design
    unknown: str
    keeps_criterion: bool = False

    def build(self, doubts: Sequence[UncertainInput], values: Array) -> Design:
        """The design in which each input takes its row of the values."""
        varied = varied_design(self.inputs, self.design.drains.profile, doubts, values)
        if self.keeps_criterion:
            return with_criterion_of(self.design, varied)
        return varied

    def solved(self, variant: Design) -> Design | None:
        """One variant, solved by the method as a case of its own. It is None if there is no answer."""
        return self.formula.attempt(replace(variant, drains=with_own_profile(variant.drains)), self.unknown)

    def answer_with(self, doubts: Sequence[UncertainInput], values: Sequence[float]) -> float | None:
        """The method's answer, if it has one, where some inputs have these values."""
        found = self.solved(self.build(doubts, floats(values)))
        return None if found is None else float(found[self.unknown])

    def problem(self, doubts: Sequence[UncertainInput]) -> Problem:
        """The quick equation, set to agree with the method where the inputs have their likely values."""
        formula, likely = self.formula, floats([doubt.likely for doubt in doubts])
        problem = Problem(formula.margin, partial(self.build, doubts), self.unknown, likely)
        if formula.exact is None:
            return problem
        anchor = self.design
        if any(doubt.likely != doubt.central for doubt in doubts):
            variant = problem.build(likely)
            if (found := self.solved(variant)) is not None:
                anchor = variant.with_(self.unknown, found[self.unknown])
        return replace(problem, offset=-float(formula.margin(anchor)))

    def inexact_rows(self, doubts: Sequence[UncertainInput]) -> list[int]:
        """The inputs to which the quick equation does not respond as the method does."""
        if self.formula.exact is not None:
            return list(range(len(doubts)))
        # The samples move the layers' K, but not their soils, which may give the specific yield.
        if isinstance(self.inputs, StorageInputs) and self.design.specific_yield is None:
            return [row for row, doubt in enumerate(doubts) if doubt.key == "bottom"]
        return []

    def matched_problem(self, doubts: Sequence[UncertainInput], seed: int) -> Problem:
        """The problem, matched to the method in the tails of the inputs that need it most."""
        problem = self.problem(doubts)
        rows = [row for row in self.inexact_rows(doubts) if _needs_matching(doubts[row])]
        if len(rows) > _MOST_MATCHED:
            influences = problem.sample([doubt.distribution for doubt in doubts], _PILOT_SAMPLES, seed).influences()
            # The quick equation may be blind to the layering, so its influences cannot rank those inputs.
            rows.sort(key=lambda row: (doubts[row].key not in ("k_vertical", "bottom"), -influences[row]))
        for row in rows[:_MOST_MATCHED]:
            problem = problem.matched(row, doubts[row].distribution, self.solved)
        return problem


def check(problem: Problem, trials: Trials, work: Worksheet) -> None:
    """Warn of samples that would be refused as a case of their own."""
    design, central = problem.build(trials.values), problem.build(problem.central)
    at_ground = problem.unknown == "water_table_depth" and (design.initial_depth is None or bool(design.recharges))
    faults = {
        "the water table reaches the ground": at_ground and trials.answers <= AT_GROUND,
        "the barrier lies above the drains, and they are taken to rest on it": central.drains.thickness > 0
        and design.drains.thickness == 0,
    }
    for fault, found in faults.items():
        if (share := float(np.mean(found))) >= 0.01:
            work.warn("samples-at-limit", f"In {work.show(share, PERCENT, digits=2)} of the samples {fault}.")
