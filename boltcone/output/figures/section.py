"""The section through the axis: stress on both sides, the mesh on the left and the cones on the right."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter
from matplotlib.tri import Triangulation
from scipy.spatial import KDTree

from boltcone.output.figures.cones import Profile
from boltcone.output.figures.scene import Scene
from boltcone.output.figures.style import INK, headline, legend_below, new_figure
from boltcone.output.figures.zones import Zone
from boltcone.output.units import Units
from fem.arrays import Array

BOLT_COLOUR = "#c3c9d1"


def section_figure(scene: Scene, frame: Array | None = None) -> Figure:
    """`frame` holds points that must be in view, by default the scene's own."""
    length = scene.units.convert(1, "mm")
    points = length * (extent_of(scene) if frame is None else frame)
    figure, axes = section_axes(points, scene.units, room_in=1.5, flush=scene.cut_off is not None)
    for side in (-1, 1):
        draw_bodies(axes, scene, np.array([side * length, length]))
    axes.add_collection(LineCollection(list(_mesh(scene) * [-length, length]), colors=INK, lw=0.25, alpha=0.45))
    draw_zones(axes, scene, np.array([length, length]))
    draw_profiles(axes, scene.profiles, length)
    bar = scene.scale.draw(beside(axes))
    bar.set_label(scene.scale.label, fontsize=9.5, color=INK)
    notes = [" · ".join(scene.notes[start : start + 3]) for start in range(0, len(scene.notes), 3)]
    headline(figure, scene.title, *notes)
    legend_below(figure, 3 if scene.zones else 4)
    return figure


def extent_of(*scenes: Scene) -> Array:
    """Two opposite corners of all that these scenes draw."""
    drawn = [body.points for scene in scenes for body in scene.bodies]
    drawn += [profile.points for scene in scenes for profile in scene.profiles.values()]
    low, high = np.nanmin(np.vstack(drawn), axis=0), np.nanmax(np.vstack(drawn), axis=0)
    return np.array([[0, low[1]], [scenes[0].cut_off or high[0], high[1]]])


def section_axes(corners: Array, units: Units, room_in: float, flush: bool = False) -> tuple[Figure, Axes]:
    """True-to-scale axes around the half section and its mirror image, with depth downward."""
    (_, top), (radius, bottom) = corners.tolist()
    margin = 0.03 * max(2 * radius, bottom - top)
    half_width = radius if flush else max(radius + margin, 0.12 * (bottom - top))
    height = bottom - top + 2 * margin
    figure = new_figure(7.0, room_in + float(np.clip(5.3 * height / (2 * half_width), 2.3, 5.6)))
    axes = figure.add_subplot(xlabel=units.heading("Radius", "mm"), ylabel=units.heading("Depth", "mm"))
    axes.set(xlim=(-half_width, half_width), ylim=(bottom + margin, top - margin), aspect="equal")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{abs(value):g}"))
    axes.axvline(0, color=INK, linewidth=0.5, dashes=(16, 3, 2, 3), zorder=3)
    return figure, axes


def profile_line(profile: Profile) -> Line2D:
    """An empty line in the profile's style."""
    line = Line2D([], [], color=profile.colour, label=profile.label, linewidth=1.4 if profile.dashes else 2.2)
    if profile.dashes:
        line.set_dashes(profile.dashes)
    return line


def draw_profiles(axes: Axes, profiles: dict[str, Profile], length: float) -> None:
    """Each over a white line, which keeps it legible on any colour."""
    for name, profile in profiles.items():
        line = profile_line(profile)
        line.set(data=(profile.points * length).T, gid=name, zorder=4)
        axes.plot(*line.get_data(), color="white", linewidth=line.get_linewidth() + 0.8, alpha=0.6, zorder=3.5)
        axes.add_line(line)


def beside(axes: Axes) -> Axes:
    """Axes for the colour bar, at the right of the section and tall enough for its labels."""
    (left, right), (top, bottom) = axes.get_xlim(), sorted(axes.get_ylim())
    width_in = min(5.3, 5.6 * (right - left) / (bottom - top))
    height = max(0.8, 2.2 / (width_in * (bottom - top) / (right - left)))
    return axes.inset_axes((1 + 0.18 / width_in, (1 - height) / 2, 0.16 / width_in, height))


def zone_line(zone: Zone) -> Line2D:
    """An empty line in the zone's style."""
    return Line2D([], [], color=zone.colour, label=zone.label, linewidth=2.6, solid_capstyle="butt")


def draw_zones(axes: Axes, scene: Scene, stretch: Array) -> None:
    """Where faces stick and slide."""
    for zone in scene.zones:
        line = zone_line(zone)
        broken = np.concatenate([zone.segments * stretch, np.full((len(zone.segments), 1, 2), np.nan)], axis=1)
        line.set(data=broken.reshape(-1, 2).T, gid=zone.label.lower(), zorder=3.4, antialiased=False)
        axes.add_line(line)


def draw_bodies(axes: Axes, scene: Scene, stretch: Array) -> None:
    """Each body's stress and outline, with radius and depth multiplied by `stretch`."""
    bands = np.arange(len(scene.scale.colours) + 1)
    for body in scene.bodies:
        if body.values is None:
            axes.fill(*(np.vstack(body.edges) * stretch).T, color=BOLT_COLOUR, linewidth=0)
        else:
            positions = scene.scale.position(body.values)
            radii, depths = (body.points * stretch).T
            axes.tricontourf(
                Triangulation(radii, depths, body.triangles), positions, levels=bands, colors=scene.scale.colours
            )
        edges = [edge * stretch for edge in body.edges if edge[:, 0].any()]
        axes.add_collection(LineCollection(edges, colors=INK, linewidths=0.7, capstyle="round", zorder=3))


def _mesh(scene: Scene) -> Array:
    """[element, its vertices and the first again, (radius, depth)]"""
    field = scene.field
    # A vertex on an interface belongs to two regions, and the element's middle says which is its own.
    middles = field.points[field.triangles].mean(axis=1)
    regions = field.region_of_point[field.triangles[KDTree(middles).query(field.elements.mean(axis=1))[1], 0]]
    apart = 10 * np.ptp(field.points)
    tagged = np.concatenate([field.elements, np.repeat(apart * regions[:, None, None], 3, axis=1)], axis=2)
    vertices = KDTree(np.column_stack([field.points, apart * field.region_of_point])).query(tagged)[1]
    return np.asarray((field.points + scene.moves)[vertices[:, [0, 1, 2, 0]]])
