"""The full solution beside a formula: its value, how far the formula is from it, and what that means for the answer."""

from collections.abc import Iterator
from contextlib import contextmanager

from drainage.case.keys import Quantity
from drainage.case.site import Site
from drainage.drains.comparison import Comparison, compare_with_full, water_table_in_full
from drainage.drains.design import Design
from drainage.drains.flooding import FloodError
from drainage.drains.full import for_section, solve_in_full
from drainage.drains.recession import Shape
from drainage.drains.solving import DEPTH_UNKNOWNS
from drainage.errors import ConvergenceError, InputError, refusal
from drainage.methods import _section
from drainage.methods.drains import _uncertainty
from drainage.methods.drains._formula import Formula
from drainage.methods.drains._inputs import DrainInputs
from drainage.methods.drains._working import key_of
from drainage.record.worksheet import Worksheet
from drainage.units.measures import FLUX, LENGTH, SHORT_LENGTH

CODE = "differs-from-full"
# The full solution cannot settle these warnings, since it makes the same assumption as the formulas.
UNSETTLED = ("small-head",)
CAPACITY_IS_CHECKED = "The drains' capacity is checked against the full section, which allows for that."
_STEADY = "The full solution is the two-dimensional flow in the section between two drains, by finite elements."
FALL = (
    "The full solution is Boussinesq's equation, with drains that take at each head what the steady two-dimensional "
    "section takes."
)
_STARTS = {"parabola": "Its water table starts as a fourth-degree parabola.", "flat": "Its water table starts flat."}


def values(*keys: str) -> dict[str, str]:
    """The explanations of the values that `write_value` may record, for the keys that may be solved for."""
    return {f"{key}_full": f"If `{key}` is solved for: its value by the full solution" for key in keys}


def answer(
    formula: Formula, asked: Design, inputs: DrainInputs, work: Worksheet, *, full: bool, shape: Shape = "parabola"
) -> Design:
    """The formula's answer. If it has none and the `full` solution has, the refusal does not blame the site."""
    try:
        return formula.answer(asked, inputs.unknown)
    except InputError as failure:
        if not full or isinstance(failure, FloodError):
            raise
        try:
            in_full = solve_in_full(asked, inputs.unknown, shape)
        except (InputError, ConvergenceError):
            raise failure from None
    key = key_of(inputs, inputs.unknown)
    found = f"the {key.label.lower()} is {work.show(in_full[inputs.unknown], key.measure)}"
    remedy = "use that value" if asked.evaporation is not None else 'design by it with method = "compare"'
    raise refusal(f"this formula has no answer here, but by the full solution {found}", remedy, "method")


def write_value(comparison: Comparison | None, inputs: DrainInputs, work: Worksheet) -> None:
    """Record the full solution's answer as `KEY_full`. An answer that is far off says so in its label."""
    if comparison is None:
        return
    unknown, key = comparison.unknown, key_of(inputs, comparison.unknown)
    if not comparison.agrees:
        verdict = "unconfirmed" if comparison.full is None else "far off"
        work.value(unknown, f"{key.label} by the formula ({verdict})", comparison.by_formula[unknown], key.measure)
    if comparison.full is not None:
        work.value(f"{unknown}_full", f"{key.label} by the full solution", comparison.full[unknown], key.measure)


def as_alternative(comparison: Comparison | None) -> dict[str, Design | None]:
    """The full solution's row in the table of answers on other bases."""
    if comparison is None:
        return {}
    return {"Full solution": comparison.full}


def write_checks(
    comparison: Comparison | None, formula: Formula, inputs: DrainInputs, design: Design, work: Worksheet
) -> None:
    """Judge a formula by the full solution. Its rules of thumb warn only if that does not bear it out."""
    if comparison is None:
        formula.check(design, work)
        return
    _write_verdict(comparison, key_of(inputs, comparison.unknown), work)
    if comparison.agrees:
        with settled_by("The full solution shows that the answer holds here all the same.", work):
            formula.check(design, work)
    else:
        formula.check(design, work)
    work.assume(_STEADY if design.initial_depth is None else f"{FALL} {_STARTS[comparison.shape]}")
    work.credit(_section.ALT)


