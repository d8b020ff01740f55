"""Checks of a design against the range in which its equation holds."""

from dataclasses import replace

import numpy as np

from drainage.drains.design import Design
from drainage.record.worksheet import Worksheet
from drainage.units.measures import CONDUCTIVITY, FLUX, PERCENT, SHORT_LENGTH

_STEEPEST = 0.1
_VERTICAL_SHARE = 0.15
_CONTRAST = 2.0
_RADIAL_SHARE = 0.2
_USUAL_RADIUS = 0.05
_TIGHTNESS = 3.0


def check_horizontal_flow(design: Design, head: float, work: Worksheet) -> None:
    """Whether the geometry and the layers suit an equation of horizontal flow, at the highest net `head`."""
    drains = design.drains
    slope = head / (design.spacing * min(drains.shrinkage, 1))
    share = f"The head is {work.show(slope, digits=2)} of the spacing"
    share += ", scaled for anisotropy" if drains.shrinkage < 1 else ""
    work.check(
        "outside-range",
        slope <= _STEEPEST,
        f"{share}, so the flow is mainly horizontal (up to {_STEEPEST}).",
        f"{share}. The equation assumes horizontal flow, and holds up to {_STEEPEST}.",
    )
    check_pipe_level(design, head, work)
    if drains.correction == "none":
        _check_radial_loss(design, head, work)
    else:
        check_soil_below(design, work)


def check_pipe_level(design: Design, head: float, work: Worksheet) -> None:
    """Warn of a head so small that it matters how full the pipe runs."""
    drains = design.drains
    if drains.ditch is None and drains.outlet_depth is None and head < (drains.radius or 0):
        shown = work.show(head, SHORT_LENGTH)
        work.warn(
            "small-head", f"The head, {shown}, is less than the pipe's radius, so the water level in the pipe matters."
        )


def check_soil_below(design: Design, work: Worksheet) -> None:
    """Warn where the soil below the drains is taken as uniform, and is far from it."""
    drains = design.drains
    if drains.thickness == 0:
        return
    strata = drains.strata
    around = float(strata.holding(drains.depth) @ strata.k)
    if not 1 / _CONTRAST <= around / drains.k_below <= _CONTRAST:
        outcome = "less than it shows, perhaps far less" if around < drains.k_below else "more than it shows"
        work.warn(
            "layers-below-drains",
            f"The soil at the drains (K = {work.show(around, CONDUCTIVITY)}) differs more than twofold from the mean "
            f"below them ({work.show(drains.k_below, CONDUCTIVITY)}). The equation takes that soil to be uniform, so "
            f"such a field tends to drain {outcome}.",
        )
        return
    floor = min(strata.barrier_depth, drains.depth + design.spacing / 4)
    across = (floor - drains.depth) / strata.resistance(drains.depth, floor)
    if across * _TIGHTNESS < drains.k_below * drains.shrinkage**2:
        work.warn(
            "layers-below-drains",
            f"A tight layer below the drains cuts the mean vertical K there to {work.show(across, CONDUCTIVITY)}. The "
            "equation takes that soil to be uniform, so such a field tends to drain less than it shows.",
        )


def _check_radial_loss(design: Design, head: float, work: Worksheet) -> None:
    drains = design.drains
    radius = drains.radius or min(_USUAL_RADIUS, design.spacing / 10)
    corrected = replace(design, drains=replace(drains, radius=radius, correction="series"))
    above = design.k_above(head) * head / 2
    lost = 1 - (corrected.transmissivity_below + above) / (design.transmissivity_below + above)
    if drains.ditch is not None and drains.ditch.water_height >= drains.thickness * (1 - 1e-9):
        lost = 0
    named = "these drains" if drains.radius else f"pipes of {work.show(radius, SHORT_LENGTH)} radius"
    effect = f"Flow converging on {named} would cut their discharge by {work.show(lost, PERCENT, digits=2)}"
    work.check(
        "radial-flow-ignored",
        lost <= _RADIAL_SHARE,
        f"{effect}, within the {_RADIAL_SHARE:.0%} for which this equation is commonly accepted.",
        f"{effect}, which this equation leaves out. Unless the drains are ditches that reach the barrier, "
        "use an equivalent depth, as `hooghoudt` does.",
    )


def check_perching(design: Design, work: Worksheet) -> bool:
    """Warn if the recharge cannot get down to the level of the drains, and return whether it can."""
    drains = design.drains
    tightest = min(drains.layers_between(0, drains.depth), key=lambda index: drains.strata.k_vertical[index])
    vertical = drains.strata.k_vertical[tightest]
    if design.recharge >= vertical:
        work.warn(
            "outside-range",
            f"The recharge, {work.show(design.recharge, FLUX)}, is not less than the lowest vertical K above the "
            f"drains, {work.show(vertical, FLUX)}. Water will perch or pond on that soil at any spacing.",
        )
    return bool(design.recharge < vertical)


def check_percolation(design: Design, work: Worksheet) -> None:
    """Whether a steady recharge gets down to the drains as freely as an equation of horizontal flow supposes."""
    if not check_perching(design, work):
        return
    resistance = design.drains.strata.resistance(design.water_table_depth, design.level_depth)
    share = design.recharge * resistance / np.maximum(design.net_head, 1e-100)
    loss = f"Vertical flow above the drains takes about {work.show(share, PERCENT, digits=2)} of the head"
    work.check(
        "outside-range",
        share <= _VERTICAL_SHARE,
        f"{loss}, little enough to leave out (up to {_VERTICAL_SHARE:.0%}).",
        f"{loss}. The equation omits that, and holds up to {_VERTICAL_SHARE:.0%}: the water may stand higher.",
    )
