"""A scene of either model."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from boltcone.output.figures.scene import Scene
from boltcone.output.figures.section import extent_of, section_figure
from boltcone.output.figures.solid.flat import solid_section_figure
from boltcone.output.figures.solid.scene import SolidScene

AnyScene = Scene | SolidScene


def flat_section(scene: AnyScene, series: Sequence[AnyScene] = ()) -> Figure:
    """The scene's section, with room for each scene of a series."""
    if isinstance(scene, Scene):
        return section_figure(scene, extent_of(scene, *(each for each in series if isinstance(each, Scene))))
    return solid_section_figure(scene, *(each for each in series if isinstance(each, SolidScene)))
