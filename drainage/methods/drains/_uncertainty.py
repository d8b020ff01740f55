"""How sure the answer is: its range, a value that is reliable, and the input that matters most."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from drainage.case.keys import Quantity
from drainage.case.site import Site
from drainage.drains.design import Design
from drainage.drains.exact import with_own_profile
from drainage.drains.reliability import AT_GROUND, TAILS, Correction, Problem, Trials
from drainage.drains.solving import WIDEST_SPACING
from drainage.methods.drains import _charts, _samples, _sure, _untested
from drainage.methods.drains._doubts import VARIATION, UncertainInput, doubts_of
from drainage.methods.drains._formula import Formula
from drainage.methods.drains._inputs import DrainInputs
from drainage.methods.drains._samples import Variants
from drainage.methods.drains._working import key_of
from drainage.record.worksheet import Worksheet
from drainage.units.measures import LENGTH, PERCENT

_RELIABILITY, _SAMPLES, _SEED = 0.9, 10_000, 1
_RELIEF = "Ask less of the drains, or test the soil further."


def values(*keys: str) -> dict[str, str]:
    """The explanations of the values that `write_uncertainty` may record, for the keys that may be solved for."""
    explained = {}
    for key in keys:
        explained[f"{key}_low"] = f"If `{key}` is solved for from uncertain inputs: its 5% point"
        explained[f"{key}_high"] = "Its 95% point"
        explained[f"reliable_{key}"] = (
            "Its value that meets the criterion for the field's mean, with the chance `reliability`"
        )
    return explained | {
        "failure_probability": "The chance that `check_spacing` fails the criterion, for the field's mean",
        "failing_share": "The expected share of the field that fails at the recommended value, which is the reliable "
        "one if there is one; or at `check_spacing`, if that is given",
        "doubts": "The uncertain keys, the most influential first",
        "influences": "The share of the uncertainty that each of them explains",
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


def uncertain_inputs(variants: Variants, site: Site, work: Worksheet) -> list[UncertainInput]:
    """All that is uncertain in a solved design, with warnings of what its tests leave open."""
    doubts = doubts_of(variants.inputs, site, work, _untested.untested_factors(variants, site, work))
    _untested.check_trends(variants, doubts, work)
    return doubts


def write_uncertainty(
    formula: Formula, inputs: DrainInputs, site: Site, design: Design, work: Worksheet, *, matched: bool = False
) -> Reliability:
    """Sample the uncertain inputs of a solved design, and draw its charts.

    A `matched` design has a steady criterion that stands in for that of the inputs, at its own drain depth alone.
    """
    unknown, key = inputs.unknown, key_of(inputs, inputs.unknown)
    variants = Variants(formula, inputs, design, unknown, keeps_criterion=matched)
    doubts = uncertain_inputs(variants, site, work)
    means = [doubt for doubt in doubts if doubt.key != VARIATION]
    count, seed = sampling(inputs)
    probability = inputs.reliability or _RELIABILITY
    problem, correction = variants.matched_problem(doubts, seed), Correction()

    # The samples of the field's mean are `overall`, and those of a place in the field are `local`.
    overall, local = None, None
    if means:
        overall = problem.sample([doubt.distribution for doubt in means], count, seed)
        if variants.inexact_rows(means):
            correction = problem.correction(overall, probability, variants.solved)
            overall = correction.applied(overall)
    elif inputs.given("reliability"):
        work.warn("no-doubt", "No input is uncertain, so `reliability` has no effect. Give K as a range or from tests.")
    if len(means) < len(doubts):
        local = correction.applied(problem.sample([doubt.distribution for doubt in doubts], count, seed))

    sentences, reliable, sample = [], float(design[unknown]), None
    if overall is not None:
        sentences.append(_write_range(overall, key, unknown, work))
        reliable = float(overall.reliable(probability))
        sentences.append(_write_reliable(inputs, design, reliable, local, work))
        if np.isfinite(reliable):
            sample = problem.build(overall.typical_at(probability)).with_(unknown, reliable)
            sample = replace(sample, drains=with_own_profile(sample.drains))
        _samples.check(problem, overall, work)
        _write_influences(problem, overall, means, key, work)
    elif local is not None:
        share = _sure.share_in_words(local.failing(reliable))
        sentences.append(f"K varies from place to place, so {share} of the field is expected to do worse.")
    if doubts:
        _state_assumptions(variants, doubts, work)
        _write_failures(inputs, design, _finite(reliable), overall, local, work)
        work.figure(_charts.failure_chart(key, design[unknown], overall, local))
    sentences.append(_check_spacing(inputs, design, overall, local, work))
    if unknown in ("spacing", "depth") and not matched:
        _charts.draw_depth_chart(variants.problem([]), problem, correction, design, means, probability, seed, work)
    return Reliability("".join(f" {sentence}" for sentence in sentences if sentence), _finite(reliable), sample)


def _state_assumptions(variants: Variants, doubts: Sequence[UncertainInput], work: Worksheet) -> None:
    count, seed = sampling(variants.inputs)
    work.assume(
        f"The uncertain inputs are independent. {count:,} samples of them form a Latin hypercube, with the seed "
        f"{seed}. The range leaves out the error of the method, and of every input given as one number."
    )
    if any(len(doubt.layers) > 1 and doubt.key != "bottom" for doubt in doubts):
        work.assume("Layers with the same range of K, or the same tests, are one soil: their errors do not cancel.")
    if variants.inexact_rows(doubts):
        work.assume("The samples go through a quicker equation, which is matched to this method at some of them.")


def _write_range(trials: Trials, key: Quantity, unknown: str, work: Worksheet) -> str:
    """The 5% and 95% points. Returns a sentence, if both exist."""
    low, high = trials.quantile(TAILS)
    # A spacing at the end of the search stands for no drains at all.
    widest = 0.999 * WIDEST_SPACING if unknown == "spacing" else np.inf
    for suffix, words, value in (("low", "5%", low), ("high", "95%", high)):
        if -np.inf < value < widest:
            work.value(f"{unknown}_{suffix}", f"{key.label}, {words} point", value, key.measure)
    if not np.isfinite([low, high]).all():
        hopeless = work.show(np.isinf(trials.answers).mean(), PERCENT, digits=2)
        work.warn("no-reliable-answer", f"In {hopeless} or more of the samples nothing meets the criterion. {_RELIEF}")
        return ""
    if unknown == "water_table_depth" and high <= AT_GROUND:
        return "The water table is at the ground throughout the 90% range of the uncertain inputs."
    if high >= widest:
        return f"The uncertain inputs give from {work.show(low, key.measure)} to no drains at all (90% range)."
    return f"The uncertain inputs give {work.show_range(low, high, key.measure)} (90% range)."


def _write_reliable(inputs: DrainInputs, design: Design, reliable: float, local: Trials | None, work: Worksheet) -> str:
    """The reliable value. Returns what it means, for the field's mean and for the places in it."""
    unknown, key = inputs.unknown, key_of(inputs, inputs.unknown)
    probability = inputs.reliability or _RELIABILITY
    chance = work.show(probability, PERCENT)
    if not np.isfinite(reliable):
        return f"No {key.label.lower()} is {chance} sure to meet the criterion."
    work.value(f"reliable_{unknown}", f"{key.label} with a {chance} chance", reliable, key.measure)
    if unknown == "water_table_depth" and design.evaporation is None and reliable <= AT_GROUND:
        return f"The water table is not {chance} sure to stay below the ground."
    failing_share = None if local is None else float(local.failing(reliable))
    return _sure.reliable_sentences(design, unknown, work.show(reliable, key.measure), probability, failing_share, work)


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def _write_influences(
    problem: Problem, trials: Trials, doubts: Sequence[UncertainInput], key: Quantity, work: Worksheet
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
    columns = [("Input", None), ("Basis", None), ("90% range", None), *ends, ("Share of uncertainty", PERCENT)]
    work.table("The uncertain inputs. The first matters most.", columns, rows)
    work.words("doubts", "Uncertain inputs", [doubts[row].name for row in order])
    work.value("influences", "Their shares of the uncertainty", [influences[row] for row in order], PERCENT)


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
    if local is None:
        return
    # The share is that of the value which would be built: one that is checked, or else the one that is recommended.
    label, chosen = "Share of the field that fails at the answer", answer
    if inputs.check_spacing is not None:
        label, chosen = "Share of the field that fails at the checked spacing", inputs.check_spacing
    elif overall is not None and reliable is not None:
        label, chosen = "Share of the field that fails at the reliable value", reliable
    work.value("failing_share", label, local.failing(chosen), PERCENT)
    work.assume(
        "Each place in the field is taken to have one K from drain to drain. Variation over shorter distances "
        "averages out, so the share that fails is then nearer to the chance for the mean."
    )


def _check_spacing(
    inputs: DrainInputs, design: Design, overall: Trials | None, local: Trials | None, work: Worksheet
) -> str:
    spacing = inputs.check_spacing
    if spacing is None:
        return ""
    if overall is not None:
        chance = float(overall.failing(spacing))
        outcome = f"fails with a chance of {_sure.share_in_words(chance)}"
    elif spacing > design.spacing:
        chance, outcome = 1.0, "fails the criterion"
    else:
        chance, outcome = 0.0, "meets the criterion"
    work.value("failure_probability", "Chance that the checked spacing fails", chance, PERCENT)
    sentence = f"The checked spacing, {work.show(spacing, LENGTH)}, {outcome}."
    if local is not None:
        sentence += f" At it, {_sure.share_in_words(local.failing(spacing))} of the field is expected to fail."
    work.check("spacing-fails", chance <= 1 - (inputs.reliability or _RELIABILITY) + 1e-9, sentence, sentence)
    return sentence
