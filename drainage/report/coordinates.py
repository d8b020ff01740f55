"""The maps of a case, and the changes of coordinate system that their files need."""

import math
from collections.abc import Callable

import numpy as np

from drainage.errors import refusal
from drainage.numerics.arrays import Array, floats
from drainage.record.calculation import CaseRecord
from drainage.record.maps import Map
from drainage.units.algebra import factor
from drainage.units.quantities import excerpt

WGS_84 = "EPSG:4326"
# A grid is often used a little beyond the area for which it is meant (degrees).
_BEYOND_AREA = 3.0


def maps_of(record: CaseRecord, kind: str, *, converted: bool = False) -> dict[str, Map]:
    """Each calculation's map, by its name. They must share one system, unless each known one will be `converted`."""
    maps = {calculation.name: calculation.map for calculation in record.calculations if calculation.map}
    if not maps and (failed := [failure.name for failure in record.failures if failure.kind == "field"]):
        raise refusal(f"there is no map to write as {kind}, because `{failed[0]}` has no result", "mend that first")
    if not maps:
        raise refusal(f"the case has no map to write as {kind}", "add a [field.NAME] table with a `boundary`")
    systems = {name: _system(each, converted) for name, each in maps.items()}
    if len(set(systems.values())) > 1:
        names = " and ".join(f"`{name}`" for name in {system: name for name, system in systems.items()}.values())
        remedy = "give each its `crs`" if converted else "give them in one system"
        raise refusal(f"one {kind} file cannot hold {names}, whose coordinates differ", f"{remedy}, or leave it out")
    return maps


def _system(drawn: Map, converted: bool) -> tuple[str, str]:
    if drawn.unit == "degrees" or (converted and drawn.crs):
        return "degrees", ""
    return drawn.unit, drawn.crs.rpartition(":")[2]


def to_degrees(drawn: Map) -> Callable[[Array], Array]:
    """The change from a map's named grid to longitude and latitude."""
    import pyproj

    name = excerpt(drawn.crs)
    try:
        grid = pyproj.CRS(drawn.crs)
        change = pyproj.Transformer.from_crs(grid, WGS_84, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise refusal(f"{name} is not a known coordinate system", 'give a code such as crs = "EPSG:26915"') from None
    axis = grid.axis_info[0]
    # Loose enough for the US survey foot to count as a foot.
    if not grid.is_projected or not math.isclose(axis.unit_conversion_factor, factor(drawn.unit), rel_tol=1e-5):
        message = f"the unit of {name} is the {axis.unit_name}, and the coordinates are given in {drawn.unit}"
        raise refusal(message, "check `crs` and `coordinate_unit`")
    longitude, latitude = change.transform(*drawn.features[0].parts[0][0])
    west, south, east, north = grid.area_of_use.bounds if grid.area_of_use else (-180, -90, 180, 90)
    across = east - west + 360 * (east < west) + 2 * _BEYOND_AREA
    if not (
        south - _BEYOND_AREA < latitude < north + _BEYOND_AREA and (longitude - west + _BEYOND_AREA) % 360 < across
    ):
        raise refusal(f"the coordinates lie outside the area of {name}", "check `crs`, and give x before y")
    return lambda points: floats(np.column_stack(change.transform(*points.T)))


def to_utm(drawn: Map) -> tuple[Callable[[Array], Array], str]:
    """The change from longitude and latitude to metres in the map's UTM zone, and the name of that system."""
    import pyproj

    longitude, latitude = drawn.features[0].parts[0][0]
    code = f"EPSG:{(32601 if latitude >= 0 else 32701) + int((longitude + 180) // 6) % 60}"
    change = pyproj.Transformer.from_crs(WGS_84, code, always_xy=True)
    return lambda points: floats(np.column_stack(change.transform(*points.T))), f"{pyproj.CRS(code).name} ({code})"
