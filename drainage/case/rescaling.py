"""A saturated K from cracks, which would scale a soil's whole curve of K against suction."""

from collections.abc import Mapping
from typing import Any

from drainage.case.spelling import fold
from drainage.record.worksheet import Worksheet
from drainage.soil import Layer, Profile, Soil
from drainage.soil.soil import WILTING_POINT
from drainage.soil.textures import CLASSES
from drainage.units.measures import CONDUCTIVITY, FLUX, LENGTH, SUCTION
from drainage.unsaturated.capillary_rise import capillary_rise_depth

RESCALED = "k-rescaled"
# A K that is more than this many times the soil's own is taken to come from cracks or channels.
_CRACKED = 5.0
# Cracks are empty at this suction (m). The effect is shown on the rise of this flux (m/d).
_CRACKS_EMPTY, _SHOWN_FLUX = 0.1, 0.001


def matrix_k(soil: Soil, table: Mapping[str, Any]) -> float:
    """The saturated K (m/d) that belongs to a soil's curve: that of any texture class in its `table`, or its own."""
    for name, parameters in CLASSES.items():
        if fold(name) == fold(table.get("texture", "")):
            return min(parameters.k, soil.k)
    return soil.k


def cracks_in_words(name: str, soil: Soil, own_k: float, k: float, work: Worksheet) -> str | None:
    """What it does to scale a soil from its `own_k` to a `k` (m/d), and the remedy. None if the change is ordinary."""
    if k <= _CRACKED * own_k:
        return None
    own, scaled = (
        capillary_rise_depth(Profile([Layer(bottom=1, k=each, soil=soil)]), flux=_SHOWN_FLUX, suction=WILTING_POINT)
        for each in (own_k, k)
    )
    match_k = float(soil.conductivity(_CRACKS_EMPTY)) * own_k / soil.k
    return (
        f"K = {work.show(k, CONDUCTIVITY)} scales the whole K(h) of the soil {name} {work.show(k / own_k, digits=2)} "
        f"times, so that it lifts {work.show(_SHOWN_FLUX, FLUX)} by {work.show(scaled, LENGTH, digits=2)} in place of "
        f"{work.show(own, LENGTH, digits=2)}. Cracks and root channels carry no water under suction. If that K is "
        f'theirs, give [soil.{name}] that `k`, with match_suction = "{work.show(_CRACKS_EMPTY, SUCTION)}" and '
        f'match_k = "{work.show(match_k, CONDUCTIVITY)}".'
    )
