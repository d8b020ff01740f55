"""The warning `inadmissible-soil`, for a soil that is the subject of a case or that water infiltrates."""

from typing import NamedTuple

import numpy as np

from drainage.errors import InputError
from drainage.record.worksheet import Worksheet
from drainage.soil import Soil, infiltration_condition
from drainage.soil.fitting.fit import fit_curve
from drainage.soil.fitting.measurements import RetentionPoints
from drainage.soil.models import build
from drainage.soil.soil import WILTING_POINT

_ADMISSIBLE = "van-genuchten-brooks-corey"
# Where a curve that was not measured is sampled, to fit the admissible model to it.
_SAMPLED = np.append(0, np.geomspace(0.01, WILTING_POINT, 20))
# A sorptivity that the admissible model moves by less than this share is not worth a warning.
_MATERIAL = 0.1


class _Offer(NamedTuple):
    """The admissible model in a sentence, and its sorptivity over the soil's."""

    sentence: str
    sorptivity_ratio: float = np.inf


def check_condition(soil: Soil, points: RetentionPoints | None, work: Worksheet) -> None:
    """Check a soil that is itself the subject. The admissible model is fitted to its measured `points`, if any."""
    condition = infiltration_condition(soil)
    if condition.admissible:
        confirmation = f"μ is {work.show(condition.mu)}, from 0 to 1 as the theory of infiltration requires."
        work.check("inadmissible-soil", True, confirmation, "")
        return
    unaffected = "Water contents and specific yield at rest are not affected."
    work.warn("inadmissible-soil", f"{_fault(condition.mu, work)} {unaffected} {_offer(soil, points, work).sentence}")


def warn_of_infiltration(subject: str, soil: Soil, work: Worksheet) -> None:
    """Warn if a soil that limits how fast water enters fails Fuentes' condition, and it moves its sorptivity."""
    if soil.has_cracks or not soil.has_capillary_length():
        return
    condition = infiltration_condition(soil)
    if condition.admissible:
        return
    offer = _offer(soil, None, work)
    if abs(offer.sorptivity_ratio - 1) > _MATERIAL:
        work.warn("inadmissible-soil", f"{subject}: {_fault(condition.mu, work)} {offer.sentence}")


def _fault(mu: float, work: Worksheet) -> str:
    effect = "K stays too high as the soil dries, so a wetting front will spread out and move too fast."
    if mu < 0:
        effect = "K drops too sharply just below saturation, so the soil will take in too little water early on."
    return f"μ is {work.show(mu)}, outside the 0 to 1 that the theory of infiltration requires. {effect}"


def _offer(soil: Soil, points: RetentionPoints | None, work: Worksheet) -> _Offer:
    try:
        found = fit_curve(_ADMISSIBLE, points or RetentionPoints(_SAMPLED, soil.theta(_SAMPLED)))
    except InputError:
        return _Offer(f'For infiltration, prefer model = "{_ADMISSIBLE}", which is always admissible.')
    offered = build(_ADMISSIBLE, "brooks-corey", {**found, "k": soil.k})
    ratio = float(offered.sorptivity(offered.theta(WILTING_POINT)) / soil.sorptivity(soil.theta(WILTING_POINT)))
    keys = f'theta_r = {found["theta_r"]:.3f}, theta_s = {found["theta_s"]:.3f}, alpha = "{found["alpha"]:.4g} 1/m"'
    return _Offer(
        f'For infiltration, model = "{_ADMISSIBLE}" with c = 2, {keys} and n = {found["n"]:.4f} gives '
        f"μ = {work.show(infiltration_condition(offered).mu, digits=2)}. With the same saturated K, it has "
        f"{work.show(ratio, digits=2)} times the sorptivity.",
        ratio,
    )
