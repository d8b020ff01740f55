"""The state in which a soil starts, and the keys of methods that take one uniform soil."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from drainage.case.inputs import Inputs, rule
from drainage.case.keys import Name, Quantity
from drainage.case.rescaling import Watched, warn_of_rescaling
from drainage.case.site import Site
from drainage.errors import Problem, refusal
from drainage.methods._admissibility import warn_of_infiltration
from drainage.record.worksheet import Worksheet
from drainage.soil import Soil
from drainage.soil.soil import OVEN_DRY
from drainage.units.measures import CONDUCTIVITY, NUMBER, SHORT_LENGTH, SORPTIVITY, SUCTION
from drainage.unsaturated import Column, Head
from drainage.unsaturated.column import Top

SOIL = Name("Soil", "soil")
INITIAL_THETA = Quantity("Initial water content", NUMBER, symbol="theta_i", at_least=0, at_most=1)
INITIAL_SUCTION = Quantity("Initial suction", SUCTION, symbol="psi_i", at_least=0, at_most=OVEN_DRY)
PONDING_DEPTH = Quantity("Depth of ponding", SHORT_LENGTH, symbol="H_0", at_least=0, at_most=100)
# Water contents closer than this are not told apart.
_SAME_THETA = 1e-3


def suction_at(soil: Soil, theta: float, work: Worksheet, key: str = "initial_theta") -> float:
    """The suction (m) at a water content that the `key` gives, up to that of oven-dry soil."""
    if not soil.theta_r - 1e-9 <= theta <= soil.theta_s + 1e-9:
        remedy = f"give a value from {soil.theta_r:.4g} to {soil.theta_s:.4g}"
        raise refusal(f"the soil cannot have a water content of {theta:.4g}", remedy, key)
    driest = float(soil.theta(OVEN_DRY))
    if theta < driest - _SAME_THETA:
        message = f"On its curve, the soil holds {work.show(driest)} when oven-dry. It starts from that."
        work.warn("outside-range", f"The initial water content is too low. {message}")
    return OVEN_DRY if theta <= driest else float(soil.suction(min(theta, soil.theta_s)))


def named_soil(name: str, site: Site, work: Worksheet, k: float | None = None) -> Soil:
    """A soil of the case. It is scaled to `k` (m/d), or else doubts about its own K become warnings."""
    soil = site.product(name, Soil)
    if k is not None:
        return replace(soil, k=k)
    for caveat in site.calculations[name].caveats:
        work.warn(caveat.code, caveat.message)
    work.step("Saturated conductivity", "K", soil.k, CONDUCTIVITY, note=f"Of the soil {name}.")
    return soil


@dataclass(frozen=True)
class Wetting:
    """A uniform `soil` that is wetted from a `suction` (m), under a `ponding_depth` (m)."""

    soil: Soil
    suction: float
    ponding_depth: float

    @property
    def deficit(self) -> float:
        """Δθ: the room for water."""
        return self.soil.theta_s - float(self.soil.theta(self.suction))

    def column(self, time: float, top: Top | None = None, *, gravity: float = 1) -> Column:
        """A column whose bottom the water does not reach in a `time` (d). Without a `top`, it is ponded."""
        soil = self.soil
        suction = self.ponding_depth + float(soil.wetting_front_suction(self.suction))
        absorbed = np.sqrt(2 * soil.k * suction * self.deficit * time)
        return Column(
            soils=[soil],
            bottoms=[float(4 * absorbed + 1.3 * gravity * soil.k * time) / self.deficit],
            initial_head=lambda depths: -self.suction,
            top=top or Head(self.ponding_depth),
            bottom="free-drainage",
            gravity=gravity,
        )


def _check_curves(name: str, wetting: Wetting, work: Worksheet) -> None:
    soil, theta = wetting.soil, wetting.soil.theta(wetting.suction)
    sorptivity = Watched("the sorptivity without a pond", float(soil.sorptivity(theta)), SORPTIVITY)
    warn_of_rescaling({f"soil {name}": soil}, work, [sorptivity], lambda: [float(soil.unscaled().sorptivity(theta))])
    warn_of_infiltration(name, soil, work)


class WettingInputs(Inputs):
    """Water enters a uniform soil from a pond."""

    soil: Annotated[str | None, SOIL] = None
    initial_theta: Annotated[float | None, INITIAL_THETA] = None
    initial_suction: Annotated[float | None, replace(INITIAL_SUCTION, help="In place of `initial_theta`.")] = None
    ponding_depth: Annotated[float, PONDING_DEPTH] = 0.0

    @rule
    def _soil_has_one_start(self) -> Iterator[Problem]:
        start = self.given("initial_theta", "initial_suction")
        if self.given("soil") and len(start) != 1:
            yield Problem("the soil needs one initial state", "give one of `initial_theta` and `initial_suction`")
        elif start and not self.given("soil"):
            yield Problem("the initial state belongs to a soil", "add `soil`, or remove the key", (start[0],))

    def wetting(self, site: Site, work: Worksheet, k: float | None = None) -> Wetting:
        """The soil and its start, with the steps that lead to Δθ."""
        assert self.soil is not None
        soil = named_soil(self.soil, site, work, k)
        suction = self.initial_suction if self.initial_theta is None else suction_at(soil, self.initial_theta, work)
        wetting = Wetting(soil, suction or 0.0, self.ponding_depth)
        if wetting.deficit < _SAME_THETA:
            key = self.given("initial_theta", "initial_suction")[0]
            raise refusal("the soil starts saturated", "give a drier state, or use the method `richards`", key)
        work.let("theta_s", soil.theta_s)
        work.let("theta_i", soil.theta_s - wetting.deficit)
        note = f"The soil starts at a suction of {work.show(wetting.suction, SUCTION)}."
        work.step("Room for water", "Delta_theta = theta_s - theta_i", wetting.deficit, note=note)
        _check_curves(self.soil, wetting, work)
        return wetting


class SoilWettingInputs(WettingInputs):
    """The same, for a method that cannot do without the soil."""

    soil: Annotated[str, SOIL]
