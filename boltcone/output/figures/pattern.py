"""A bolt pattern to scale, with each bolt's axial load as a colour and its transverse load as an arrow."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from analytic.formulas.sharing import Shares, bolt_loads, shares_of
from analytic.joint.pattern import Pattern
from boltcone.output.figures.style import BLUE, GREEN, INK, VERMILION, headline, literal, new_figure, ruled
from boltcone.output.units import Units

_MOST_CASES = 4
_MOST_NUMBERED, _MOST_WITH_VALUES = 60, 12
_COLOURS = LinearSegmentedColormap.from_list("axial", [BLUE, "white", VERMILION])


def pattern_figure(name: str, pattern: Pattern, cases: Sequence[str], units: Units) -> Figure:
    """One panel for each case, to one scale. Of many cases, those with the highest loads."""
    chosen = _heaviest(pattern)
    shares = [shares_of(pattern, pattern.loads[index].full) for index in chosen]
    columns, rows = min(len(chosen), 2), math.ceil(len(chosen) / 2)
    points = np.array([*pattern.positions, *(pattern.edge or ())])
    size = float(np.ptp(points, axis=0).max()) or 100.0
    reach = min(0.22 * size, max(0.45 * pattern.closest[0], 0.1 * size))
    low, high = points.min(axis=0) - 0.14 * size - reach, points.max(axis=0) + 0.14 * size + reach
    width = 5.0 / columns
    figure = new_figure(7.0, 0.75 + rows * (0.6 + min(width * (high - low)[1] / (high - low)[0], 4.2)))
    pull = max(np.abs(each.axial).max() for each in shares)
    across = max(each.transverse.max() for each in shares)
    top = units.convert(pull or 1, "N")
    colours = ScalarMappable(Normalize(-top, top), _COLOURS)
    length = units.convert(1, "mm")
    for panel, (index, each) in enumerate(zip(chosen, shares, strict=True)):
        axes = ruled(figure.add_subplot(rows, columns, panel + 1, aspect="equal", xlabel=units.heading("x", "mm")))
        axes.set(xlim=(low[0] * length, high[0] * length), ylim=(low[1] * length, high[1] * length))
        axes.set_ylabel(units.heading("y", "mm") * (panel % columns == 0))
        axes.set_title(literal(cases[index], 36), fontsize=9.5, color=INK)
        _bolts(axes, pattern, each, colours, reach * length / (across or 1), units)
    if pull:
        bar = figure.colorbar(colours, ax=figure.axes, shrink=0.8, aspect=30)
        bar.set_label(units.heading("Axial load; tension is positive", "N"), fontsize=9.5, color=INK)
        bar.ax.tick_params(labelsize=8.5, colors=INK)
    notes = ["+ is the centroid", *["green is the tilting edge"] * bool(pattern.edge)]
    notes += ["N is axial and V transverse"] * (len(pattern.positions) <= _MOST_WITH_VALUES)
    notes += [f"the longest transverse arrow is {units.quantity(across, 'N')}"] * bool(across)
    figure.supxlabel("; ".join(notes), fontsize=8.5, color=INK)
    some = f"The {len(chosen)} of {len(cases)} cases with the highest loads" * (len(chosen) < len(cases))
    headline(figure, name or "Bolt pattern", some)
    return figure


def _heaviest(pattern: Pattern) -> list[int]:
    """By turns the next highest in axial and in transverse load."""
    peaks = np.array([np.max(bolt_loads(pattern, swing), axis=1) for swing in pattern.loads])
    by_turns = np.argsort(-peaks[:, [0, 2]], axis=0, kind="stable").ravel().tolist()
    return sorted(list(dict.fromkeys(by_turns))[:_MOST_CASES])


def _bolts(axes: Axes, pattern: Pattern, shares: Shares, colours: ScalarMappable, scale: float, units: Units) -> None:
    length, count = units.convert(1, "mm"), len(pattern.positions)
    x, y = np.array(pattern.positions).T * length
    area = float(np.clip(2400 / count, 8, 170))
    faces = colours.to_rgba(shares.axial * units.convert(1, "N"))
    axes.scatter(x, y, area, faces, edgecolors=INK, linewidths=0.7, zorder=3, gid="bolts")
    axes.plot(*np.array(pattern.centroid) * length, "+", color=INK, markersize=22, markeredgewidth=0.6, zorder=2)
    if pattern.edge:
        axes.plot(*np.array(pattern.edge).T * length, color=GREEN, linewidth=3, solid_capstyle="butt", gid="edge")
    if (moved := shares.transverse > 0).any():
        arrows = (x[moved], y[moved], scale * shares.transverse_x[moved], scale * shares.transverse_y[moved])
        axes.quiver(*arrows, angles="xy", scale_units="xy", scale=1, units="inches", width=0.014, color=INK, zorder=2)
    if count > _MOST_NUMBERED:
        return
    for index in range(count):
        place = (x[index], y[index])
        axes.annotate(str(index + 1), place, ha="center", va="center_baseline", fontsize=min(7.5, area**0.5 * 0.65))
        if count <= _MOST_WITH_VALUES:
            loads = (("N", shares.axial), ("V", shares.transverse))
            text = "\n".join(f"{word} {units.number(round(v[index], 6), 'N')}" for word, v in loads if v.any())
            side = -1 if shares.transverse_y[index] > 0 else 1  # away from the arrow
            label = axes.annotate(text, place, (0, 9 * side), textcoords="offset points", fontsize=7, color=INK)
            label.set(ha="center", va="bottom" if side > 0 else "top")
