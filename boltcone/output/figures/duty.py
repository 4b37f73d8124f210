"""A ball screw's duty cycle against its limits."""

import numpy as np
from matplotlib.figure import Figure

from analytic.ballscrew.screw import BallScrew
from analytic.ballscrew.verdict import Performance
from boltcone.output.figures.style import BLUE, GREEN, INK, VERMILION, new_figure, ruled
from boltcone.output.units import Units

_NEAR = 3  # a limit further off than this many times the demand would flatten the cycle


def duty_figure(screw: BallScrew, found: Performance, units: Units) -> Figure:
    """Force and speed by magnitude, over the share of the time."""
    figure = new_figure(7.0, 4.2)
    edges = np.cumsum([0, *(phase.share for phase in screw.duty)])
    force_limit = min(found.permissible_buckling_load, found.permissible_static_load)
    speed_limit = min(found.permissible_speed, found.nut_speed_limit)
    rows = (
        ("Axial force", "N", [phase.force for phase in screw.duty], found.mean_load, force_limit, BLUE),
        ("Speed", "rpm", [phase.speed for phase in screw.duty], found.mean_speed, speed_limit, GREEN),
    )
    for row, (name, unit, values, mean, limit, colour) in enumerate(rows, start=1):
        axes = ruled(figure.add_subplot(2, 1, row, ylabel=units.heading(name, unit), xlim=(0, edges[-1])))
        scale, sizes = units.convert(1, unit), np.abs(values)
        axes.stairs(sizes * scale, edges, fill=True, color=colour, alpha=0.2)
        axes.stairs(sizes * scale, edges, color=colour, linewidth=1.6, baseline=None, gid=name)
        axes.axhline(mean * scale, color=INK, linestyle="--", linewidth=1, label=f"Mean, {units.quantity(mean, unit)}")
        near = limit <= _NEAR * sizes.max() or not sizes.any()
        label = f"Limit, {units.quantity(limit, unit)}" + ("" if near else ",\nabove the chart")
        axes.axhline(limit * scale, color=VERMILION, linewidth=1.2, label=label)
        axes.set_ylim(0, 1.12 * scale * max(sizes.max(), limit * near))
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, fontsize=8.5, labelcolor=INK)
    axes.set_xlabel("Share of the time [%]")
    return figure
