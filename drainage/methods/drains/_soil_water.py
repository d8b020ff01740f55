"""What the soils of the layers say about a drained water table."""

from drainage.case.rescaling import Watched, layer_soils, warn_of_rescaling
from drainage.record.worksheet import Worksheet
from drainage.soil import Profile
from drainage.soil.soil import WILTING_POINT
from drainage.units.measures import FLUX, LENGTH, WATER_DEPTH
from drainage.unsaturated.capillary_rise import capillary_rise_flux

VALUES = {
    "drained_volume": "Air above the water table at rest, if the layers there have soils",
    "capillary_rise": "The most that can rise from the water table to the ground",
    "capillary_rise_matrix": "The same if a layer's K, being far from its soil's own, acts only near saturation",
}
# The depth (m) that the roots of a field crop are taken to reach.
_ROOTS = 0.4


def write_soil_water(profile: Profile, water_table_depth: float, work: Worksheet) -> None:
    """The room for rain above the water table, and what it can supply in a dry spell."""
    if not 1e-3 < water_table_depth <= min(profile.soil_depth, WILTING_POINT):
        return
    volume = profile.drained_volume(water_table_depth)
    rise = capillary_rise_flux(profile, water_table_depth=water_table_depth, suction=WILTING_POINT)
    work.step(
        "Room for rain above the water table", "V", volume, WATER_DEPTH, note="From the retention curves, at rest."
    )
    work.step(
        "Greatest capillary rise from it", "q_c", rise, FLUX, note="Steady, with the ground at the wilting point."
    )
    work.value("drained_volume", "Room for rain above the water table", volume, WATER_DEPTH)
    if not any(soil.is_rescaled for soil in layer_soils(profile, 0, water_table_depth).values()):
        work.value("capillary_rise", "Greatest capillary rise", rise, FLUX)
        return
    # The design does not rest on the rise, so the doubt is shown beside it and is no warning.
    unscaled = capillary_rise_flux(profile.unscaled(), water_table_depth=water_table_depth, suction=WILTING_POINT)
    note = "A layer's K is far from its soil's own. Here it acts only near saturation, as if the soil had a `k_matrix`."
    work.step("The same with each soil's own curve of K", "q_m", unscaled, FLUX, note=note)
    work.value("capillary_rise", "Greatest capillary rise, if K scales the soil's whole curve", rise, FLUX)
    work.value("capillary_rise_matrix", "Greatest capillary rise, if K acts only near saturation", unscaled, FLUX)


def check_rise(profile: Profile, water_table_depth: float, evaporation: float, work: Worksheet) -> None:
    """Whether the soil can lift an evaporation (m/d) from the water table to the roots, if its curves are known."""
    if not _ROOTS + 1e-3 < water_table_depth <= min(profile.soil_depth, WILTING_POINT):
        return

    def supply(soil: Profile) -> float:
        return capillary_rise_flux(soil, water_table_depth=water_table_depth, suction=WILTING_POINT, root_depth=_ROOTS)

    rise = supply(profile)
    found = f"The soil can lift {work.show(rise, FLUX)} to roots {work.show(_ROOTS, LENGTH)} deep"
    advice = "Hold the water table higher, unless the roots go deeper."
    work.check("limited-supply", rise >= evaporation, f"{found}.", f"{found}, which is less than is asked. {advice}")
    met = Watched("the supply to the roots", min(rise, evaporation), FLUX)
    soils = layer_soils(profile, _ROOTS, water_table_depth)
    warn_of_rescaling(soils, work, [met], lambda: [min(supply(profile.unscaled()), evaporation)])
