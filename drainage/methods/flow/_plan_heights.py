"""Whether vertical flow changes what a map shows: its highest level, its shallow area and its points."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from drainage.groundwater.slices import Slice, slice_from_face
from drainage.methods.flow._heights import (
    BY_BOUNDS,
    LEAST_CROSSING,
    LEFT_OUT,
    Height,
    check_ground,
    solved_section,
    worst,
)
from drainage.methods.flow._plan import Solution
from drainage.numerics.arrays import Array, Mask, floats
from drainage.record.worksheet import Worksheet
from drainage.units.measures import LAND_AREA, LENGTH, PERCENT

_REMEDY = "Allow for that in the design, or solve a line through the place with `bank-section` or `well-section`."
# A change in the shallow area matters from this share of the whole area.
_AREA_SHARE = 0.05
_MOST_SECTIONS, _OUTLINE_POINTS = 4, 12


@dataclass(frozen=True)
class Zoning:
    """The recharge on each triangle of a solution, since the bounds depend on it."""

    solution: Solution

    @cached_property
    def recharges(self) -> Array:
        """The recharge (m/d) on each triangle."""
        plan = self.solution.plan
        recharges = np.full(len(self._centres), plan.recharge)
        for zone in plan.zones:
            recharges[self._inside(zone.area)] = zone.recharge
        return recharges

    def summits(self, within: Any = None) -> dict[float, float]:
        """The greatest potential (m³/d) under each recharge (m/d), anywhere or within an area."""
        field = self.solution.flows.field
        chosen = slice(None) if within is None else self._inside(within)
        recharges, potentials = self.recharges[chosen], field.at_nodes[field.elements.quarters[chosen]].max(axis=1)
        # The very summit lies between the nodes, a little above the highest of them.
        potentials[potentials.argmax()] = field.highest(within)[1]
        return {float(each): max(float(potentials[recharges == each].max()), 0) for each in np.unique(recharges)}

    def highest(self) -> Height:
        """The highest level with the farther of its bounds, which may be reached in another zone."""
        aquifer, summits = self.solution.aquifer, self.summits()
        bounds = [aquifer.level_bounds(potential, recharge=recharge) for recharge, potential in summits.items()]
        low, high = np.max(bounds, axis=0).tolist()
        estimate = float(self.solution.level(max(summits.values())))
        return Height.bounded("at its highest", estimate, (low, high), aquifer.ground)

    def area_above(self, level: float, *, upper: bool) -> float:
        """The area (m²) in which the upper or the lower bound on the water table is above a level (m)."""
        recharges, zones = np.unique(self.recharges, return_inverse=True)
        limits = floats([self.solution.aquifer.potential_bounds(level, recharge=recharge) for recharge in recharges])
        return self.solution.flows.field.area_above(limits[zones, 0 if upper else 1])

    @cached_property
    def _centres(self) -> Array:
        elements = self.solution.flows.field.elements
        return floats(elements.nodes[elements.quarters].mean(axis=1))

    def _inside(self, area: Any) -> Mask:
        import shapely

        return np.asarray(shapely.contains_xy(area, *self._centres.T))


def check_map(solution: Solution, target_depth: float | None, work: Worksheet) -> None:
    """Check the highest level, and the area that is shallower than a `target_depth`."""
    zoning = Zoning(solution)
    highest = zoning.highest()
    area = "" if target_depth is None else _shallow_area(zoning, highest, target_depth, work)
    if highest.severity > 1 or (area and highest.other != highest.estimate):
        sentences = [LEFT_OUT, highest.sentence(BY_BOUNDS, work), area, _REMEDY]
        work.warn("vertical-flow", " ".join(filter(None, sentences)))
    elif area:
        work.warn("vertical-flow", f"{LEFT_OUT} {area} {_REMEDY}")
    elif target_depth is not None:
        _check_outline(solution, target_depth, work)
    check_ground(highest, work)


def _shallow_area(zoning: Zoning, highest: Height, depth: float, work: Worksheet) -> str:
    """A sentence on the area that the bounds put above a depth (m), if it differs from the estimate by enough."""
    solution = zoning.solution
    aquifer, field, whole = solution.aquifer, solution.flows.field, solution.layout.soil.area
    level = aquifer.ground - depth
    estimate = field.area_above(float(aquifer.potential(level)) * (1 + 1e-9))
    # Over a flat water table, a shift of a few millimetres moves the outline far and means nothing.
    surely_more = zoning.area_above(min(level + LEAST_CROSSING, aquifer.ground), upper=True) - estimate
    surely_less = estimate - zoning.area_above(max(level - LEAST_CROSSING, 0), upper=False)
    crosses = (highest.estimate > level) != (highest.other > level)
    if crosses and abs(highest.other - highest.estimate) > LEAST_CROSSING:
        upper = highest.other > level
    elif max(surely_more, surely_less) > _AREA_SHARE * whole:
        upper = surely_more > surely_less
    else:
        return ""
    area = zoning.area_above(level, upper=upper)
    estimated = work.show(estimate, LAND_AREA) if estimate else "none"
    if area == 0:
        return f"It may be nowhere shallower than {work.show(depth, LENGTH)}, where the estimate is {estimated}."
    return (
        f"The area shallower than {work.show(depth, LENGTH)} may be as {'large' if upper else 'small'} as "
        f"{work.show(area, LAND_AREA)}, or {work.show(area / whole, PERCENT, digits=2)} of the whole, where the "
        f"estimate is {estimated}."
    )


def _check_outline(solution: Solution, depth: float, work: Worksheet) -> None:
    """Check the edge of the shallow area, which a seepage face or a tight layer can carry far towards a ditch."""
    import shapely

    aquifer = solution.aquifer
    outline = solution.flows.field.contour(float(aquifer.potential(aquifer.ground - depth)) * (1 + 1e-9))
    if outline.is_empty:
        return
    shares = (np.arange(_OUTLINE_POINTS) + 0.5) / _OUTLINE_POINTS
    points = shapely.get_coordinates(outline.interpolate(shares, normalized=True))
    if sentence := _doubt_at(solution, points, work, most_sections=1):
        consequence = f"So the area shallower than {work.show(depth, LENGTH)} is not as shown."
        work.warn("vertical-flow", f"{LEFT_OUT} {sentence} {consequence} {_REMEDY}")


def check_points(solution: Solution, work: Worksheet) -> None:
    """Check the levels that are asked for with `at_point`."""
    points = solution.layout.points
    if len(points) and (sentence := _doubt_at(solution, points, work, most_sections=_MOST_SECTIONS)):
        work.warn("vertical-flow", f"{sentence} The estimate leaves out the head that vertical flow needs. {_REMEDY}")


def _doubt_at(solution: Solution, points: Array, work: Worksheet, *, most_sections: int) -> str:
    """A sentence on the point where vertical flow matters most, or nothing if it matters at none.

    The bounds cover the recharge. For a slope or a seepage face, sections are solved through the likeliest points.
    """
    aquifer, ground = solution.aquifer, solution.aquifer.ground
    potentials = np.maximum(solution.flows.field.at(points), 0).tolist()
    bounded, suspects = [], []
    for point, potential in zip(points, potentials, strict=True):
        place, estimate = f"at {solution.layout.frame.describe(point)}", float(solution.level(potential))
        bounds = aquifer.level_bounds(potential, recharge=solution.plan.recharge_at(*point))
        bounded.append(Height.bounded(place, estimate, bounds, ground))
        if drained := _slice_through(solution, point, potential):
            through, distance = drained
            lagging = Height(place, estimate, min(estimate + float(through.lag(distance)), ground), ground)
            if (severity := lagging.severity + bounded[-1].severity) > 1:
                suspects.append((severity, lagging, through, distance))
    for _, lagging, through, distance in sorted(suspects, key=lambda suspect: -suspect[0])[:most_sections]:
        if (field := solved_section(through)) is None:
            return lagging.sentence("it may be up to", work)
        shift = float(field.level_at(distance) - through.estimate(distance))
        found = Height(lagging.place, lagging.estimate, min(lagging.estimate + shift, ground), ground)
        if found.severity > 1:
            return found.sentence("a vertical section along the flow puts it about", work)
    if worst(bounded).severity > 1:
        return worst(bounded).sentence(BY_BOUNDS, work)
    return ""


def _slice_through(solution: Solution, point: Array, potential: float) -> tuple[Slice, float] | None:
    """The slice from a point to the open water that it falls to most steeply, and its distance (m) along that."""
    import shapely

    plan, place = solution.plan, shapely.Point(point)
    # On a ditch or in a well, the level is that of its water.
    gaps = [ditch.line.distance(place) for ditch in plan.ditches]
    if min(gaps, default=np.inf) < 1e-6 * plan.size:
        return None
    faces: list[tuple[float, float | None, float]] = [
        (ditch.potential, None, gap) for ditch, gap in zip(plan.ditches, gaps, strict=True)
    ]
    for well, in_well in zip(plan.wells, solution.in_wells.tolist(), strict=True):
        distance = float(np.hypot(well.x - point[0], well.y - point[1]))
        if distance <= well.radius:
            return None
        faces.append((max(in_well, 0), well.radius, distance))
    face_potential, radius, distance = max(faces, key=lambda face: (potential - face[0]) / face[2])
    if potential <= face_potential:
        return None
    through = slice_from_face(
        solution.aquifer,
        face_potential=face_potential,
        radius=radius,
        distance=distance,
        potential=potential,
        recharge=plan.recharge_at(*point),
        highest_potential=float(solution.flows.field.at_nodes.max()),
        longest=plan.size,
    )
    return through, distance
