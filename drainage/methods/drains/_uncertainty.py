"""How sure the answer is: its range, a value that is reliable, and the input that matters most."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from drainage.case.keys import Quantity
from drainage.case.site import Site
from drainage.drains.design import Design
from drainage.drains.exact import with_own_profile
from drainage.drains.reliability import TAILS, Problem, Trials
from drainage.drains.solving import WIDEST_SPACING
from drainage.methods.drains import _charts, _samples
from drainage.methods.drains._doubts import VARIATION, Doubt, doubts_of, varied_design, with_criterion_of
from drainage.methods.drains._formula import Formula
from drainage.methods.drains._inputs import DrainInputs
from drainage.methods.drains._transient_inputs import StorageInputs
from drainage.methods.drains._working import key_of
from drainage.numerics.arrays import Array, floats
from drainage.record.worksheet import Worksheet
from drainage.units.measures import LENGTH, PERCENT

_RELIABILITY, _SAMPLES, _SEED = 0.9, 10_000, 1


def values(*keys: str) -> dict[str, str]:
    """The explanations of the values that `write_uncertainty` may record, for the keys that may be solved for."""
    explained = {}
    for key in keys:
        explained[f"{key}_low"] = f"If `{key}` is solved for from inputs in doubt: its 5% point"
        explained[f"{key}_high"] = "Its 95% point"
        explained[f"reliable_{key}"] = "Its value that meets the criterion with the chance `reliability`"
    return explained | {
        "failure_probability": "The chance that `check_spacing` fails the criterion, for the field's mean",
        "failing_share": "The expected share of the field that fails at `check_spacing`, or else at the answer",
        "doubts": "The keys in doubt, the most influential first",
        "influences": "The share of the doubt that each of them explains",
    }


@dataclass(frozen=True)
class Reliability:
    """What the uncertainty of the inputs means for the answer.

    `sentence` follows the statement. `reliable` is the value of the unknown that meets the criterion with the wanted
    chance: the answer itself if nothing is uncertain, and None if no value does. `sample` is a typical one of the
    sampled designs whose answer is the reliable value, with its unknown set to it. It is None if nothing is uncertain.
    """

    sentence: str
    reliable: float | None
    sample: Design | None = None


def sampling(inputs: DrainInputs) -> tuple[int, int]:
    """The number of samples, and their seed."""
    return inputs.samples or _SAMPLES, _SEED if inputs.seed is None else inputs.seed


def write_uncertainty(
    formula: Formula, inputs: DrainInputs, site: Site, design: Design, work: Worksheet, *, matched: bool = False
) -> Reliability:
    """Sample the doubts about a solved design, and draw its charts.

    A `matched` design has a steady criterion that stands in for that of the inputs, at its own drain depth alone.
    """
    unknown, doubts = inputs.unknown, doubts_of(inputs, site, work)

    def build(values: Array) -> Design:
        varied = varied_design(inputs, design.drains.profile, doubts, values)
        return with_criterion_of(design, varied) if matched else varied

    offset = 0.0 if formula.exact is None else -float(formula.margin(design))
    problem = Problem(formula.margin, build, unknown, floats([doubt.central for doubt in doubts]), offset)
    means = [doubt for doubt in doubts if doubt.key != VARIATION]
    count, seed = sampling(inputs)
    probability = inputs.reliability or _RELIABILITY
    # The samples move the layers' K, but not their soils, which may give the specific yield.
    from_soils = isinstance(inputs, StorageInputs) and design.specific_yield is None
    if rows := [row for row, doubt in enumerate(doubts) if formula.exact or (from_soils and doubt.key == "bottom")]:
        problem = _samples.matched(problem, formula, doubts, rows, seed, work)
    sureness, overall, local = Reliability("", float(design[unknown])), None, None
    if means:
        overall = problem.sample([doubt.distribution for doubt in means], count, seed)
        sureness = _write_range(overall, key_of(inputs, unknown), unknown, probability, work)
        _samples.check(problem, overall, work)
        _write_influences(problem, overall, means, key_of(inputs, unknown), work)
    elif inputs.given("reliability"):
        work.warn("no-doubt", "No input is in doubt, so `reliability` has no effect. Give K as a range, or from tests.")
    if len(means) < len(doubts):
        local = problem.sample([doubt.distribution for doubt in doubts], count, seed)
    if doubts:
        work.assume(
            f"The inputs in doubt are independent. {count:,} samples of them form a Latin hypercube, with the seed "
            f"{seed}. The range leaves out the error of the method, and of every input given as one number."
        )
        _write_failures(inputs, design, sureness.reliable, overall, local, work)
        work.figure(_charts.failure_chart(key_of(inputs, unknown), design[unknown], overall, local))
    sentence = sureness.sentence + _check_spacing(inputs, design, overall, work)
    if unknown in ("spacing", "depth") and not matched:
        _charts.draw_depth_chart(problem, design, means, probability, seed, work)
    sample = None
    if overall is not None and sureness.reliable is not None:
        sample = build(overall.typical_at(probability)).with_(unknown, sureness.reliable)
        sample = replace(sample, drains=with_own_profile(sample.drains))
    return Reliability(sentence, sureness.reliable, sample)


def _write_range(trials: Trials, key: Quantity, unknown: str, probability: float, work: Worksheet) -> Reliability:
    (low, high), reliable = trials.quantile(TAILS), float(trials.reliable(probability))
    chance, sentence = work.show(probability, PERCENT), ""
    # A spacing at the end of the search stands for no drains at all.
    widest = 0.999 * WIDEST_SPACING if unknown == "spacing" else np.inf
    for suffix, words, value in (("low", "5%", low), ("high", "95%", high)):
        if -np.inf < value < widest:
            work.value(f"{unknown}_{suffix}", f"{key.label}, {words} point", value, key.measure)
    if np.isfinite([low, high]).all() and high >= widest:
        sentence = f" The doubt in the inputs gives from {work.show(low, key.measure)} to no drains at all (90% range)."
    elif np.isfinite([low, high]).all():
        sentence = f" The doubt in the inputs gives {work.show_range(low, high, key.measure)} (90% range)."
    else:
        hopeless = work.show(np.isinf(trials.answers).mean(), PERCENT, digits=2)
        work.warn("no-reliable-answer", f"In {hopeless} of the samples nothing meets the criterion. Reduce the doubt.")
    if not np.isfinite(reliable):
        return Reliability(sentence, None)
    work.value(f"reliable_{unknown}", f"{key.label} with a {chance} chance", reliable, key.measure)
    shown = work.show(reliable, key.measure)
    outcome = "is reached" if unknown == "water_table_depth" else "meets the criterion"
    return Reliability(f"{sentence} With a chance of {chance}, {shown} {outcome}.", reliable)


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def _write_influences(
    problem: Problem, trials: Trials, doubts: Sequence[Doubt], key: Quantity, work: Worksheet
) -> None:
    influences = trials.influences()
    order = sorted(range(len(doubts)), key=lambda row: -influences[row])
    rows = []
    for row in order:
        doubt = doubts[row]
        tails = doubt.distribution.quantile(TAILS)
        answers = map(_finite, problem.answers(problem.varying(row, tails)))
        span = work.show_range(tails[0], tails[1], doubt.measure)
        rows.append((doubt.label, doubt.basis, span, *answers, round(influences[row], 2)))
    ends = [("Answer at its low end", key.measure), ("At its high end", key.measure)]
    columns = [("Input", None), ("Basis", None), ("90% range", None), *ends, ("Share of doubt", PERCENT)]
    work.table("The inputs in doubt. The first matters most.", columns, rows)
    work.words("doubts", "Inputs in doubt", [doubts[row].name for row in order])
    work.value("influences", "Their shares of the doubt", [influences[row] for row in order], PERCENT)


def _write_failures(
    inputs: DrainInputs,
    design: Design,
    reliable: float | None,
    overall: Trials | None,
    local: Trials | None,
    work: Worksheet,
) -> None:
    key, answer = key_of(inputs, inputs.unknown), float(design[inputs.unknown])
    choices = {
        "From central values": answer,
        "Reliable": reliable if overall else None,
        "Checked": inputs.check_spacing,
    }
    rows = [
        (label, value, *(None if trials is None else round(trials.failing(value), 2) for trials in (overall, local)))
        for label, value in choices.items()
        if value is not None
    ]
    columns = [("Choice", None), (key.label, key.measure), ("Chance that the field's mean fails", PERCENT)]
    work.table("Failure of the criterion.", [*columns, ("Expected share of the field that fails", PERCENT)], rows)
    if local is not None:
        share = local.failing(inputs.check_spacing or answer)
        work.value("failing_share", "Expected share of the field that fails", share, PERCENT)
        work.assume(
            "Each place in the field is taken to have one K from drain to drain. Variation over shorter distances "
            "averages out, so the share that fails is then nearer to the chance for the mean."
        )


def _check_spacing(inputs: DrainInputs, design: Design, overall: Trials | None, work: Worksheet) -> str:
    if inputs.check_spacing is None:
        return ""
    chance = float(inputs.check_spacing > design.spacing if overall is None else overall.failing(inputs.check_spacing))
    work.value("failure_probability", "Chance that the checked spacing fails", chance, PERCENT)
    outcome = "fails the criterion" if chance else "meets the criterion"
    if overall is not None:
        outcome = f"fails with a chance of {f'{round(100 * chance)}%' if chance >= 0.005 else 'less than 1%'}"
    sentence = f"The checked spacing, {work.show(inputs.check_spacing, LENGTH)}, {outcome}."
    work.check("spacing-fails", chance <= 1 - (inputs.reliability or _RELIABILITY) + 1e-9, sentence, sentence)
    return f" {sentence}"
