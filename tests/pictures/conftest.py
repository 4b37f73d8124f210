"""Sample joints, a headless browser, and what to do without one."""

import os
import shutil
from functools import cache

import pytest

from boltcone.commands.view import solve_scenes
from tests.conftest import joint, plate

LOAD = {"axial_max": 8000}
WASHER = {"washer": "ISO 7089"}
SCREW = {"type": "tapped", "engagement": 12}
COUNTERBORE = {"outline": [[5.5, 10], [9, 10], [9, 0], [25, 0], [25, 22], [5.5, 22]]}
GROOVED = {"outline": [[5.5, 0], [25, 0], [25, 14], [14, 14], [14, 12], [10, 12], [10, 14], [5.5, 14]]}
HOSTILE = '$x^$ <script>alert(1)</script> "&amp;" </title>'
SAMPLES = {
    "plain": {},
    "washers": {"parts": [WASHER, plate(12), plate(18, material="aluminium"), WASHER]},
    "blind hole": {"parts": [plate(), {"thickness": 28, "outer_diameter": 70, "hole_depth": 20}], "bolt": SCREW},
    "counterbore": {"parts": [COUNTERBORE, plate(12, 50)]},
    "groove": {"parts": [GROOVED, plate(12, 50)]},
    "sheets": {"parts": [plate(0.8)] * 6},
    "sleeve": {"parts": [plate(20, 15)] * 2},
    "wide": {"parts": [plate(10, 320)] * 2},
    "pressure": {"fem": {"bearing": "pressure"}},
    "rigid": {"parts": [plate(30)], "fem": {"bearing": "rigid"}},
}
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
]


def sample(name):
    return joint(**SAMPLES[name], load=LOAD)


@cache
def scene_of(name, **options):
    return solve_scenes(sample(name), **options)[0]


def drawn(figure, gid):
    """The x and y of the one line with this id."""
    (line,) = figure.findobj(lambda artist: artist.get_gid() == gid)
    return line.get_xydata().T


def missing(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"there is no {what}")


@pytest.fixture
def opengl():
    from boltcone.output.view3d.opengl import graphics

    if graphics() == "none":
        missing("OpenGL")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        missing("chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=_FLAGS)


@pytest.fixture
def visit(browser):
    """Open a file offline. The test fails on any console error, dialog or request for something else."""
    context = browser.new_context(offline=True, viewport={"width": 1100, "height": 700})
    faults = []

    def open_file(path, before=""):
        page = context.new_page()
        page.add_init_script(before)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        own = (path.as_uri(), "data:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_file
    context.close()
    assert not faults
