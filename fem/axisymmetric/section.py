"""The half section that is meshed: its regions, how they are linked, and where they are loaded."""

from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from analytic.joint import Joint
from analytic.joint.material import Material
from analytic.joint.outline import Outline, Point, clean_outline
from analytic.joint.part import part_label
from analytic.joint.stack import TOUCHING, Engagement, Seat
from fem.axisymmetric.tractions import ForcePair, Patch, bearing_patches, external_patches
from fem.contact.rows import RIGID

LinkKind = Literal["contact", "stuck", "bonded", "guided"]
"""`guided` is tied along the axis and free across it."""
_LOOSEST_FIRST = ("contact", "stuck", "bonded")  # parts that touch past a third have the loosest kind between them


@dataclass(frozen=True)
class Region:
    """A part or the bolt."""

    name: str
    outline: Outline
    material: Material


@dataclass(frozen=True)
class Link:
    """Where two regions meet. Each span runs so that `lower` lies on its right as depth grows downward."""

    name: str
    upper: int
    lower: int
    kind: LinkKind
    spans: tuple[tuple[Point, Point], ...]


@dataclass(frozen=True)
class Section:
    """The parts from the head down, then the bolt if the bearing is elastic."""

    joint: Joint
    regions: tuple[Region, ...]
    links: tuple[Link, ...]
    """Between the parts, then under the head and at the nut or thread unless the bearing is a pressure."""
    bearing: ForcePair
    external: ForcePair | None

    @property
    def bolt(self) -> int | None:
        """The bolt's region, if it is meshed."""
        return len(self.joint.parts) if self.joint.fem.bearing == "elastic" else None

    @property
    def gap(self) -> float:
        """The distance below which two points are one."""
        return TOUCHING * self.joint.bolt.thread.diameter

    def links_below(self, part: int) -> list[Link]:
        """The links that a cut just below this part goes through."""
        return [link for link in self.links if 0 <= link.upper <= part < link.lower < len(self.joint.parts)]

    @property
    def patches(self) -> Patch:
        """Every stretch on which a traction acts."""
        pairs = [self.bearing] + ([self.external] if self.external else [])
        return tuple(stretch for pair in pairs for stretch in pair.head_side + pair.nut_side)


def section_of(joint: Joint) -> Section:
    """Lay out the joint for meshing."""
    regions = [
        Region(part_label(index, part), outline, part.material)
        for index, (part, outline) in enumerate(zip(joint.parts, joint.stack.outlines, strict=True))
    ]
    faces = sorted(joint.stack.faces, key=lambda face: (face.lower, face.upper))
    links = [
        Link(
            f"parts {upper + 1} and {lower + 1}",
            upper,
            lower,
            min(joint.interfaces[upper:lower], key=_LOOSEST_FIRST.index),
            tuple(sorted((face.start, face.end) for face in group)),
        )
        for (upper, lower), group in groupby(faces, lambda face: (face.upper, face.lower))
    ]
    bearing = bearing_patches(joint)
    options = joint.fem
    if options.bearing == "pressure":
        return Section(joint, tuple(regions), tuple(links), bearing, None)
    elastic = options.bearing == "elastic"
    bolt = len(regions) if elastic else RIGID
    foot = "thread" if joint.bolt.is_tapped else "nut"
    foot_kind = "bonded" if joint.bolt.is_tapped else options.under_nut
    for name, patch, kind in (
        ("head", bearing.head_side, options.under_head),
        (foot, bearing.nut_side, foot_kind),
    ):
        for region, group in groupby(patch, lambda stretch: stretch.region):
            upper, lower = (region, bolt) if name == "nut" else (bolt, region)
            spans = tuple((stretch.start, stretch.end) for stretch in group)
            links.append(Link(name, upper, lower, kind if elastic else "guided", spans))
    if elastic:
        regions.append(Region("bolt", bolt_outline(joint), joint.bolt.material))
    return Section(joint, tuple(regions), tuple(links), bearing, external_patches(joint) if elastic else None)


def bolt_outline(joint: Joint) -> Outline:
    """The bolt in one piece with its head and nut, both cylinders of the bearing diameter."""
    bolt, foot = joint.bolt, joint.stack.foot
    seat = joint.stack.head.depth
    ends = [(bolt.bearing_diameter / 2, seat)]
    for segment in joint.segments:
        diameter = joint.thread_diameter if segment.threaded else segment.diameter
        ends.append((diameter / 2, ends[-1][1] + segment.length))
    ends[-1] = (ends[-1][0], foot.depth if isinstance(foot, Seat) else foot.top)
    if isinstance(foot, Engagement):
        ends.append((foot.radius, foot.bottom))
    else:
        ends.append((bolt.bearing_diameter / 2, foot.depth + bolt.nut_height))
    top = seat - bolt.head_height
    points = [(bolt.bore_diameter / 2, top)]
    for radius, bottom in ends:
        points += [(radius, top), (radius, bottom)]
        top = bottom
    return clean_outline([*points, (bolt.bore_diameter / 2, top)])
