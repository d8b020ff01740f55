"""Lines of nodes, graded towards the corners of the flow and towards what a coarser solution has found."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from drainage.groundwater.section.geometry import Section
from drainage.numerics.arrays import Array, floats

# At a fineness of one, an element is longer than its neighbour by this share.
_GROWTH = 0.8
_SAMPLES = np.geomspace(0.05, 1e9, 160)


class Focus(NamedTuple):
    """A stretch of one axis, and the length (m) of the elements in it at a fineness of one."""

    low: float
    high: float
    size: float


@dataclass(frozen=True)
class Outline:
    """Where the water is: the range of the water table's level, and the top (x, level) of each seepage face."""

    lowest: float
    highest: float
    exits: tuple[tuple[float, float], ...] = ()


def graded(marks: Iterable[float], foci: list[Focus], fineness: float) -> Array:
    """Points that include every mark, whose distance apart grows steadily away from the foci.

    >>> graded([0, 1, 3], [Focus(0, 3, 1)], fineness=2)
    array([0. , 0.5, 1. , 1.5, 2. , 2.5, 3. ])
    """
    fixed = np.unique(floats(list(marks)))
    fixed = fixed[np.diff(fixed, prepend=-np.inf) > 1e-11 * fixed[-1]]
    low, high, size = (column[:, None] for column in floats(foci).T)
    around = np.concatenate([low - size * _SAMPLES, high + size * _SAMPLES, low, high], axis=None)
    samples = np.union1d(np.clip(around, fixed[0], fixed[-1]), fixed)
    middles = (samples[1:] + samples[:-1]) / 2
    distance = np.maximum(np.maximum(low - middles, middles - high), 0)
    count = np.append(0, np.cumsum(fineness * np.diff(samples) / (size + _GROWTH * distance).min(axis=0)))
    points = [fixed[:1]]
    for (first, last), mark in zip(pairwise(np.interp(fixed, samples, count)), fixed[1:], strict=True):
        inner = np.linspace(first, last, max(int(np.ceil(last - first - 0.2)), 1) + 1)[1:-1]
        points += [np.interp(inner, count, samples), floats([mark])]
    return np.concatenate(points)


def mesh_lines(section: Section, outline: Outline, fineness: float) -> tuple[Array, Array]:
    """The x of each column of nodes, and the level of each row. Every layer and water level has its own row."""
    length = section.end - section.start
    relief = _relief(section, outline)
    # In anisotropic soil a feature is wider than it is high by this factor.
    stretch = float(np.sqrt(section.k_horizontal / section.k_vertical).min())
    across = [Focus(section.start, section.end, length / 9)]
    upward = [Focus(0, section.height, section.height / 3), *_water_table_foci(section, outline, relief)]
    x_marks, z_marks = [section.start, section.end], [*section.bases[section.distinct], section.height, *section.levels]

    def attend(x: float, level: float, size: float, *, slimness: float = 1) -> None:
        across.append(Focus(x, x, size * stretch / slimness))
        upward.append(Focus(level, level, size))

    scale = min(relief, length / stretch)
    for x, level in ((section.start, section.start_level), (section.end, section.end_level)):
        if level is not None:
            attend(x, level, scale / 10)
    if section.axisymmetric:
        across.append(Focus(section.start, section.start, section.start / 2))
    if drain := section.drain:
        size = min(drain.size / 2, scale / 10)
        for x, height in drain.corners:
            attend(x, drain.level + height, size, slimness=max(stretch, 1))
            x_marks.append(x)
            z_marks.append(drain.level + height)
    for x, level in outline.exits:
        if section.drain and x < section.end:
            # The top of a drain's seepage face is not asked for, and matters little to the rest of the water table.
            attend(x, level, scale / 15)
        else:
            attend(x, level, max(min(level, scale), scale / 30) / 150, slimness=4)
    return graded(x_marks, across, fineness), graded(np.clip(z_marks, 0, section.height), upward, fineness)


def _relief(section: Section, outline: Outline) -> float:
    """The fall (m) that drives the flow. Over a drain in tight soil the water table is level, but far above it."""
    levels = [outline.lowest, outline.highest]
    if section.drain:
        levels.append(section.drain.level)
    return max(max(levels) - min(levels), 1e-4 * section.height)


def _water_table_foci(section: Section, outline: Outline, relief: float) -> list[Focus]:
    """Even rows where the water table lies, and closer ones where a thin sheet of water may carry much of the flow."""
    foci = [
        Focus(outline.lowest, outline.highest, relief / 5),
        Focus(0, outline.highest, max(outline.highest, relief) / 4),
    ]
    k = section.k_horizontal
    transmissivity_below = np.append(0, np.cumsum(k[:-1] * np.diff(section.bases)))
    for base, sheet in np.column_stack([section.bases, transmissivity_below / k])[section.distinct]:
        if base <= outline.highest + relief / 5:
            size = max(sheet + max(outline.lowest - base, 0), relief / 20) / 2
            foci.append(Focus(max(base, outline.lowest), max(base, outline.lowest), size))
    if section.unsaturated:
        foci.append(Focus(outline.lowest, section.height, max(section.height - outline.lowest, relief) / 8))
    return foci
