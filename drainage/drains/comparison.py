"""How far a drain formula's answer is from the full solution's, and on which side."""

from dataclasses import dataclass

from drainage.drains.design import Design
from drainage.drains.flooding import FloodError
from drainage.drains.full import flooded_in_full, solve_in_full
from drainage.drains.recession import Shape
from drainage.drains.solving import DEPTH_UNKNOWNS, more_is_safer
from drainage.errors import ConvergenceError, InputError

# The errors beyond which a formula is far off. The first leaves room under a tenth for the section's own error.
UNSAFE_LIMIT, SAFE_LIMIT = 0.08, 0.1
# A difference in level is judged against a height (m) of at least this.
_LEAST_HEIGHT = 0.15


@dataclass(frozen=True)
class Discrepancy:
    """The `size` of a formula's error, as a share, and whether it lies on the unsafe side."""

    size: float
    is_unsafe: bool

    @property
    def is_far(self) -> bool:
        """Whether the error is large enough to change a design."""
        return self.size > (UNSAFE_LIMIT if self.is_unsafe else SAFE_LIMIT)

    @property
    def side(self) -> str:
        """The side, in a word."""
        return "unsafe" if self.is_unsafe else "safe"


def discrepancy(by_formula: Design, full: Design, unknown: str, shape: Shape = "parabola") -> Discrepancy:
    """How far a formula's answer is from the full solution's. A fall starts from a `shape`.

    A spacing, a flux or a time is judged by the ratio of the greater to the less. A level is judged against the head,
    or against its own depth if that is less.
    """
    answer, truth = float(by_formula[unknown]), float(full[unknown])
    height = min(answer, truth)
    if unknown in DEPTH_UNKNOWNS:
        heads = [abs(design.drains.water_depth - design.water_table_depth) for design in (by_formula, full)]
        height = max(min(height, *heads), _LEAST_HEIGHT)
    size = abs(answer - truth) / max(height, 1e-12)
    if unknown == "depth":
        # Deeper drains may do worse, so the water table over the formula's drains tells the side, and counts too.
        outcome = water_table_in_full(by_formula, shape)
        if outcome is None:
            return Discrepancy(size, is_unsafe=True)
        of_water_table = discrepancy(by_formula, outcome, "water_table_depth")
        if of_water_table.is_unsafe:
            return Discrepancy(max(size, of_water_table.size), is_unsafe=True)
        return Discrepancy(size, is_unsafe=False)
    return Discrepancy(size, is_unsafe=answer < truth if more_is_safer(by_formula, unknown) else answer > truth)


def water_table_in_full(design: Design, shape: Shape = "parabola") -> Design | None:
    """The design with its water table where the full solution puts it, or None if that has no answer."""
    try:
        return solve_in_full(design, "water_table_depth", shape)
    except FloodError:
        return design.with_("water_table_depth", 0.0)
    except (InputError, ConvergenceError):
        return None


@dataclass(frozen=True)
class Comparison:
    """A design whose `unknown` was found `by_formula`, beside the same found in `full`.

    If the full solution has no answer, the `failure` says why, and there is no `discrepancy`. If it `floods`, its
    recharge is what the drains carry with the water table at the ground. A fall starts from the `shape`.
    """

    by_formula: Design
    unknown: str
    shape: Shape
    full: Design | None = None
    discrepancy: Discrepancy | None = None
    failure: InputError | ConvergenceError | None = None
    floods: bool = False

    @property
    def agrees(self) -> bool:
        """Whether the full solution bears the formula out."""
        return self.discrepancy is not None and not self.discrepancy.is_far

    @property
    def may_mislead(self) -> bool:
        """Whether the formula is far out on the unsafe side, or nothing confirms it."""
        return self.discrepancy is None or (self.discrepancy.is_far and self.discrepancy.is_unsafe)


def compare_with_full(by_formula: Design, unknown: str, shape: Shape = "parabola") -> Comparison:
    """Solve in full for the unknown that a formula has found. A fall starts from a `shape`."""
    try:
        try:
            full, floods = solve_in_full(by_formula, unknown, shape), False
        except FloodError:
            if unknown != "water_table_depth":
                raise
            full, floods = flooded_in_full(by_formula), True
    except (InputError, ConvergenceError) as failure:
        return Comparison(by_formula, unknown, shape, failure=failure)
    return Comparison(by_formula, unknown, shape, full, discrepancy(by_formula, full, unknown, shape), floods=floods)


def compare_capacity(by_formula: Design) -> Comparison:
    """The same for the recharge that drains carry with the water table at the ground."""
    try:
        full = flooded_in_full(by_formula)
    except (InputError, ConvergenceError) as failure:
        return Comparison(by_formula, "recharge", "parabola", failure=failure)
    return Comparison(by_formula, "recharge", "parabola", full, discrepancy(by_formula, full, "recharge"))
