"""The finding that drains cannot hold a steady water table below the ground, and what they carry instead."""

from typing import TypeVar

from drainage.drains.comparison import Comparison, water_table_in_full
from drainage.drains.design import Design
from drainage.drains.full import solve_in_full
from drainage.errors import ConvergenceError, InputError
from drainage.methods.drains._formula import Formula
from drainage.methods.drains._inputs import DrainInputs
from drainage.record.worksheet import Worksheet
from drainage.units.measures import FLUX, LENGTH

Inputs = TypeVar("Inputs", bound=DrainInputs)
VALUES = {
    "surplus": "If the drains flood: the part of the recharge that ponds or runs off",
    "flooding_spacing": "If the drains flood: the spacing at which the water table would just reach the ground",
}
FULL_VALUES = {
    "drain_flow_full": "If the drains flood: what they carry by the full solution",
    "flooding_spacing_full": "If the formula's drains flood: the spacing at which that begins by the full solution",
}
_NO_SPACING = "No spacing prevents that: the field needs surface drainage, or soil that lets more water down."
_CARRIED_IN_FULL = "What the drains carry by the full solution"


def for_capacity(inputs: Inputs, work: Worksheet) -> Inputs:
    """Begin the working of a flood. Returns inputs that ask what the drains carry with the water at the ground."""
    note = "The drains cannot hold it lower. The steps that follow find the recharge q that they then carry."
    work.step("Depth of the water table", "z_w", 0.0, LENGTH, note=note)
    changed = inputs.model_copy(update={"water_table_depth": 0.0, "recharge": None})
    changed.model_fields_set.discard("recharge")
    return changed


def write_finding(
    formula: Formula, asked: Design, carried: Design, work: Worksheet, capacity: Comparison | None = None
) -> str:
    """The values and the warning of drains that are `asked` for more than is `carried`. Returns the statement.

    If the formula's `capacity` has been compared with the full solution's, the warning rests on the full solution.
    """
    surplus = max(asked.discharge - carried.discharge, 0)
    work.let("q_0", asked.discharge, FLUX)
    work.let("q_c", carried.discharge, FLUX)
    note = "q_0 is what the drains are asked to carry, and q_c is what they can carry."
    work.step("Water that ponds or runs off", "q_s = q_0 - q_c", surplus, FLUX, note=note)
    work.value("recharge", "Recharge", asked.recharge, FLUX)
    work.value("drain_flow", "What the drains carry", carried.discharge, FLUX)
    work.value("surplus", "Water that ponds or runs off", surplus, FLUX)
    finding = f"The water table rises to the ground, and {work.show(surplus, FLUX)} ponds or runs off."
    remedy = write_remedy(formula, asked, work)
    if capacity is None or capacity.full is None:
        work.warn("floods", f"{finding} {remedy}")
    else:
        work.warn("floods", _write_finding_in_full(asked, capacity.full, work))
    work.assume("The water table just touches the ground midway. Water that ponds widely makes the drains carry more.")
    return (
        f"Drains {work.show(asked.drains.depth, LENGTH)} deep and {work.show(asked.spacing, LENGTH)} apart cannot hold "
        f"the water table below the ground. They carry {work.show(carried.discharge, FLUX)} of the "
        f"{work.show(asked.discharge, FLUX)} that reaches the soil."
    )


def write_remedy(formula: Formula, asked: Design, work: Worksheet) -> str:
    """Record the spacing at which flooding begins, and return what to do about a flood."""
    closer = formula.attempt(asked.with_("water_table_depth", 0.0), "spacing")
    if closer is None:
        return _NO_SPACING
    work.value("flooding_spacing", "Spacing at which flooding begins", closer.spacing, LENGTH)
    return _remedy(closer.spacing, work)


def _write_finding_in_full(asked: Design, carried: Design, work: Worksheet) -> str:
    """The warning of a formula's flood, from what the full solution finds to be `carried`."""
    remedy = _write_remedy_in_full(asked, work)
    surplus = asked.discharge - carried.discharge
    if surplus <= 0:
        return (
            "By the formula the water table rises to the ground. By the full solution it does not: the drains could "
            f"carry {work.show(carried.discharge, FLUX)}."
        )
    finding = (
        f"By the full solution the water table rises to the ground, and {work.show(surplus, FLUX)} ponds or runs off."
    )
    return f"{finding} {remedy}" if remedy else finding


def _write_remedy_in_full(asked: Design, work: Worksheet) -> str:
    """The same as `write_remedy`, by the full solution. It has nothing to say if that does not converge."""
    try:
        onset = solve_in_full(asked.with_("water_table_depth", 0.0), "spacing").spacing
    except InputError:
        return _NO_SPACING
    except ConvergenceError:
        return ""
    work.value("flooding_spacing_full", "Spacing at which flooding begins by the full solution", onset, LENGTH)
    return _remedy(onset, work)


def _remedy(flooding_spacing: float, work: Worksheet) -> str:
    return (
        f"The spacing must be less than {work.show(flooding_spacing, LENGTH)} to prevent that. Give "
        "`water_table_depth` in place of `spacing` to find the one that meets a criterion."
    )


def write_capacity_in_full(capacity: Comparison | None, asked: Design, work: Worksheet) -> None:
    """The full solution's values beside those of a formula that floods."""
    if capacity is None or capacity.full is None:
        return
    work.value("drain_flow_full", _CARRIED_IN_FULL, min(capacity.full.discharge, asked.discharge), FLUX)
    if (in_full := water_table_in_full(asked)) is not None:
        label = "Depth of the water table by the full solution"
        work.value("water_table_depth_full", label, in_full.water_table_depth, LENGTH)


def write_flood_in_full(comparison: Comparison | None, work: Worksheet) -> None:
    """Warn of a flood that the full solution finds, and the formula does not."""
    if comparison is None or comparison.full is None or not comparison.floods:
        return
    carried, asked = comparison.full.discharge, comparison.by_formula.discharge
    work.value("drain_flow_full", _CARRIED_IN_FULL, carried, FLUX)
    work.warn(
        "floods",
        f"By the full solution the water table rises to the ground. The drains carry {work.show(carried, FLUX)} of the "
        f"{work.show(asked, FLUX)} that reaches the soil, and the rest ponds or runs off.",
    )
