"""The panel beside a revolved joint: its name, its state, the cones and the colour scale."""

import textwrap
from typing import Any

from matplotlib.figure import Figure

from boltcone.output.figures.scene import Scene
from boltcone.output.figures.section import profile_line, zone_line
from boltcone.output.figures.style import INK, literal, new_figure, one_line

KEY_SIZE_IN = (2.9, 6.0)


def key_figure(scene: Scene) -> Figure:
    """Laid out from the top and from the bottom, so that nothing jumps between the frames of an animation."""
    figure = new_figure(*KEY_SIZE_IN)
    figure.set_layout_engine("none")
    title = textwrap.wrap(one_line(scene.title, 46), 24, max_lines=2, placeholder="…")
    figure.text(0.04, 0.955, "\n".join(map(literal, title)), va="top", size=11, weight="bold", color=INK)
    notes = "\n".join(scene.notes)
    figure.text(0.04, 0.95 - 0.034 * len(title), notes, va="top", size=8.5, color="#555d68", linespacing=1.35)
    lines = [profile_line(profile) for profile in reversed(scene.profiles.values())]
    style: dict[str, Any] = {"loc": "lower left", "frameon": False, "fontsize": 8.5, "labelcolor": INK}
    style |= {"handlelength": 2.8, "borderaxespad": 0, "borderpad": 0}
    figure.legend(handles=lines, bbox_to_anchor=(0.04, 0.58), **style)
    if scene.zones:
        figure.legend(handles=list(map(zone_line, scene.zones)), bbox_to_anchor=(0.04, 0.55), ncols=2, **style)
    figure.text(0.04, 0.505, scene.scale.label, size=9.5, color=INK)
    scene.scale.draw(figure.add_axes((0.045, 0.045, 0.07, 0.44)))
    return figure
