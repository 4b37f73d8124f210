"""A family's calibration on disk, and applying it to a joint."""

import hashlib
import json
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import asdict

from pydantic import TypeAdapter, ValidationError

from analytic.errors import InputError
from analytic.formulas import load_split
from analytic.formulas.bolts import textbook_bolt
from analytic.joint import GivenStiffness, Joint
from analytic.joint.provenance import Setting
from boltcone.files.output import write_text
from boltcone.files.text import AnyPath, read_text
from boltcone.version import __version__
from validation.fits.calibration import Calibration

CALIBRATION_FORMAT = 1
_KIND = "boltcone calibration"
_MATTERS = re.compile(
    r"(bolt|part\.\d+)\.(E|poisson|thickness|\w+_diameter|\w+_height|hole_depth|outline|engagement|threaded_length)"
    r"|bolt\.step\..*|fem\.(bearing|under_head|under_nut|thread_diameter)|load\.(\w+_)?(ring|depth)"
)
_MOST_DIFFERENCES = 4


def describe(joint: Joint, settings: Iterable[Setting]) -> dict[str, float | str]:
    """All that the joint's stiffness depends on, however its file spells it."""
    found: dict[str, float | str] = {"bolt.thread": joint.bolt.thread.designation, "bolt.type": joint.bolt.kind}
    for setting in settings:
        if _MATTERS.fullmatch(setting.key):
            found |= _flat(setting.key, setting.value)
        elif re.fullmatch(r"part\.\d+\.file", setting.key):
            corners = joint.parts[int(setting.key.split(".")[1]) - 1].outline
            found[setting.key] = (
                "section " + hashlib.sha256(str([f"{r:.4f} {z:.4f}" for r, z in corners]).encode()).hexdigest()[:8]
            )
    # A key that the family left out must not slip in unnoticed.
    optional = sorted(
        {re.sub(r"\.\d+$", "", key) for key in found} | ({"fully threaded"} if joint.bolt.fully_threaded else set())
    )
    shape = hashlib.sha256(str(optional).encode()).hexdigest()[:8]
    return found | {"fem.interfaces": " ".join(joint.interfaces) or "none", "the set of keys": shape}


def _flat(key: str, value: object) -> Iterator[tuple[str, float | str]]:
    if isinstance(value, tuple):
        is_corner = re.search(r"outline\.\d+$", key)
        for index, item in enumerate(value, start=1):
            yield from _flat(f"{key}.{('fillet', 'chamfer')[index - 3] if is_corner and index > 2 else index}", item)
    else:
        yield key, float(value) if isinstance(value, int | float) else str(value)


def write_calibration(path: AnyPath, calibration: Calibration, inputs: Iterable[AnyPath] = ()) -> None:
    """Save it as JSON."""
    content = {"kind": _KIND, "format": CALIBRATION_FORMAT, "written_by": __version__, **asdict(calibration)}
    write_text(path, json.dumps(content, indent=1) + "\n", inputs)


def read_calibration(path: AnyPath) -> Calibration:
    """What `write_calibration` saved."""
    text = read_text(path)
    try:
        content = json.loads(text, parse_float=_finite, parse_constant=_finite)
    except (ValueError, RecursionError) as error:
        if _KIND in text:
            raise InputError(f"{path}: the calibration is damaged: {error}") from None
        content = None
    if not isinstance(content, dict) or content.get("kind") != _KIND:
        raise InputError(f"{path}: not a calibration; `boltcone calibrate --vary` writes one")
    version = content.get("format")
    if not isinstance(version, int) or version < 1:
        raise InputError(f"{path}: the calibration is damaged at 'format': expected a whole number from 1")
    if version > CALIBRATION_FORMAT:
        raise InputError(
            f"{path}: it is in format {version}, and this release reads up to {CALIBRATION_FORMAT}; upgrade boltcone"
        )
    try:
        return TypeAdapter(Calibration).validate_python(content)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(
            f"{path}: the calibration is damaged at '{'.'.join(map(str, fault['loc']))}': {fault['msg']}"
        ) from None


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text[:20]} is not a finite number")
    return number


def calibrated_stiffness(calibration: Calibration, joint: Joint, settings: Iterable[Setting]) -> GivenStiffness:
    """The calibration's values for this joint, with a warning if it is not one of the family."""
    values, differences = calibration.evaluate(describe(joint, settings))
    factor = None
    if "introduction" in values:
        spring = load_split.load_factor(
            values.get("bolt_compliance") or textbook_bolt(joint), joint.length_over_modulus / values["area"]
        )
        factor = spring * values["introduction"] * (1 if joint.load.is_placed else joint.load.introduction)
    listed = "; ".join(differences[:_MOST_DIFFERENCES]) + "; …" * (len(differences) > _MOST_DIFFERENCES)
    return GivenStiffness(
        area=values["area"],
        bolt_compliance=values.get("bolt_compliance"),
        load_factor=factor,
        source="calibration",
        warnings=(f"the calibration is used outside its range: {listed}",) if differences else (),
    )
