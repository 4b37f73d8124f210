"""The joint diagram: scatter and embedding at assembly, then the forces against the external load."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analytic.checks.verdict import Verdict
from analytic.formulas import load_split
from analytic.formulas.stiffness import State, Stiffness
from analytic.joint import Joint
from boltcone.output.figures.style import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    PURPLE,
    VERMILION,
    headline,
    legend_below,
    new_figure,
    ruled,
    title_of,
)
from boltcone.output.units import Units
from fem.arrays import Array

_LOADS, _LOADS_IN_3D = 41, 17


def diagram_figure(joint: Joint, verdict: Verdict, beside: Stiffness | None, units: Units) -> Figure:
    """The verdict's own stiffness in full lines, and another dashed. A bolt that bends has its moment below."""
    bends = verdict.stiffness.moments is not None
    figure = new_figure(7.0, 6.2 if bends else 4.9)
    grid = figure.add_gridspec(1 + bends, 2, width_ratios=[2, 3], height_ratios=[5, 2][: 1 + bends])
    left = figure.add_subplot(grid[0], xlabel=units.heading("Deformation", "µm"), ylabel=units.heading("Force", "N"))
    right = figure.add_subplot(grid[1], xlabel=units.heading("External load on one bolt", "N"), sharey=left)
    right.tick_params(labelleft=False)
    for axes, title in ((left, "At assembly"), (right, "In service")):
        ruled(axes).set_title(title, fontsize=9.5, color=INK)
    _assembly(left, verdict, units)
    states = _service(right, joint, verdict, beside, units)
    if verdict.stiffness.moments:
        below = ruled(figure.add_subplot(grid[3], xlabel=right.get_xlabel(), sharex=right))
        right.set_xlabel("")
        _bending(below, states, verdict.stiffness.moments(states), units)
    left.set_ylim(bottom=0)
    headline(figure, title_of(joint))
    legend_below(figure, 3)
    return figure


def _assembly(axes: Axes, verdict: Verdict, units: Units) -> None:
    force, length = units.convert(1, "N"), units.convert(1000, "µm")
    bolt, parts = verdict.stiffness.bolt_compliance * length, verdict.stiffness.part_compliance * length
    highest, lowest = verdict.preload_max, verdict.preload_min
    settled = max(lowest - verdict.embedding_loss, 0)
    for low, high, colour, label in (
        (lowest, highest, BLUE, f"Scatter, {units.number(lowest, 'N')} to {units.quantity(highest, 'N')}"),
        (settled, lowest, ORANGE, f"Embedding, {units.quantity(verdict.embedding_loss, 'N')}"),
    ):
        axes.axhspan(low * force, high * force, color=colour, alpha=0.1 if colour == BLUE else 0.3, lw=0, label=label)
    axes.plot([0, highest * bolt], [0, highest * force], color=BLUE, linewidth=1.8, gid="bolt")
    for preload, width in ((highest, 1.8), (lowest, 0.7), (settled, 1.8)):
        axes.plot([preload * bolt, preload * (bolt + parts)], [preload * force, 0], color=GREEN, linewidth=width)
    axes.plot([highest * bolt, settled * bolt], [highest * force, settled * force], "o", color=INK, markersize=3.5)
    text: dict[str, Any] = {"textcoords": "offset points", "fontsize": 8.5, "va": "center"}
    axes.annotate("bolt", (0.3 * highest * bolt, 0.3 * highest * force), (-6, 4), color=BLUE, ha="right", **text)
    axes.annotate("parts", (highest * (bolt + 0.7 * parts), 0.3 * highest * force), (5, 0), color=GREEN, **text)
    axes.set_xlim(0, 1.22 * highest * (bolt + parts))