@contextmanager
def settled_by(reason: str, work: Worksheet) -> Iterator[None]:
    """Make notes of the warnings that rules of thumb raise meanwhile, each with the `reason` why it does not matter."""
    with work.holding_checks() as checks:
        yield
    for check in checks:
        if check.passed or check.code in UNSETTLED:
            work.check(check.code, check.passed, check.message, check.message)
        else:
            work.check(check.code, True, f"{check.message} {reason}", check.message)


def _write_verdict(comparison: Comparison, key: Quantity, work: Worksheet) -> None:
    if comparison.full is None:
        work.warn(CODE, _failure_in_words(comparison))
        return
    sentences = [f"For the {key.label.lower()}, {_both_in_words(comparison, key, work)}"]
    if comparison.by_formula.drains.radius is None:
        sentences.append(assumed_size(comparison.by_formula, work))
    if not comparison.agrees:
        sentences += [*_outcome_in_words(comparison, work), _remedy(comparison.by_formula)]
    message = " ".join(sentences)
    work.check(CODE, comparison.agrees, message, message)


def assumed_size(design: Design, work: Worksheet) -> str:
    """The sentence for drains of no stated size."""
    radius = work.show(for_section(design)["radius"], SHORT_LENGTH)
    return f"The drains have no size in the case, so the full solution takes pipes of {radius} radius."


def _failure_in_words(comparison: Comparison) -> str:
    if isinstance(comparison.failure, InputError):
        problem = comparison.failure.problems[0]
        cause = problem.message
        if problem.remedy.startswith("it must be"):
            cause = f"the {problem.key.replace('_', ' ')}{problem.remedy.removeprefix('it')}"
        return f"The full solution has no answer here: {cause}. The formula misses this, so do not design by it."
    return (
        f"The full solution was not found ({comparison.failure}), so nothing confirms the formula's answer. Try values "
        "a little to either side."
    )


def _both_in_words(comparison: Comparison, key: Quantity, work: Worksheet) -> str:
    """The two answers, how far apart they are, and on which side the formula errs."""
    assert comparison.full is not None
    assert comparison.discrepancy is not None
    answer, truth = float(comparison.by_formula[comparison.unknown]), float(comparison.full[comparison.unknown])
    both = f"the formula gives {work.show(answer, key.measure)} and the full solution {work.show(truth, key.measure)}."
    if comparison.discrepancy.size < 0.005:
        return f"{both} They agree within 1%."
    side = comparison.discrepancy.side
    error = error_in_words(answer, truth, comparison.unknown, work)
    if comparison.agrees:
        return f"{both} The formula's value is {error}, on the {side} side, which is near enough."
    return f"{both} The formula's value is {error}, on the {side} side."


def error_in_words(answer: float, truth: float, unknown: str, work: Worksheet) -> str:
    """How an answer differs from the right one, such as "12% too wide"."""
    if unknown in DEPTH_UNKNOWNS:
        return f"{work.show(abs(answer - truth), LENGTH, digits=2)} too {'deep' if answer > truth else 'shallow'}"
    more, less = {"spacing": ("wide", "narrow"), "time": ("long", "short")}.get(unknown, ("great", "small"))
    if answer >= 2 * truth > 0:
        return f"{work.show(answer / truth, digits=2)} times as {more} as it should be"
    return f"{abs(answer / max(truth, 1e-12) - 1):.0%} too {more if answer > truth else less}"


def _outcome_in_words(comparison: Comparison, work: Worksheet) -> list[str]:
    """Where the water table would be, if the formula's value were built."""
    design = comparison.by_formula
    if comparison.unknown == "water_table_depth" or design.water_table_depth == 0:
        return []
    outcome = water_table_in_full(design, comparison.shape)
    if outcome is None:
        return []
    place = "at the ground"
    if outcome.water_table_depth > 0:
        place = f"{work.show(outcome.water_table_depth, LENGTH)} deep"
    asked = work.show(design.water_table_depth, LENGTH)
    return [f"With that value the water table would be {place}, where a depth of {asked} is asked."]


