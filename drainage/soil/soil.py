"""The one object that answers every question about a soil's water."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from drainage.numerics.arrays import Array, Values, floats, require, require_not_negative, require_positive
from drainage.numerics.panels import RunningIntegral
from drainage.numerics.roots import increasing_root
from drainage.soil.conductivity import ConductivityModel, Macropores, Mualem
from drainage.soil.cracks import CRACKS_EMPTY, CurveScale, crack_share
from drainage.soil.retention import Retention
from drainage.soil.retention.curve import DRIEST, WETTEST

# Suctions (m): pF 2, 1500 kPa and pF 7.
FIELD_CAPACITY, WILTING_POINT, OVEN_DRY = 1.0, 152.957, 1e5


def _suctions(suction: ArrayLike) -> Array:
    require(np.isfinite(suction), "suction", "a finite number")
    return floats(suction)


@dataclass(frozen=True, kw_only=True)
class Soil:
    """A retention curve and a conductivity model, scaled by water contents and the saturated `k` (m/d).

    Suction is in metres and positive in unsaturated soil. A negative suction is a positive pressure: saturated.

    With `k_matrix` (m/d), that scales the curve of K. Any excess of `k` over it flows in cracks, which are empty at
    10 cm of suction, and a smaller `k` caps the curve. `scale` notes the K that the curve came with, so that a `k` far
    from it can be pointed out.

    >>> from drainage.soil import VanGenuchten
    >>> loam = Soil(theta_r=0.078, theta_s=0.43, k=0.25, retention=VanGenuchten(alpha=3.6, n=1.56))
    >>> loam.theta([-1, 0, 1]).round(3)
    array([0.43 , 0.43 , 0.242])
    """

    theta_r: float
    theta_s: float
    k: float
    retention: Retention
    k_model: ConductivityModel = field(default_factory=Mualem)
    k_matrix: float | None = None
    scale: CurveScale | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        require_positive(k=self.k)
        if self.k_matrix is not None:
            require_positive(k_matrix=self.k_matrix)
        require(0 < self.theta_s <= 1, "theta_s", "above 0 and at most 1")
        require(0 <= self.theta_r < self.theta_s, "theta_r", "at least 0 and below theta_s")
        self.k_model.require_suited(self.retention)

    @property
    def air_entry(self) -> float:
        """The suction (m) up to which the soil stays saturated."""
        return self.retention.air_entry

    @property
    def has_cracks(self) -> bool:
        """Whether some of the saturated K is that of cracks."""
        return self.k_matrix is not None and self.k > 1.01 * self.k_matrix

    @property
    def is_rescaled(self) -> bool:
        """Whether `k` scales the whole curve far from the K that it came with."""
        return self.k_matrix is None and self.scale is not None and self.scale.is_far_from(self.k)

    def unscaled(self) -> "Soil":
        """The soil with its curve put back, if it `is_rescaled`. Its `k` then acts only near saturation."""
        if self.scale is None or not self.is_rescaled:
            return self
        return replace(self, k_matrix=self.scale.k)

    @cached_property
    def edges(self) -> Array:
        """Suctions (m) between which both curves are smooth and gentle: the panels for any integral over them."""
        of_k = np.append(self.k_model.edges(self.retention), self._matrix_edges())
        return np.union1d(self.retention.edges, np.clip(of_k, WETTEST, DRIEST))

    def theta(self, suction: ArrayLike) -> Values:
        """Water content by volume."""
        saturation = self.retention.saturation(_suctions(suction))
        return self.theta_s * saturation + self.theta_r * (1 - saturation)

    def suction(self, theta: ArrayLike) -> Values:
        """The suction (m) at a water content above θ_r. At saturation it is the air-entry suction."""
        saturation = (floats(theta) - self.theta_r) / (self.theta_s - self.theta_r)
        require((saturation > 0) & (saturation <= 1 + 1e-12), "theta", "above theta_r and at most theta_s")
        return self.retention.suction(np.minimum(saturation, 1))[()]

    def capacity(self, suction: ArrayLike) -> Values:
        """Water capacity −dθ/dψ (1/m)."""
        return (self.theta_s - self.theta_r) * self.retention.slope(_suctions(suction))

    def conductivity(self, suction: ArrayLike) -> Values:
        """Hydraulic conductivity (m/d)."""
        relative = self.k_model.relative(self.retention, _suctions(suction))
        if self.k_matrix is None:
            return self.k * relative
        in_cracks = max(self.k - self.k_matrix, 0) * crack_share(floats(suction))
        return np.minimum(self.k_matrix * relative, self.k) + in_cracks

    def conductivity_at_theta(self, theta: ArrayLike) -> Values:
        """Hydraulic conductivity (m/d) at a water content. It is 0 at θ_r and K_s at θ_s."""
        return self.conductivity(np.where(floats(theta) >= self.theta_s, 0, self._suction_or_dry(theta)))

    def diffusivity(self, theta: ArrayLike) -> Values:
        """D = K/C (m²/d), at a water content between θ_r and θ_s. At saturation most soils have no finite D."""
        require(floats(theta) < self.theta_s, "theta", "below theta_s")
        suction = self.suction(theta)
        return self.conductivity(suction) / np.maximum(self.capacity(suction), 1e-300)

    def kirchhoff_potential(self, suction: ArrayLike) -> Values:
        """∫K dψ (m²/d) from a suction to dryness: the matric flux potential."""
        return self._conductivity_integral.beyond(_suctions(suction))[()]

    def capillary_length(self) -> float:
        """∫K dψ/K_s (m) over all suctions, which is 1/α in a Gardner soil."""
        return self._conductivity_integral.total / self.k

    def has_capillary_length(self) -> bool:
        """Whether K falls fast enough for its integral over suction to settle before the soil is oven-dry."""
        return bool(self.kirchhoff_potential(OVEN_DRY) <= 0.05 * self.k * self.capillary_length())

    def wetting_front_suction(self, initial_suction: ArrayLike) -> Values:
        """Green and Ampt's suction (m) at a front that enters soil at `initial_suction`: ∫K dψ/K_s from 0 to it."""
        require_not_negative(initial_suction=initial_suction)
        return self._conductivity_integral.up_to(initial_suction)[()] / self.k

    def sorptivity(self, initial_theta: ArrayLike) -> Values:
        """S (m/√d) under zero ponding: S² = ∫(θ_s + θ − 2θ_i) K dψ from 0 to the initial suction, after Parlange."""
        suction = self._suction_or_dry(initial_theta)
        drained = RunningIntegral(lambda at: (self.theta_s - self.theta(at)) * self.conductivity(at), self.edges)
        sharp_front = 2 * (self.theta_s - floats(initial_theta)) * self._conductivity_integral.up_to(suction)
        return np.sqrt(np.maximum(sharp_front - drained.up_to(suction), 0))

    def field_capacity(self, suction: ArrayLike = FIELD_CAPACITY) -> Values:
        """Water content after free drainage, taken at a `suction` (m) of pF 2 unless another is given."""
        return self.theta(suction)

    def available_water(self, suction: ArrayLike = FIELD_CAPACITY) -> Values:
        """Water content between field capacity, at `suction`, and the wilting point, at 1500 kPa."""
        return self.theta(suction) - self.theta(np.maximum(suction, WILTING_POINT))

    def drained_volume(self, height: ArrayLike) -> Values:
        """Air-filled volume (m³ per m²) in the `height` metres above a water table at rest: ∫(θ_s − θ) dψ."""
        require_not_negative(height=height)
        return (self.theta_s - self.theta_r) * self._air_integral.up_to(height)[()]

    def matched(self, suction: float, k: float, *, macropores: bool = False) -> "Soil":
        """The soil with its conductivity curve through `k` (m/d), measured at a `suction` (m).

        The whole curve is scaled, K_s included; or, with `macropores`, K_s is kept and K falls exponentially from it
        to the measurement.
        """
        require_positive(suction=suction, k=k)
        require(self.k_matrix is None, "k_matrix", "given after the curve is matched")
        relative = float(self.conductivity(suction)) / self.k
        require(relative > 1e-100, "suction", "one at which the soil conducts")
        require(not macropores or k <= self.k, "k", "at most the saturated conductivity")
        model = Macropores(matrix=self.k_model, suction=suction, share=k / self.k) if macropores else self.k_model
        saturated = self.k if macropores else k / relative
        return Soil(theta_r=self.theta_r, theta_s=self.theta_s, k=saturated, retention=self.retention, k_model=model)

    def _matrix_edges(self) -> Array:
        """The suction (m) at which the cracks are empty, or at which the matrix's K falls below a smaller `k`."""
        if self.k_matrix is None:
            return floats([])
        if self.k >= self.k_matrix:
            return floats([CRACKS_EMPTY])
        cap = self.k / self.k_matrix

        def below_cap(log_suction: Array) -> Array:
            return floats(cap - self.k_model.relative(self.retention, np.exp(log_suction)))

        return floats([np.exp(increasing_root(below_cap, np.log(WETTEST), np.log(OVEN_DRY)))])

    def _suction_or_dry(self, theta: ArrayLike) -> Array:
        require(floats(theta) >= self.theta_r, "theta", "at least theta_r")
        dry = floats(theta) == self.theta_r
        return np.where(dry, 1e200, self.suction(np.where(dry, self.theta_s, theta)))

    def _air(self, suction: Array) -> Array:
        return 1 - self.retention.saturation(suction)

    @cached_property
    def _air_integral(self) -> RunningIntegral:
        return RunningIntegral(self._air, self.retention.edges)

    @cached_property
    def _conductivity_integral(self) -> RunningIntegral:
        return RunningIntegral(self.conductivity, self.edges)
