"""An exact solution for drains in deep soil, derived by conformal mapping, against which the section is measured.

The soil has K = 1, the recharge is e, and a line sink lies at the origin with the midpoint at x = 1. With t in the
upper half-plane outside the unit circle, which is the water table, and the sink at t = s, the pressure head is
p = Re[ln t + e·ln((s − t)/(st − 1))]/π, and y − ix = [2e·ln(st − 1) − (1 + e)·ln t]/(π(1 − e)) + a constant.
At s = (1 + e)/(1 − e) the water table has a cusp above the sink: that is Engelund's optimum drain.
"""

import numpy as np
from scipy.optimize import brentq

from drainage.groundwater.section import Section, solve_section
from drainage.soil import Layer, Profile

# Soil this deep, for a half-spacing of one, is as good as bottomless.
LEVEL = 4.0
DEEP_SOIL = Profile([Layer(bottom=LEVEL + 1, k=1)])


def engelund(e):
    """2h/L, after Engelund (1951)."""
    return (np.log((1 + e) / (1 - e)) + 2 * e / (1 - e) * np.log((1 + e) / (2 * e))) / np.pi


def place(t, e, s):
    """y − ix."""
    return (2 * e * np.log((s * t - 1) / (s * s - 1)) - (1 + e) * np.log(t / s)) / (np.pi * (1 - e))


def pressure(t, e, s):
    return (np.log(abs(t)) + e * np.log(abs((s - t) / (s * t - 1)))) / np.pi


def optimum(e):
    return (1 + e) / (1 - e)


def sink_radius(e, s):
    """The radius of the small circle round the sink on which the head is that of its centre."""
    stretch = abs(2 * e * s / (s * s - 1) - (1 + e) / s) / (np.pi * (1 - e))
    return stretch * (s * s - 1) * s ** (-1 / e)


def sink_head(e, radius):
    """2h/L for a drain no larger than the optimum."""
    s = brentq(lambda s: np.log(sink_radius(e, s) / radius), optimum(e), optimum(e) ** 20)
    return place(-1 + 0j, e, s).real


class OptimumDrain:
    """Engelund's drain itself: the empty, drop-shaped opening whose wall is the line of zero pressure."""

    wall_resistance = 0

    def __init__(self, e):
        s = optimum(e)
        rays = np.exp(1j * np.linspace(0, 0.995 * np.pi, 200))
        reach = np.geomspace(1e-3, 3, 4000) * (s - 1)
        ahead = [np.argmax(pressure(s + reach * ray, e, s) >= 0) for ray in rays]
        wall = place(s + reach[ahead] * rays, e, s)
        self.heights, self.widths = wall.real - wall.real[0], abs(wall.imag)
        self.level, self.size = LEVEL + wall.real[0], self.widths.max()
        self.corners = ((0, 0), (self.size, self.heights[self.widths.argmax()]), (0, self.heights[-1]))

    def contains(self, x, height):
        return x <= np.interp(height, self.heights, self.widths, left=-1, right=-1)


def optimum_head(e, tolerance=0.005):
    """2h/L by finite elements round Engelund's drain."""
    section = Section(profile=DEEP_SOIL, end=1, drain=OptimumDrain(e), recharge=e)
    return solve_section(section, tolerance=tolerance).field.water_table[-1] - LEVEL


def submerged_head(profile, pipe, spacing, recharge, inflow=0.0):
    """The head midway for a small pipe under a nearly level water table, by a Fourier series in x.

    It is Kirkham's (1958) problem with any layers: the water table is fixed at the level of the water in the pipe, and
    the pipe is a line sink. Each term is carried through the layers by its ratio of flux to head.
    """
    n = np.arange(1, 40_001)
    wave, flow = 2 * np.pi * n / spacing, (recharge + inflow) * spacing
    top = profile.barrier_depth - pipe.level
    centre = top + pipe.submergence

    def crossed(first, last):
        parts = zip(profile.layers, profile.thicknesses(first, last), strict=True)
        return [(layer.k, layer.k_vertical or layer.k, thickness) for layer, thickness in parts if thickness > 0]

    def towards_pipe(layers):
        admittance, decay = 0, 1
        for k, k_vertical, thickness in layers:
            own, fall = wave * np.sqrt(k * k_vertical), np.exp(-wave * np.sqrt(k / k_vertical) * thickness)
            tanh = (1 - fall**2) / (1 + fall**2)
            decay = decay * 2 * fall / (1 + fall**2) / (1 + admittance / own * tanh)
            admittance = own * (admittance + own * tanh) / (own + admittance * tanh)
        return admittance, decay

    above = crossed(top, centre)
    (upper, decay), (lower, _) = towards_pipe(above), towards_pipe(crossed(centre, profile.barrier_depth)[::-1])
    k, k_vertical, _ = above[-1]
    terms, alone = 2 * flow / spacing / (upper + lower), flow / (2 * np.pi * np.sqrt(k * k_vertical))
    # In anisotropic soil the pipe acts as an ellipse, and so as a circle of its mean radius.
    radius = pipe.radius * (1 + np.sqrt(k / k_vertical)) / 2
    at_pipe = (terms - alone / n).sum() - alone * np.log(2 * np.pi * radius / spacing)
    vertical = recharge * sum(thickness / k_vertical for _, k_vertical, thickness in above)
    return at_pipe - (terms * decay * (-1.0) ** n).sum() + vertical + flow * pipe.entrance_resistance
