"""The linear theories of a storm, with the section's transmissivity where Hooghoudt's is wrong."""

import numpy as np

from drainage.drains import recession
from drainage.drains.capacity import hooghoudt_flows, section_share
from drainage.drains.column_capacity import ColumnCapacity
from drainage.drains.design import Design, Margin
from drainage.drains.solving import Solution, shallowest, solve
from drainage.numerics.arrays import floats

_LEAST_HEAD = 1e-3
_TOLERANCE = 1e-5


def transmissivities(design: Design) -> tuple[float, float]:
    """T = qL²/8h (m²/d) by Hooghoudt's equation at the storm's mean head, and by the section.

    The section's is the lesser of those at the mean head and at the highest. Where the drains lie in tight soil, their
    discharge grows less than the head does, and it is the discharge at the peak that limits the rise.
    """
    spacing, capacity = float(design.spacing), ColumnCapacity(design.drains)
    heads = np.maximum(floats([(design.initial_head + design.net_head) / 2, design.net_head]), _LEAST_HEAD)
    by_formula = hooghoudt_flows(design, heads) * spacing**2 / (8 * heads)
    by_section = by_formula * np.interp(heads, capacity.heads, capacity.ratios(spacing))
    return float(by_formula[0]), float(by_section.min())


def section_ratio(design: Design) -> float:
    """The section's transmissivity over Hooghoudt's."""
    by_formula, by_section = transmissivities(design)
    return by_section / by_formula


def matched(design: Design) -> Design:
    """The design with the `section_factor` that phases in the section's transmissivity."""
    by_formula, by_section = transmissivities(design)
    linear = max(float(recession.transmissivity(design.with_("section_factor", 1.0))), 1e-30)
    return design.with_("section_factor", (by_section / linear) ** section_share(by_section / by_formula))


def solve_matched(margin: Margin, unmatched: Solution, unknown: str) -> Solution:
    """The solution of a theory's `margin` with the section, starting from its solution without."""
    start = unmatched.design
    if not unmatched.at_end and section_share(section_ratio(start)) == 0:
        return unmatched
    if unknown == "spacing" and unmatched.at_end and not unmatched.falls_short:
        # The soil stores the whole storm, whatever the drains carry.
        return unmatched

    def matched_margin(design: Design) -> float:
        return float(margin(matched(design)))

    if unknown == "depth":
        found = shallowest(matched_margin, start, tolerance=1e-3, slack=0.01)
    else:
        found = solve(matched_margin, start, unknown, near=True, tolerance=_TOLERANCE)
    return Solution(matched(found.design), found.margin, found.at_end)
