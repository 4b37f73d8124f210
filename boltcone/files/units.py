"""Units as engineers spell them. pint sees only names from the table below, never the user's text."""

import functools
import re
import threading
from typing import Any

from analytic.errors import InputError

# Each unit's definition for pint, then its spellings in lower case. A registry this small loads at once,
# holds no millipascal or pound-mass to be picked by mistake, and keeps angles apart from plain numbers.
_UNITS = {
    "mm = [length]": "mm millimeter millimetre",
    "nanometre = 1e-6 mm": "nanometer nanometre",
    "um = 1e-3 mm": "um micron micrometer micrometre",
    "cm = 10 mm": "cm centimeter centimetre",
    "m = 1000 mm": "m meter metre",
    "inch = 25.4 mm": 'in inch inches "',
    "ft = 304.8 mm": "ft foot feet",
    "thou = 0.0254 mm": "thou mil",
    "uin = 25.4e-6 mm": "uin microinch microinches",
    "N = [force]": "n newton",
    "millinewton = 1e-3 N": "millinewton",
    "daN = 10 N": "dan",
    "kN = 1e3 N": "kn kilonewton",
    "meganewton = 1e6 N": "meganewton",
    "GN = 1e9 N": "gn",
    "kgf = 9.80665 N": "kgf kp",
    "lbf = 4.4482216152605 N": "lbf lb pound",
    "ozf = lbf / 16": "ozf oz",
    "kip = 1000 lbf": "kip klbf",
    "MPa = N / mm ** 2": "mpa megapascal",
    "Pa = 1e-6 MPa": "pa pascal",
    "kPa = 1e-3 MPa": "kpa",
    "GPa = 1e3 MPa": "gpa gigapascal",
    "bar = 0.1 MPa": "bar",
    "psi = lbf / inch ** 2": "psi",
    "ksi = 1e3 psi": "ksi kpsi",
    "Mpsi = 1e6 psi": "mpsi msi",
    "K = [temperature_change]": "k kelvin °k °c degc c celsius",
    "degF = K / 1.8": "°f degf f fahrenheit",
    "h = [time]": "h hr hour",
    "minute = h / 60": "min minute",
    "s = h / 3600": "s sec second",
    "day = 24 h": "d day",
    "Hz = 1 / s": "hz rps",
    "rpm = 1 / minute": "rpm",
    "W = N * m / s": "w watt",
    "kW = 1e3 W": "kw kilowatt",
    "hp = 550 ft * lbf / s": "hp",
    "degree = [angle]": "° deg degree",
    "arcmin = degree / 60": "arcmin",
    "rad = 57.29577951308232 degree": "rad radian",
    "mrad = 1e-3 rad": "mrad",
    "rev = 360 degree": "rev r u revolution turn",
    "percent = 0.01": "% percent",
    "ppm = 1e-6": "ppm",
}
_SPELT = {word: definition.split()[0] for definition, words in _UNITS.items() for word in words.split()}
_PLURALS = {word + "s": name for word, name in _SPELT.items() if len(word) > 2 or word in ("lb", "hr")}
_FORCES, _LEVERS = ("n", "dan", "kn", "kgf", "kp", "lbf", "lb", "lbs"), ("m", "cm", "mm", "in", "ft")
_NAMES: dict[str, tuple[str, ...]] = {
    **{word: (name,) for word, name in (_SPELT | _PLURALS).items()},
    **{
        word: ((_SPELT | _PLURALS)[force], _SPELT[lever])
        for force in _FORCES
        for lever in _LEVERS
        for word in (force + lever, lever + force)
        if lever in ("in", "ft") or word.startswith(force)
    },
    **{"m" + word: ("m", "K") for word in ("k", "°c")},
}
_CASE_MATTERS = {
    "mN": ("millinewton",),
    "MN": ("meganewton",),
    "mNm": ("millinewton", "m"),
    "MNm": ("meganewton", "m"),
}
_FACTOR = re.compile(r'([ *.-]*|\s*/\s*)([A-Za-z°]+|["%])(?:\s*\^\s*\(?([+-]?[1-4])\)?|(-?[1-4]))?')

Factors = tuple[tuple[str, int], ...]

_lock = threading.Lock()  # pint's registry caches as it goes


def parse_unit(text: str, *, is_length: bool = False) -> Factors:
    """A unit in ASCII signs as (name, power) pairs. All that follows a slash divides."""
    rest = re.sub(r"(?i)\bper\b", "/", text).replace("**", "^").strip()
    rest = re.sub(r"(?i)(°|\bdeg(?:rees?)?) ?([cfk])\b", r"°\2", rest)
    rest = re.sub(r"/\s*\(([^()/]*)\)$", r"/\1", re.sub(r"^1\s*(?=/)", "", rest)).removesuffix(".")
    factors: list[tuple[str, int]] = []
    sign = 1
    while rest:
        match = _FACTOR.match(rest)
        if not match or (factors and not match[1]):
            raise InputError(f"the unit '{text}' is not understood")
        joint, word, power = match[1], match[2], int(match[3] or match[4] or 1)
        names = _CASE_MATTERS.get(word) or _NAMES.get(word.lower())
        if word == "nm" and is_length:
            names = ("nanometre",)
        if not names or (not factors and joint.strip() in ("-", ".")):
            hint = "; write MN or mN" if word.lower() in ("mn", "mnm") else ""
            raise InputError(f"the unit '{text}' is unknown{hint}")
        sign = -1 if "/" in joint else sign
        factors += [*((name, sign) for name in names[:-1]), (names[-1], sign * power)]
        rest = rest[match.end() :]
    return tuple(factors)


@functools.lru_cache(maxsize=256)
def conversion(source: Factors, target: Factors) -> float | None:
    """How many of `target` make one `source`, or None if they measure different things."""
    if source == target:
        return 1.0
    with _lock:
        ratio = _registry().Quantity(1.0)
        for name, power in (*source, *((name, -power) for name, power in target)):
            ratio = ratio * _registry().Unit(name) ** power
        return float(ratio.to_root_units().magnitude) if ratio.dimensionless else None


@functools.cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    for definition in _UNITS:
        registry.define(definition)
    return registry
