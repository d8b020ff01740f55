"""Says plainly why an equation has no answer."""

from drainage.drains.design import Design
from drainage.drains.flooding import FloodError
from drainage.drains.solving import Solution
from drainage.errors import InputError, refusal

_NARROWER = "narrow the spacing, or give `water_table_depth` in its place to find it"
# Why the unknown has no value that is enough, what to do, and the key to look at.
_SHORTFALLS = {
    "spacing": (
        "no spacing meets the criterion, because the drains would touch",
        "check the conductivity and the criterion, or lay the drains deeper",
    ),
    "depth": ("no depth down to the barrier meets the criterion", "narrow the spacing", "spacing"),
    "recharge": ("with no recharge the water table is already higher", "allow a higher one", "water_table_depth"),
    "time": ("the water table would never fall so far", "check the units of K and the spacing", "spacing"),
    "evaporation": ("deep seepage alone takes all that the drains supply", "narrow the spacing", "spacing"),
    "outlet_depth": ("even water at the ground would not hold the water table so high", _NARROWER, "spacing"),
}


def shortfall(unknown: str) -> InputError:
    """The refusal of a design for which no value of the unknown is enough."""
    return refusal(*_SHORTFALLS[unknown])


def accepted(solution: Solution, unknown: str) -> Design:
    """The design of a solution, unless the unknown ran to the end of its range."""
    design = solution.design
    if unknown == "water_table_depth" and design.initial_depth is not None and not design.recharges:
        return design
    if solution.falls_short and unknown == "water_table_depth":
        if design.evaporation is None:
            raise FloodError.at_spacing()
        raise refusal("the water table would sink to the barrier", _NARROWER, "spacing")
    if solution.falls_short:
        raise shortfall(unknown)
    if solution.at_end and unknown == "spacing":
        if design.recharges:
            raise refusal("the soil stores this recharge, so it needs no drains", "give a longer or wetter series")
        raise refusal("drains 100 km apart would suffice", "check the units of K and of the criterion")
    return design
