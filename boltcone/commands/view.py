"""`boltcone view`: the joint cut open, with its pressure cone."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from analytic.errors import require_choice, require_within
from analytic.formulas.stiffness import State
from analytic.joint import Joint
from boltcone.commands.curve import service_state
from boltcone.files.joints.joint_file import as_joint
from boltcone.files.text import AnyPath
from boltcone.output.units import Units
from boltcone.results.cone import CONE_NAMES, ConeResult, ConeShape

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pyvista import Plotter

    from boltcone.output.figures.scene import Scene

STRESS_COMPONENTS = ("compression", "axial", "radial", "hoop", "shear", "von-mises")
SHARE = 0.9
_FRAMES = 14
_PAST_OPENING = 1.1
_MOST_MISFIT = 0.08


def pressure_cone(
    joint: Joint | AnyPath | None = None,
    *,
    share: float = SHARE,
    load: float = 0.0,
    preload: float | None = None,
    ideal: bool = False,
) -> ConeResult:
    """The half-angle of the surface inside which `share` of the clamp force passes, without a picture."""
    return cone_result(solve_scenes(as_joint(joint, ideal), share=share, load=load, preload=preload)[0])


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
    ideal: bool = False,
) -> "Plotter | Figure":
    """The joint revolved and cut open, as a pyvista plotter: call its `show()`.

    `output` is also written: a .png, a 3D .html page, or a .gif of the joint opening under a rising load.
    `deform` exaggerates the displacements that many times.
    Without OpenGL there is a warning, and the flat section takes the place of the plotter and its images.
    """
    from boltcone.output.view3d import showing

    joint = as_joint(joint, ideal)
    animated = output is not None and showing.suffix_of(output, joint) == ".gif"
    scenes = solve_scenes(
        joint, stress=stress, share=share, load=load, preload=preload, deform=deform, units=units, animated=animated
    )
    if output is not None:
        showing.write(scenes, output)
    for message in [*cone_result(scenes[0]).warnings, *showing.shortcomings(None)]:
        warnings.warn(message, stacklevel=2)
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
    from boltcone.output.figures.scene import scenes_of
    from fem.results.cone import require_share
    from fem.results.field import solve_fields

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
    from fem.results.curve import solve_curve

    last = load or _PAST_OPENING * (solve_curve(joint, start, [0.0]).opening_load or start.preload)
    return [last * frame / (_FRAMES - 1) for frame in range(_FRAMES)]


def cone_result(scene: "Scene") -> ConeResult:
    """The numbers behind a scene."""
    from boltcone.output.figures.cones import profiles
    from boltcone.output.figures.scene import clamp_force

    found, cone = scene.field, scene.cone
    joint = found.section.joint
    lines = profiles(joint, cone)
    messages = [*joint.origin.warnings, *found.warnings]
    if cone is None:
        messages.append("the joint is open, or nearly so, and has no cone")
    elif (cone.misfit or 0) > _MOST_MISFIT:
        messages.append("the FE surface is far from a straight cone, so its angle says little: look at the picture")
    return ConeResult(
        name=joint.name,
        bearing=joint.fem.bearing,
        model=joint.model.name,
        share=scene.share,
        preload=found.state.preload,
        load=found.state.load,
        temperature_change=found.state.warming.parts,
        clamp_force=clamp_force(found),
        cones={
            name: ConeShape(lines[name].half_angle, float(lines[name].points[:, 0].max()))
            for name in CONE_NAMES
            if name in lines
        },
        warnings=tuple(messages),
        joint=joint,
    )
