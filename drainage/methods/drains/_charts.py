"""Charts from which to choose a design: spacing against depth, and the chance of failure."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from drainage.case.keys import Quantity
from drainage.drains.design import Design
from drainage.drains.reliability import Correction, Problem, Trials
from drainage.drains.solving import depth_range
from drainage.methods.drains._doubts import UncertainInput
from drainage.numerics.arrays import Array, Values
from drainage.record.figures import Area, Axis, Figure, Line, Mark, Points
from drainage.record.worksheet import Worksheet
from drainage.units.measures import LENGTH, PERCENT

_DEPTHS = 30
_SAMPLES = 300
# The chart reaches this many times as far below the least depth as the design does.
_REACH = 2.2
_CHANCES = np.linspace(0.01, 0.99, 99)


def draw_depth_chart(
    given: Problem,
    problem: Problem,
    correction: Correction,
    design: Design,
    doubts: Sequence[UncertainInput],
    probability: float,
    seed: int,
    work: Worksheet,
) -> None:
    """The spacing that meets the same criterion at other depths: as the design is `given`, and from samples."""
    least, most = depth_range(design)
    most = min(most, least + max(_REACH * (design["depth"] - least), 0.5))
    depths = np.union1d(np.linspace(least, most, _DEPTHS + 1)[1:], [design["depth"]])

    def at_depths(each: Problem) -> Problem:
        return replace(each, unknown="spacing", build=lambda values: each.build(values).with_("depth", depths[:, None]))

    central = _drawn(at_depths(given).answers(given.central[:, None])[:, 0])
    if np.isfinite(central).sum() < 2:
        return
    marks: list[Mark] = []
    if doubts:
        trials = at_depths(problem).sample([doubt.distribution for doubt in doubts], _SAMPLES, seed)
        if problem.unknown == "spacing":
            trials = correction.applied(trials)
        low, high = np.maximum(trials.quantile(np.array([0.05, 0.95])), 0)
        marks.append(Area(np.append(depths, depths[::-1]), np.append(low, high[::-1]), "band", "90% range"))
        label = f"Meets it with a chance of {work.show(probability, PERCENT)}"
        marks.append(Line(depths, _drawn(trials.reliable(probability)), "comparison", label))
    marks.append(Line(depths, central, label="From central values" if doubts else "Spacing"))
    marks.append(Points([design["depth"]], [design.spacing], label="This design"))
    caption = "The spacing that meets the criterion, against the depth of the drains."
    if given.offset:
        caption += " Away from this design it follows a quicker equation, matched to it."
    work.figure(Figure(caption, Axis("Drain depth", LENGTH), Axis("Drain spacing", LENGTH), tuple(marks)))


def _drawn(values: Values) -> Array:
    return np.where(np.isfinite(values), values, np.nan)


def failure_chart(key: Quantity, answer: float, overall: Trials | None, local: Trials | None) -> Figure:
    """The chance of failure against the unknown, for the field's mean and for a place in it."""
    marks: list[Mark] = [Line((answer, answer), (0, 1), "guide", "From central values")]
    ends = [answer]
    for trials, label in ((local, "Expected share of the field"), (overall, "Chance for the field's mean")):
        if trials is not None:
            values = _drawn(trials.quantile(_CHANCES))
            chances = 1 - _CHANCES if trials.more_is_safer else _CHANCES
            marks.append(Line(values, chances, "result" if trials is (overall or local) else "comparison", label))
            ends += values[4:-4].tolist()
    low, high = float(np.nanmin(ends)), float(np.nanmax(ends))
    room = 0.2 * (high - low) or 0.1 * high or 0.1
    x = Axis(key.label, key.measure, (max(low - room, 0), high + room))
    return Figure("Failure of the criterion.", x, Axis("Fails", PERCENT, (0, 1)), tuple(marks))
