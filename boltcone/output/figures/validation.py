"""Error maps, and A_p curves through the model's points."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from boltcone.output.figures.style import BLACK, COLOURS, GREY, INK, headline, legend_below, literal, new_figure
from boltcone.output.tables.validation import group_title
from validation.studies.formula_errors import Candidate, Miss, Observation
from validation.studies.space import Plates, as_usually_real

_LEVELS = (-100, -50, -30, -20, -10, -3, -1, 1, 3, 10, 20, 30, 50, 100)
_CURVE_GRIPS = (1.0, 3.0, 8.0, 12.0)
_WIDTH_TICKS = (1, 2, 3, 5, 8)
_DASHES = ("-", "--", ":")


def _ratio_axis(axes: Axes, which: str, ticks: Sequence[float] | None) -> None:
    axis = axes.xaxis if which == "x" else axes.yaxis
    axes.set(**{f"{which}scale": "log"})
    if ticks:
        axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
        axis.set_minor_locator(NullLocator())
    else:
        axes.tick_params(which="minor", labelsize=8.5)
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(lambda value, _: f"{value:g}" if f"{value:e}"[:3] in ("2.0", "5.0") else "")


def error_maps(misses: Mapping[str, Sequence[Miss]], group: str) -> Figure:
    """One panel for each formula, over D_p/d_et and L_p/D."""
    columns = 3
    rows = math.ceil(len(misses) / columns)
    figure = new_figure(7.0, 1.0 + 1.9 * rows)
    style = {"cmap": "RdBu_r", "norm": BoundaryNorm(_LEVELS, 256, extend="both")}  # both, so that 0 is white
    first = None
    for index, (name, found) in enumerate(misses.items()):
        axes = figure.add_subplot(rows, columns, index + 1, sharex=first, sharey=first)
        first = first or axes
        own = [
            miss
            for miss in found
            if miss.observation.group == group and (miss.observation.on_grid or group == "measured")
        ]
        widths, grips, errors = np.reshape(
            [(m.observation.width, m.observation.slenderness, 100 * m.area) for m in own], (-1, 3)
        ).T
        if group == "measured" or len(set(widths.round(6))) < 2 or len(set(grips.round(6))) < 2:
            drawn = axes.scatter(widths, grips, c=errors, s=40, edgecolors=INK, linewidths=0.5, **style)  # type: ignore[arg-type]
        else:
            (xs, column), (ys, row) = (np.unique(values.round(6), return_inverse=True) for values in (widths, grips))
            grid = np.full((len(ys), len(xs)), np.nan)
            grid[row, column] = errors
            axes.pcolormesh(_cell_edges(xs), _cell_edges(ys), grid, **style)  # type: ignore[arg-type]
            drawn = axes.collections[-1]  # type: ignore[assignment]
        for border in (1, 3):
            axes.axvline(border, color=INK, linewidth=0.5, linestyle=":")
        axes.set_title(literal(name, 24), fontsize=9.5, color=INK)
        _ratio_axis(axes, "x", None if group == "measured" else _WIDTH_TICKS)
        _ratio_axis(axes, "y", None if group == "measured" else (1, 2, 4, 8, 12))
        axes.set(xlabel="$D_p/d_{et}$" * (index + columns >= len(misses)), ylabel="$L_p/D$" * (index % columns == 0))
    bar = figure.colorbar(drawn, ax=figure.axes, ticks=_LEVELS, extend="max", shrink=min(1, 2.2 / rows), aspect=28)
    bar.set_label("Error in $A_p$ [%]: too soft below 0, too stiff above", fontsize=9.5, color=INK)
    bar.ax.tick_params(labelsize=8.5)
    headline(figure, f"Each formula against {group_title(group)}")
    return figure


def _cell_edges(centres: np.ndarray) -> np.ndarray:
    inner = np.sqrt(centres[:-1] * centres[1:])
    return np.concatenate([[centres[0] ** 2 / inner[0]], inner, [centres[-1] ** 2 / inner[-1]]])


def area_curves(observations: Sequence[Observation], candidates: Mapping[str, Candidate]) -> Figure:
    """A_p against the plates' width at four grips: the formulas as lines, the model as points."""
    figure = new_figure(7.0, 6.4)
    on_grid = [each for each in observations if each.on_grid]
    known = sorted({round(each.slenderness, 6) for each in on_grid})
    widths = np.geomspace(0.8, 8, 80)
    for index, wanted in enumerate(_CURVE_GRIPS):
        grip = min(known, key=lambda value: abs(value - wanted))
        axes = figure.add_subplot(2, 2, index + 1, xlabel="$D_p/d_{et}$", ylabel="$A_p/D^2$")
        plates = [Plates(width=width, grip=grip) for width in widths.tolist()]
        joints = [(as_usually_real(each) if on_grid[0].group == "real" else each).joint() for each in plates]
        square = joints[0].bolt.thread.diameter ** 2
        for order, (name, candidate) in enumerate(candidates.items()):
            areas = [found.area / square if (found := candidate(joint)) else np.nan for joint in joints]
            line = {"color": COLOURS[order % 6], "linestyle": _DASHES[order // 6 % 3]}
            axes.plot(widths, areas, linewidth=1.2, label=literal(name, 20) if index == 0 else None, **line)  # type: ignore[arg-type]
        top = 0.0
        for group, marker, colour in (("rigid", "^", GREY), ("elastic", "v", GREY), ("real", "o", BLACK)):
            own = [each for each in on_grid if each.group == group and math.isclose(each.slenderness, grip)]
            areas = [each.area / square for each in own]
            axes.plot(
                [each.width for each in own],
                areas,
                marker,
                color=colour,
                markersize=3.5,
                label=f"FE, {group}" if index == 0 and own else None,
            )
            top = max([top, *areas])
        _ratio_axis(axes, "x", _WIDTH_TICKS)
        axes.set_ylim(0, min(axes.get_ylim()[1], 3 * top))  # a wild formula must not flatten the rest
        axes.set_title(f"$L_p/D$ = {grip:g}", fontsize=9.5, color=INK)
    legend_below(figure, 6)
    headline(figure, "Two equal steel plates, hole 1.1 D, bearing diameter 1.5 D")
    return figure


def parity(misses: Mapping[str, Sequence[Miss]]) -> Figure:
    """Each formula's A_p against the measured one."""
    figure = new_figure(7.0, 5.0)
    axes = figure.add_subplot(xlabel="Measured $A_p$ [mm²]", ylabel="Predicted $A_p$ [mm²]")
    for order, (name, found) in enumerate(misses.items()):
        measured = np.array([miss.observation.area for miss in found])
        colour = BLACK if name == "fem" else COLOURS[order % 6]
        axes.plot(
            measured,
            measured * [1 + miss.area for miss in found],
            "os^"[order // 6 % 3],
            color=colour,
            markersize=4,
            label=literal(name, 20),
        )
    start = min(axes.dataLim.min)
    axes.axline((start, start), (2 * start, 2 * start), color=GREY, linewidth=0.8)
    _ratio_axis(axes, "x", None)
    _ratio_axis(axes, "y", None)
    legend_below(figure, 6)
    return figure