def _remedy(design: Design) -> str:
    if design.evaporation is None:
        return 'Use the full solution\'s value, or design by it with method = "compare".'
    return "Use the full solution's value."


def write_uncertainty(
    comparison: Comparison | None, formula: Formula, inputs: DrainInputs, site: Site, design: Design, work: Worksheet
) -> str:
    """Sample the formula, and hold the outcome against the full solution. Returns sentences for the statement."""
    with work.holding_checks() as checks:
        reliability = _uncertainty.write_uncertainty(formula, inputs, site, design, work)
    is_misleading = comparison is not None and comparison.may_mislead
    for check in checks:
        if not (is_misleading and check.passed and check.code == "spacing-fails"):
            work.check(check.code, check.passed, check.message, check.message)
    if comparison is None:
        return reliability.sentence
    if is_misleading:
        return _without_assurance(reliability, comparison, inputs, work)
    if comparison.agrees and reliability.sample is not None:
        return reliability.sentence + _reliable_value_in_full(reliability.sample, comparison, inputs, work)
    return reliability.sentence


def _without_assurance(
    reliability: _uncertainty.Reliability, comparison: Comparison, inputs: DrainInputs, work: Worksheet
) -> str:
    """What takes the place of the assurances of a formula that is far out on the unsafe side."""
    sentences = ""
    if reliability.sample is not None:
        sentences = " The range and the reliable value are the formula's too, and share its error."
    if comparison.full is None or inputs.check_spacing is None:
        return sentences
    is_met = inputs.check_spacing <= comparison.full.spacing
    checked = (
        f"By the full solution with central values, the checked spacing, {work.show(inputs.check_spacing, LENGTH)}"
    )
    verdict = f"{checked}, meets the criterion." if is_met else f"{checked}, fails the criterion."
    work.check("spacing-fails", is_met, verdict, verdict)
    return f"{sentences} {verdict}"


def _reliable_value_in_full(sample: Design, central: Comparison, inputs: DrainInputs, work: Worksheet) -> str:
    """Warn if a formula that holds for the central inputs is far off for those that give its reliable value."""
    comparison, key = compare_with_full(sample, inputs.unknown, central.shape), key_of(inputs, inputs.unknown)
    if comparison.agrees:
        return ""
    if comparison.full is None:
        work.warn(CODE, f"This concerns the inputs that give the reliable value. {_failure_in_words(comparison)}")
        return " The full solution does not confirm the reliable value."
    both = _both_in_words(comparison, key, work)
    work.warn(CODE, f"For the inputs that give the reliable {key.label.lower()}, {both} {_remedy(sample)}")
    in_full = work.show(comparison.full[inputs.unknown], key.measure)
    return f" For the inputs that give the reliable value, the full solution gives {in_full} instead."


def statement(comparison: Comparison | None, by_formula: str, inputs: DrainInputs, work: Worksheet) -> str:
    """A formula's statement with the full solution's answer, which comes first if the formula is far off."""
    if comparison is None:
        return by_formula
    qualified = f"By the formula, {by_formula[0].lower()}{by_formula[1:]}"
    if comparison.full is None:
        return f"The full solution does not confirm this formula here. {qualified}"
    key = key_of(inputs, comparison.unknown)
    in_full = f"the {key.label.lower()} is {work.show(comparison.full[comparison.unknown], key.measure)}"
    if comparison.unknown == "recharge" and comparison.full.water_table_depth == 0:
        in_full = f"the drains carry {work.show(comparison.full.discharge, FLUX)} with the water table at the ground"
    if comparison.agrees:
        return f"{by_formula} By the full solution, {in_full}."
    return f"This formula is far off here: by the full solution, {in_full}. {qualified}"
