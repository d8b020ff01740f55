"""A drain equation as the methods use it: solved for any key, with a plain refusal where it has no answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from drainage.drains.design import Design, Margin
from drainage.drains.radial import Correction
from drainage.drains.refusals import accepted
from drainage.drains.solving import shallowest, solve
from drainage.errors import ConvergenceError, InputError
from drainage.methods.drains._inputs import DrainInputs
from drainage.methods.drains._working import key_of
from drainage.record.worksheet import Worksheet
from drainage.units.measures import PERCENT

Exact = Callable[[Design, str], Design]
SLOW_TOLERANCE = 1e-5
_CORRECTIONS: dict[Correction, str] = {
    "series": "Equivalent depth by the series",
    "moody": "Equivalent depth by Moody",
    "none": "No radial loss",
}


def _no_checks(design: Design, work: Worksheet) -> None:
    """Every design is within range."""


@dataclass(frozen=True, kw_only=True)
class Formula:
    """`margin` works on arrays. If the method is too slow for that, it is a stand-in, and `exact` gives the answers.

    `check` tests a solved design against the formula's range. If the margin drops at some drain depth within a layer,
    `jump` gives a depth (m) just above that, so that the search for the shallowest drains does not step over it.
    """

    margin: Margin
    check: Callable[[Design, Worksheet], None] = _no_checks
    exact: Exact | None = None
    jump: Callable[[Design], float] | None = None

    def answer(self, design: Design, unknown: str) -> Design:
        """The design with its unknown found."""
        if self.exact:
            return self.exact(design, unknown)
        if self.jump and unknown == "depth":
            return accepted(shallowest(self.margin, design, also=self.jump(design)), unknown)
        return accepted(solve(self.margin, design, unknown), unknown)

    def attempt(self, design: Design, unknown: str) -> Design | None:
        """The same, or None if there is no answer."""
        try:
            return self.answer(design, unknown)
        except (InputError, ConvergenceError):
            return None


def searched(margin: Margin, stand_in: Margin) -> Exact:
    """The answers of a margin that takes one design at a time, starting from those of a quick stand-in."""

    def exact(design: Design, unknown: str) -> Design:
        start = solve(stand_in, design, unknown).design
        return accepted(solve(margin, start, unknown, near=True, tolerance=SLOW_TOLERANCE), unknown)

    return exact


def check_jump(formula: Formula, design: Design, work: Worksheet) -> None:
    """Warn if the answer does better than is asked, because the equation has no exact root."""
    if formula.exact is None and 1e-4 < formula.margin(design) < 50:
        work.warn(
            "criterion-exceeded",
            "No value meets the criterion exactly: the equation jumps here, or the drains can lie no higher. The value "
            "given is the last that meets it, and the steps show how much it has to spare.",
        )


def write_alternatives(
    formula: Formula, inputs: DrainInputs, design: Design, others: Mapping[str, Design | None], work: Worksheet
) -> None:
    """Table the answer with other equivalent depths, and in some `others` designs that are already solved."""
    unknown, drains = inputs.unknown, design.drains
    found: dict[str, Design | None] = {"As designed": design}
    if formula.exact is None and drains.radius is not None and hasattr(inputs, "equivalent_depth"):
        for correction, label in _CORRECTIONS.items():
            if correction != drains.correction:
                found[label] = formula.attempt(design.with_("correction", correction), unknown)
    found |= others
    if len(found) == 1:
        return
    key, answer = key_of(inputs, unknown), design[unknown]
    values = {label: None if other is None else float(other[unknown]) for label, other in found.items()}
    rows = [(label, value, difference(value, answer)) for label, value in values.items()]
    work.table("The answer on other bases.", [("Basis", None), (key.label, key.measure), ("Difference", PERCENT)], rows)


def difference(value: float | None, reference: float) -> float | None:
    """How much a value exceeds another, as a share to the nearest 0.1%."""
    return round(float(value / reference) - 1, 3) + 0.0 if value is not None and reference else None
