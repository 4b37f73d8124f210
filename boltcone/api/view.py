"""`boltcone view`: the joint cut open, with its pressure cone."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from analytic.errors import require_choice, require_within
from analytic.joint import Joint
from analytic.stiffness import State
from boltcone.api.curve import service_state
from boltcone.display.blocks import Block, Grid, Text
from boltcone.display.common import warning_blocks
from boltcone.display.result import Result
from boltcone.display.units import Units
from boltcone.files.joint_file import as_joint
from boltcone.files.text import AnyPath

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pyvista import Plotter

    from boltcone.pictures.scene import Scene

STRESS_COMPONENTS = ("compression", "axial", "radial", "hoop", "shear", "von-mises")
SHARE = 0.9
_FRAMES = 14
_PAST_OPENING = 1.1
_MOST_MISFIT = 0.08
_NAMES = {"fem": "FE", "shigley": "Shigley", "vdi2230": "VDI 2230", "textbook": "Textbook cylinder"}


@dataclass(frozen=True)
class ConeShape:
    """The model's cone, or the body that a formula puts in its place."""

    half_angle: float | None
    """In degrees. None if the parts leave the force no room to spread."""
    outer_radius: float
    """At its widest."""


@dataclass(frozen=True, kw_only=True)
class ConeResult(Result):
    """The pressure cone in one state, beside the formulas'."""

    name: str
    bearing: str
    share: float
    preload: float
    load: float
    temperature_change: float
    clamp_force: float
    cones: dict[str, ConeShape]
    """By "fem", which is missing if the joint is open, and by the formulas' names."""
    warnings: tuple[str, ...]
    output: Path | None = None
    """The picture that was written."""
    joint: Joint = field(repr=False)

    def blocks(self, units: Units) -> list[Block]:
        """The angles, and what the model's angle means."""
        state = f"preload {units.quantity(self.preload, 'N')}"
        state += f", load {units.quantity(self.load, 'N')}" if self.load else ""
        state += f", warmed by {units.quantity(self.temperature_change, 'K')}" if self.temperature_change else ""
        return [
            Text(f"{self.name or self.joint.bolt.thread.designation}: {state}", "strong"),
            *self.comparison(units),
            *warning_blocks(self.warnings),
            *([Text(f"Wrote {self.output}")] if self.output else []),
        ]

    def comparison(self, units: Units) -> list[Block]:
        """The table and its definition."""
        rows = [
            [
                f"FE, {self.bearing} bearing" if name == "fem" else _NAMES[name],
                "none" if cone.half_angle is None else f"{round(cone.half_angle, 1) + 0:.1f}°",
                f"{units.convert(cone.outer_radius, 'mm'):#.3g}".rstrip("."),
            ]
            for name, cone in self.cones.items()
        ]
        definition = (
            f"Inside the FE cone passes {100 * self.share:.4g} % of the clamp force at each depth, and its angle "
            "is that of the best straight fit. The formulas choose their shapes to match the stiffness instead."
        )
        headings = ("Pressure cone", "Half-angle", units.heading("Widest radius", "mm"))
        return [Grid("", headings, "lrr", rows), Text(definition, "faint")]


def pressure_cone(
    joint: Joint | AnyPath | None = None, *, share: float = SHARE, load: float = 0.0, preload: float | None = None
) -> ConeResult:
    """The half-angle of the surface inside which `share` of the clamp force passes, without a picture."""
    return cone_result(solve_scenes(as_joint(joint), share=share, load=load, preload=preload)[0])


def view(
    joint: Joint | AnyPath | None = None,
    output: AnyPath | None = None,
    *,
    stress: str = "compression",
    share: float = SHARE,
    load: float | None = None,
    preload: float | None = None,
    deform: float | None = None,
    units: str = "metric",
) -> "Plotter | Figure":
    """The joint revolved and cut open, as a pyvista plotter: call its `show()`.

    `output` is also written: a .png, a 3D .html page, or a .gif of the joint opening under a rising load.
    `deform` exaggerates the displacements that many times.
    Without OpenGL there is a warning, and the flat section takes the place of the plotter and its images.
    """
    from boltcone.pictures import showing

    joint = as_joint(joint)
    animated = output is not None and showing.suffix_of(output, joint) == ".gif"
    scenes = solve_scenes(
        joint, stress=stress, share=share, load=load, preload=preload, deform=deform, units=units, animated=animated
    )
    if output is not None:
        showing.write(scenes, output)
    for doubt in [*cone_result(scenes[0]).warnings, *showing.shortcomings(None)]:
        warnings.warn(doubt, stacklevel=2)
    return showing.picture(scenes)


def solve_scenes(
    joint: Joint,
    *,
    stress: str = "compression",
    share: float = SHARE,
    load: float | None = None,
    preload: float | None = None,
    deform: float | None = None,
    units: str = "metric",
    animated: bool = False,
) -> "list[Scene]":
    """One scene, or those of an animation from no load to `load`, by default to just past opening."""
    from boltcone.pictures.scene import scenes_of
    from fem.cone import require_share
    from fem.field import solve_fields

    shown = Units(units)
    require_choice(STRESS_COMPONENTS, stress=stress)
    require_share(share)
    require_within(-math.inf, math.inf, load=load)
    require_within(0, 1e6, deform=deform)
    start = service_state(joint, preload)
    loads = _rising(joint, start, load) if animated else [load or 0.0]
    fields = solve_fields(joint, [replace(start, load=each) for each in loads])
    return scenes_of(fields, stress, share, deform if animated else deform or 0.0, shown)


def _rising(joint: Joint, start: State, load: float | None) -> Sequence[float]:
    from fem.curve import solve_curve

    last = load or _PAST_OPENING * (solve_curve(joint, start, [0.0]).opening_load or start.preload)
    return [last * frame / (_FRAMES - 1) for frame in range(_FRAMES)]


def cone_result(scene: "Scene") -> ConeResult:
    """The numbers behind a scene."""
    from boltcone.pictures.cones import profiles
    from boltcone.pictures.scene import clamp_force

    found, cone = scene.field, scene.cone
    joint = found.section.joint
    lines = profiles(joint, cone)
    doubts = [*joint.origin.warnings, *found.warnings]
    if cone is None:
        doubts.append("the joint is open, or nearly so, and has no cone")
    elif (cone.misfit or 0) > _MOST_MISFIT:
        doubts.append("the FE surface is far from a straight cone, so its angle says little: look at the picture")
    return ConeResult(
        name=joint.name,
        bearing=joint.fem.bearing,
        share=scene.share,
        preload=found.state.preload,
        load=found.state.load,
        temperature_change=found.state.warming.parts,
        clamp_force=clamp_force(found),
        cones={
            name: ConeShape(lines[name].half_angle, float(lines[name].points[:, 0].max()))
            for name in _NAMES
            if name in lines
        },
        warnings=tuple(doubts),
        joint=joint,
    )
