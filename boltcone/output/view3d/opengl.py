"""Whether this computer can render in 3D. Without OpenGL, VTK may end the process, so a child finds out."""

import subprocess
import sys
from functools import cache
from typing import Literal

ADVICE = (
    "there is no working OpenGL, so the joint is drawn as a flat section. For the 3D picture install Mesa "
    "(Debian, Ubuntu: apt-get install libegl1 libgl1-mesa-dri libosmesa6), or write an .html page, which needs none"
)
_PROBE = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.SetSize(8, 8)
window.Render()
if window.SupportsOpenGL():
    print(window.GetClassName())
"""
_PATIENCE_S = 60


@cache
def graphics() -> Literal["window", "off screen", "none"]:
    """The best that can be had."""
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", _PROBE], capture_output=True, timeout=_PATIENCE_S, check=False
        )
    except (OSError, subprocess.TimeoutExpired):
        return "none"
    if child.returncode or b"RenderWindow" not in child.stdout:
        return "none"
    return "off screen" if b"EGL" in child.stdout or b"vtkOSOpenGL" in child.stdout else "window"
