"""The bolt's strength: the Haigh diagram and Mohr's circle, from the values that the checks state."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from analytic.checks.criterion import Check
from analytic.checks.verdict import Verdict
from analytic.formulas import stress
from analytic.joint import Joint
from boltcone.output.figures.style import BLUE, GREEN, GREY, INK, VERMILION, headline, legend_below, new_chart, title_of
from boltcone.output.units import Units


def haigh_figure(joint: Joint, verdict: Verdict, units: Units) -> Figure:
    """Stress amplitude against mean stress in the thread."""
    check, scale = verdict.checks["fatigue"], units.convert(1, "MPa")
    steps = _steps(check)
    yielding = steps["F_0.2"] / steps["A"]
    means = np.union1d(np.linspace(0, max(yielding, 1.02 * steps["σ_m"]), 200), [steps["σ_m"]])
    limits = np.full_like(means, steps["σ_D"])
    if joint.bolt.rolled == "after" and not joint.bolt.fatigue_limit:
        limits = np.array([stress.rolled_fatigue_limit(joint.bolt.thread.diameter, mean / yielding) for mean in means])
    allowed = limits * check.capacity / steps["σ_D"]
    figure, axes = new_chart(units.heading("Mean stress", "MPa"), units.heading("Stress amplitude", "MPa"), 3.8)
    safe = np.clip(yielding - means, 0, allowed)
    axes.fill_between(means * scale, safe * scale, color=BLUE, alpha=0.1, linewidth=0)
    if check.capacity < steps["σ_D"]:
        label = f"Fatigue limit, {units.quantity(steps['σ_D'], 'MPa')}"
        axes.plot(means * scale, limits * scale, "--", color=BLUE, linewidth=1, label=label)
    label = f"Permissible, {units.quantity(check.capacity, 'MPa')}"
    axes.plot(means * scale, allowed * scale, color=BLUE, linewidth=1.8, label=label, gid="permissible")
    axes.plot([0, yielding * scale], [yielding * scale, 0], "-.", color=GREY, linewidth=1, label="Yield of the thread")
    cycles = np.array([(cycle.mean, cycle.amplitude) for case in verdict.cases for cycle in case.cycles]) / steps["A"]
    marks: dict[str, Any] = {"linestyle": "none", "marker": "o", "color": VERMILION, "clip_on": False, "zorder": 5}
    axes.plot(*cycles.T * scale, fillstyle="none", label="Other preloads and cases", **marks)
    label = f"Working point, {units.number(steps['σ_m'], 'MPa')} ± {units.quantity(check.demand, 'MPa')}"
    axes.plot(steps["σ_m"] * scale, check.demand * scale, label=label, gid="working point", **marks)
    axes.set_xlim(0, 1.04 * max(means[-1], cycles[:, 0].max()) * scale)
    axes.set_ylim(0, 1.25 * max(limits.max(), cycles[:, 1].max()) * scale)
    headline(figure, title_of(joint), f"Haigh diagram{_case(check)}")
    legend_below(figure, 3)
    return figure


def mohr_figure(joint: Joint, verdict: Verdict, units: Units) -> Figure:
    """The stress at the thread's surface under the highest bolt force, with the torsion that the method counts."""
    check, scale = verdict.checks["equivalent_stress"], units.convert(1, "MPa")
    steps = _steps(check)
    first, third = steps["σ_1"], steps["σ_3"]
    axial, shear = first + third, math.sqrt(max(-first * third, 0))
    figure, axes = new_chart(units.heading("Normal stress", "MPa"), units.heading("Shear stress", "MPa"), 4.6)
    turn = np.exp(1j * np.linspace(0, 2 * np.pi, 181))
    for low, high, width in ((third, first, 1.8), (0, first, 0.6), (third, 0, 0.6)):
        circle = scale * ((low + high) / 2 + (high - low) / 2 * turn)
        axes.plot(circle.real, circle.imag, color=BLUE, linewidth=width, gid="circle" if width > 1 else None)
        axes.fill(circle.real, circle.imag, color="#e6f1f7" if width > 1 else "white", linewidth=0, zorder=0.4)
    axes.axhline(0, color=INK, linewidth=0.6)
    label = f"Cross-section: σ = {units.number(axial, 'MPa')}, τ = {units.quantity(shear, 'MPa')}"
    ends = np.array([[axial, 0], [shear, -shear]]) * scale
    axes.plot(*ends, "o-", color=VERMILION, linewidth=1, markersize=5, label=label, gid="stress")
    label = f"Principal: σ₁ = {units.number(first, 'MPa')}, σ₃ = {units.quantity(third, 'MPa')}"
    axes.plot([first * scale, third * scale], [0, 0], "s", color=BLUE, markersize=5, label=label)
    for value, colour, style, name in ((check.demand, GREEN, "--", "Equivalent"), (check.capacity, INK, "-", "Yield")):
        label = f"{name} {'stress' if style == '--' else 'strength'}, {units.quantity(value, 'MPa')}"
        axes.axvline(value * scale, color=colour, linestyle=style, linewidth=1.1, label=label)
    axes.set_aspect("equal", adjustable="datalim")
    headline(figure, title_of(joint), f"Mohr's circle at the thread's surface{_case(check)}")
    legend_below(figure, 2)
    return figure


def _steps(check: Check) -> dict[str, float]:
    return {step.symbol: step.value for step in check.steps}


def _case(check: Check) -> str:
    return f", case {check.case}" if check.case else ""