def _service(axes: Axes, joint: Joint, verdict: Verdict, beside: Stiffness | None, units: Units) -> list[State]:
    """Returns the states that the verdict's own stiffness was asked for."""
    force, asked = units.convert(1, "N"), []
    preloads = (verdict.preload_max, max(verdict.preload_min - verdict.embedding_loss, 0))
    opening = load_split.opening_load(verdict.preload_max, min(max(verdict.load_factor, 0), 0.6))
    if (lift_off := verdict.stiffness.lift_off) and lift_off.at_the_hole:  # parts that pry never part
        opening = min(opening, 1.25 * lift_off.at_the_hole * verdict.preload_max)
    least = min(0, *(case.load_min for case in verdict.cases))
    most = max(1.2 * opening, *(1.1 * case.load_max for case in verdict.cases))
    for stiffness, style, width in ((verdict.stiffness, "-", 1.8), (beside, "--", 0.9)):
        if stiffness is None:
            continue
        loads = _loads(1.1 * least, most, stiffness, preloads, _LOADS_IN_3D if stiffness.moments else _LOADS)
        asked.append([State(preload, load) for preload in preloads for load in loads.tolist()])
        # As in the checks, a bond does not hold past opening.
        tight, loose = np.maximum(np.reshape(stiffness.bolt_forces(joint, asked[-1])[0], (2, -1)), loads)
        source = "FE" if stiffness.source == "fem" else stiffness.source
        for name, upper, lower, colour in (
            ("Bolt", tight, loose, BLUE),
            ("Clamp", tight - loads, loose - loads, GREEN),
        ):
            line: dict[str, Any] = {"color": colour, "linestyle": style, "linewidth": width}
            gid = f"{name.lower()} {stiffness.source}"
            axes.plot(loads * force, upper * force, label=f"{name} force, {source}", gid=f"{gid} highest", **line)
            axes.plot(loads * force, lower * force, gid=f"{gid} lowest", **line)
            if stiffness is verdict.stiffness:
                axes.fill_between(loads * force, lower * force, upper * force, color=colour, alpha=0.08, linewidth=0)
    worst = min(verdict.cases, key=lambda case: case.clamp_min)
    if worst.load_max > worst.load_min:
        axes.axvspan(worst.load_min * force, worst.load_max * force, color=INK, alpha=0.06, lw=0, label="Load range")
    least_clamp = f"Least clamp force, {units.quantity(worst.clamp_min, 'N')}"
    point = (worst.load_max * force, worst.clamp_min * force)
    axes.plot(*point, "o", color=VERMILION, label=least_clamp, gid="least clamp", clip_on=False, zorder=5)
    if required := joint.load.clamp_required:
        label = f"Required, {units.quantity(required, 'N')}"
        axes.axhline(required * force, color=VERMILION, linewidth=1, linestyle=":", label=label)
    axes.set_xlim(1.1 * least * force, most * force)
    axes.locator_params(axis="x", nbins=6)
    return asked[0]


def _bending(axes: Axes, states: list[State], moments: Sequence[float], units: Units) -> None:
    loads = units.convert(1, "N") * np.reshape([state.load for state in states], (2, -1))[0]
    tight, loose = units.convert(1, "N·m") * np.reshape(moments, (2, -1))
    axes.plot(loads, tight, color=PURPLE, linewidth=1.8, label="Bolt moment, highest preload", gid="moment highest")
    axes.plot(loads, loose, color=PURPLE, linewidth=0.9, label="Bolt moment, lowest preload", gid="moment lowest")
    axes.fill_between(loads, loose, tight, color=PURPLE, alpha=0.08, linewidth=0)
    axes.set_ylabel(units.heading("Moment", "N·m"))


def _loads(least: float, most: float, stiffness: Stiffness, preloads: tuple[float, float], count: int) -> Array:
    """Evenly spaced, with zero and the kinks of the straight lines among them."""
    kinks = [load_split.opening_load(preload, stiffness.load_factor) for preload in preloads]
    return np.unique(np.clip([*np.linspace(least, most, count), 0, *kinks], least, most))
